import ast
import re
import subprocess
import sys
import zipfile

import minproc
from benchmarks.browser import dashboard, settle
from minproc.formats import dumps
from minproc.instances.samples import DASHBOARD
from minproc.ui.navigation import PAGES, script
from tests.browser.test_folded_graph import click_box
from tests.support.choosing import open_menu, toggle_algorithm
from tests.support.instances import AWKWARD_NAMES, awkward_instance
from tests.support.pointing import at_step, choose, downloaded, expect, go_to, names, point_at, press, upload


def test_an_uploaded_graph_goes_through_every_page_to_a_pruned_node(server, visit, shared):
    page = visit(f"{server.url}/instance?count=1&size=8&slacks=1&spreads=50&seconds=1&node_limit=2000")
    upload(page, "rand0080.stg", (shared / "stg" / "100" / "rand0080.stg").read_bytes())
    expect(page.locator("h1")).to_have_text("100 tasks to finish by 64.")
    go_to(page, "Compare")
    toggle_algorithm(page, "SPELS/IIT")
    expect(page.locator(".mp-heading")).to_have_count(3)
    for title in PAGES.values():
        go_to(page, title)
        expect(page.locator(".stException")).to_have_count(0)
    go_to(page, "Search")
    names(page, "rand0080 100 tasks")
    page.keyboard.press("Home")  # the focus is still on the menu
    at_step(page, 1)
    press(page, "Next prune")
    expect(page.locator(".mp-title")).to_contain_text("Definition 2")
    go_to(page, "Compare")
    expect(page.locator(".mp-heading")).to_have_count(3)


def test_a_page_opens_by_its_own_link_on_a_fresh_server(visit):
    """Start has two addresses, and the wheel's test opens Search. The others share the first step with them."""
    for name in PAGES:
        first = next(node for node in ast.parse(script(name).read_bytes()).body if isinstance(node, ast.With))
        assert ast.unparse(first.items[0].context_expr) == f"shell.page('{name}')"
    with dashboard() as fresh:
        page = visit(f"{fresh.url}/start?sample=clinic-day", new=True)
        expect(page).to_have_title("Start · minproc")
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
        expect(page.get_by_test_id("stTopNavLink").filter(has_text="Answer").first).to_be_visible()
        expect(page.locator(".stException, .stAlert")).to_have_count(0)
        go_to(page, "Tasks")
        names(page, "Clinic day")


def test_an_installed_wheel_has_the_pages_the_samples_and_the_theme(visit, tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, DASHBOARD]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    with dashboard(folder=elsewhere, environment={"PYTHONPATH": str(tmp_path / "site")}) as installed:
        page = visit(f"{installed.url}/search?sample=every-rule-fires", new=True)
        assert str(tmp_path / "site" / "minproc" / "_dashboard" / "app.py") in installed.process.cmdline()
        expect(page.get_by_test_id("stTopNavLink").filter(has_text="Answer").first).to_be_visible()
        expect(page.locator(".mp-play")).to_have_css("background-color", "rgb(15, 108, 173)")
        listening = [each.laddr.ip for each in installed.process.net_connections() if each.status == "LISTEN"]
        assert listening == ["127.0.0.1"]


def test_a_link_takes_an_edited_instance_its_settings_and_its_step_to_another_browser(server, visit):
    page = visit(f"{server.url}/instance?show=table&call=ovens")
    grid = page.locator(".stDataFrame canvas").first.bounding_box()

    def type_duration(text):
        page.mouse.dblclick(grid["x"] + grid["width"] * 0.3, grid["y"] + 52, delay=30)
        page.locator("#portal textarea").fill(text)
        page.keyboard.press("Enter")

    type_duration("-3")
    expect(page.locator(".stAlert")).to_contain_text("row 1: Task 'A' has a negative duration")
    go_to(page, "Compare")
    go_to(page, "Tasks")
    expect(page.locator(".stAlert")).to_contain_text("Your edits are kept")
    type_duration("3")
    names(page, "(edited)")
    go_to(page, "Search")
    choose(page, "Jump", "First")
    press(page, "Next")
    page.wait_for_url(re.compile(r"search\?step=2&.*data="))
    open_menu(page, "export")
    other = visit(page.get_by_label("Link to this view").input_value())
    page.reload()
    for browser_tab in (other, page):
        at_step(browser_tab, 2)
        expect(browser_tab.locator(".mp-sentence")).to_have_text("Oven 1 is free first, at 0; it runs A from 0 to 3.")
    go_to(other, "Compare")
    other.go_back()
    expect(other).to_have_title("Search · minproc")


def test_controls_show_a_links_settings_however_slowly_they_load(server, visit):
    page = visit("data:text/html,", new=True)
    held = []
    page.route(re.compile("ButtonGroup"), lambda route: held.append(route))
    page.goto(f"{server.url}/search?sample=every-rule-fires&processors=3")
    expect(page.locator(".mp-player")).to_be_visible()
    assert held
    for route in held:
        route.continue_()
    open_menu(page, "options")
    expect(page.get_by_label("Number of processors", exact=True)).to_have_value("3")
    expect(page.get_by_role("radio", name="Watch")).to_be_checked()


def test_a_damaged_link_keeps_its_message_on_a_page_with_the_player(server, visit):
    page = visit(f"{server.url}/compare?data=eNqrVg")
    expect(page.locator(".stAlert")).to_contain_text("This link is damaged")
    expect(page.locator("h1")).to_contain_text("saves 1 baker")


def test_clicks_on_charts(server, visit):
    page = visit(f"{server.url}/instance?sample=nightly-build&count=1")
    chart = page.locator(".js-plotly-plot")
    click_box(page, "Compile core")
    expect(page.get_by_text(re.compile("Compile core.*Fetch packages and Generate code"))).to_be_visible()
    go_to(page, "Answer")
    press(page, "With more time", "radio")
    expect(page.get_by_text("With 2 build agents, the work ends at 61 min")).to_be_visible()
    settle(page)
    point_at(page, page.locator(".st-key-trade-off"), sum(minproc.sample("nightly-build").durations), 1, click=True)
    expect(page.get_by_text("With 1 build agent, the work ends at")).to_be_visible()
    go_to(page, "Experiments")
    point_at(page, chart, *chart.evaluate("chart => [chart.data[1].x[0], chart.data[1].y[0]]"), click=True)
    expect(page).to_have_title("Compare · minproc")
    names(page, re.compile(r"windows-30-seed-\d+ 30 tasks"))


def test_names_appear_as_typed(server, visit, tmp_path):
    page = visit(f"{server.url}/instance?call=*crews*+-->+www.a.bc+x@y.zz")
    upload(page, "plan.json", dumps(awkward_instance(), "json"))
    names(page, "<i>plan</i> :smile: *a* 6 tasks")
    assert sorted(page.locator(".ytick text").all_text_contents()) == sorted(AWKWARD_NAMES)
    go_to(page, "Compare")
    assert set(page.locator(".mp-plot .bartext").all_text_contents()) >= set(AWKWARD_NAMES[:5])
    go_to(page, "Answer")
    expect(page.locator("h1")).to_contain_text("*crews* --> www.a.bc x@y.zz.")
    expect(page.locator("h1 a, .stMarkdown a, .stMarkdown i, .stMarkdown img")).to_have_count(0)
    open_menu(page, "export")
    report = visit(downloaded(page, page.get_by_role("button", name="The report, as"), tmp_path).as_uri(), offline=True)
    expect(report.locator(".js-plotly-plot")).to_have_count(4)
    listed = [
        re.fullmatch(r"(.*?)(?: (\(\d+\)))?", cell).groups() for cell in report.locator(".name").all_text_contents()
    ]
    assert {name for name, _ in listed} == set(AWKWARD_NAMES)
    in_bars = report.locator(".js-plotly-plot").first.locator(".bartext").all_text_contents()
    assert {text.replace(" ", "") for text in in_bars} == {number or name.replace(" ", "") for name, number in listed}
    table = downloaded(page, page.get_by_role("button", name="CSV"), tmp_path).read_text("utf-8-sig")
    assert "=1+1" in table
    assert not re.search(r'^"?=', table, re.MULTILINE)


def test_saving_warns_of_what_a_format_loses_and_loads_back_equal(server, visit, tmp_path):
    page = visit(f"{server.url}/instance?sample=clinic-day")
    open_menu(page, "export")
    saved = downloaded(page, page.get_by_role("button", name="Export JSON"), tmp_path)
    assert minproc.read(saved) == minproc.sample("clinic-day")
    page.get_by_text("STG", exact=True).click()
    expect(page.locator(".st-key-files")).to_contain_text("deadlines")


def test_tasks_are_typed_into_an_empty_list_with_hours_and_times_of_day(server, visit):
    page = visit(f"{server.url}/instance?bring=type")
    grid = page.locator(".stDataFrame canvas").first.bounding_box()
    for share, text in ((0.12, "Clean rooms"), (0.3, "2h"), (0.5, "09:30"), (0.72, "12:00")):
        page.mouse.dblclick(grid["x"] + grid["width"] * share, grid["y"] + 52, delay=30)
        page.locator("#portal textarea").fill(text)
        page.keyboard.press("Enter")
        settle(page)
    press(page, "Read it")
    expect(page.locator("h1")).to_have_text("1 task to finish by 12:00.")


def test_a_long_run_can_be_stopped_and_keeps_its_results(server, visit):
    page = visit(server.url)
    page.goto(f"{server.url}/experiments?count=200&size=12")
    page.wait_for_function("document.querySelector('[role=progressbar]')?.ariaValueNow >= 1")
    page.get_by_role("button", name="Stop").last.click()
    settle(page)
    expect(page.get_by_text("Stopped early")).to_be_visible()
    expect(page.get_by_text(re.compile(r"\d+ of 5,000 generated instances"))).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_be_visible()


def test_an_experiment_on_uploaded_files_survives_a_bad_one(server, visit):
    page = visit(f"{server.url}/experiments?count=1&results=rows")
    page.get_by_role("button", name="Set up a run").click()
    expect(page.get_by_label("Tasks", exact=True)).to_have_value("30")
    press(page, "Files or a folder", "tab")
    files = {"good.json": dumps(minproc.sample(), "json"), "bad.csv": b"task,duration\nA,-1\n"}
    page.locator("input[type=file]").first.set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in files.items()]
    )
    expect(page.get_by_text("bad.csv")).to_be_visible()
    press(page, "Run the files")
    expect(page.locator("h1")).to_contain_text("Of 1 instance, waiting saves processors on 1")
    expect(page.get_by_text("1 file could not be run")).to_be_visible()
    settle(page)
    grid = page.locator(".stDataFrame canvas").last.bounding_box()
    page.mouse.click(grid["x"] + 16, grid["y"] + 52, delay=30)
    expect(page).to_have_title("Compare · minproc")
