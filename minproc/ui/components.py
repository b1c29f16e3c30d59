"""The parts of a page that run in the browser."""

import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from minproc.figures.number_line import STYLE as NUMBER_LINE_STYLE
from minproc.instances.samples import shown_name
from minproc.model.limits import MAX_TASKS
from minproc.player import Payload
from minproc.player.scripts import bundle, menu_style, player_style
from minproc.ui.background import runner
from minproc.ui.state.keeping import Keeper
from minproc.ui.state.progress import lesson_progress
from minproc.ui.state.visitor import current, keep_notice
from minproc.ui.streamlit_internals import PLOTLY_URL, serve_plotly

_ASSETS = Path(__file__).with_name("assets")
_DEFAULT_CHART_HEIGHT = 450  # plotly's own


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _component(name: str, js: str, host: str | None = None, css: str | None = None) -> Callable[..., Any]:
    """`host` is the class of the element that the script draws in."""
    html = f'<div class="{host}"></div>' if host else None
    # plotly.js styles its charts through the document, so no component can sit in a shadow root.
    return st.components.v2.component(f"minproc_{name}", html=html, css=css, js=js, isolate_styles=False)


def _charting(name: str, script: str, css: str, host: str = "mp-host") -> Callable[..., None]:
    """A component whose `script` can await plotly.js."""
    component = _component(name, f'window.minprocPlotlyUrl = "{PLOTLY_URL}";\n{bundle(_ASSETS / script)}', host, css)

    def mount(**arguments: Any) -> None:
        serve_plotly()
        component(**arguments)

    return mount


_PLAYER = _charting("player", "player_component.js", player_style())
_DRAGGABLE = _charting("draggable", "draggable_component.js", player_style())
_POSITION = _charting("position", "position_component.js", player_style())
_CHART_STYLE = menu_style() + _asset("plotly_chart.css") + _asset("plotly_internals.css")
_CHART = _charting("chart", "plotly_chart.js", _CHART_STYLE, host="mp-figure")
_ADDRESS = _component("address", bundle(_ASSETS / "address.js"))
_SHARE = _component("share", bundle(_ASSETS / "share.js"), "mp-share", _asset("share.css"))
_BISECTION = _component("bisection", _asset("bisection.js"), "mp-number-line", NUMBER_LINE_STYLE)
_PRINT = _component("print", _asset("print.js"))
_LEARNER = _component("learner", bundle(_ASSETS / "learner.js"))
PAGE_STYLE = f"<style>{_asset('page.css')}</style>"
LEARN_STYLE = f"<style>{_asset('learn.css')}</style>"


def chart(
    figure: go.Figure, name: str, alt: str, key: str | None = None, clicked: Callable[[Any], None] | None = None
) -> None:
    """A still chart, saved under `name`. `clicked` gets a clicked point's `customdata`, and None on a second click."""
    key = key or name

    def receive() -> None:
        point = st.session_state[key].get("point")
        if clicked and isinstance(point, dict):
            clicked(point.get("customdata"))

    visitor = current()
    tasks = shown_name(visitor.instance.name)
    data = {
        "figure": figure.to_json(),
        "height": figure.layout.height or _DEFAULT_CHART_HEIGHT,
        "caption": {"title": f"{tasks}: {alt}" if tasks else alt, "fileName": f"{tasks} {name}"},
        "format": visitor["image"],
        "alt": alt,
        "clickable": bool(clicked),
    }
    _CHART(key=key, data=data, on_point_change=receive)


def player(
    payload: Payload, reserve: int = 0, *, key: str = "player", height: int | None = None, start: int | None = None
) -> None:
    """The step player: `height` pixels tall, or else leaving `reserve` pixels of the screen free below it.

    Further players in a page need a `key` of their own. Only the step of the one with the default key is in links.
    It opens at the step `start`, counted from 0, unless a link or an earlier visit gives another.
    """
    visitor, main = current(), key == "player"
    # Each player remembers its own step, even in the same search. Loading an instance again starts them afresh.
    own = f"{key}-{payload.identity}-{visitor.revision}"
    if main and visitor.link_step is not None:  # a link's step belongs to the first payload that it leads to
        st.session_state["link_show"], visitor.link_step = (own, visitor.link_step), None
    identity, step = st.session_state.get("link_show", (None, None))
    data = {"identity": own, "packed": payload.packed, "reserve": reserve, "height": height, "main": main}
    data |= {"topic": f"{key}-{runner.topic()}-{visitor.revision}", "final": runner.is_final()}
    data |= {"format": visitor["image"], "step": step if identity == own else start}
    _PLAYER(key=key, data=data)


def draggable(chart: dict[str, Any], key: str, about: str, move: Callable[[Any], None]) -> None:
    """A chart of `player.draggable`. On letting go, `move` gets what the browser sent: rows of row, kind and value."""

    def receive() -> None:
        st.session_state["drags"] = st.session_state.get("drags", 0) + 1
        move(st.session_state[key].get("changes") or [])

    # The count makes the data new after every drag, so that a handle goes back if its change was refused.
    data = {"chart": chart, "about": about, "drags": st.session_state.get("drags", 0)}
    _DRAGGABLE(key=key, data=data, on_changes_change=receive)


def position(payload: Payload, about: str, pick: Callable[[int], None] | None = None) -> None:
    """The chart of a `position_payload`. `about` names it for a screen reader. A tapped task goes to `pick`."""

    def receive() -> None:
        task = st.session_state["position"].get("task")
        if pick and isinstance(task, dict) and type(task.get("number")) is int:
            pick(task["number"])

    data = {"packed": payload.packed, "about": about, "picks": bool(pick)}
    _POSITION(key="position", data=data, on_task_change=receive)


def number_line(line: str, choose: Callable[[int], None]) -> None:
    """A `line` from `bisection_html`. A count that is clicked on it goes to `choose`."""

    def clicked() -> None:
        count = st.session_state["number_line"].get("count")
        if type(count) is int and 1 <= count <= MAX_TASKS:
            choose(count)

    _BISECTION(key="number_line", data={"line": line}, width="content", on_count_change=clicked)


def print_page(html: str) -> None:
    """Open the browser's dialog for printing `html`."""
    _PRINT(key="print", data={"html": html, "request": secrets.token_hex(8)})


def address(keeper: Keeper, page: str, key: str = "address") -> None:
    """Have the browser write the address and keep the visitor's work. Its messages go to `keeper`."""

    def receive() -> None:
        keeper.inbox.append(st.session_state[key].get("message"))
        keep_notice()

    cookie = {"uploadsNeedCookie": st.get_option("server.enableXsrfProtection")}
    _ADDRESS(key=key, data=keeper.report(current(), page) | cookie, on_message_change=receive)


def learner(view: str, answers: int) -> None:
    """Have the browser keep the lessons' progress. It scrolls up for a new `view`, and to the marking of an answer."""
    progress = lesson_progress()

    def receive() -> None:
        progress.take_in(st.session_state["learner"].get("kept"))
        keep_notice()

    data = {"finished": sorted(progress.finished), "resets": progress.resets, "view": view, "answers": answers}
    _LEARNER(key="learner", data=data, on_kept_change=receive)


def share(offer: Callable[[str], dict[str, Any]]) -> None:
    """Once in view, the browser sends its address, and is shown the `offer` for it."""
    data: dict[str, Any] = {}
    if isinstance(address := st.session_state.get("share", {}).get("address"), str):
        with suppress(ValueError):  # not an address
            data = offer(address) | {"address": address}
    _SHARE(key="share", data=data, on_address_change=keep_notice)
