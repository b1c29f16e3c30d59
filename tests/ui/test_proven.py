"""What one page has proven, the others know."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from minproc import Instance, Schedule, Task, generate, sample, solve
from minproc.explain.terms import Terms
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.marking import YOURS, Marked
from minproc.studies.recommendation import recommend
from minproc.ui.background import compare_work, computations, search_work
from minproc.ui.background.cache import fingerprint
from minproc.ui.state import links
from tests.support.instances import fewest_processors
from tests.ui.test_pages import open_page, ran, said, text, visitor

NAME = "all-heuristics-miss"


def link(name):
    """The sample under a name of its own, so that no other test's jobs are shared with it."""
    return links.from_instance(replace(sample(NAME), name=name)).link


def find_nothing(instance, effort, control):
    return ProvenCounts.at_first(instance)


def test_a_stopped_search_is_settled_by_what_compare_has_proven(monkeypatch):
    monkeypatch.setattr(computations, "proven_counts", find_nothing)
    app = open_page("search", **link("open"), processors="2", node_limit="1")
    assert text(app.title).startswith("It is still open whether 2 processors are enough.")
    ran(ran(app.switch_page("pages/compare.py")).switch_page("pages/search.py"))
    assert text(app.title).startswith("2 processors are enough, but this search stopped")


def test_a_stopped_search_asks_for_the_optimum():
    app = open_page("search", **link("asked"), processors="2", node_limit="1")
    assert text(app.title).startswith("2 processors are enough, but this search stopped")


def hasty_recommendation(instance, seconds, control):
    return recommend(instance, control=Control(stop=lambda: True))


@pytest.mark.parametrize("name", [NAME, "bound-is-not-tight"])
def test_the_answer_takes_in_what_the_search_for_a_clash_finds(name, monkeypatch):
    monkeypatch.setattr("minproc.studies.recommendation.recommend", hasty_recommendation)
    assert not hasty_recommendation(sample(name), 1, None).counts.optimum.exact
    app, needed = open_page("trade_off", sample=name), fewest_processors(sample(name))
    assert text(app.title) == f"You need {needed} processors."
    assert f"alone need {needed} processors" in said(app) or "more work than time" in said(app)


def test_nothing_is_carried_over_to_another_deadline():
    app = open_page("compare", sample=NAME)
    visitor(app)["deadline"] = "1000"
    assert ran(app).session_state["proven"].instance.deadline == 1000


def test_a_recommendation_that_was_cut_short_takes_a_better_schedule_from_elsewhere():
    instance = sample(NAME)
    stopped = recommend(instance, control=Control(stop=lambda: True))
    better = stopped.including(tighten(ProvenCounts.at_first(instance), Control()))
    assert stopped.schedule.processors > better.schedule.processors == solve(instance).processors
    assert better.trade_off.current(instance).schedule.starts == better.schedule.starts


def test_a_record_names_the_same_job_only_with_the_same_schedules():
    instance = Instance([Task("A", 1), Task("B", 1)], deadline=2)
    first, again, other = (
        ProvenCounts.at_first(instance).including(Schedule(instance, 1, starts, (0, 0)))
        for starts in ((0, 1), (0, 1), (1, 0))
    )
    assert again.optimum.schedule.makespan == 2  # fills a cache, which a pickle would hold
    assert fingerprint(tighten, (first,)) == fingerprint(tighten, (again,)) != fingerprint(tighten, (other,))


def two_records():
    from dataclasses import replace

    import streamlit as st

    from minproc import sample, solve
    from minproc.ui.background import proven

    st.text(proven.add(sample(), solve(sample())).optimum.exact)
    relabelled = replace(sample(), tasks=[replace(task, label="Other") for task in sample().tasks])
    st.text(proven.so_far(relabelled).instance.labels == relabelled.labels)


def test_any_finding_begins_a_record_and_other_labels_begin_another():
    assert [line.value for line in ran(AppTest.from_function(two_records)).text] == ["True", "True"]


@pytest.mark.parametrize("name", [NAME, "bound-is-not-tight"])
def test_search_opens_on_the_bisections_last_probe(name):
    found = search_work.bisection(sample(name), 10**4, Control())
    assert (found.processors, found.lowered) == (found.result.probes[-1].processors, False)
    stopped = search_work.bisection(sample(name), 10**4, Control(stop=lambda: True))
    assert (stopped.processors, stopped.without, stopped.lowered) == (found.bound, [], False)


@pytest.mark.parametrize("duration", [0, 1])
def test_search_never_opens_on_no_processors(duration):
    assert search_work.bisection(Instance([Task("A", duration)]), 10, Control()).processors == 1


def test_the_visitors_own_plan_counts_and_only_a_nondelay_rule_is_blamed_for_waiting():
    def compared(instance, algorithm, own=None):
        return compare_work.comparison(Terms(instance), (algorithm,), False, own, None, Control(stop=lambda: True))

    best = solve(sample(NAME)).schedule
    shown = compared(sample(NAME), "mpels-nd", Marked((), ("Ann", "Bo"), best.makespan, best))
    assert shown.summary.algorithms[0][:2] == (YOURS, shown.summary.counts.optimum.upper) == (YOURS, 2)
    assert compared(sample(), "mpels-iit").not_nondelay is None
    gains = generate("windows", 7, seed=2328, spread=6, max_duration=5)
    assert "not really nondelay" in compared(gains, "mpels-nd").not_nondelay
