import re
from collections import Counter

import pytest
from click.testing import CliRunner

from minproc import Instance, Task, generate, sample, trace
from minproc.algorithms.search import PAPER_RULES
from minproc.algorithms.search.savings import saved_nodes
from minproc.cli import main
from minproc.explain.terms import Terms
from minproc.instances.samples import DASHBOARD
from minproc.player import comparison_payload, offline_page, search_payload
from minproc.player.search_payload import saving_payload
from minproc.studies.comparison import compare
from tests.support.browsing import PHONE, accessibility_faults
from tests.support.pointing import at_step, choose, downloaded, expect, point_at, position, press, use_tool

RANGE = "chart => chart.querySelector('.js-plotly-plot').layout.xaxis.range"
ON_A_MARK = """path => {
    const { x, y } = path.getPointAtLength(0).matrixTransform(path.getScreenCTM());
    return [x - 3, y - 3];
}"""
TIPS_IN_VIEW = """nodes => nodes.filter((node) => {
    const own = node.firstChild.getBoundingClientRect(), all = node.ownerSVGElement.getBoundingClientRect();
    return own.left >= all.left && own.right <= all.right && own.top >= all.top && own.bottom <= all.bottom;
}).map((node) => node.dataset.tip)"""
TYPE_SIZES = """() => [...document.querySelectorAll(".mp-player *")]
    .filter((part) => part.checkVisibility() && [...part.childNodes].some((node) => node.nodeValue?.trim()))
    .map((part) => getComputedStyle(part).fontSize)"""
CLASHES = """() => {
    const names = [...document.querySelectorAll(".mp-node text, .annotation-text")];
    const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
    const meet = (one, other) => one !== other && !apart(one.getBoundingClientRect(), other.getBoundingClientRect());
    return names.filter((one) => names.some((other) => meet(one, other))).map((one) => one.textContent);
}"""
COUNT_DRAWS = """() => {
    window.draws = 0;
    const react = Plotly.react;
    Plotly.react = (...parts) => (window.draws++, react(...parts));
}"""


def searched(instance, processors):
    return instance, search_payload(trace(instance, processors), Terms(instance))


def compared(instance, *algorithms):
    return instance, comparison_payload(compare(instance, algorithms), Terms(instance))


@pytest.fixture
def play(visit, tmp_path):
    """Opens a payload as an exported page, which runs the dashboard's player and loads much faster."""

    def open_page(instance, payload, **options):
        file = tmp_path / "player.html"
        file.write_text(offline_page(payload, Terms(instance)), encoding="utf-8")
        page = visit(file.as_uri(), offline=True, **options)
        page.locator(".mp-player[data-step]").wait_for()
        return page

    return open_page


@pytest.fixture
def search(play):
    page = play(*searched(sample("every-rule-fires"), 2))
    choose(page, "Jump", "First")
    at_step(page, 1)
    return page


def click_node(page, words):
    """Click the last node whose tooltip has these words."""
    box = page.locator(f'.mp-node[data-tip*="{words}"] path').last.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def set_speed(page, speed):
    press(page, "Show")
    page.get_by_label("Speed").select_option(speed)
    page.keyboard.press("Escape")


def bottom(locator):
    box = locator.bounding_box()
    return box["y"] + box["height"]


def test_keys_buttons_and_the_scrubber_step_and_present_hides_what_is_to_come(search):
    for key, step, title in [
        ("ArrowRight", 2, "Place D"),
        ("p", 4, "Lemma 5"),
        ("ArrowLeft", 3, "Place E"),
        ("3", 6, "Lemma 3"),
        ("b", 10, "Backtrack"),
        ("s", 35, "Solution"),
        ("Home", 1, "Start"),
        ("PageDown", 2, "Place D"),
    ]:
        search.keyboard.press(key)
        at_step(search, step)
        expect(search.locator(".mp-title")).to_contain_text(title)

    set_speed(search, "20")
    press(search, "Play")
    at_step(search, 35)
    expect(search.locator(".mp-title")).to_have_text("Solution")
    press(search, "Back")
    at_step(search, 34)
    set_speed(search, "0.5")
    choose(search, "Jump", "First")
    press(search, "Play")
    press(search, "Pause")
    expect(search.get_by_role("button", name="Play", exact=True)).to_be_visible()
    search.get_by_label("Step", exact=True).fill("9")
    at_step(search, 10)
    search.evaluate(COUNT_DRAWS)
    search.get_by_label("Step", exact=True).evaluate(
        "bar => { for (let at = 10; at < 30; at++) { bar.value = at; bar.dispatchEvent(new Event('input')); } }"
    )
    at_step(search, 30)
    assert search.evaluate("draws") == 1  # steps that come faster than frames are not drawn

    choose(search, "Jump", "Last")
    press(search, "Present")
    at_step(search, 1)
    expect(search.locator(".mp-position")).to_have_text("Step 1")
    expect(search.locator(".mp-node")).to_have_count(1)
    expect(search.get_by_label("Step", exact=True)).not_to_have_attribute("max", "34")
    expect(search.locator(".mp-schedule .ytick")).to_have_text(["P1", "P2"])  # although nothing is placed
    press(search, "Jump")
    expect(search.locator(":popover-open button:visible")).to_have_text(["FirstHome", "LastEnd", "Next pruneP"])
    expect(search.locator("[data-rule=lemma-5]")).to_be_visible()
    choose(search, "Show", "Pause before prunes")
    set_speed(search, "100")
    press(search, "Play")
    at_step(search, 4)
    expect(search.locator(".mp-title")).to_have_text("Predict")
    expect(search.locator(".mp-schedule .annotation-text, .mp-node[data-tip*=pruned]")).to_have_count(0)
    assert accessibility_faults(search, ".mp-player") == []
    search.keyboard.press("PageDown")
    expect(search.locator(".mp-title")).to_contain_text("Lemma 5")
    at_step(search, 4)
    assert bottom(search.locator(".mp-player")) <= 768
    search.keyboard.press("PageUp")
    at_step(search, 3)
    search.keyboard.press("Escape")
    expect(search.locator(".mp-position")).to_have_text("Step 3 of 35")


def test_a_click_on_a_pruned_node_gives_its_reason_and_evidence(server, visit):
    page = visit(f"{server.url}/search?sample=every-rule-fires&step=15")
    expect(page.locator("[data-rule=lemma-3]")).to_have_attribute("title", re.compile("so far: 5 of 7"))
    click_node(page, "G: pruned by Lemma 2")
    expect(page.locator(".mp-sentence")).to_have_text(
        "With G on P2, no processor is free before 6, but E must start by 5."
    )
    expect(page.locator(".mp-schedule .annotation-text")).to_have_text(["E must start by 5", "first free at 6"])
    for tab in ("Windows", "Algorithm"):
        choose(page, "Show", tab)
        assert bottom(page.locator(".mp-player")) <= 768
    expect(page.locator(".mp-code [aria-current]")).to_contain_text("(Lemma 2)")
    press(page, "Present")
    assert page.evaluate("document.elementFromPoint(300, 125).closest('dialog') !== null")  # over the headline
    press(page, "Leave")
    expect(page.locator(".mp-number-line button").first).to_contain_text("probe 1")
    assert accessibility_faults(page, ".mp-number-line") == []
    page.locator(".mp-number-line button", has_text="MPELS/IIT's count").click()
    expect(page.locator("h1")).to_contain_text("3 processors are enough")


def test_zoom_is_kept_hover_is_plotlys_and_the_tree_folds_and_saves(search, tmp_path):
    chart, root = search.locator(".mp-schedule"), search.locator(".mp-node").first
    choose(search, "Jump", "Last")
    at_step(search, 35)
    expect(chart.locator(".y2tick")).to_have_text(["no task is left"])
    choose(search, "Show", "Follow")
    search.mouse.move(*position(chart, 3, 0.2))
    search.mouse.down()
    search.mouse.move(*position(chart, 12, 0.3), steps=4)
    search.mouse.up()
    far = root.get_attribute("transform")
    use_tool(search.locator(".mp-tree"), "Zoom out").click()
    search.keyboard.press("Escape")
    expect(root).not_to_have_attribute("transform", far)
    near = root.get_attribute("transform")
    press(search, "Back")
    at_step(search, 34)
    assert (chart.evaluate(RANGE), root.get_attribute("transform")) == (pytest.approx([3, 12], abs=0.1), near)
    point_at(search, chart, 6, 0)
    expect(chart.locator(".hovertext")).to_have_text("D4 to 9")

    choose(search, "Show", "Follow")
    choose(search, "Show", "Fold")
    search.get_by_label("Step", exact=True).fill("17")
    at_step(search, 18)
    tree = search.locator(".mp-tree")
    expect(tree.locator(".mp-node")).to_have_count(3)
    click_node(search, "D and all after it failed: 14 nodes")
    expect(tree.locator(".mp-node").nth(12)).to_be_attached()
    drawn = tree.locator(".mp-node").count()
    saved = downloaded(search, use_tool(tree, "as SVG"), tmp_path)
    assert saved.name == "every-pruning-rule-fires-search-tree-step-18.svg"
    saved = saved.read_text()
    assert all(words in saved for words in ("fires with 2 processors, step 18.", ">Lemma 3<"))
    assert (saved.count('class="mp-node"'), 'xmlns="http://www.w3.org/2000/svg"' in saved) == (drawn, True)
    assert downloaded(search, use_tool(tree, "as PNG"), tmp_path).read_bytes()[1:4] == b"PNG"


def test_the_panel_shows_windows_the_graph_and_the_algorithm(play):
    page = play(*searched(sample("graph-every-rule-fires"), 3), color_scheme="dark")
    expect(page.locator(".mp-sentence")).to_contain_text("B must follow A, which ends at 7.")
    expect(page.locator(".mp-panel")).to_be_hidden()
    expect(page.locator(".y2tick")).to_have_text(["Wait: 7", "Idle time left: 1"])
    choose(page, "Show", "Windows")
    expect(page.locator(".y2tick").nth(2)).to_contain_text("start B by")
    choose(page, "Show", "Graph")
    expect(page.locator(".mp-graph .textpoint")).to_have_count(9)
    states = page.locator(".mp-graph .mp-plot").evaluate(
        "plot => Object.fromEntries(plot.data.slice(1).map((trace) => [trace.name, trace.x.length]))"
    )
    assert states == {"placed": 2, "ready to place": 5, "waiting": 2, "this step": 1, "waited for": 1}
    assert accessibility_faults(page, ".mp-player") == []
    choose(page, "Show", "Algorithm")
    expect(page.locator(".mp-code [aria-current]")).to_contain_text("(Definition 2).yes")
    assert accessibility_faults(page, ".mp-player") == []


def test_the_overview_of_twenty_thousand_nodes_leads_to_a_prune_and_an_opened_fold_stays_in_view(play):
    instance = generate("windows", 30, seed=2)
    page = play(instance, saving_payload(saved_nodes(instance, 5, PAPER_RULES, "lemma-5"), Terms(instance)))
    expect(page.locator(".mp-title")).to_contain_text("saved by Lemma 5")
    assert any("saved by" in tip for tip in page.locator(".mp-saved").evaluate_all(TIPS_IN_VIEW))
    page.keyboard.press("End")
    expect(page.locator(".mp-title")).to_have_text("Stopped")
    expect(page.locator(".mp-sentence")).to_contain_text("after 20,000 nodes")
    assert 0 < page.locator(".mp-node.mp-saved").count() <= page.locator(".mp-node").count() < 250
    rules = page.locator("[data-prunes]")
    expect(rules).to_have_count(4)
    mark = page.locator("[data-prunes=definition-2]").evaluate(ON_A_MARK)
    page.mouse.click(*mark)
    expect(page.locator(".mp-title")).to_contain_text("Definition 2")
    expect(page.locator(".mp-inequality")).to_contain_text(">")

    choose(page, "Jump", "Last")
    expect(page.locator(".mp-title")).to_have_text("Stopped")
    before = page.locator(".mp-node").evaluate_all(TIPS_IN_VIEW)
    fold = [tip for tip in before if "all after it failed: 14 nodes" in tip][-1]
    click_node(page, fold.splitlines()[0])
    expect(page.locator(".mp-node[data-tip*=pruned]").first).to_be_attached()
    after = page.locator(".mp-node").evaluate_all(TIPS_IN_VIEW)
    assert sum(" and all after" not in tip for tip in (Counter(after) - Counter(before)).elements()) >= 5
    click_node(page, "pruned by")
    expect(page.locator(".mp-inequality")).to_contain_text(">")

    choose(page, "Jump", "First")
    press(page, "Present")
    expect(rules).to_have_count(0)
    expect(page.get_by_role("slider", name="Overview")).to_have_attribute("aria-valuemax", "1")
    assert accessibility_faults(page, ".mp-player") == []


def test_the_heuristics_step_together_and_light_a_task_in_both_charts(play):
    page = play(*compared(sample(), "mpels-nd", "mpels-iit", "best"))
    press(page, "First difference")
    expect(page.locator(".mp-sentence")).to_contain_text(
        ["P2 starts D at 6", "P2 waits 1 for F, which must start by 7"]
    )
    expect(page.locator(".mp-chip")).to_have_count(0)
    page.locator(".mp-term").first.hover()
    expect(page.get_by_role("tooltip")).to_have_attribute("data-meaning", re.compile("No processor is ever idle"))
    choose(page, "Show", "Candidates")
    expect(page.locator(".mp-chosen")).to_have_text(["✓ D: 6–8", "✓ F: 7–7"])
    assert page.locator(".mp-reason").evaluate_all(
        "boxes => boxes.every((box) => box.scrollHeight <= box.clientHeight)"
    )
    assert accessibility_faults(page, ".mp-player") == []
    press(page, "Present")
    expect(page.locator(".mp-heading").last).not_to_contain_text("2")
    expect(page.locator(".mp-plot").last.locator(".bartext")).to_have_count(0)
    assert page.locator(".mp-plot").first.evaluate("plot => plot.layout.yaxis.range")[0] < 2.5  # no third row
    press(page, "Leave")
    choose(page, "Jump", "Last")
    expect(page.locator(".mp-key")).to_have_text(["Inserted idle time", "Processor added"])
    page.evaluate(COUNT_DRAWS)
    bar = page.locator(".barlayer .point path").first.element_handle()
    point_at(page, page.locator(".mp-schedule").first, 9, 1)
    expect(page.locator(".mp-about")).to_have_text("D takes 6 and must start between 6 and 8.")
    expect(page.locator(".annotation-text")).to_have_text(["window of D"] * 3)
    expect(page.locator(".point:not(.mp-faded) .bartext")).to_have_text(["D"] * 3)
    expect(page.locator(".hovertext")).to_have_text("D6 to 12")
    assert (page.evaluate("draws"), bar.evaluate("bar => bar.isConnected")) == (0, True)


def test_on_a_phone_the_pictures_the_reasons_and_the_bar_are_in_view_together(server, visit):
    page = visit(f"{server.url}/search?sample=every-rule-fires", **PHONE)
    for address in ("", f"{server.url}/compare?sample=bakery-morning"):
        if address:
            page.goto(address)
        expect(page.locator(".mp-player[data-step] .mp-picture")).to_have_count(2)
        for part in page.locator(".mp-player :is(.mp-picture, .mp-reason, .mp-bar)").all():
            expect(part).to_be_in_viewport(ratio=0.99)
            assert part.evaluate("part => part.scrollHeight <= part.clientHeight + 1")
        assert page.locator(".mp-player").evaluate("player => player.scrollWidth <= player.clientWidth")


def test_type_has_three_sizes_names_never_overlap_and_the_reason_holds_still(play):
    page = play(*searched(sample("bakery-morning"), 2))
    heights = set()
    for step in range(1, int(page.get_by_label("Step", exact=True).get_attribute("max")) + 2, 2):
        page.get_by_label("Step", exact=True).fill(str(step - 1))
        at_step(page, step)
        assert set(page.evaluate(TYPE_SIZES)) <= {"12px", "14px", "16px"}
        assert page.evaluate(CLASHES) == []
        expect(page.locator(".bartext[transform*=scale]")).to_have_count(0)
        heights.add(page.locator(".mp-reason").evaluate("box => `${box.clientHeight} ${box.scrollHeight}`"))
    assert len(heights) == 1


def test_on_a_phone_many_rows_fit_or_scroll_and_the_smallest_tasks_answer_a_tap(play):
    tasks = [Task(f"T{number}", 1000, deadline=1000) for number in range(170)]
    small = [Task("Thin", 1, 1500, 1501), Task("Milestone", 0, 1800, 2000)]
    page = play(*compared(Instance((*tasks, *small)), "mpels-nd"), **PHONE)
    chart = page.locator(".mp-schedule")
    labels = chart.locator(".ytick text")
    assert chart.locator(".mp-plot").evaluate("plot => plot.layout.yaxis.range") == pytest.approx([169.5, -0.5])
    choose(page, "More", "Tall rows")
    expect(labels.nth(1)).to_have_text("P2")
    for name, time, row in (("Thin", 1520, 0), ("Milestone", 1800, -0.4)):
        page.touchscreen.tap(*position(chart, time, row))
        expect(page.locator(".mp-about")).to_contain_text(f"{name} takes")
    assert labels.nth(1).bounding_box()["y"] >= bottom(labels.first) - 1
    chart.locator(".mp-scroller").evaluate("rows => rows.scrollTo(0, rows.scrollHeight)")
    expect(labels.last).to_have_text("P170")
    expect(chart.locator(".bartext").last).to_have_text("T169")
    expect(chart.locator(".xtick").first).to_be_in_viewport()


def test_of_several_players_in_a_page_the_one_with_the_focus_takes_the_keys(visit, tmp_path):
    instance = generate("windows", 6)
    terms = Terms(instance)
    page = offline_page(comparison_payload(compare(instance, ["mpels-nd"]), terms), terms)
    call = page[page.rindex("mountPlayer(") : page.rindex("</script>")]
    second = call.replace('getElementById("player")', 'body.appendChild(document.createElement("div"))')
    (tmp_path / "two.html").write_text(page.replace(call, call + second), encoding="utf-8")
    tab = visit((tmp_path / "two.html").as_uri(), offline=True)
    players = tab.locator(".mp-player[data-step]")
    expect(players).to_have_count(2)
    last = players.first.get_attribute("data-step")
    players.last.focus()
    tab.keyboard.press("Home")
    expect(players.last).to_have_attribute("data-step", "1")
    expect(players.first).to_have_attribute("data-step", last)


def test_a_downloaded_comparison_plays_offline_and_saves_its_charts(server, visit, tmp_path):
    page = visit(f"{server.url}/compare?sample=clinic-day")
    page.get_by_role("button", name="Export").first.click()
    saved = downloaded(page, page.get_by_role("button", name="plays offline"), tmp_path)
    offline = visit(saved.as_uri(), offline=True, timezone_id="Asia/Tokyo")
    choose(offline, "Jump", "First")
    expect(offline.locator(".mp-sentence").first).to_contain_text("starts Blood tests at 08:00")
    chart = offline.locator(".mp-schedule").first
    expect(chart.locator(".xtick").first).to_have_text("08:00")
    assert b">Blood" in downloaded(offline, use_tool(chart, "as SVG"), tmp_path).read_bytes()
    assert downloaded(offline, use_tool(chart, "as PNG"), tmp_path).read_bytes()[1:4] == b"PNG"


def test_an_exported_search_plays_offline(visit, tmp_path):
    file = str(DASHBOARD / "sample_instances" / "every-rule-fires.json")
    CliRunner().invoke(
        main, ["trace", file, "--processors", "2", "--without", "lemma-5", "--html", str(tmp_path / "a.html")]
    )
    page = visit((tmp_path / "a.html").as_uri(), offline=True)
    expect(page.locator("[data-rule]")).to_have_text(["Definition 2", "Lemma 2", "Lemma 3", "Lemma 4"])
    page.locator("[data-rule=lemma-4]").click()
    expect(page.locator(".mp-sentence")).to_contain_text("both need P")
