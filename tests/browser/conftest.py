from contextlib import ExitStack
from functools import partial
from urllib.parse import urljoin, urlsplit

import pytest

from benchmarks.browser import LECTURER, PATIENCE_MILLISECONDS, PROJECTOR, chromium, chromium_path, dashboard, settle

LOCAL = ("http://127.0.0.1:", f"http://{LECTURER}:", "file:", "data:", "blob:")
FORGET = """async () => {
    sessionStorage.clear();
    localStorage.clear();
    for (const { name } of await indexedDB.databases())
        await new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done));
}"""


@pytest.fixture(scope="package")
def browser():
    if not chromium_path():
        pytest.skip("there is no Chromium on PATH")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def server(browser):
    with dashboard() as running:
        yield running


@pytest.fixture(scope="package")
def idle_tabs(browser):
    """Tabs that earlier tests are done with, by kind. One that has compiled our scripts loads three times as fast."""
    return {}


@pytest.fixture
def visit(browser, idle_tabs):
    """Opens an address in a browser of its own, with nothing stored. Ask for a `new` one to change its set-up.

    A script error or a request to another host fails the test.
    """
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error.stack),
        "request": lambda request: request.url.startswith(LOCAL) or faults.append(request.url),
    }

    def put_away(page, kind, address):
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        if address.startswith("http"):
            page.goto(urljoin(address, "/_stcore/health"))
            page.evaluate(FORGET)
        else:
            page.goto("about:blank")
        idle_tabs.setdefault(kind, []).append(page)

    def open_address(address, new=False, **options):
        options = {"viewport": PROJECTOR, **options}
        kind = repr((urlsplit(address)[:2], options))
        page = idle_tabs[kind].pop() if idle_tabs.get(kind) and not new else browser.new_context(**options).new_page()
        cleanup.callback(page.context.close if new else partial(put_away, page, kind, address))
        page.set_viewport_size(options["viewport"])
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        for event, listener in listeners.items():
            page.on(event, listener)
        page.goto(address)
        if address.startswith("http"):
            settle(page)
        return page

    with ExitStack() as cleanup:
        yield open_address
    assert faults == []
