"""A dashboard on loopback and a Chromium to drive it, for benchmarks, tests and screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

PROJECTOR = ViewportSize(width=1366, height=768)
PATIENCE_MILLISECONDS = 90_000
_QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic")
LECTURER = "lecturer.test"  # another name for loopback, to visit as students do
SETTLED = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('h1, .stAlert, .stException')
    && !document.querySelector('.mp-host:empty, .mp-player:not([data-step]), [data-testid=stSkeleton]')
    && [...document.querySelectorAll('.stPlotlyChart, .mp-figure')].every((one) => one.querySelector('.main-svg'))"""


class Server(NamedTuple):
    url: str
    process: psutil.Process


def chromium_path() -> str | None:
    names = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"  # the first is the lightest
    return next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def dashboard(
    command: Sequence[str] = (sys.executable, "-m", "minproc"),
    flags_up_to_port: Sequence[str] = ("--no-browser", "--port"),
    folder: Path | None = None,
    environment: dict[str, str] | None = None,
    port: int | None = None,
) -> Iterator[Server]:
    """A fresh server on `port`, or on a free one. It ends, with its workers, when the block does."""
    port = port or free_port()
    process = psutil.Popen(
        [*command, *flags_up_to_port, str(port)],
        cwd=folder,
        env=os.environ | (environment or {}),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.STDOUT,
    )
    try:
        url = f"http://127.0.0.1:{port}"
        _wait_for(url, process)
        yield Server(url, process)
    finally:
        with suppress(psutil.NoSuchProcess):
            for member in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.wait()


def dashboard_of(checkout: Path) -> AbstractContextManager[Server]:
    """The dashboard of another version, to measure beside this one."""
    return dashboard(folder=checkout, environment={"PYTHONPATH": str(checkout.absolute())})


def _wait_for(url: str, process: psutil.Popen) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        with suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=2):
            return
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError("The dashboard did not start.")


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium_path(),
            args=[*_QUIET, f"--host-resolver-rules=MAP {LECTURER} 127.0.0.1", "--no-proxy-server"],
        )
        try:
            yield browser
        finally:
            browser.close()


def settle(page: Page) -> None:
    """Wait until the script has run and the charts are drawn; twice, since one run can start another."""
    for _ in range(2):
        page.wait_for_timeout(250)
        page.wait_for_function(SETTLED, timeout=PATIENCE_MILLISECONDS)
