"""How much a first screen asks of a newcomer."""

import pytest

from benchmarks.browser import settle
from tests.support.browsing import PHONE

MEASURE = """() => {
    const inView = (part) => {
        const box = part.getBoundingClientRect();
        const shows = part.checkVisibility({ opacityProperty: true, visibilityProperty: true });
        return shows && box.width && box.top < innerHeight;
    };
    const main = document.querySelector("[data-testid=stMain]");
    const controls = [...main.querySelectorAll("button, a[href], input, select, summary, textarea")].filter(inView);
    const sizes = new Set();
    for (const walk = document.createTreeWalker(main, NodeFilter.SHOW_TEXT); walk.nextNode(); ) {
        const holder = walk.currentNode.parentElement;
        const isIcon = holder.dataset.testid === "stIconMaterial";
        if (walk.currentNode.data.trim() && !isIcon && inView(holder)) sizes.add(getComputedStyle(holder).fontSize);
    }
    const picture = main.querySelector(".mp-player, .mp-figure").getBoundingClientRect();
    return { controls: controls.length, sizes: [...sizes], top: picture.top, bottom: picture.bottom };
}"""


@pytest.mark.parametrize(("name", "controls"), [("instance", 12), ("trade_off", 12), ("compare", 18), ("search", 22)])
def test_a_first_screen_is_calm_and_begins_with_its_picture(server, visit, name, controls):
    page = visit(f"{server.url}/{name}?sample=every-rule-fires")
    found = page.evaluate(MEASURE)
    assert 5 < found["controls"] <= controls
    assert 2 < len(found["sizes"]) <= 5
    assert found["top"] <= 220

    page.set_viewport_size(PHONE["viewport"])
    settle(page)
    found = page.evaluate(MEASURE)
    assert found["top"] <= 260
    assert found["bottom"] <= PHONE["viewport"]["height"]
