"""A step of the player against a fragment rerun of the same pictures, and the first page, in Chromium."""

import argparse
import json
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page

from benchmarks.browser import PATIENCE_MILLISECONDS, PROJECTOR, chromium, dashboard, dashboard_of, settle
from benchmarks.data import shared_folder

STEPS = 15
# The page, the file (None: the sample), the node limit, and how far in to step.
CASES = (
    ("Search", None, 20_000, 0.0),
    ("Search", "100/rand0080.stg", 20_000, 0.99),
    ("Search", "300/rand0025.stg", 20_000, 0.99),
    ("Compare", "100/rand0080.stg", 20_000, 0.99),
    ("Compare", "300/rand0025.stg", 20_000, 0.99),
)
# From the click to the frame after the one in which `drawn` first holds, so that painting counts.
_TIME_A_CLICK = """async (button, drawn) => {
    const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const isDrawn = new Function(`return ${drawn}`), began = performance.now();
    button.click();
    do await frame(); while (!isDrawn());
    return performance.now() - began;
}"""
_FIGURES = """[...document.querySelectorAll(".mp-tree > svg, .mp-plot")].map((picture) =>
    picture.data ? { data: picture.data, layout: picture.layout } : new XMLSerializer().serializeToString(picture))"""


def _time_next(page: Page, drawn: str) -> float:
    page.wait_for_timeout(120)
    milliseconds: float = page.get_by_role("button", name="Next", exact=True).evaluate(_TIME_A_CLICK, drawn)
    return milliseconds


def _play(page: Page, url: str, case: tuple[Any, ...], figures_file: Path) -> tuple[int, int, float]:
    """The player's steps, the step at which timing begins, and the median milliseconds a step."""
    title, file, node_limit, share = case
    page.goto(f"{url}/instance?sample=every-rule-fires&node_limit={node_limit}&bring=upload")
    settle(page)
    if file:
        page.locator("input[type=file]").set_input_files(shared_folder() / "stg" / file)
        page.wait_for_url(lambda address: "sample=" not in address, timeout=PATIENCE_MILLISECONDS)
        settle(page)
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    page.locator(".mp-player[data-step]").wait_for(timeout=PATIENCE_MILLISECONDS)
    settle(page)
    page.get_by_role("progressbar").wait_for(state="detached", timeout=PATIENCE_MILLISECONDS)
    settle(page)
    scrubber = page.get_by_label("Step", exact=True)
    count = int(scrubber.get_attribute("max") or 0) + 1
    first = min(int(share * count), count - STEPS - 1)
    scrubber.fill(str(first))
    page.wait_for_timeout(300)
    figures, times = [page.evaluate(_FIGURES)], []
    for step in range(first + 2, first + 2 + STEPS):
        times.append(_time_next(page, f"document.querySelector('.mp-player').dataset.step === '{step}'"))
        figures.append(page.evaluate(_FIGURES))
    figures_file.write_text(json.dumps(figures))
    return count, first + 1, median(times)


def _rerun(page: Page, address: str) -> float:
    page.goto(address)
    settle(page)
    charts = "[...document.querySelectorAll('.js-plotly-plot')]"
    drawn = f"{charts}.length && {charts}.every((chart) => chart._fullLayout?.meta === STEP)"
    return median(_time_next(page, drawn.replace("STEP", str(step))) for step in range(1, STEPS + 1))


def _first_page(browser: Browser, environment: dict[str, str]) -> float:
    with dashboard(environment=environment) as server, browser.new_page(viewport=PROJECTOR) as page:
        began = time.perf_counter()
        page.goto(server.url)
        page.locator(".js-plotly-plot .barlayer .point").last.wait_for(state="attached")
        return time.perf_counter() - began


def _beside(checkout: Path) -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard() as ours,
        dashboard_of(checkout) as other,
    ):
        print(f"| page | instance | player ms | {checkout.name} ms |")
        print("|---" * 4 + "|")
        for case in CASES:
            times = []
            for server in (ours, other):
                with browser.new_page(viewport=PROJECTOR) as page:
                    times.append(_play(page, server.url, case, Path(folder) / "figures.json")[-1])
            print(f"| {case[0]} | {case[1] or 'every-rule-fires'} | {times[0]:.0f} | {times[1]:.0f} |", flush=True)


def _against_rerun() -> None:
    peer_command = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("rerun_peer.py"))]
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        with (
            dashboard() as ours,
            dashboard(
                peer_command, ("--server.headless", "true", "--server.port"), environment={"MINPROC_FIGURES": folder}
            ) as peer,
        ):
            print("| page | instance | steps | from step | player ms | rerun ms | ratio |")
            print("|---" * 7 + "|")
            for number, case in enumerate(CASES):
                with browser.new_page(viewport=PROJECTOR) as page:
                    count, first, player = _play(page, ours.url, case, Path(folder) / f"{number}.json")
                    rerun = _rerun(page, f"{peer.url}/?case={number}")
                name = f"{case[0]} | {case[1] or 'every-rule-fires'}"
                print(
                    f"| {name} | {count:,} | {first:,} | {player:.0f} | {rerun:.0f} | {player / rerun:.2f} |",
                    flush=True,
                )
        cached, uncompiled = (_first_page(browser, settings) for settings in ({}, {"NUMBA_CACHE_DIR": folder}))
        print(f"First page of a fresh server: {cached:.1f} s, and {uncompiled:.1f} s with nothing compiled yet.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beside", type=Path, help="compare with the player of this checkout instead")
    if checkout := parser.parse_args().beside:
        _beside(checkout)
    else:
        _against_rerun()


if __name__ == "__main__":
    main()
