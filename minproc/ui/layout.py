"""The parts that every page has in the same place: headline, tabs, options, reason and Export.

A page is read in this order: answer, picture, reason, one next step. All else waits in a menu.
"""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.formats import schedule_csv, schedule_json
from minproc.model import Schedule
from minproc.ui import widgets
from minproc.ui.state.visitor import bound_to

EXPORT_PLACE = "export_place"  # in the session: the Export menu's list of files, or None while it is closed


class Heading:
    """The top of a page. Make it first, and `show` it once the answer is known.

    `beside` takes the page's next step, or its number line.
    """

    def __init__(self) -> None:
        row = st.container(key="heading", horizontal=True, vertical_alignment="center")
        self._text = row.container(key="sentence", gap=None)
        self.beside = row.container(key="beside", horizontal=True, width="content", gap="xsmall")
        self._place: DeltaGenerator | None = None

    def show(self, headline: str, *details: str | None) -> None:
        """A later call replaces what an earlier one showed."""
        self._place = self._place or self._text.empty()
        with self._place.container(gap=None):
            widgets.headline(headline)
            if detail := " ".join(filter(None, details)):
                widgets.note(detail)


class Tabs:
    """A page's views, of which `chosen` is on screen. `shown` stands in while the setting is None."""

    def __init__(self, setting: str, titles: Mapping[Any, str], shown: Any = None) -> None:
        row = st.container(key="tabs", horizontal=True, vertical_alignment="bottom", gap="xsmall", wrap=False)
        self.chosen: Any = row.segmented_control(
            "View",
            list(titles),
            format_func=titles.__getitem__,
            required=True,
            wrap=True,
            label_visibility="collapsed",
            **bound_to(setting, shown),
        )
        self.beside = row.container(key="tools", horizontal=True, width="content", gap="xsmall", wrap=False)

    def options(self, width: int = 320) -> DeltaGenerator:
        """The page's one menu of its own options."""
        menu = self.beside.popover("Options", icon=":material/more_horiz:", key="options")
        return menu.container(width=width, gap="xsmall")


def reason(lead: str, *more: str | None, key: str = "") -> None:
    """A grey box under a picture: the point in bold, then why. A second box in a page needs a `key`."""
    with st.container(key=f"reason_{key}"):
        widgets.say(" ".join(filter(None, more)), lead)


def export_menu() -> DeltaGenerator | None:
    """The place for a page's files. None while the menu is closed, since nobody would see them."""
    place: DeltaGenerator | None = st.session_state.get(EXPORT_PLACE)
    return place


def export(label: str, ending: str, content: Callable[[], str | bytes], stem: str | None = None) -> None:
    """Offer a file in the Export menu. Its name is `stem`, by default the tasks' name, and `ending`."""
    if place := export_menu():
        with place:
            widgets.download(label, ending, content, stem, "tertiary")


def export_schedule(schedule: Schedule, label: str) -> None:
    if place := export_menu():
        tag = widgets.file_stem(label.lower())
        with place, st.container(horizontal=True, vertical_alignment="center"):
            st.caption(widgets.as_typed(label), width="stretch")
            widgets.download("CSV", f"-{tag}.csv", lambda: schedule_csv(schedule), None, "tertiary")
            widgets.download("JSON", f"-{tag}.json", lambda: schedule_json(schedule), None, "tertiary")
