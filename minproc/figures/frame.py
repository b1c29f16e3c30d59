"""The rows and axes of a Gantt chart."""

from collections.abc import Sequence
from typing import Any

from minproc.explain.terms import Terms
from minproc.figures.axis import TimeAxis
from minproc.figures.kinds import colouring
from minproc.figures.style import FAINT, LETTER_WIDTH, MUTED, SMALL_FONT_SIZE, layout, plain, short

_MAX_ROW_LABELS = 14
_MAX_HEIGHT = 480  # pixels: with a headline and a legend, what a laptop's screen shows at once
_LANE_HEIGHT = 0.62  # of a processor's row
_MIN_LANE_SHARE = 0.13  # of all processors' rows together
_CLOSE_UP_TASKS = 14  # a close-up is as long as this many average tasks
_MAX_HATCHED_TASKS = 150
_MIN_LARGE_TASKS, _MIN_LARGE_ROWS = 30, 4
_BUSY_PIXELS, _ABOVE_BUSY_PIXELS = 76, 18
DIVIDER = {
    "type": "line",
    "xref": "paper",
    "x0": 0,
    "x1": 1,
    "yref": "y2 domain",
    "y0": 0.99,
    "y1": 0.99,
    "line": {"color": FAINT, "width": 1},
}


class Frame:
    """`rows` processors that work until `used`, and below them `lanes` on an axis of their own.

    With `close_up`, a long chart is first shown a part at a time, and its labels are cut for that.
    """

    def __init__(self, terms: Terms, rows: int, used: int, lanes: int = 0, close_up: bool = False) -> None:
        self.terms, self.rows, self.lanes = terms, max(rows, 1), lanes
        self.axis = TimeAxis(terms, used=used)
        part = _CLOSE_UP_TASKS * terms.instance.work / len(terms.instance)
        self.span = part if close_up and 0 < part <= 0.7 * self.axis.end else self.axis.end
        self.colouring = colouring(terms)
        self.labelled_rows = range(0, self.rows, -(-self.rows // _MAX_ROW_LABELS))

    @property
    def is_large(self) -> bool:
        """Whether the eye can no longer count the processors that are busy at a time."""
        return len(self.terms.instance) >= _MIN_LARGE_TASKS and self.rows >= _MIN_LARGE_ROWS

    @property
    def has_small_bars(self) -> bool:
        """Too small for a hatch to show."""
        return self.rows > _MAX_ROW_LABELS or len(self.terms.instance) > _MAX_HATCHED_TASKS

    def busy_axis(self) -> dict[str, Any]:
        """The third axis, for the strip of figures/busy.py."""
        return {
            "anchor": "x",
            "range": [0, 1.06 * self.rows],
            "tickvals": [0, self.rows],
            "ticktext": ["0", f"{self.rows:,} busy"],
            "tickfont": {"color": MUTED},
            "ticklabelstandoff": 4,
            "gridcolor": FAINT,
            "zeroline": False,
            "fixedrange": True,
        }

    def layout_with_busy(self) -> dict[str, Any]:
        settings = self.layout()
        margin = settings["margin"]
        room = settings["height"] - margin["t"] - margin["b"]
        margin["l"] = max(margin["l"], 8 + (LETTER_WIDTH + 2) * len(f"{self.rows:,} busy"))
        settings["yaxis"]["domain"] = [(_BUSY_PIXELS + _ABOVE_BUSY_PIXELS) / (room + _BUSY_PIXELS), 1]
        settings["yaxis3"] = self.busy_axis() | {"domain": [0, _BUSY_PIXELS / (room + _BUSY_PIXELS)]}
        return settings | {"height": min(_MAX_HEIGHT, settings["height"] + _BUSY_PIXELS)}

    def row_label(self, row: int) -> str:
        return plain(short(self.terms.processor(row), 24))

    def layout(self, lane_labels: Sequence[str] = ()) -> dict[str, Any]:
        letters = max([len(short(self.terms.processor(self.rows - 1), 24)) + 1, *map(len, lane_labels)])
        below = self.lanes * max(_LANE_HEIGHT, _MIN_LANE_SHARE * self.rows)
        divide = below / (self.rows + below)
        plain_axis = {"ticklabelstandoff": 4, "showgrid": False, "zeroline": False, "tickfont": {"color": MUTED}}
        time_axis = self.axis.whole()
        top, bottom = 42 if self.lanes else 6, 50 if time_axis["title"]["text"] else 28
        return layout(
            min(_MAX_HEIGHT, top + bottom + round(60 * (self.rows + below))),
            margin={"l": 8 + LETTER_WIDTH * letters, "r": 16, "t": top, "b": bottom},
            xaxis=time_axis | {"anchor": "free", "position": 0},
            yaxis=plain_axis
            | {
                "domain": [divide, 1],
                "range": [self.rows - 0.5, -0.5],
                "tickvals": list(self.labelled_rows),
                "ticktext": list(map(self.row_label, self.labelled_rows)),
                "fixedrange": self.rows <= _MAX_ROW_LABELS,
            },
            yaxis2=plain_axis
            | {
                "visible": self.lanes > 0,
                "anchor": "x",
                "domain": [0, divide or 0.01],
                "range": [self.lanes - 0.5, -0.7],
                "tickvals": list(range(len(lane_labels))),
                "ticktext": list(map(plain, lane_labels)),
                "fixedrange": True,
            },
            uniformtext={"minsize": SMALL_FONT_SIZE, "mode": "hide"},
            hoverdistance=8,
            shapes=[DIVIDER] if self.lanes else [],
            showlegend=False,
            barcornerradius=1 if self.has_small_bars else 4,
        )
