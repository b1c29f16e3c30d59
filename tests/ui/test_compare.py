"""Compare and Start say what waiting is worth, and show why."""

import html

import pytest

from minproc import Words, generate, sample
from minproc.explain.point import the_point
from minproc.explain.terms import Terms
from minproc.player import comparison_payload, offline_page
from minproc.runtime.control import Control
from minproc.studies.comparison import BESTS, compare
from minproc.ui.background import compare_work
from tests.instances.test_samples import in_tens, some_nondelay_schedule_fits
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting, first_late_if_started, tempting_instance, waits_of
from tests.support.payloads import Reader
from tests.ui.test_pages import button, open_page, ran, said, text, visitor

NEEDED = "Waiting saves 1 processor: no plan that never waits can do this with 2."


def figures(app):
    """The table of In numbers, by schedule."""
    table = ran(app.segmented_control(key="setting_view").set_value("table")).table[0].value
    return table.rename(columns=lambda name: name.replace("\\", ""))


def algorithms_shown(app):
    return list(figures(app).columns)


def test_the_verdict_stays_while_one_click_changes_the_view():
    app = open_page("compare", sample="waiting-saves-a-processor")
    assert figures(app).loc["Processors"].to_dict() == {"MPELS/ND": "3", "MPELS/IIT": "2"}
    for view in ("rules", "best", "why"):
        assert text(ran(app.segmented_control(key="setting_view").set_value(view)).title) == NEEDED
    assert "On 2 processors, never waiting leaves no choice at all" in said(app)
    app = ran(app.number_input(key="setting_never_wait_on").set_value(3))
    assert "On 3 processors there is a schedule that never waits." in said(app)


def test_a_rule_is_blamed_for_its_loss_and_never_the_freedom_to_wait():
    app = open_page("compare", sample="waiting-costs-a-processor")
    assert text(app.title).startswith("Waiting is not needed")
    assert "MPELS/IIT waited at the wrong moment." in said(app)
    assert "costs" not in said(app)


@pytest.mark.parametrize("name", ["one-more-makes-nondelay-fail", "bakery-morning"])
def test_an_anomaly_is_named_where_there_is_one(name):
    app, works = open_page("compare", sample=name, call="cranes"), fewest_without_waiting(sample(name))
    if some_nondelay_schedule_fits(sample(name), works + 1):
        assert "anomaly" not in said(app)
    else:
        assert f"never waiting works with {works} crane, yet fails with {works + 1}." in said(app)
        assert f"On {works + 1} cranes" in said(ran(button(app, "See why").click()))


def test_a_verdict_that_begins_as_a_range_is_sharpened(monkeypatch):
    monkeypatch.setattr(compare_work, "_MAX_TASKS_FOR_QUICK_PROOFS", 0)
    shown = compare_work.comparison(Terms(sample()), ("mpels-nd", "mpels-iit"), False, None, None, Control())
    assert (shown.solved, shown.summary.counts.nondelay.range) == (False, (2, 3))
    assert text(open_page("compare", call="cranes").title) == NEEDED.replace("processor", "crane")


@pytest.mark.parametrize(("name", "pictures"), [("nightly-build", 1), ("bakery-morning", 2)])
def test_one_schedule_is_not_drawn_twice(name, pictures):
    shown = compare_work.comparison(Terms(sample(name)), BESTS, False, None, None, Control())
    assert len(shown.payload.unpacked()["sides"]) == pictures


def test_the_offline_page_has_the_verdict_and_its_picture():
    terms = Terms(sample())
    shown = compare_work.comparison(terms, ("mpels-nd", "mpels-iit"), False, None, None, Control())
    page = html.unescape(offline_page(shown.payload, terms, shown.summary))
    assert f"<h1>{NEEDED}</h1>" in page
    assert "<b>2</b> <small>optimum</small></div><div><b>3</b> <small>never waiting</small>" in page


def test_the_best_schedules_step_through_every_wait_with_its_purpose():
    told = 0
    for instance in (*map(tempting_instance, range(25)), *(generate("windows", 12, seed=seed) for seed in range(8))):
        compared = compare(instance, BESTS)
        payload, schedule = comparison_payload(compared, Terms(instance)), compared.schedules["best"]
        reader, covered = Reader(payload), set()
        for step in range(payload.steps - 1):
            view = reader.comparison(step, side=1)
            (ring,) = view.of("newest")
            task = instance.names.index(view.sentence.split("although ")[1].split()[0])
            late, start = first_late_if_started(schedule, ring.start, task)
            name, latest = instance.names[late], instance.latest[late]
            assert view.sentence.startswith(f"P{ring.row + 1} waits from {ring.start} to {ring.end} ")
            assert view.sentence.endswith(f"free first, {name} would start at {start}, but it must start by {latest}.")
            assert [line.text for line in view.of("across")] == [
                f"{name} must start by {latest}",
                f"would start at {start}",
            ]
            assert ring[1:4] in [mark[1:4] for mark in view.of("inserted")]
            covered.update(range(ring.start, ring.end))
            told += 1
        assert covered == {time for time, _ in waits_of(schedule)}
    assert told > 5


def test_every_claim_of_starts_example_holds():
    bakery = sample("bakery-morning")
    example, sponge = the_point(Terms(bakery, Words("bakers"))), bakery.names.index("Bake sponge")
    busy, patient = (plan.schedule for plan in example.plans)
    assert (
        (busy.processors, patient.processors)
        == (fewest_without_waiting(in_tens(bakery)), fewest_processors(in_tens(bakery)))
        == (4, 3)
    )
    assert [plan.title[-8:] for plan in example.plans] == ["4 bakers", "3 bakers"]
    assert (list(waits_of(busy)), {time for time, _ in waits_of(patient)}) == ([], set(range(20)))
    assert example.headline == "Standing still for 20 min saves a baker."
    assert example.plans[0].reason == "Bake sponge must start by 06:20, when 3 bakers are already busy."
    assert bakery.latest[sponge] == 20
    assert sum(start < 20 < end for start, end in zip(busy.starts, busy.ends, strict=True)) == 3
    assert example.plans[1].reason.startswith("Baker 3 starts nothing else")
    assert patient.tasks_by_processor()[2][0] == sponge


def test_start_labels_its_example_and_says_when_that_replaces_the_visitors_tasks():
    app = open_page("start", sample="clinic-day", call="medics")
    assert "Example: a bakery" in said(app)
    ran(button(app, "Explore this example").click())
    assert (text(app.title), "brings back 'Clinic day'" in text(app.warning)) == ("You need 3 bakers.", True)
    visitor(app).undo()
    assert (visitor(app).instance, visitor(app).words.many) == (sample("clinic-day"), "medics")
