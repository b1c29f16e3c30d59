import os
import pickle
import signal
import sys
import time

import psutil
import pytest

from minproc.runtime.channel import Channel
from minproc.runtime.control import Progress
from minproc.runtime.workers import TRIES, Lane, Pool, WorkerLostError, own_lane

FAST, SLOW = Lane("fast", 1), Lane("slow", 1, niceness=15, head_start=0.05)


@pytest.fixture(scope="module")
def pool():
    with Pool([FAST, SLOW]) as started:
        yield started


def holding(folder):
    """A call that leaves its process's number in `folder`, and returns it once there is a file called `go`."""

    def hold():
        (folder / f"{os.getpid()}.pid").touch()
        while not (folder / "go").exists():
            time.sleep(0.01)
        return os.getpid()

    folder.mkdir()
    return hold


def next_worker(folder):
    while not (found := list(folder.glob("*.pid"))):
        time.sleep(0.01)
    found[0].unlink()
    return psutil.Process(int(found[0].stem))


def test_a_killed_workers_call_is_made_again_and_no_other_is_touched(pool, tmp_path):
    hit, spared = (pool.submit(holding(tmp_path / name)) for name in ("hit", "spared"))
    victim, bystander = next_worker(tmp_path / "hit"), next_worker(tmp_path / "spared")
    victim.kill()
    successor = next_worker(tmp_path / "hit")
    for name in ("hit", "spared"):
        (tmp_path / name / "go").touch()
    assert (hit.result(), spared.result()) == (successor.pid, bystander.pid)


def test_a_call_that_kills_every_worker_fails_alone(pool, tmp_path):
    doomed = pool.submit_to([FAST], holding(tmp_path / "doomed"))
    behind = pool.submit_to([FAST], abs, -3)
    for _ in range(TRIES):
        next_worker(tmp_path / "doomed").kill()
    with pytest.raises(WorkerLostError):
        doomed.result()
    assert behind.result() == 3


def test_a_lane_does_not_wait_for_another(pool, tmp_path):
    long = pool.submit_to([SLOW], holding(tmp_path / "long"))
    queued, dropped = pool.submit_to([SLOW], own_lane), pool.submit_to([SLOW], os._exit, 1)
    assert pool.submit_to([SLOW, FAST], own_lane).result() == FAST
    assert (long.done(), queued.done(), dropped.cancel()) == (False, False, True)
    (tmp_path / "long" / "go").touch()
    assert queued.result() == SLOW
    assert pool.submit_to([SLOW], os.getpid).result() == long.result()


def test_kinds_of_calls_take_turns(pool, tmp_path):
    held = pool.submit_to([FAST], holding(tmp_path / "held"), kind="a")
    calls = {name: pool.submit_to([FAST], time.monotonic_ns, kind=name[0]) for name in ("a1", "a2", "b1", "b2", "c1")}
    (tmp_path / "held" / "go").touch()
    held.result()
    assert sorted(calls, key=lambda name: calls[name].result()) == ["b1", "c1", "a1", "b2", "a2"]


@pytest.mark.skipif(sys.platform != "linux", reason="only there has each thread a priority of its own")
def test_every_call_has_its_head_start_and_then_yields(pool):
    def until_slowed():
        while (niceness := os.nice(0)) == first and time.thread_time() < 30:
            pass
        return niceness

    first = pool.submit_to([SLOW], os.nice, 0).result()
    assert first == min(19, os.nice(0) + 9)
    assert pool.submit_to([SLOW], until_slowed).result() == min(19, os.nice(0) + 15)
    assert pool.submit_to([SLOW], os.nice, 0).result() == first


def test_a_channel_carries_progress_one_way_and_a_stop_the_other():
    watcher = Channel()
    worker, late_worker = (pickle.loads(pickle.dumps(watcher)) for _ in range(2))
    worker.report(Progress("bb", 0.5))
    assert (watcher.latest(), worker.should_stop()) == (Progress("bb", 0.5), False)
    watcher.close()
    assert late_worker.should_stop()


@pytest.mark.skipif(os.name != "posix", reason="needs signal masks")
def test_a_worker_is_deaf_to_ctrl_c_from_its_very_start():
    with Pool([Lane("one", 1)]) as pool:
        assert signal.SIGINT in pool.submit(signal.pthread_sigmask, signal.SIG_BLOCK, []).result()
