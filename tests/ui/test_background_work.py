from minproc import Instance, Task, Words, sample
from minproc.explain.terms import Terms
from minproc.ui.background import search_work
from minproc.ui.background.cache import Results, fingerprint
from minproc.ui.state import links
from minproc.ui.state.visitor import Visitor


def test_shared_results_are_bounded_in_size_and_number():
    results = Results(max_bytes=2500, max_entries=3)
    for key in "abc":
        results.put(key, bytes(1000))
        results.get("a")
    assert [results.get(key)[0] for key in "abc"] == [True, False, True]
    for key in "def":
        results.put(key, None)
    assert [results.get(key)[0] for key in "acdef"] == [False, False, True, True, True]


def test_visitors_share_a_result_only_for_the_same_instance_and_words():
    def key(duration=1, many="processors"):
        return fingerprint(search_work.bisection, (Terms(Instance((Task("A", duration),)), Words(many)), 10))

    assert key() == key()
    assert len({key(), key(duration=2), key(many="nurses")}) == 3


def test_undo_brings_back_an_instance_with_its_settings_and_is_bounded():
    visitor = Visitor(links.from_sample("nightly-build"), {"deadline": "60", "call": "agents"})
    visitor.load(links.from_sample("clinic-day"))
    assert (visitor.instance, visitor["call"]) == (sample("clinic-day"), "agents")
    visitor.undo()
    assert visitor.instance.horizon == 60
    for _ in range(100):
        visitor.load(links.from_sample())
    assert len(visitor.history) == 30
