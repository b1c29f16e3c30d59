"""The menus of a page, in a browser."""

from benchmarks.browser import settle
from tests.support.pointing import press


def open_menu(page, key):
    """One of loaded, export, settings and options."""
    page.locator(f".st-key-{key} button").first.click()
    settle(page)


def toggle_algorithm(page, name):
    open_menu(page, "options")
    press(page, name)
    page.keyboard.press("Escape")
