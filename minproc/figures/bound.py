"""The lower bound's proof: the crowded interval, and the work forced into it."""

from typing import Any

import plotly.graph_objects as go

from minproc.algorithms.bounds.interval import Bound, forced_work, lower_bound
from minproc.explain.terms import Terms, Words, counted
from minproc.figures.evidence import forced_stretch
from minproc.figures.room import LAPTOP, PHONE, TABLET, Room, for_rooms
from minproc.figures.style import MUTED, VIOLET, figure, plain
from minproc.figures.windows import rows_or_bands
from minproc.model import Instance

_MIN_ROWS = 16
_CAPACITY = "#A9B2BF"


def crowded_interval(instance: Instance, words: Words | None = None, bound: Bound | None = None) -> go.Figure:
    """A plotly figure of the work that `instance` forces into an interval, against what processors can do there.

    `bound` is a result of `lower_bound`, which is worked out if not given. `words` says what a processor is called.
    Nothing is raised.

    >>> import minproc
    >>> crowded_interval(minproc.sample("crowded-interval")).data[-1].y
    (18, 19, 27)
    """
    return interval_chart(Terms(instance, words or Words()), bound or lower_bound(instance), LAPTOP)


def interval_on_page(terms: Terms, bound: Bound) -> go.Figure:
    """`crowded_interval`, with a version for a phone."""
    return for_rooms(lambda room: interval_chart(terms, bound, room), LAPTOP._replace(width=TABLET.width), PHONE)


def interval_chart(terms: Terms, bound: Bound, room: Room) -> go.Figure:
    """On a phone there is no room for the totals beside the rows."""
    instance = terms.instance
    windows = zip(instance.durations, instance.earliest, instance.latest, strict=True)
    shares = [forced_work(*window, bound.start, bound.end) for window in windows]
    ends = [latest + duration for latest, duration in zip(instance.latest, instance.durations, strict=True)]
    apart = [max(first - bound.end, bound.start - last) for first, last in zip(instance.earliest, ends, strict=True)]
    largest_first = sorted(range(len(instance)), key=lambda task: (-shares[task], apart[task]))

    def about(tasks: list[int]) -> str:
        return f"{counted(len(tasks), 'task')}: {terms.span(sum(shares[task] for task in tasks))}"

    # Where there is room, tasks that can dodge the interval are shown too: they are half of the lesson.
    rows = rows_or_bands(terms, largest_first[: max(_MIN_ROWS, sum(share > 0 for share in shares))], room, about)
    starts = [forced_stretch(instance.earliest[task], bound.start, shares[task])[0] for task in rows.tasks]
    forced = rows.task_bars("Work that must fall inside the interval", starts, [shares[task] for task in rows.tasks])
    traces = [rows.outlines("Window"), forced, *rows.keys()]
    settings = rows.layout([trace["name"] for trace in traces])
    settings["shapes"] = [rows.axis.band(bound.start, bound.end)]
    if room.width <= PHONE.width:
        return figure(traces, settings)
    settings["xaxis"]["domain"] = [0, 0.72]
    totals = {"domain": [0.76, 1], "anchor": "y2", "type": "category", "fixedrange": True, "tickangle": 0}
    settings["xaxis2"] = totals | {"tickfont": {"color": MUTED}, "ticklabelstandoff": 4}
    settings["yaxis2"] = {"anchor": "x2", "visible": False, "fixedrange": True, "domain": [0, 0.92]}
    return figure([*traces, _totals(bound, terms)], settings)


def _totals(bound: Bound, terms: Terms) -> dict[str, Any]:
    """The forced work, between what too few processors and what enough can do."""
    length = bound.end - bound.start
    totals = [("Forced", bound.work, VIOLET), (f"{bound.lb2:,} can do", bound.lb2 * length, _CAPACITY)]
    if bound.lb2 > 1:
        totals.insert(0, (f"{bound.lb2 - 1:,} can do", (bound.lb2 - 1) * length, _CAPACITY))
    return {
        "type": "bar",
        "x": [label for label, _, _ in totals],
        "y": [terms.instance.scale.number(work) for _, work, _ in totals],
        "text": [plain(terms.span(work)) for _, work, _ in totals],
        "marker": {"color": [colour for _, _, colour in totals], "cornerradius": 4},
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
        "xaxis": "x2",
        "yaxis": "y2",
    }
