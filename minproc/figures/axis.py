"""The time axis: the user's numbers, or clock times."""

from datetime import datetime, timedelta
from typing import Any

from minproc.explain.terms import Terms
from minproc.figures.marks import BAND_STYLE
from minproc.figures.style import FONT_SIZE, GRID, MUTED, plain
from minproc.model.timescale import MICROSECONDS_IN
from minproc.model.usage import time_in_use

_MAX_TICKS = 8


class TimeAxis:
    """With `used`, the time at which the work ends, the axis stops at `end`, short of any far-off deadline."""

    def __init__(self, terms: Terms, clock: bool = True, used: int = 0) -> None:
        self._terms = terms
        self.end = time_in_use(terms.instance, used)
        self._shortened = self.end < terms.instance.horizon
        # Bars are cut well out of view: a browser cannot draw one that is a million screens long.
        self._cut = 2 * self.end if self._shortened else float("inf")
        self._scale = scale = terms.instance.scale
        self._origin = scale.origin if clock else None
        # plotly measures a clock axis in milliseconds.
        self.per_tick = (MICROSECONDS_IN[scale.unit] / 1000 if self._origin else 1) / 10**scale.decimals

    @property
    def origin_milliseconds(self) -> float | None:
        return None if self._origin is None else (self._origin - datetime(1970, 1, 1)) / timedelta(milliseconds=1)

    def at(self, ticks: float) -> float | str:
        ticks = min(ticks, self._cut)
        if self._origin is None:
            return ticks / 10**self._scale.decimals
        try:
            clock = self._origin + timedelta(milliseconds=ticks * self.per_tick)
        except OverflowError:  # a margin beyond the calendar's first or last day
            clock = datetime.max if ticks > 0 else datetime.min
        return clock.isoformat(" ", "milliseconds")

    def length(self, start: float, end: float) -> float:
        return (min(end, self._cut) - min(start, self._cut)) * self.per_tick

    def band(self, start: int, end: int) -> dict[str, Any]:
        """A shape that shades this time in all rows."""
        return BAND_STYLE | {"x0": self.at(start), "x1": self.at(end)}

    def whole(self) -> dict[str, Any]:
        """The layout from time 0 to `end`."""
        axis = self.layout(0, self.end)
        if self._shortened:
            axis["title"]["text"] = "Far-off deadlines are not shown"
        return axis

    def layout(self, start: float, end: float, title: str = "") -> dict[str, Any]:
        """The unit follows the `title`, or without one the first tick."""
        padding = max(end - start, 1) * 0.012
        unit = self._terms.unit if self._origin is None else ""
        font = {"size": FONT_SIZE, "color": MUTED}
        axis: dict[str, Any] = {
            "type": "linear" if self._origin is None else "date",
            "range": [self.at(start - padding), self.at(end + padding)],
            "title": {"text": plain(f"{title} ({unit})" if title and unit else title), "standoff": 6, "font": font},
            "showgrid": True,
            "gridcolor": GRID,
            "showline": False,
            "zeroline": False,
            "exponentformat": "none",
            "tickangle": 0,
            "tickfont": font,
            "ticklabelstandoff": 4,
            "nticks": _MAX_TICKS,
        }
        if unit and not title:
            axis |= {"ticksuffix": plain(f" {unit}"), "showticksuffix": "first"}
        if self._origin is None and end - start <= 20 and not self._scale.decimals:
            axis["dtick"] = 1 if end - start <= 10 else 2
        if self._origin is not None and not self._scale.dated:
            axis["tickformat"] = "%H:%M" if self.length(start, end) >= 600_000 else "%H:%M:%S"
        return axis
