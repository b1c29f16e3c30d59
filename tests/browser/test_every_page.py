"""Every page, for a screen reader and on a phone."""

import pytest

from benchmarks.browser import PROJECTOR, settle
from minproc.ui.navigation import PAGES
from tests.support.browsing import PHONE, accessibility_faults, swipe

SETTINGS = {"compare": "drag=1", "experiments": "count=1&size=8&slacks=0.5,3&spreads=50,200"}
STREAMLITS_OWN = 'data-testid="stFileUploaderDropzone"'


@pytest.mark.parametrize("name", PAGES)
def test_a_page_fits_a_phone_and_passes_axe(server, visit, name):
    page = visit(f"{server.url}/{'' if name == 'start' else name}?{SETTINGS.get(name, '')}", **PHONE)
    main = page.get_by_test_id("stMain")
    assert main.evaluate("main => main.scrollWidth - main.clientWidth") == 0
    if name == "start":
        chart = page.locator(".nsewdrag").first.bounding_box()
        swipe(page, chart["x"] + 100, chart["y"] + 40, down=-120)
        page.wait_for_function("main => main.scrollTop > 50", arg=main.element_handle())

    page.set_viewport_size(PROJECTOR)
    settle(page)
    assert [(rule, html) for rule, html in accessibility_faults(page) if STREAMLITS_OWN not in html] == []
