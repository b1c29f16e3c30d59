"""A page claims what is proven and no more, also while the optimum is still a range."""

import json
import re
from dataclasses import replace
from unittest.mock import Mock

import pandas as pd
import pytest

from minproc import Instance, Task, lower_bound, sample, solve, trace
from minproc.algorithms.heuristics import HEURISTICS
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.algorithms.search import NODE_LIMIT, PAPER_RULES
from minproc.explain.terms import Terms
from minproc.formats import schedule_csv
from minproc.runtime.control import Control
from minproc.studies import recommendation
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not
from minproc.ui.background import compare_work, computations, runner, search_work
from minproc.ui.state import links
from minproc.ui.state.visitor import from_link
from minproc.ui.views import answer_views, compare_views, experiment_views
from tests.algorithms.search.test_by_hand_and_savings import every_ending
from tests.support.instances import fewest_processors
from tests.ui.test_answer import hand_in, tab
from tests.ui.test_compare import figures
from tests.ui.test_pages import button, open_page, opened, ran, said, text, visitor
from tests.ui.test_proven import find_nothing
from tests.ui.test_your_turn import RECORD


def stopped_at_once(instance, seconds, control):
    return recommend(instance, seconds, Control(stop=lambda: True))


@pytest.fixture
def no_solver(monkeypatch):
    """The pages know only what needs no search. Returns a link to a sample, whose jobs no other test shares."""
    monkeypatch.setattr(recommendation, "recommend", stopped_at_once)
    monkeypatch.setattr(computations, "proven_counts", find_nothing)
    monkeypatch.setattr(compare_work, "_MAX_TASKS_FOR_QUICK_PROOFS", 0)
    monkeypatch.setattr(search_work, "_BY_HAND_NODES", 1)
    return lambda name: links.from_instance(replace(sample(name), name="without the solver")).link


def known(app):
    return app.session_state["proven"].optimum.range


def drawn(app, kind="chart"):
    """What the page's components of this kind were sent."""
    sent = (component.proto for component in app.get("bidi_component"))
    return [json.loads(proto.json) for proto in sent if proto.component_name == f"minproc_{kind}"]


def labels(app):
    return [found.label for found in app.button]


def files(app):
    return [found.proto.label for found in app.get("download_button")]


def finish_on(count, link, instance, dead_ends=()):
    """Your turn with every task placed on `count`, after these `dead_ends` on one fewer."""
    searched = trace(instance, count)
    moves = [placement.task for placement in searched.path(len(searched.nodes) - 1)]
    app = open_page("search", **link, mode="play", play_on=str(count))
    visitor(app).keep("moves", {"game": ["", False, count], "choices": moves})
    visitor(app).keep(RECORD, {"game": ["", False], "by_count": [[count - 1, dead_ends]]})
    return ran(app)


@pytest.mark.parametrize(
    ("name", "count", "headline", "detail"),
    [
        ("every-rule-fires", None, "Try to finish on 2 processors, or prove that it cannot be done.", "needs 3."),
        ("every-rule-fires", 3, "Try to finish on 3 processors.", "needs 3."),
        ("every-rule-fires", 1, "It cannot be done on 1 processor.", "before any task is placed."),
        ("crowded-interval", None, "Try to finish on 3 processors.", "needs 3, which is optimal."),
        ("crowded-interval", 2, "It cannot be done on 2 processors.", "So 3, which a heuristic reaches, is optimal."),
        ("one-more-makes-nondelay-fail", None, "Try to finish on 1 processor.", "needs 1, which is optimal."),
    ],
)
def test_your_turn_calls_a_heuristic_optimal_only_if_it_is(name, count, headline, detail):
    instance, optimum = sample(name), fewest_processors(sample(name))
    app = open_page("search", sample=name, mode="play", **({"play_on": str(count)} if count else {}))
    assert text(app.title) == headline
    assert text(app.caption[:1]).endswith(detail)
    best_heuristic = min(solve(instance, heuristic).processors for heuristic in HEURISTICS)
    assert ("optimal" in said(app)) == (best_heuristic == optimum)
    assert known(app) == (optimum, best_heuristic)
    assert ("Try more processors." in said(app)) == headline.startswith("It cannot")
    assert "The proof is complete" not in said(app)


def test_a_finished_game_says_how_much_is_known_of_fewer(no_solver):
    instance, link = sample("bound-is-not-tight"), no_solver("bound-is-not-tight")
    assert (lower_bound(instance).value, fewest_processors(instance)) == (2, 3)
    app = finish_on(3, link, instance)
    assert text(app.title) == "You finished on 3 processors."
    assert "Whether fewer would do is open:** the lower bound is 2." in said(app)
    assert (known(app), "Prove it yourself" in labels(app)) == ((2, 3), False)
    assert "It can be done on fewer:** there is a schedule on 3 processors." in said(finish_on(4, link, instance))


def test_a_short_search_proves_a_finished_game_optimal_without_the_solver(monkeypatch):
    monkeypatch.setattr(computations, "proven_counts", find_nothing)
    app = finish_on(3, {"sample": "bound-is-not-tight"}, sample("bound-is-not-tight"))
    assert (text(app.title), known(app)) == ("You finished on 3 processors. That is optimal.", (3, 3))
    assert "You proved yourself" not in said(app)
    assert files(opened(app, "export")) == ["CSV", "JSON"]


def test_a_schedule_on_more_than_the_optimum_gets_no_proof():
    app = finish_on(3, {"sample": "every-rule-fires"}, sample("every-rule-fires"), [[2]])
    assert (text(app.title), "Prove it yourself" in labels(app)) == ("You finished on 3 processors.", False)
    assert "It can be done on fewer:** there is a schedule on 2 processors." in said(app)


def test_a_schedule_at_the_lower_bound_is_optimal_by_that_bound():
    app = finish_on(2, {"sample": "every-rule-fires"}, sample("every-rule-fires"))
    assert text(app.title) == "You finished on 2 processors: fewer than any of the heuristics. That is optimal."
    assert re.search(r"Why that is optimal.*it takes at least 2", said(app))
    assert "Prove it yourself" not in labels(app)


def test_dead_ends_are_a_proof_only_once_they_are_all_there(no_solver):
    instance, link = sample("bisection-in-two-probes"), no_solver("bisection-in-two-probes")
    endings = [choices for choices, _ in every_ending(instance, 1, PAPER_RULES)]
    app = finish_on(2, link, instance, endings[:-1])
    assert (known(app), "You proved" in said(app), "Prove it yourself" in labels(app)) == ((1, 2), False, False)
    app = finish_on(2, link, instance, endings)
    assert (known(app), "Prove it yourself" in labels(app)) == ((2, 2), False)
    assert "You proved yourself that it cannot be done on 1." in said(app)

    app = open_page("search", **link, mode="play", play_on="1")
    visitor(app).keep(RECORD, {"game": ["", False], "by_count": [[1, endings]]})
    assert (text(ran(app).title), known(app)) == ("You have proved that it cannot be done on 1 processor.", (2, 2))
    assert f"in {len(endings)} dead ends" in said(app)
    assert "Failed here" not in said(app)
    assert visitor(ran(button(app, "Try 2 processors").click()))["play_on"] == 2


def test_the_table_calls_a_schedule_optimal_or_not_only_if_that_is_proven(no_solver):
    table = figures(open_page("compare", **no_solver("bisection-in-two-probes"), algorithms="mpels-nd,spels-iit"))
    assert table.loc[["Processors", "Optimal"]].to_numpy().tolist() == [["3", "2"], ["no", "not proven"]]
    table = figures(open_page("compare", **no_solver("waiting-saves-a-processor")))
    assert table.loc[["Processors", "Optimal"]].to_numpy().tolist() == [["3", "2"], ["no", "yes"]]


def test_compare_sharpens_its_one_number_line_and_offers_what_it_draws(monkeypatch):
    monkeypatch.setattr(compare_work, "_MAX_TASKS_FOR_QUICK_PROOFS", 0)
    link = links.from_instance(replace(sample("bisection-in-two-probes"), name="to be sharpened")).link
    app = opened(open_page("compare", **link, algorithms="mpels-nd,spels-iit"), "export")
    (line,) = (part.proto.body for part in app.get("html") if "never waiting" in part.proto.body)
    assert "<b>2</b> <small>optimum</small>" in line
    assert len(drawn(app, "player")) == 1
    assert files(app) == ["This comparison, as a page that plays offline", *["CSV", "JSON"] * 2]


@pytest.mark.parametrize("view", ["rules", "table", "why"])
def test_each_view_of_compare_has_the_missing_proofs_worked_out(view, monkeypatch):
    monkeypatch.setattr(compare_work, "_MAX_TASKS_FOR_QUICK_PROOFS", 0)
    link = links.from_instance(replace(sample("bisection-in-two-probes"), name="to be sharpened")).link
    app = open_page("compare", **link, algorithms="spels-iit", view=view)
    assert text(app.title) == "Waiting saves 1 processor: no plan that never waits can do this with 2."
    assert "The restart" not in said(app)
    assert len(drawn(app, "player")) == (view != "table")


def test_compare_needs_an_algorithm_and_keeps_a_users_rule_out_of_the_server(monkeypatch):
    assert "Choose at least one heuristic" in text(open_page("compare", algorithms="").error)
    monkeypatch.setattr(runner, "compute", compute := Mock(side_effect=runner.StoppedError))
    with pytest.raises(runner.StoppedError):
        compare_views.compared(Terms(sample()), ("mpels-nd", Rule("mine", min)))
    assert compute.call_args.kwargs == {"quick": False}


def test_why_wait_asks_about_a_count_that_is_known_to_work_and_keeps_what_it_finds(no_solver):
    app = open_page("compare", **no_solver("every-rule-fires"), view="why")
    assert (known(app), app.number_input(key="setting_never_wait_on").value) == ((2, 3), 3)
    ran(app.number_input(key="setting_never_wait_on").set_value(2))
    assert app.session_state["proven"].ranges == ((2, 2), (2, 2))
    assert text(app.title).startswith("Waiting is not needed")
    assert files(opened(app, "export")) == ["This search, as a page that plays offline"]


@pytest.mark.parametrize(
    ("name", "asked", "headline", "blamed"),
    [
        ("bound-is-not-tight", 1, "3 processors are enough, and fewer may do.", 1),
        ("bound-is-not-tight", 2, "You need 3 processors.", 2),
        ("bound-is-not-tight", 4, "You need 3 processors.", 2),
        ("all-heuristics-miss", 2, "You need 2 processors.", 1),
    ],
)
def test_an_open_answer_blames_tasks_only_for_a_count_that_is_too_small(name, asked, headline, blamed, no_solver):
    app = open_page("trade_off", **no_solver(name), fewer=str(asked))
    assert text(app.title) == headline
    assert known(app) == (blamed + 1, fewest_processors(sample(name)))
    assert f"alone need {blamed + 1} processors." in said(app)
    assert "more work than time" not in said(app)
    assert drawn(app)[-1]["alt"] == "The tasks that clash, in their time windows"


def why_not_without_time(instance, count, bound, seconds, control):
    return why_not(instance, count, bound, seconds, Control(stop=lambda: True))


def test_a_count_that_is_not_settled_has_no_clash_and_proves_nothing(no_solver, monkeypatch):
    monkeypatch.setattr(answer_views, "why_not", why_not_without_time)
    app = open_page("trade_off", **no_solver("all-heuristics-miss"), fewer="2")
    assert "Whether 2 processors are enough was not settled" in said(app)
    assert (known(app).lower, len(drawn(app))) == (2, 1)


@pytest.mark.parametrize(("name", "count"), [("crowded-interval", 2), ("waiting-saves-a-processor", 1)])
def test_a_clash_without_a_picture_is_explained_by_a_time_that_is_overloaded(name, count, monkeypatch):
    monkeypatch.setattr(answer_views, "crowding", lambda why: None)
    app, instance = open_page("trade_off", sample=name), sample(name)
    assert "There is more work than time." in said(app)
    assert f"it takes at least {count + 1}" in text(app.markdown)
    assert f"alone need {count + 1} processors. No smaller set" in said(app)
    (band,) = json.loads(drawn(app)[-1]["figure"])["layout"]["shapes"]
    start, end = band["x0"], band["x1"]
    proof = solve(instance).proof
    assert (start, end) == ((proof.start, proof.end) if proof.kind == "interval" else (0, instance.horizon))
    assert "more work than time" not in said(ran(app.number_input(key="setting_fewer").set_value(0)))


def test_each_tab_of_the_answer_has_its_own_reason_and_picture():
    app = open_page("trade_off", sample="waiting-saves-a-processor")
    assert "Neither can end in time for the other" in said(app)
    assert "No smaller set of tasks shows it." in said(app)
    pictures = {
        "why": "The tasks that clash, in their time windows",
        "time": "The plan with 1 processor and more time",
        "help": "The plan with 1 processor and outside help",
    }
    for name, picture in pictures.items():
        tab(app, name)
        assert (drawn(app)[-1]["alt"], len(app.file_uploader)) == (picture, 0)
    assert app.number_input(key="setting_seconds").min == 1


def test_the_search_is_offered_on_the_count_in_question_unless_that_is_none():
    step = "Step through the search →"
    app = open_page("trade_off", sample="one-more-makes-nondelay-fail", fewer="0")
    assert ("alone needs 1 processor." in said(app), step in labels(app)) == (True, False)
    app = ran(button(open_page("trade_off", sample="crowded-interval"), step).click())
    assert text(app.title).startswith("2 processors are not enough")


def test_a_proof_by_prices_is_not_told_as_too_much_work():
    app = open_page("trade_off", sample="bound-is-not-tight")
    assert "more work than time" not in said(app)
    assert "The proof in full: By total work alone 2 processors would do" in said(app)
    assert not any(label.startswith("Search for") for label in labels(app))
    assert app.number_input(key="setting_fewer").max == 2
    assert "Hand off" not in said(app)
    assert "Hand off" not in tab(app, "time")


@pytest.mark.parametrize("duration", [0, 1])
def test_nobody_is_asked_about_fewer_than_one(duration):
    app = open_page("trade_off", **links.from_instance(Instance([Task("A", duration)], deadline=2)).link)
    assert app.segmented_control(key="setting_ask").options == ["Check my own plan"]
    assert not app.error


def test_a_plan_is_measured_against_the_range_of_an_open_answer(no_solver):
    instance = sample("bound-is-not-tight")
    app = open_page("trade_off", **no_solver("bound-is-not-tight"), ask="check", fewer="1")
    hand_in(app, schedule_csv(solve(instance).schedule).decode())
    assert "which is not proven: it lies between 2 and 3." in said(app)
    assert not re.search("rounded|Only its schedule", said(app))
    assert ("See it beside the best plans" in labels(app), len(app.file_uploader)) == (True, 0)


def test_a_plan_that_holds_leads_to_the_best_plans():
    app = open_page("trade_off", sample="waiting-saves-a-processor", ask="check")
    hand_in(app, schedule_csv(solve(sample()).schedule).decode())
    assert visitor(ran(button(app, "See it beside the best plans").click()))["view"] == "best"


def test_a_plan_says_what_was_not_checked_or_read():
    answer = solve(sample()).to_dict()
    app = hand_in(open_page("trade_off", sample="waiting-saves-a-processor", ask="check"), json.dumps(answer))
    assert "Only its schedule was checked, not its bound." in said(app)

    app = open_page("trade_off", **links.from_instance(Instance([Task("A", 1)], deadline=3)).link)
    assert "are rounded down" in said(hand_in(app, "task,who,start\nA,Ann,0.5\n"))
    for content, error in [("task,who,start\nA,Ann,3\n", "has 1 fault"), ("", "could not be read")]:
        assert error in text(hand_in(app, content).error)
        assert ("See it beside the best plans" in labels(app), len(app.file_uploader)) == (False, 1)


def test_what_a_search_has_proven_is_kept_for_the_other_pages(no_solver):
    link = no_solver("bound-is-not-tight")
    assert known(open_page("search", **link, mode="savings")) == (3, 3)
    app = open_page("search", **link, processors="2", node_limit="1")
    assert (known(app), text(app.title)) == ((2, 3), "It is still open whether 2 processors are enough.")
    assert "bisection" not in said(app)


@pytest.mark.parametrize(("high", "is_proven"), [([0, 1], True), ([0, 2], False)])
def test_the_map_of_prices_says_if_any_is_only_a_range(high, is_proven, monkeypatch):
    captions = []
    monkeypatch.setattr(experiment_views, "shared", lambda *_: None)
    monkeypatch.setattr(experiment_views, "_clicked", lambda *arguments: captions.append(arguments[-1]))
    experiment_views.price(from_link({}), [], None, pd.DataFrame({"low": [0, 1], "high": high}))
    assert ("A range is not yet proven." not in captions[0]) == is_proven


def test_a_cell_of_the_map_of_prices_opens_its_best_schedules_and_no_prices_offer_a_run(monkeypatch):
    prices = pd.DataFrame({"low": [1], "high": [1]})
    parts = {"shared": Mock(), "_clicked": Mock(return_value=prices), "_open": Mock(), "_offer": Mock()}
    for name, part in parts.items():
        monkeypatch.setattr(experiment_views, name, part)
    experiment_views.price(from_link({}), [], None, prices)
    assert parts["_open"].call_args.args[-1] == "best"
    experiment_views.price(from_link({}), [], None, None)
    assert parts["_offer"].call_count == 1


@pytest.mark.parametrize("without", ["lemma-4", "lemma-5"])
def test_search_plays_its_statement_and_blames_lemma_5_only_if_both_lemmas_are_on(without):
    app = opened(open_page("search", sample="every-rule-fires", without=without), "export")
    assert "Lemma 5 gets there first" not in said(app)
    assert (len(drawn(app, "player")), len(drawn(app, "bisection")), files(app)[1:]) == (1, 1, ["CSV", "JSON"])
    assert [field.value for field in app.number_input] == [2, NODE_LIMIT]
    assert len(files(opened(ran(app.number_input(key="setting_processors").set_value(1)), "export"))) == 1


def test_an_interval_that_cannot_be_falls_back_to_the_most_crowded():
    instance = sample("crowded-interval")
    bound = lower_bound(instance)
    app = open_page("instance", sample="crowded-interval", show="bound")
    for start, end in [(None, None), (bound.start, bound.end), (4, 4), (9, 4), (0, instance.horizon + 1)]:
        visitor(app).settings |= {"from": start, "to": end}
        assert f"Between {bound.start} and {bound.end} " in said(ran(app))
        assert "Most crowded" not in labels(app)
    assert f"alone needs {-(-instance.work // instance.horizon)} (LB1), and the most crowded interval 3 (" in said(app)
    assert "an even sample" not in said(app)
    visitor(app).settings |= {"from": 0, "to": instance.horizon}
    assert f"Between 0 and {instance.horizon} " in said(ran(app))
    assert f"Between {bound.start} and {bound.end} " in said(ran(button(app, "Most crowded").click()))
