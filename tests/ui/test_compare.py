"""Compare and Start say what waiting is worth, and show why."""

import html

from minproc.figures.in_windows import in_windows_scene

from minproc import generate, sample
from minproc.explain.point import the_point
from minproc.explain.terms import Terms
from minproc.player import comparison_payload, offline_page
from minproc.runtime.control import Control
from minproc.studies.comparison import BESTS, compare
from minproc.ui.background import compare_work
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting, first_late_if_started, tempting_instance, waits_of
from tests.support.payloads import Reader
from tests.ui.test_pages import button, open_page, ran, text, visitor

NEEDED = "Waiting saves 1 processor: no plan that never waits can do this with 2."


def algorithms_shown(app):
    return list(app.dataframe[0].value["Algorithm"])


def test_the_verdict_stays_while_one_click_changes_the_view():
    app = open_page("compare")
    assert (text(app.title), algorithms_shown(app)) == (NEEDED, ["MPELS/ND", "MPELS/IIT"])
    app = ran(app.segmented_control(key="setting_view").set_value("best"))
    assert (text(app.title), algorithms_shown(app)) == (NEEDED, ["Best nondelay", "Best"])
    app = ran(app.segmented_control(key="setting_view").set_value("why"))
    assert text(app.title) == NEEDED
    assert "On 2 processors, never waiting leaves no choice at all" in text(app.markdown)
    app = ran(app.number_input(key="setting_never_wait_on").set_value(3))
    assert "On 3 processors there is a schedule that never waits." in text(app.markdown)


def test_a_rule_is_blamed_for_its_loss_and_never_the_freedom_to_wait():
    app = open_page("compare", sample="waiting-costs-a-processor")
    assert text(app.title).startswith("Waiting is not needed")
    assert text(app.title).endswith("MPELS/IIT waited at the wrong moment.")
    assert "costs" not in text(app.markdown)


def test_a_verdict_that_begins_as_a_range_is_sharpened(monkeypatch):
    monkeypatch.setattr(compare_work, "_MAX_TASKS_FOR_QUICK_PROOFS", 0)
    shown = compare_work.comparison(Terms(sample()), ("mpels-nd", "mpels-iit"), False, None, None, Control())
    assert (shown.solved, shown.summary.counts.nondelay.range) == (False, (2, 3))
    assert text(open_page("compare", call="cranes").title) == NEEDED.replace("processor", "crane")


def test_the_offline_page_has_the_verdict_and_its_picture():
    terms = Terms(sample())
    shown = compare_work.comparison(terms, ("mpels-nd", "mpels-iit"), False, None, None, Control())
    page = html.unescape(offline_page(shown.payload, terms, shown.summary))
    assert f"<h1>{NEEDED}</h1>" in page
    assert "lower bound 2, optimum 2, best nondelay 3, MPELS/ND 3, MPELS/IIT 2" in page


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


def test_start_claims_the_proven_counts_and_draws_every_window():
    instance = sample()
    point, counts = the_point(Terms(instance)), [fewest_without_waiting(instance), fewest_processors(instance)]
    assert [int(word.strip(".")) for word in point.headline.split() if word[0].isdigit()] == counts
    assert [(side.schedule.processors, side.schedule.is_nondelay) for side in point.sides] == [(3, True), (2, False)]
    marks, lanes = in_windows_scene(point.sides[0].schedule, Terms(instance))
    windows = [(mark.start, mark.end) for mark in marks if mark.kind == "window"]
    assert windows == [(task.release, task.deadline) for task in instance.tasks]
    assert lanes == [f"{task.name}: start by {task.deadline - task.duration}" for task in instance.tasks]


def test_start_leads_to_the_proof_for_its_own_sample():
    app = ran(button(open_page("start", sample="clinic-day"), "See the proof").click())
    assert (visitor(app).instance, visitor(app)["view"], text(app.title)) == (sample(), "why", NEEDED)
