"""Your turn, lessons and practice on a phone, and a solution on paper."""

import zipfile

from benchmarks.browser import PROJECTOR, settle
from minproc.explain.terms import Terms
from minproc.lessons.worksheet import worksheet_page
from minproc.runtime.control import Control
from minproc.studies.exercises import find_exercise
from minproc.studies.practice import find_practice
from tests.support.browsing import PHONE, accessibility_faults
from tests.support.pointing import downloaded, expect, go_to, press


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
    press(page, "It takes C back")
    expect(page.locator(".mp-reason")).to_contain_text("so C is taken back")
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth - main.clientWidth") == 0
    assert accessibility_faults(page, ".st-key-played .stColumn:last-child") == []
    page.set_viewport_size(PROJECTOR)
    press(page, "Next question")
    press(page, "2 is optimal")  # the same search, which opens at this question's own step
    expect(page.locator(".mp-reason")).to_contain_text("Every first choice has failed")
    expect(page.locator(".mp-player .y2tick")).to_have_count(6)  # every task
    expect(page.locator(".mp-player")).to_be_in_viewport(ratio=0.99)


def test_a_lesson_opens_at_its_top_and_a_new_tab_remembers_the_progress(server, visit):
    page = visit(f"{server.url}/compare?sample=clinic-day")
    go_to(page, "Learn")
    page.set_viewport_size({"width": 390, "height": 600})
    press(page, "5 processors")
    press(page, "Next lesson")
    expect(page.get_by_role("heading", name="Lesson 1")).to_be_in_viewport()
    page.evaluate("sessionStorage.clear()")
    page.goto(f"{server.url}/learn")
    expect(page.get_by_role("button", name="Go on with lesson 1")).to_be_visible()
    page.locator(".st-key-lessons button").first.click()
    press(page, "Forget my progress")
    page.wait_for_function("JSON.parse(localStorage['minproc-lessons']).finished.length === 0")


def test_the_closed_chooser_does_not_undo_the_way_through_a_lesson(server, visit):
    page = visit(f"{server.url}/learn?lesson=1", **PHONE)

    def choose_lesson(title):
        page.locator(".st-key-lessons button").first.click()
        page.get_by_test_id("stRadio").get_by_text(title).click()
        expect(page.get_by_role("heading", level=1)).to_contain_text(title)
        settle(page)
        page.keyboard.press("Escape")

    assert page.locator(".st-key-lessons").get_by_text("Lesson 1").bounding_box()["width"] > 40
    choose_lesson("Why waiting can pay")
    for label in ("Try it", "Start D", "Next question", "Try it", "Wait for F"):
        press(page, label)
    expect(page.locator(".st-key-reason_marking")).to_contain_text("Right: Wait for F")
    choose_lesson("The lower bound")
    for place in (0, 1):  # two answers finish the lesson, which rewords its entry in the closed chooser
        if page.locator(".st-key-choices button").count() > 2:
            page.locator(f".st-key-choice_{place} button").click()
            settle(page)
    press(page, "Next lesson")
    page.locator(".st-key-choice_0 button").click()
    expect(page.locator(".st-key-reason_marking")).to_contain_text("Right: 1.")
    expect(page.locator(".mp-player")).to_be_visible()


def test_one_click_downloads_the_homework_for_the_number_just_typed(server, visit, tmp_path):
    page = visit(f"{server.url}/learn?part=homework")
    download = page.get_by_role("button", name="Download homework")
    expect(download).to_be_visible()
    page.get_by_label("Students", exact=True).fill("2")
    with zipfile.ZipFile(downloaded(page, download, tmp_path)) as pack:
        assert sum(name.startswith("tasks/") for name in pack.namelist()) == 2


def test_practice_by_tap_and_by_keys_outlasts_a_reload(server, visit):
    page = visit(f"{server.url}/learn?part=practice&method=mpels-iit", **PHONE)
    practice = find_practice("mpels-iit", [], 1, False, 6, Control())
    first, second, *_ = practice.steps
    heading, chart = page.get_by_role("heading", level=1), page.locator(".mp-standing")
    expect(chart.locator(".y2tick")).to_have_count(6)
    press(page, f"Open P{first.processors + 1}")
    for part in (chart, page.locator(".st-key-choices"), page.locator(".st-key-reason_marking")):
        expect(part).to_be_in_viewport(ratio=0.99)
    settle(page)
    bar = chart.locator(".bartext", has_text=practice.instance.names[first.answer]).bounding_box()
    page.touchscreen.tap(bar["x"] + bar["width"] / 2, bar["y"] + bar["height"] / 2)
    expect(heading).to_contain_text("step 2")
    settle(page)
    page.locator(".st-key-choices button").first.focus()
    for key in ["Tab"] * second.options.index(second.answer) + ["Enter"]:
        page.keyboard.press(key)
    expect(heading).to_contain_text("step 3")
    expect(page.locator(".st-key-choices button:focus")).to_have_count(1)
    settle(page)
    page.reload()
    expect(heading).to_contain_text("step 3")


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
