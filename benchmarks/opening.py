"""A first visit with an empty cache, in Chromium on a slowed line: bytes, and the time to the headline and a chart.

Bytes are counted on the wire, WebSocket included, by a relay on loopback that also sets the line's speed and delay.
"""

import argparse
import asyncio
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import Browser

from benchmarks.browser import PATIENCE_MILLISECONDS, PROJECTOR, Server, chromium, dashboard, dashboard_of, settle

BYTES_A_SECOND = 10e6 / 8
ROUND_TRIP_SECONDS = 0.02
LINKS = ("", "compare", "search", "learn")
_NOTE_FIRSTS = """window.firsts = {};
new MutationObserver(() => {
    for (const [name, selector] of [['headline', 'h1'], ['chart', '.js-plotly-plot .barlayer .point']])
        if (!(name in firsts) && document.querySelector(selector)) {
            firsts[name] = null;
            requestAnimationFrame(() => setTimeout(() => (firsts[name] = performance.now() / 1000)));  // once painted
        }
}).observe(document, { childList: true, subtree: true });"""


class Line:
    """A relay to a server. All its connections share one speed towards the browser."""

    def __init__(self, server: Server) -> None:
        self.url, self.downloaded = "", 0
        self._port, self._free_at = urlsplit(server.url).port, 0.0

    async def relay(self, requests: asyncio.StreamReader, to_browser: asyncio.StreamWriter) -> None:
        answers, to_server = await asyncio.open_connection("127.0.0.1", self._port)
        await asyncio.gather(self._carry(requests, to_server, False), self._carry(answers, to_browser, True))

    async def _carry(self, source: asyncio.StreamReader, sink: asyncio.StreamWriter, down: bool) -> None:
        loop = asyncio.get_running_loop()
        with suppress(ConnectionError):
            while chunk := await source.read(8192):
                sent = loop.time()
                if down:
                    self.downloaded += len(chunk)
                    sent = self._free_at = max(self._free_at, sent) + len(chunk) / BYTES_A_SECOND
                loop.call_at(sent + ROUND_TRIP_SECONDS / 2, sink.write, chunk)
                await asyncio.sleep(sent - loop.time() - ROUND_TRIP_SECONDS)  # a little ahead, so the line never idles
        loop.call_later(2 * ROUND_TRIP_SECONDS, sink.close)


@contextmanager
def slow_line(server: Server) -> Iterator[Line]:
    line, loop = Line(server), asyncio.new_event_loop()
    listener = loop.run_until_complete(asyncio.start_server(line.relay, "127.0.0.1", 0))
    line.url = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    threading.Thread(target=loop.run_forever, daemon=True).start()
    try:
        yield line
    finally:
        loop.call_soon_threadsafe(listener.close)


class Visit(NamedTuple):
    headline: float
    chart: float
    megabytes: list[float]  # so far, after each link


def visit(browser: Browser, line: Line, links: tuple[str, ...]) -> Visit:
    """Each link is opened as a new page, as from a slide or a course page."""
    before, megabytes, firsts = line.downloaded, [], None
    with browser.new_context(viewport=PROJECTOR) as context:
        page = context.new_page()
        page.add_init_script(_NOTE_FIRSTS)
        for link in links:
            page.goto(f"{line.url}/{link}", wait_until="commit")
            if firsts is None:
                page.wait_for_function("firsts.chart", polling=200, timeout=PATIENCE_MILLISECONDS)
                firsts = page.evaluate("[firsts.headline, firsts.chart]")
            settle(page)
            counted = -1
            while counted != (counted := line.downloaded):
                time.sleep(0.5)
            megabytes.append((counted - before) / 1e6)
    assert firsts
    return Visit(firsts[0], firsts[1], megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="a checkout of another version, measured in turn with this one")
    parser.add_argument("--plain", action="store_true", help="also measure `streamlit run app.py`")
    parser.add_argument("--visits", type=int, default=5)
    given = parser.parse_args()
    servers: dict[str, AbstractContextManager[Server]] = {"minproc": dashboard()}
    if given.plain:
        command = sys.executable, "-m", "streamlit", "run", "app.py"
        servers["streamlit run app.py"] = dashboard(command, ("--server.headless", "true", "--server.port"))
    if given.beside:
        servers[given.beside.name] = dashboard_of(given.beside)
    with ExitStack() as stack:
        lines = {name: stack.enter_context(slow_line(stack.enter_context(each))) for name, each in servers.items()}
        browser = stack.enter_context(chromium())
        tours = {name: visit(browser, line, LINKS) for name, line in lines.items()}  # these also warm the servers
        rounds = [{name: visit(browser, line, LINKS[:1]) for name, line in lines.items()} for _ in range(given.visits)]
    print("| served by | Start, MB | four links, MB | headline, s | first chart, s |")
    print("|---" * 5 + "|")
    for name, tour in tours.items():
        headline, chart = median(each[name].headline for each in rounds), median(each[name].chart for each in rounds)
        print(f"| {name} | {tour.megabytes[0]:.2f} | {tour.megabytes[-1]:.2f} | {headline:.1f} | {chart:.1f} |")


if __name__ == "__main__":
    main()
