from concurrent.futures import ThreadPoolExecutor, wait

from minproc.runtime.turns import Turns


def test_the_next_waits_until_a_turn_is_over():
    turns = Turns(max_seconds=600)
    first = turns.take()
    with ThreadPoolExecutor(1) as thread:
        second = thread.submit(turns.take)
        waited = wait([second], 0.05).not_done
        first.set()
    assert waited
    assert not second.result().is_set()


def test_a_turn_that_never_ends_does_not_block_the_rest():
    turns = Turns(max_seconds=0.01)
    assert len({turns.take() for _ in range(3)}) == 3
