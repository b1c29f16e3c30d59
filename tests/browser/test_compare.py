from benchmarks.browser import PROJECTOR
from tests.support.pointing import expect, press


def test_the_verdict_and_its_reasons_are_on_one_screen(server, visit):
    page = visit(f"{server.url}/compare?sample=waiting-saves-a-processor")
    expect(page.get_by_role("group", name="Processors")).to_have_text("2 optimum3 never waiting")
    page.get_by_text("Best schedules").click()
    expect(page.locator(".mp-player")).to_contain_text("Step back to see the reason")
    page.get_by_text("Why wait?").click()
    press(page, "Next prune")
    expect(page.locator(".mp-player")).to_contain_text("no processor is free before 9, but F must start by 7")
    box = page.locator(".mp-player").bounding_box()
    assert box["y"] + box["height"] <= PROJECTOR["height"]
    assert "view=why" in page.url
