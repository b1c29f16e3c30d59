"""Getting a class in: what a first visit downloads, Share, and a course page's frame."""

import gzip
import http.client
from urllib.parse import urlsplit

import segno
from click.testing import CliRunner
from playwright.sync_api import expect

import minproc
from benchmarks.browser import LECTURER, settle
from minproc.cli import main
from minproc.explain.terms import Terms
from minproc.instances.samples import DASHBOARD
from minproc.player import offline_page, search_payload
from minproc.ui.streamlit_internals import PLOTLY_FILE, PLOTLY_URL

DOWNLOADS = """() => performance.getEntriesByType('resource').map((file) => [file.name, file.transferSize])"""


def open_share(page):
    page.get_by_role("button", name="Export").first.click()
    return page.get_by_label("Link to this view")


def test_a_student_gets_one_plotly_once_and_a_qr_code_of_the_view(server, visit):
    url = server.url.replace("127.0.0.1", LECTURER)
    page = visit(url, new=True)
    first = dict(page.evaluate(DOWNLOADS))
    assert [name for name in first if "plotly" in name.lower()] == [f"{url}/{PLOTLY_URL}"]
    assert 1e6 < sum(first.values()) < 3e6

    page.goto(f"{url}/search?sample=every-rule-fires&step=4&embed=true")
    settle(page)
    assert dict(page.evaluate(DOWNLOADS))[f"{url}/{PLOTLY_URL}"] == 0
    link = f"{url}/search?step=4&sample=every-rule-fires"
    expect(open_share(page)).to_have_value(link)
    page.get_by_role("button", name="Show it large").click()
    code = page.get_by_role("dialog", name="QR code").get_by_role("img")
    expect(code).to_have_attribute("src", segno.make_qr(link, error="L", encoding="utf-8").png_data_uri(border=4))
    assert code.bounding_box()["height"] > 0.9 * page.viewport_size["height"]


def test_scripts_are_compressed_only_for_those_who_take_that(server, visit):
    visit(server.url)  # Streamlit itself serves plotly.js only after a page has run

    def get(path, encodings):
        connection = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)
        connection.request("GET", path, headers={"Accept-Encoding": encodings})
        with connection.getresponse() as response:
            return response.getheader("Content-Encoding"), response.read()

    encoding, body = get(f"/{PLOTLY_URL}", "br, gzip;q=0.5")
    assert (encoding, gzip.decompress(body)) == ("gzip", PLOTLY_FILE.read_bytes())
    assert get(f"/{PLOTLY_URL}", "identity") == (None, PLOTLY_FILE.read_bytes())


def test_in_another_sites_frame_an_upload_says_where_it_works(server, visit, tmp_path):
    course = tmp_path / "course.html"
    source = f"{server.url}/instance?embed=true&sample=clinic-day&bring=upload"
    course.write_text(f'<iframe src="{source}" width=1300 height=700></iframe>')
    page = visit(course.as_uri(), new=True)
    frame = page.frames[1]
    frame.get_by_test_id("stFileUploaderDropzone").locator("button").first.click()
    link = frame.get_by_role("link", name="Open minproc in its own tab").get_attribute("href")
    assert link.startswith(f"{server.url}/instance?")
    assert "sample=clinic-day" in link
    assert "embed" not in link
    assert "embed=true&" in frame.evaluate("location.search")


def test_without_scripts_a_replay_says_what_is_missing(visit, tmp_path):
    terms = Terms(minproc.sample())
    payload = search_payload(minproc.trace(terms.instance, 2), terms)
    (replay := tmp_path / "replay.html").write_text(offline_page(payload, terms), encoding="utf-8")
    page = visit(replay.as_uri(), new=True, java_script_enabled=False)
    expect(page.locator("h1")).to_have_text(payload.headline)
    expect(page.get_by_text("The steps and their pictures are missing")).to_be_visible()
    expect(visit(replay.as_uri()).get_by_text("The steps and their pictures are missing")).to_have_count(0)


def test_without_scripts_a_report_gives_its_answer_and_plan(visit, tmp_path):
    tasks, report = DASHBOARD / "sample_instances" / "clinic-day.json", tmp_path / "report.html"
    assert CliRunner().invoke(main, ["report", str(tasks), "--html", str(report)]).exit_code == 0
    shown = visit(report.as_uri(), new=True, java_script_enabled=False).locator("body").inner_text()
    instance = minproc.read(tasks)
    assert f"You need {minproc.solve(instance).processors} " in shown
    assert all(name in shown for name in instance.names)
    assert "The pictures are missing" in shown
