"""One short tour in Firefox and in WebKit: `make test-other-browsers`. Its name keeps it out of `make test`."""

import os
import shutil
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

import minproc
from benchmarks.browser import SETTLED, dashboard, free_port
from minproc.explain.terms import Terms
from minproc.player import offline_page, search_payload
from minproc.ui.navigation import PAGES

PATIENCE_SECONDS = 90
OFFLINE_FIREFOX = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "app.update.disabledForTesting": True,
    "app.normandy.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "toolkit.telemetry.enabled": False,
}
NOTE_ERRORS = """window.errors = [];
addEventListener('error', (event) => errors.push(event.message));
addEventListener('unhandledrejection', (event) => errors.push(String(event.reason)));"""
STEP = "Number(document.querySelector('.mp-player')?.dataset.step)"


def needed(program, package):
    return shutil.which(program) or pytest.fail(f"{program} is not on PATH; on Debian, install {package}", False)


@contextmanager
def firefox(folder):
    from marionette_driver.marionette import Marionette

    program = shutil.which("firefox") or needed("firefox-esr", "firefox-esr")
    log = str(folder / "firefox.log")
    driver = Marionette(
        app="fxdesktop", bin=program, port=free_port(), headless=True, prefs=OFFLINE_FIREFOX, gecko_log=log
    )
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=850)
        yield Tab(driver, driver.navigate, lambda script: driver.execute_script(script, sandbox=None))
    finally:
        driver.cleanup()


@contextmanager
def webkit(folder):
    from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

    program = needed("WebKitWebDriver", "webkit2gtk-driver")
    if not os.environ.get("DISPLAY"):
        pytest.fail("WebKit needs a screen; on Debian, install xvfb and xauth", False)
    with WebKitGTK(WebKitGTKOptions(), WebKitGTKService(program, log_output=str(folder / "webkit.log"))) as driver:
        driver.set_window_size(1366, 850)
        yield Tab(driver, driver.get, driver.execute_script)


class Tab:
    """What the two drivers have in common."""

    def __init__(self, driver, navigate, run):
        self.driver, self.navigate, self.run = driver, navigate, run

    def open(self, address):
        self.navigate(address)
        self.run(NOTE_ERRORS)

    def wait_for(self, expression):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not self.run(f"return Boolean({expression})"):
            assert time.monotonic() < deadline, f"never true: {expression}"
            time.sleep(0.25)

    def settle(self):
        for _ in range(2):
            time.sleep(0.5)
            self.wait_for(f"({SETTLED})()")
        assert self.run("return document.querySelector('.stException')?.textContent") is None
        assert self.run("return errors") == []

    def click(self, name):
        """The first button in view with this name."""
        named = f"(each.ariaLabel ?? each.innerText).split('\\n').includes('{name}') && each.offsetParent"
        button = f"[...document.querySelectorAll('button')].find((each) => {named})"
        self.wait_for(button)
        self.run(f"return {button}").click()


@pytest.fixture(scope="module")
def server():
    with dashboard() as running:
        yield running


@pytest.mark.parametrize("browser", [firefox, webkit])
def test_tour(browser, server, tmp_path):
    with browser(tmp_path) as tab:
        for page in PAGES:
            tab.open(f"{server.url}/{page}?sample=nightly-build&count=1&size=8")
            tab.settle()
            tab.wait_for("document.querySelector('h1')")
            if page != "learn":
                tab.wait_for("document.querySelector('.js-plotly-plot .point')")

        tab.open(f"{server.url}/search?sample=every-rule-fires&step=4")
        tab.wait_for(f"{STEP} === 4 && document.querySelector('.mp-tree svg')")
        tab.settle()
        tab.click("Next")
        tab.wait_for(f"{STEP} === 5 && location.search.includes('step=5')")
        tab.click("Export")
        tab.wait_for("document.querySelector('.mp-share input')?.value === location.href")

        (tasks := tmp_path / "rota.csv").write_text("task,duration,deadline\nKnead,3,4\nProve,3,4\nBake,2,9\n")
        tab.open(f"{server.url}/instance?bring=upload")
        tab.wait_for("document.querySelector('input[type=file]')")
        tab.settle()
        tab.driver.find_element("css selector", "input[type=file]").send_keys(str(tasks))
        tab.wait_for("location.search.includes('data=')")
        tab.open(tab.run("return location.href"))
        tab.wait_for("document.body.textContent.includes('Knead')")

        terms = Terms(minproc.sample())
        replay = Path(tmp_path, "replay.html")
        replay.write_text(offline_page(search_payload(minproc.trace(terms.instance, 2), terms), terms), "utf-8")
        tab.open(replay.as_uri())
        tab.wait_for(f"{STEP} > 0 && document.querySelector('.js-plotly-plot .main-svg')")
        before = tab.run(f"return {STEP}")
        tab.click("Next")
        tab.wait_for(f"{STEP} === {before + 1}")
