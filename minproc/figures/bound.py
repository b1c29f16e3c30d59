"""The lower bound's proof: the crowded interval, and the work forced into it."""

import plotly.graph_objects as go

from minproc.algorithms.bounds.interval import Bound, forced_work, lower_bound
from minproc.explain.terms import Terms, Words
from minproc.figures.evidence import forced_stretch
from minproc.figures.marks import BAND_STYLE
from minproc.figures.style import FONT_SIZE, GREY, VIOLET, figure, plain, short
from minproc.figures.windows import MAX_ROWS, TaskRows
from minproc.model import Instance


def crowded_interval(instance: Instance, words: Words | None = None, bound: Bound | None = None) -> go.Figure:
    """A plotly figure of the work that `instance` forces into an interval, against what processors can do there.

    `bound` is a result of `lower_bound`, which is worked out if not given. `words` says what a processor is called.
    Nothing is raised.

    >>> import minproc
    >>> crowded_interval(minproc.sample("crowded-interval")).data[-1].y
    (18, 19, 27)
    """
    terms, bound = Terms(instance, words or Words()), bound or lower_bound(instance)
    windows = zip(instance.durations, instance.earliest, instance.latest, strict=True)
    shares = [forced_work(*window, bound.start, bound.end) for window in windows]
    ends = [latest + duration for latest, duration in zip(instance.latest, instance.durations, strict=True)]
    apart = [max(first - bound.end, bound.start - last) for first, last in zip(instance.earliest, ends, strict=True)]
    largest_first = sorted(range(len(instance)), key=lambda task: (-shares[task], apart[task]))
    # Where there is room, tasks that can dodge the interval are shown too: they are half of the lesson.
    rows = TaskRows(terms, largest_first[: min(MAX_ROWS, max(16, sum(map(bool, shares))))])
    starts = [forced_stretch(instance.earliest[task], bound.start, shares[task])[0] for task in rows.tasks]
    forced = rows.task_bars("Work that must fall inside the interval", starts, [shares[task] for task in rows.tasks])
    length = bound.end - bound.start
    totals = [
        (f"{bound.lb2 - 1:,} can do", (bound.lb2 - 1) * length, GREY),
        ("forced", bound.work, VIOLET),
        (f"{bound.lb2:,} can do", bound.lb2 * length, GREY),
    ][bound.lb2 <= 1 :]
    balance = {
        "type": "bar",
        "x": [label for label, _, _ in totals],
        "y": [instance.scale.number(work) for _, work, _ in totals],
        "text": [instance.scale.text(work) for _, work, _ in totals],
        "marker": {"color": [colour for _, _, colour in totals]},
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
        "xaxis": "x2",
        "yaxis": "y2",
    }
    settings = rows.layout()
    settings["xaxis"]["domain"] = [0, 0.7]
    title = {"text": plain(f"Work against {short(terms.many, 16)}"), "standoff": 6, "font": {"size": FONT_SIZE}}
    settings |= {
        "xaxis2": {
            "domain": [0.74, 1],
            "anchor": "y2",
            "type": "category",
            "title": title,
            "fixedrange": True,
        },
        "yaxis2": {"anchor": "x2", "visible": False, "fixedrange": True, "domain": [0, 0.92]},
        "shapes": [BAND_STYLE | {"x0": rows.axis.at(bound.start), "x1": rows.axis.at(bound.end)}],
    }
    return figure([rows.outlines("Window"), forced, balance], settings)
