"""What a visitor does with a page."""

from playwright.sync_api import expect

from benchmarks.browser import PATIENCE_MILLISECONDS, settle

expect.set_options(timeout=PATIENCE_MILLISECONDS)
_WHERE = """(chart, [x, y]) => {
    const plot = chart.querySelector(".js-plotly-plot") ?? chart;
    const box = plot.getBoundingClientRect(), { xaxis, yaxis } = plot._fullLayout;
    return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
}"""


def go_to(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    expect(page).to_have_title(f"{title} · minproc")
    settle(page)


def upload(page, name, content):
    """From the Tasks page. The file must be one that loads without a question."""
    press(page, "Use my own tasks")
    page.locator("input[type=file]").first.set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
    expect(page.get_by_role("button", name="Get the answer")).to_be_visible()
    settle(page)


def names(page, title):
    """The top bar says that these tasks are loaded."""
    expect(page.locator(".st-key-loaded button").first).to_contain_text(title)


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).click()


def choose(page, menu, entry):
    """Click an entry of one of the player's menus, and have the menu closed again."""
    player = page.locator(".mp-player")
    player.get_by_role("button", name=menu, exact=True).click()
    entries = player.locator(":popover-open")
    entries.get_by_role("checkbox", name=entry, exact=True).or_(
        entries.get_by_role("button", name=entry, exact=True)
    ).click()
    if entries.count():
        page.keyboard.press("Escape")


def use_tool(picture, entry):
    """An entry of the menu at a picture's corner, which is opened for it."""
    picture.hover()
    picture.get_by_role("button", name="Zoom or save").click()
    return picture.get_by_role("button", name=entry)


def at_step(page, step):
    expect(page.locator(".mp-player")).to_have_attribute("data-step", str(step))


def position(chart, x, y):
    """The pixel of a place given in the chart's own units."""
    return chart.evaluate(_WHERE, [x, y])


def point_at(page, chart, x, y, click=False):
    left, top = position(chart, x, y)
    page.mouse.move(left - 2, top)
    page.mouse.move(left, top)
    page.wait_for_timeout(200)  # plotly looks at most once in a while for what is under the mouse
    if click:
        page.mouse.click(left, top, delay=30)


def downloaded(page, control, folder):
    with page.expect_download() as download:
        control.click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path
