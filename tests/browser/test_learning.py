"""Your turn and a lesson on a phone, and a solution on paper."""

from benchmarks.browser import PROJECTOR
from minproc.explain.terms import Terms
from minproc.lessons.worksheet import worksheet_page
from minproc.studies.exercises import find_exercise
from tests.support.browsing import PHONE, accessibility_faults
from tests.support.pointing import expect, press


def test_many_rows_scroll_in_your_turn_and_a_lesson_plays_its_search(server, visit):
    page = visit(f"{server.url}/search?mode=play&sample=bisection-in-two-probes&play_on=170", **PHONE)
    chart = page.locator(".mp-standing")
    rows = chart.locator(".ytick")
    expect(rows.nth(1)).to_have_text("P2")
    assert rows.nth(1).bounding_box()["y"] < PHONE["viewport"]["height"]
    chart.locator(".mp-scroller").evaluate("rows => rows.scrollTo(0, rows.scrollHeight)")
    expect(rows.last).to_have_text("P170")
    expect(chart).to_contain_text("start F by 0")
    press(page, "F")
    expect(rows.first).to_have_text("P1")  # back at the move
    assert accessibility_faults(page, ".mp-standing") == []

    page.goto(f"{server.url}/learn?lesson=7&question=2")
    press(page, "It takes C back", "radio")
    expect(page.locator(".mp-reason")).to_contain_text("so C is taken back")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth - main.clientWidth") == 0
    assert accessibility_faults(page, ".stButtonGroup") == []
    page.set_viewport_size(PROJECTOR)
    press(page, "Next question")
    press(page, "2 is optimal", "radio")  # the same search, which opens at this question's own step
    expect(page.locator(".mp-reason")).to_contain_text("Every first choice has failed")
    expect(page.locator(".mp-player")).to_be_in_viewport(ratio=0.99)


def test_a_solution_draws_the_graph_and_every_node_of_the_tree(visit, tmp_path):
    exercise = find_exercise("lemma-2", 1, graph=True, size=7)
    saved = tmp_path / "solution.html"
    saved.write_text(worksheet_page(exercise, Terms(exercise.instance), "Seed 1", solved=True), encoding="utf-8")
    page = visit(saved.as_uri())
    names = exercise.instance.names
    expect(page.get_by_role("img", name="The graph").locator("circle")).to_have_count(len(names))
    labels = page.get_by_role("img", name="The search tree").locator("text:not(.beside)")
    expect(labels).to_have_count(len(exercise.search.nodes))
    placed = [names[node.placement.task] for node in exercise.search.nodes[1:]]
    assert sorted(labels.all_text_contents()) == sorted(["·", *placed])
