"""What the browser keeps: across a forgotten session, a reload and a restart."""

import re
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import minproc.ui
from benchmarks.browser import dashboard, settle
from minproc import sample
from minproc.formats import dumps
from tests.support.choosing import toggle_algorithm
from tests.support.instances import too_large_for_a_link
from tests.support.pointing import at_step, expect, go_to, names, press, upload

FORGETFUL = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}
LARGE = dumps(too_large_for_a_link("wordy"), "json")
WATCH_SOCKETS = """
    window.WebSocket = class extends WebSocket {
        constructor(...given) {
            super(...given);
            window.socket = this;
        }
    };"""
# The page then does not notice that it has reconnected, so that it is a click that meets the new session.
DOZE = """{
    const { observe } = MutationObserver.prototype;
    MutationObserver.prototype.observe = function (node, options) {
        if (!options?.attributeFilter?.includes("data-test-connection-state")) observe.call(this, node, options);
    };
}"""
FULL = """
    IDBObjectStore.prototype.put = function () {
        if (this.name === "uses") this.transaction.abort();  // as a full disk does, after the last write
    };
    Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); };"""


class Restartable(ExitStack):
    url = ""

    def start(self):
        self.close()
        self.url = self.enter_context(dashboard(environment=FORGETFUL, port=urlsplit(self.url).port)).url


@pytest.fixture(scope="module")
def forgetful(browser):
    with Restartable() as server:
        server.start()
        yield server


def opened(visit, address, *scripts):
    page = visit("data:text/html,", new=True)
    page.context.add_init_script("\n".join([WATCH_SOCKETS, *scripts]))
    page.goto(address)
    settle(page)
    return page


def reconnect(page, meanwhile=lambda: None):
    page.context.set_offline(True)
    page.evaluate("(window.oldSocket = socket).close()")
    page.wait_for_function("oldSocket.readyState === WebSocket.CLOSED")
    meanwhile()
    page.context.set_offline(False)
    page.wait_for_function("socket !== oldSocket && socket.readyState === WebSocket.OPEN")
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-connection-state", "CONNECTED")


def awaken(page, meanwhile=lambda: None):
    """Lose the session, and wait until a new one has been handed the visitor's work."""
    page.evaluate("""() => {
        window.resumed = false;
        new MutationObserver(() => (window.resumed ||= document.body.classList.contains("mp-resuming")))
            .observe(document.body, { attributeFilter: ["class"] });
    }""")
    reconnect(page, meanwhile)
    page.wait_for_function("resumed && !document.body.classList.contains('mp-resuming')")
    settle(page)


def shows(page, name):
    """Names the instance, and still does once everything has run."""
    names(page, name)
    settle(page)
    names(page, name)


def start_playing(page):
    go_to(page, "Search")
    press(page, "Your turn", "radio")
    move(page, "E")


def move(page, task):
    press(page, task)
    has_placed(page, task)


def has_placed(page, tasks):
    for task in tasks:
        expect(page.locator(".st-key-pick_0")).to_be_visible()
        expect(page.get_by_role("button", name=task, exact=True)).to_have_count(0)
    settle(page)
    assert set(tasks).isdisjoint(page.locator("[class*=st-key-pick_] button").all_inner_texts())


def test_a_large_instance_its_settings_and_the_moves_outlast_everything(forgetful, visit):
    page = opened(visit, f"{forgetful.url}/instance?call=ovens")
    upload(page, "wordy.json", LARGE)
    start_playing(page)
    press(page, "C")  # too long a wait
    failed = page.locator("[class*=st-key-pick_] del")
    expect(failed).to_have_text("C")
    address = page.url
    assert re.search(r"call=ovens.*large=wordy&kept=\w+$", address)

    awaken(page)
    move(page, "A")  # the first click counts
    page.reload()
    names(page, "wordy")
    has_placed(page, "EA")
    press(page, "Undo")
    expect(failed).to_have_text("C")
    move(page, "A")
    awaken(page, forgetful.start)
    press(page, "D")
    has_placed(page, "EAD")
    expect(page.locator("h1")).to_contain_text("2 ovens")
    expect(page.locator(".stAlert")).to_have_count(0)
    assert page.url == address

    other_tab = page.context.new_page()
    other_tab.goto(address.replace("/search", "/instance"))
    shows(other_tab, "wordy")
    upload(other_tab, "other.json", dumps(too_large_for_a_link("other"), "json"))
    names(other_tab, "other")
    for tab, name in ((page, "wordy"), (other_tab, "other")):
        tab.reload()
        names(tab, name)
    has_placed(page, "EAD")

    page.goto(f"{forgetful.url}/search?mode=play&sample=every-rule-fires")  # the same tasks, but a link wins
    shows(page, "Every pruning rule fires")
    expect(page.get_by_role("button", name="Start again")).to_have_count(0)


def test_a_click_that_meets_a_new_session_keeps_a_small_instance(forgetful, visit):
    page = opened(visit, f"{forgetful.url}/instance?sample=clinic-day", DOZE)
    upload(page, "mine.json", dumps(replace(sample("every-rule-fires"), name="mine"), "json"))
    press(page, "Edit", "radio")
    expect(page.get_by_role("button", name="Undo")).to_be_visible()
    settle(page)
    address = page.url
    reconnect(page)
    press(page, "Lower bound", "radio")
    expect(page.get_by_role("button", name="Undo")).to_have_count(0)  # so the session is a new one
    shows(page, "mine")
    assert page.url == address

    reconnect(page)
    go_to(page, "Compare")
    shows(page, "mine")
    page.keyboard.press("Home")
    at_step(page, 1)
    press(page, "Next")
    page.wait_for_url(re.compile(r"step=2&.*data="))
    reconnect(page)
    page.evaluate("document.querySelector('.mp-player').classList.add('old')")
    toggle_algorithm(page, "SPELS/IIT")
    expect(page.locator(".mp-player.old")).to_have_count(0)
    shows(page, "mine")
    at_step(page, 2)

    page.goto(f"{forgetful.url}/instance")  # what Streamlit leaves in the address during a change of page
    shows(page, "mine")


def test_full_storage_is_said_and_only_a_reload_loses_the_work(forgetful, visit):
    page = opened(visit, f"{forgetful.url}/search?mode=play&sample=every-rule-fires", FULL)
    expect(page.locator(".stAlert")).to_have_count(0)
    move(page, "E")
    expect(page.locator(".stAlert")).to_contain_text("cannot keep your work")
    go_to(page, "Tasks")
    upload(page, "wordy.json", LARGE)
    expect(page.get_by_text("This browser cannot keep these tasks")).to_be_visible()
    awaken(page)
    names(page, "wordy")
    expect(page.get_by_text("This browser cannot keep these tasks")).to_be_visible()
    query = urlsplit(page.url).query
    page.reload()  # as for anyone else who opens the link
    expect(page.locator(".stAlert")).to_contain_text(
        "'wordy' has too many tasks for a link, and this browser has no copy"
    )
    go_to(page, "Learn")
    expect(page.locator(".stAlert")).to_be_visible()
    assert urlsplit(page.url).query == query
    press(page, "Go on with the sample")
    page.wait_for_url(re.compile("sample="))


def test_the_shelf_is_bounded_and_one_tabs_edits_do_not_push_out_anothers_instance(forgetful, visit):
    page = visit("data:text/html,", new=True)
    page.goto(f"{forgetful.url}/_stcore/health")
    shelf = Path(minproc.ui.__file__).with_name("assets") / "shelf.js"
    page.add_script_tag(content=shelf.read_text(encoding="utf-8").replace("\nexport ", "\n"))
    ids, first = page.evaluate("""async () => {
        await shelve("first", "its text", { overwrite: true });
        for (let edit = 1; edit <= 30; edit++)
            await shelve(`e${edit}`, "x", { leaving: `e${edit - 1}`, overwrite: true });
        return [await onShelf((texts) => texts.getAllKeys()), await fromShelf("first")];
    }""")
    assert (len(ids), first) == (20, "its text")
    assert "e30" in ids
