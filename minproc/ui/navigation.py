"""The pages, in the order of the story."""

from pathlib import Path
from typing import Any

import streamlit as st

from minproc.instances.samples import DASHBOARD
from minproc.ui.state.visitor import current

PAGES = {
    "start": "Start",
    "instance": "Tasks",
    "trade_off": "Answer",
    "compare": "Compare",
    "search": "Search",
    "experiments": "Experiments",
    "learn": "Learn",
}
_ASSETS = Path(__file__).with_name("assets")


def script(page: str) -> Path:
    return DASHBOARD / "pages" / f"{page}.py"


def route() -> None:
    _run(_menu())


def ensure_menu(page: str) -> None:
    """On a fresh server, Streamlit runs a page that is opened by its own link without `app.py`."""
    if not st.session_state.pop("routed", False) and (chosen := _menu()).url_path == page:
        _run(chosen)  # through the menu, its widgets get the ids that they will have from now on
        st.stop()


def _run(chosen: Any) -> None:
    st.session_state["routed"] = True
    chosen.run()


def go_to(page: str, **settings: Any) -> None:
    current().settings.update(settings)
    st.switch_page(script(page))


def _menu() -> Any:
    def entry(page: str, **placing: Any) -> Any:
        return st.Page(script(page), title=PAGES[page], **placing)

    # Before the menu: without an icon of our own, the browser would fetch the page's from a font service.
    st.set_page_config(page_icon=str(_ASSETS / "icon.svg"), layout="wide")
    st.logo(str(_ASSETS / "logo.svg"))
    # The default page answers to the bare address only; the hidden copy makes its own name a link as well.
    start = [entry("start", default=True, url_path="home"), entry("start", visibility="hidden")]
    return st.navigation([*start, *(entry(page) for page in PAGES if page != "start")], position="top")
