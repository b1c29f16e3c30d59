"""Takes the pictures in docs/images from a running dashboard: `make screenshots`."""

from pathlib import Path

from benchmarks.browser import PROJECTOR, chromium, dashboard, settle

VIEWS = {
    "start": "",
    "answer": "trade_off",
    "tasks": "instance?sample=bakery-morning&show=windows",
    "compare": "compare?sample=bakery-morning&step=3",
    "search": "search?sample=bakery-morning&step=7",
    "experiments": "experiments",
    "learn": "learn?part=practice",
}


def main() -> None:
    with dashboard() as server, chromium() as browser:
        for name, address in VIEWS.items():
            page = browser.new_page(viewport=PROJECTOR)
            page.goto(f"{server.url}/{address}")
            settle(page)
            page.wait_for_timeout(500)
            page.screenshot(path=Path(__file__).with_name("images") / f"{name}.png")
            page.close()


if __name__ == "__main__":
    main()
