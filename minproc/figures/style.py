"""Colours, markers and chart settings that hold everywhere, in light and dark themes alike."""

import html
from typing import Any, NamedTuple

import plotly.graph_objects as go

from minproc.algorithms.search import OUR_RULES

# Paul Tol's "light" scheme, made softer. Dark labels read on all of it, and neighbours in the list differ most.
TASK_COLOURS = ("#BFE3F7", "#F3E3A1", "#F6B8C4", "#D4C7EB", "#C8DC85", "#F6B99C", "#9FC5E8", "#94D8C2")
# After Okabe and Ito's scheme, for everything that has a meaning.
BLUE, GREEN, ORANGE, RED, PINK, SKY = "#1774B8", "#009E73", "#E69F00", "#D55E00", "#CC79A7", "#56B4E9"
VIOLET = "#8E6BD8"
INK = "#15181D"
GREY = "#848D99"
FAINT = "rgba(132,141,153,0.22)"
GRID = "rgba(132,141,153,0.16)"
CLEAR = "rgba(0,0,0,0)"
# For a light page. In the dark theme player/assets/chart/theme.js exchanges these three.
PAPER, MUTED, CITED = "#FFFFFF", "#5A6470", "#A63A0B"
FONT_SIZE, SMALL_FONT_SIZE = 14, 12
LETTER_WIDTH = 7  # pixels, a little above the average at the charts' font size


class RuleStyle(NamedTuple):
    colour: str
    symbol: str  # plotly's name
    glyph: str  # the same shape in running text


RULE_STYLES = {
    **dict.fromkeys(OUR_RULES, RuleStyle(BLUE, "triangle-left", "◀")),  # for a new rule, until it has its own below
    "definition-2": RuleStyle(ORANGE, "square", "■"),
    "lemma-2": RuleStyle(RED, "x", "✖"),
    "lemma-3": RuleStyle(PINK, "triangle-down", "▼"),
    "lemma-4": RuleStyle(SKY, "triangle-up", "▲"),
    "lemma-5": RuleStyle(VIOLET, "diamond", "◆"),
    "start-order": RuleStyle(GREY, "cross", "✚"),
    "left-behind": RuleStyle(ORANGE, "triangle-right", "▶"),
    "seen-before": RuleStyle(SKY, "triangle-left", "◀"),
}


def task_colour(task: int) -> str:
    return TASK_COLOURS[task % len(TASK_COLOURS)]


def bar_gap(width: float = 1.5) -> dict[str, Any]:
    """A bar's `marker.line`: in the page's colour, it leaves a hairline between bars that touch."""
    return {"color": PAPER, "width": width}


def plain(text: str) -> str:
    """`text` such that plotly shows it as typed, not as tags, TeX or a template."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def short(text: str, letters: int) -> str:
    """Cut in the middle if there is room, since names in a series often differ only at the end."""
    tail = (letters - 1) // 3 if letters >= 10 else 0
    return text if len(text) <= letters else f"{text[: letters - 1 - tail]}…{text[len(text) - tail :]}"


def layout(height: int, **more: Any) -> dict[str, Any]:
    return {
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 34, "b": 44},
        "font": {"size": FONT_SIZE},
        "hoverlabel": {"font": {"size": FONT_SIZE}},
        "barcornerradius": 4,
        "plot_bgcolor": CLEAR,
        "barmode": "overlay",
        "hovermode": "closest",
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "font": {"size": FONT_SIZE, "color": MUTED},
            "itemclick": False,
            "itemdoubleclick": False,
        },
    } | more


def figure(traces: list[Any], settings: dict[str, Any]) -> go.Figure:
    return go.Figure(traces, settings | {"template": "none"})
