from playwright.sync_api import expect

from tests.support.browsing import PHONE
from tests.support.pointing import press

PATIENT = {"timeout": 60_000}
ROWS = ["split,1,", *(f"map_{number},{number},split" for number in range(1, 41)), "join,2,map_40"]
TASKS = "\n".join(["task,duration,predecessors", *ROWS]).encode()


def click_box(page, text):
    label = page.locator(".mp-figure .textpoint", has_text=text).first
    label.scroll_into_view_if_needed()
    box = label.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)


def test_a_group_opens_on_a_click_stays_in_the_link_and_closes(server, visit):
    page = visit(f"{server.url}/instance?bring=upload", **PHONE)
    page.locator("input[type=file]").set_input_files({"name": "maps.csv", "mimeType": "text/csv", "buffer": TASKS})
    for _ in range(2):  # the same box opens again
        expect(page.get_by_text("Click a box to see its tasks")).to_be_visible(**PATIENT)
        click_box(page, "map")
        expect(page.get_by_text("In map: 40 tasks of 1 to 40")).to_be_visible(**PATIENT)
        page.wait_for_url("**group=1**")
        press(page, "← All groups")
