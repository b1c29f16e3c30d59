from dataclasses import replace
from unittest.mock import Mock

import pytest

from minproc import sample, trace
from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.by_hand import follow
from minproc.explain.terms import Terms
from minproc.player.position_payload import position_payload
from minproc.ui import components
from minproc.ui.background import search_work
from minproc.ui.state import links
from minproc.ui.views import your_turn
from tests.algorithms.search.test_by_hand_and_savings import every_ending
from tests.support.instances import fewest_processors
from tests.support.oracle import Board
from tests.ui.test_pages import button, open_page, ran, said, text, visitor

NAME = "bisection-in-two-probes"
RECORD = "record of failed choices"


def play(app, labels):
    for label in labels:
        ran(button(app, label).click())
    return app


def marked(app):
    return [found.label.split("~~")[1] for found in app.button if "✗" in found.label]


def test_failed_choices_stay_marked_until_the_proof_is_complete():
    app = open_page("search", sample=NAME, mode="play", play_on="1")
    assert marked(play(app, "FACB")) == ["B"]
    assert "has failed too" not in text(app.markdown)
    assert "after C has failed, so C has failed too" in text(play(app, "DE").markdown)
    assert marked(play(app, ["Back to before C"])) == ["C"]
    assert marked(play(app, ["Start again", *"FA"])) == ["C"]

    names = sample(NAME).names
    *most, last = (choices for choices, _ in every_ending(sample(NAME), 1, PAPER_RULES))
    visitor(app).keep(RECORD, {"game": ["", False], "by_count": [[1, most]]})
    assert "proved" not in text(play(app, ["Start again"]).title)
    play(app, [names[task] for task in last])
    proved = "You have proved that it cannot be done on 1 processor. So 2, which a heuristic reaches, is optimal."
    assert (f"{text(app.title)} {text(app.caption[:1])}", fewest_processors(sample(NAME))) == (proved, 2)
    assert f"in {len(most) + 1} dead ends" in text(app.markdown)

    assert marked(play(app, ["Try 2 processors"])) == []
    assert text(play(app, "FACDBE").title).endswith("That is optimal.")
    assert "You proved yourself that it cannot be done on 1." in said(app)
    visitor(app)["play_on"] = 1
    assert marked(play(ran(app), ["Clear the marks"])) == []


def test_a_tap_places_only_a_task_on_offer_and_undo_takes_back_the_last_move(monkeypatch):
    monkeypatch.setattr(components, "position", chart := Mock())
    app, names = open_page("search", sample=NAME, mode="play", play_on="1"), sample(NAME).names

    def tap(name):
        chart.call_args.args[-1](names.index(name))
        return ran(app)

    def moves():
        return "".join(names[task] for task in visitor(app).work.get("moves", {"choices": []})["choices"])

    assert not {"Undo", "Start again", "Clear the marks"} & {found.label for found in app.button}
    for name in "FFAE":
        tap(name)
    assert (moves(), marked(app)) == ("FAE", ["E"])
    assert "Failed here: 1 of" in said(app)
    for label, left in [("Undo", "FA"), ("Clear the marks", "FA"), ("Undo", "F"), ("Start again", "")]:
        play(app, [label])
        assert moves() == left


def test_a_game_says_what_is_too_much_for_it(monkeypatch):
    app = open_page("search", sample="every-rule-fires", mode="play")
    monkeypatch.setattr("minproc.ui.state.visitor.MAX_STORED_CHARS", 60)
    assert "This choice cannot be marked." in text(play(app, "C").error)
    monkeypatch.setattr(your_turn, "_MAX_TASKS", 8)
    assert text(ran(app).title).startswith("Try to finish")
    monkeypatch.setattr(your_turn, "_MAX_TASKS", 7)
    assert text(ran(app).title) == "Placing tasks by hand is for up to 7 tasks."


def test_a_kept_record_is_judged_again_and_never_believed():
    app = open_page("search", sample=NAME, mode="play", play_on="2")
    visitor(app).keep(RECORD, {"game": ["", False], "by_count": [[2, [[], *([task] for task in range(6))]]]})
    assert "proved" not in text(ran(app).title)
    assert "F" not in marked(app)
    for by_count in ([[2, [[0, 0]]]], [[2, [["A"]]]], [[2, 3]], [2], None):
        visitor(app).keep(RECORD, {"game": ["", False], "by_count": by_count})
        assert f"your {RECORD} does not fit" in text(ran(app).warning), by_count


def test_an_optimum_above_the_bound_is_called_optimal_with_its_proof():
    app = play(open_page("search", sample=NAME, mode="play", play_on="2"), "FACDBE")
    assert text(app.title).endswith("That is optimal.")
    assert "Why that is optimal.** 1 processor is not enough" in said(app)
    assert visitor(play(app, ["Prove it yourself"]))["play_on"] == 1


@pytest.mark.parametrize("nodes", [1, 300])  # with too short a search, the solver decides
def test_only_the_optimum_is_called_optimal(nodes, monkeypatch):
    monkeypatch.setattr(search_work, "_BY_HAND_NODES", nodes)
    instance = replace(sample("bound-is-not-tight"), name=f"with {nodes} nodes")  # a job of its own
    optimum = fewest_processors(instance)
    for count in (optimum, optimum + 1):
        searched = trace(instance, count)
        moves = [instance.names[placement.task] for placement in searched.path(len(searched.nodes) - 1)]
        app = play(open_page("search", **links.from_instance(instance).link, mode="play", play_on=str(count)), moves)
        assert text(app.title).startswith(f"You finished on {count} ")
        assert ("That is optimal" in text(app.title)) == (count == optimum) == ("done on fewer" not in said(app))


@pytest.mark.parametrize(("processors", "moves"), [(1, "FA"), (1, "FAE"), (2, "FACDBE")])
def test_the_chart_has_the_moves_and_then_the_windows_or_the_evidence(processors, moves):
    instance = sample(NAME)
    position = follow(instance, processors, PAPER_RULES, list(map(instance.names.index, moves)))
    sheet = position_payload(position, processors, Terms(instance)).unpacked()["sheet"]
    board = Board.after(instance, processors, moves)
    bars = next(layer["columns"] for layer in sheet["layers"] if layer["style"].get("name") == "Task")
    assert dict(zip(bars["text"], bars["base"], strict=True)) == board.starts
    lanes = [f"start {task} by {board.tasks.latest[task]}" for task in board.left]
    if board.left and (late := board.late(board.left[0])) > 0:
        lanes = [f"{board.left[0]}, at latest", f"Too late by {late}"]
    assert sheet["labels"] == lanes
