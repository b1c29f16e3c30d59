"""A class on one server, on loopback: response times against a lone visitor's, errors and memory.

Visitors speak Streamlit's protocol directly, since their browsers would measure this machine and not the server.
Each makes a fixed number of requests, and every wait has a time limit.

A page is timed until its work has ended and it has been sent with the final result, which every visitor waits for
before reading on. It may be whole sooner: with its final headline, while the details below are still being improved.
Visitors keep nothing that they are sent, and fetch no scripts.
"""

import argparse
import asyncio
import json
import random
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple
from urllib.parse import urlencode

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.browser import Server, dashboard, dashboard_of
from minproc.instances.generators import Recipe
from minproc.ui.background import runner
from minproc.ui.state import links

HEAVY_VISITORS = 3
TOUR = ("", "instance", "compare", "search", "trade_off", "learn", "experiments")
ROUNDS = 2
READING_SECONDS = (3, 9)
_MAX_WAIT = 180
_OWN_CHARTS = ("minproc_player", "minproc_draggable", "minproc_chart")


class Times(NamedTuple):
    """Seconds until a page was sent whole: at all, with the headline that it keeps, and with nothing left to do."""

    drawn: float
    headline: float
    final: float


@dataclass
class Record:
    times: dict[str, list[Times]] = field(default_factory=lambda: defaultdict(list))
    errors: list[str] = field(default_factory=list)


async def _open(socket: ClientConnection, page: str, query: str) -> tuple[str, list[str], Times]:
    """Once a page is final: the link to its tasks, its exceptions and alerts, and how long it took."""
    request, began = BackMsg(), time.perf_counter()
    request.rerun_script.page_name, request.rerun_script.query_string = page, query
    await socket.send(request.SerializeToString())
    words, headline, link, charted = "", "", "", False
    errors: list[str] = []
    drawings: list[tuple[str, float]] = []
    while True:
        message = ForwardMsg.FromString(await socket.recv(decode=False))
        element = message.delta.new_element
        words += element.markdown.body.replace("\\", "")
        errors += filter(None, (element.exception.message or element.exception.type, element.alert.body))
        headline = element.heading.body if element.heading.tag == "h1" else headline
        if element.bidi_component.component_name == "minproc_address":
            link = json.loads(element.bidi_component.json)["link"]
        charted |= element.HasField("plotly_chart") or element.bidi_component.component_name in _OWN_CHARTS
        ended = message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
        if ended or (charted and element.progress.text.startswith(runner.NOT_FINAL)):  # said after all else
            drawings.append((headline, time.perf_counter() - began))
        if ended:
            errors += [f"{page}: cut short"] if "Stopped early" in words or "Stopped at the" in words else []
            errors += [] if charted and headline else [f"{page}: no chart or no headline"]
            *_, (_, kept_since) = takewhile(lambda drawing: drawing[0] == drawings[-1][0], reversed(drawings))
            return link, errors, Times(drawings[0][1], kept_since, drawings[-1][1])


async def _visit(
    server: Server, recipe: Recipe, settings: dict[str, int], pages: tuple[str, ...], record: Record, pause: bool
) -> None:
    loaded, dice = links.from_recipe(recipe), random.Random(recipe.seed)
    query = links.query_string(loaded, settings)
    try:
        async with connect(f"{server.url.replace('http', 'ws')}/_stcore/stream", max_size=None, proxy=None) as socket:
            for page in pages:
                await asyncio.sleep(dice.uniform(*READING_SECONDS) if pause else 0)
                link, errors, times = await asyncio.wait_for(_open(socket, page, query), _MAX_WAIT)
                record.times[page].append(times)
                record.errors += errors if link == urlencode(loaded.link) else [f"{page}: not the visitor's instance"]
    except Exception as error:  # whatever went wrong, a visitor would have seen it
        record.errors.append(repr(error))


def _student(seed: int) -> Recipe:
    """Each has an instance of their own; every fifth is large enough to need a worker."""
    return Recipe("layered", 60, seed) if seed % 5 == 0 else Recipe("windows", 10, seed, spread=12)


async def _solve_at_length(server: Server, seed: int, record: Record) -> None:
    recipe = Recipe("layered", 1000, seed, 1_000, 900_000, density=0.03)
    await _visit(server, recipe, {"seconds": 60}, ("trade_off",), record, pause=False)


def _processes(server: Server) -> list[psutil.Process]:
    return [server.process, *server.process.children(recursive=True)]


def _processor_seconds(process: psutil.Process) -> float:
    return float(sum(process.cpu_times()[:2]))


async def _watch_memory(server: Server, peak: list[int]) -> None:
    while True:
        with suppress(psutil.NoSuchProcess):
            peak[0] = max(peak[0], sum(process.memory_info().rss for process in _processes(server)))
        await asyncio.sleep(0.25)


async def _seconds_until_idle(server: Server) -> float:
    began, used = time.perf_counter(), -1.0
    while time.perf_counter() - began < 60:
        before, used = used, sum(map(_processor_seconds, _processes(server)))
        if used - before < 0.05:
            break
        await asyncio.sleep(0.5)
    return time.perf_counter() - began


def _print_times(lone: Record, full: Record) -> None:
    print("| page | alone, median s | class, median s | class, 95% s | class, most s | final headline, 95% s |")
    print("|---" * 6 + "|")
    for record in (lone, full):
        record.times["all"] = [each for times in record.times.values() for each in times]
    for page, times in full.times.items():
        _, headline, final = zip(*times, strict=True)
        figures = [median(each.final for each in lone.times[page]), median(final), quantiles(final, n=20)[-1]]
        figures += [max(final), quantiles(headline, n=20)[-1]]
        print(f"| {page or 'start'} | {' | '.join(f'{figure:.2f}' for figure in figures)} |", flush=True)


async def _measure(server: Server, visitors: int, launched: float) -> None:
    cold, warming, lone, full, heavy, peak = Record(), Record(), Record(), Record(), Record(), [0]
    memory = asyncio.create_task(_watch_memory(server, peak))
    listening = time.perf_counter() - launched
    await _visit(server, _student(1000), {}, ("", "experiments"), cold, pause=False)
    [start], [experiments] = cold.times.values()
    print(f"The server listens after {listening:.1f} s, and its first Start page takes {start.final:.1f} s")
    print(
        f"A cold Experiments page: a chart in {experiments.drawn:.1f} s, final in {experiments.final:.1f} s", flush=True
    )
    for seed in (1000, 1001):  # the lecturer, before the class
        await _visit(server, _student(seed), {}, TOUR, warming, pause=False)
    await _seconds_until_idle(server)
    for seed in range(500, 505):
        await _visit(server, _student(seed), {}, TOUR * ROUNDS, lone, pause=False)

    solvers = [asyncio.create_task(_solve_at_length(server, seed, heavy)) for seed in range(HEAVY_VISITORS)]
    students, used = range(visitors - HEAVY_VISITORS), _processor_seconds(server.process)
    await asyncio.gather(*(_visit(server, _student(seed), {}, TOUR * ROUNDS, full, pause=True) for seed in students))
    requests, used = sum(map(len, full.times.values())), _processor_seconds(server.process) - used
    _print_times(lone, full)
    print(f"Long solves still under way when the class ended: {sum(not solver.done() for solver in solvers)}")
    for solver in solvers:
        solver.cancel()
    await _seconds_until_idle(server)

    leaver = asyncio.create_task(_solve_at_length(server, 99, heavy))
    await asyncio.sleep(6)
    still_solving = leaver.cancel()
    quiet_after = await _seconds_until_idle(server)
    memory.cancel()

    errors = [error for record in (cold, warming, lone, full, heavy) for error in record.errors]
    print(f"Requests in the class: {requests}. Errors: {len(errors)}", *errors[:10], sep="\n")
    print(f"Processor time of the server itself: {1000 * used / requests:.0f} ms a request")
    print(f"Peak memory of the server and its workers: {peak[0] / 2**20:.0f} MB")
    print(f"A visitor left {'during' if still_solving else 'after'} a long solve: idle {quiet_after:.1f} s later")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=30)
    parser.add_argument("--checkout", type=Path, help="measure another version's dashboard instead")
    given = parser.parse_args()
    launched = time.perf_counter()
    with dashboard_of(given.checkout) if given.checkout else dashboard() as server:
        asyncio.run(_measure(server, given.visitors, launched))


if __name__ == "__main__":
    main()
