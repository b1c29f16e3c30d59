"""A legend below a chart, with the room that it needs."""

from collections.abc import Mapping, Sequence
from typing import Any

from minproc.figures.box_labels import text_width
from minproc.figures.style import FONT_SIZE, layout, plain, short

_SYMBOL_WIDTH, _LINE_HEIGHT, _PADDING = 52, 21, 12  # pixels


def colour_keys(meanings: Mapping[str, str]) -> list[dict[str, Any]]:
    """Traces with no points, which put the meaning of each colour into the legend."""
    key = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "showlegend": True, "legendrank": 1}
    return [
        key | {"name": plain(short(meaning, 28)), "marker": {"color": colour, "symbol": "square", "size": 14}}
        for colour, meaning in meanings.items()
    ]


def legend_below(names: Sequence[str], width: int) -> tuple[int, dict[str, Any]]:
    """The pixels to leave for a legend of `names` in a chart `width` wide, and its part of the layout."""
    widths = [text_width(name, FONT_SIZE) + _SYMBOL_WIDTH for name in names]
    # plotly sets entries that do not fit on one line in columns of equal width.
    lines = 1 if sum(widths) <= width else -(-len(names) // max(1, int(width / max(widths))))
    legend = layout(0)["legend"] | {"yref": "container", "y": 0, "xref": "container", "traceorder": "normal"}
    return _PADDING + _LINE_HEIGHT * lines, {"legend": legend, "showlegend": True}
