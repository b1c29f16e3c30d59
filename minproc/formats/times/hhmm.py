"""Cells that may be clock times without a colon: `0830`, `8.30` or `8h30`."""

import re
from collections.abc import Collection, Mapping
from datetime import timedelta

from minproc.formats.draft import Draft
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import Typed
from minproc.formats.tables.headers import Header
from minproc.formats.times.clock import Clock
from minproc.formats.times.values import Cell

_HHMM = re.compile(r"([01]?\d|2[0-4])([0-5]\d)", re.ASCII)
_POINTED = re.compile(r"([01]?\d|2[0-4])[.,]([0-5]\d)", re.ASCII)
_WITH_H = re.compile(r"([01]?\d|2[0-4])h([0-5]\d)?", re.ASCII)
_POINTED_IN_WORKBOOK = re.compile(r"(1?\d|2[0-4])(\.[0-5]\d?)?", re.ASCII)  # 8.30 is stored as 8.3
_SAYS_HHMM = re.compile(r"\bh?hmm\b", re.IGNORECASE)
_EARLIEST_LIKELY = 600  # below this, round numbers such as 100 and 250 are far more usual than night hours


def time_of_day(hours: str, minutes: str) -> Clock:
    return Clock(None, timedelta(hours=int(hours or 0), minutes=int(minutes or 0)))


def as_hhmm(texts: Collection[str]) -> dict[str, Clock]:
    """For each text, the time of day whose minutes are its last two digits."""
    return {text: time_of_day(text[:-2], text[-2:]) for text in texts if _HHMM.fullmatch(text.zfill(4))}


def are_surely_hhmm(texts: Collection[str], header: Header) -> bool:
    """Whether the header or a leading zero shows that starts and ends are times of day like `0830`."""
    is_meant = _SAYS_HHMM.search(header.text) or (not header.unit and any(map(_is_padded, texts)))
    return bool(is_meant) and len(as_hhmm(texts)) == len(set(texts))


def spans_as_clocks(texts: Collection[str], header: Header, may_guess: bool) -> dict[str, Clock]:
    """Each start and end as a time of day, if all are like `0830` or `8h30`; with `may_guess`, `830` or `8.30` too."""
    if are_surely_hhmm(texts, header):
        return as_hhmm(texts)
    for spelling in (_WITH_H, *([_HHMM, _POINTED] if may_guess and not header.unit else [])):
        times = {text: match.groups("00") for text in texts if (match := spelling.fullmatch(text))}
        are_daytime = all(int(hours + minutes) >= _EARLIEST_LIKELY for hours, minutes in times.values())
        are_round = all(minutes in ("00", "25", "50") for _, minutes in times.values())
        if len(times) == len(set(texts)) and not are_round and (are_daytime or spelling is _WITH_H):
            return {text: time_of_day(*parts) for text, parts in times.items()}
    return {}


def bounds_as_clocks(cells: Mapping[int, Cell], header: Header, places: list[str], draft: Draft) -> dict[int, Cell]:
    """The releases or the deadlines by task: as times of day if the header says hhmm, and without those at fault."""
    texts = [cell.text for cell in cells.values()]
    if _SAYS_HHMM.search(header.text):
        return {task: _as_time_of_day(cell) for task, cell in cells.items()}
    if all(map(_HHMM.fullmatch, texts)):
        padded = [task for task, cell in cells.items() if _is_padded(cell.text)]
        if padded and not header.unit:
            text = cells[padded[0]].text
            draft.fault(
                places[padded[0]],
                f"{quoted(text)} under {quoted(header.text)} could be the clock time {text[:2]}:{text[2:]} or the "
                f"number {int(text)}. For clock times, write the colon or put (hhmm) in the header. "
                "For numbers, drop the leading zeros or put their unit in the header.",
            )
            return {}
        if padded or (not header.unit and min(map(int, texts), default=0) >= _EARLIEST_LIKELY):
            _note_numbers(texts[0], header, "plain", draft)
    elif all(map(_may_be_pointed, texts)) and not all(map(str.isdigit, texts)):
        _note_numbers(next(text for text in texts if not text.isdigit()), header, "decimal", draft)
    return dict(cells)


def _as_time_of_day(cell: Cell) -> Cell:
    if clocks := as_hhmm([cell.text]):
        return cell.at(clocks[cell.text])
    if cell.text.isdigit():
        return Cell(cell.text, cell.kind, problem=f"{quoted(cell.text)} is not a time of day.")
    return cell


def _is_padded(text: str) -> bool:
    return len(text) == 4 and text[0] == "0"


def _may_be_pointed(text: str) -> bool:
    return bool((_POINTED_IN_WORKBOOK if isinstance(text, Typed) else _POINTED).fullmatch(text))


def _note_numbers(example: str, header: Header, kind: str, draft: Draft) -> None:
    sentence = (
        f"Times such as {quoted(example)} under {quoted(header.text)} were read as {kind} numbers. "
        "If they are clock times, write them with a colon, like 08:30."
    )
    draft.note(sentence)
    draft.time_doubt = draft.time_doubt or sentence
