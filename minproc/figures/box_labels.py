"""The text in a box of a graph: whole where it fits, and never in smaller type than the charts' two sizes."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from minproc.figures.style import SMALL_FONT_SIZE, plain, short

_LINE_HEIGHT = 1.3  # plotly's
_MAX_NAME_LINES = 3
_PADDING = 8  # pixels, both sides together
_ODD_WIDTHS = dict.fromkeys(" .,:fijlrtI", 0.3) | dict.fromkeys("mwMW%", 0.8)  # of the font's size
_WORD = re.compile(r"[^ _.-]*[ _.-]+|[^ _.-]+")  # a line may break after these
_DETAIL = f'<span style="font-size:{SMALL_FONT_SIZE}px;color:#2C333C">'


class Label(NamedTuple):
    markup: str
    letters: int  # of the name, that are shown
    details: int  # how many of them are shown


def text_width(text: str, size: int) -> float:
    """In pixels, a little above what the page's font takes."""
    return size * sum(map(_letter_width, text.rstrip()))


def _letter_width(letter: str) -> float:
    if not letter.isascii():
        return 1 if letter == "…" or unicodedata.east_asian_width(letter) == "W" else 0.6
    return _ODD_WIDTHS.get(letter, 0.6 if letter.isupper() else 0.53)


def box_label(name: str, details: Sequence[str], width: float, height: float, size: int) -> Label:
    """`name`, wrapped or else cut, above as many `details` as fit."""
    width -= _PADDING
    lines = int(height / (_LINE_HEIGHT * size) + 0.05)
    details = [detail for detail in details if text_width(detail, SMALL_FONT_SIZE) <= width]
    name_lines = min(_MAX_NAME_LINES, lines - 1 if details and lines > 2 else lines)
    for letters in range(min(len(name), int(name_lines * width / size / 0.4)), 0, -1):
        wrapped = _wrap(short(name, letters), width, size)
        if len(wrapped) <= name_lines and all(text_width(line, size) <= width for line in wrapped):
            below = [f"{_DETAIL}{plain(detail)}</span>" for detail in details[: lines - len(wrapped)]]
            return Label("<br>".join([*(plain(line.rstrip()) for line in wrapped), *below]), letters, len(below))
    return Label("", 0, 0)


def _wrap(text: str, width: float, size: int) -> list[str]:
    lines = [""]
    for word in _WORD.findall(text):
        if lines[-1] and text_width(lines[-1] + word, size) > width:
            lines.append("")
        lines[-1] += word
    return lines
