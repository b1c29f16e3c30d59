"""Every mark that some step of a payload shows, each once. Steps name marks by their number here."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from minproc.explain.terms import Terms, capital
from minproc.figures.frame import DIVIDER, Frame
from minproc.figures.marks import LANES, MARK_STYLES, Mark
from minproc.figures.positions import Remaining, window_lane
from minproc.figures.style import GREY, ORANGE, RED, plain, short
from minproc.figures.traces import layers

Entry = TypeVar("Entry", bound=Hashable)
PackedScene = tuple[tuple[int, ...], tuple[int, ...]]  # the numbers of its marks, and of its lanes' labels


class Table(Generic[Entry]):
    """Numbers things in the order in which they first come. A long search says the same many times over."""

    def __init__(self) -> None:
        self._numbers: dict[Entry, int] = {}

    def number(self, entry: Entry) -> int:
        return self._numbers.setdefault(entry, len(self._numbers))

    def numbers(self, entries: Iterable[Entry]) -> tuple[int, ...]:
        known = self._numbers
        return tuple([known.setdefault(entry, len(known)) for entry in entries])

    def entries(self) -> list[Entry]:
        return list(self._numbers)


class Sheet:
    """Evidence lies in the lanes just above lane `LANES`, and windows from that lane on, so both can show at once."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.marks: Table[Mark] = Table()
        self._labels: Table[str] = Table()
        self._scenes: Table[PackedScene] = Table()
        self._lanes: dict[tuple[int, Remaining], tuple[tuple[int, ...], int]] = {}

    def scene(self, marks: Iterable[Mark], lanes: Sequence[str] = ()) -> int:
        """The number of a scene whose marks use the lanes from 0."""
        down = LANES - len(lanes)
        moved = [Mark(mark[0], mark[1] - down, *mark[2:]) if mark.row < 0 else mark for mark in marks]
        return self._scenes.number((self.marks.numbers(moved), self._labels.numbers(lanes)))

    def windows(self, tasks: Sequence[Remaining], left: int) -> int:
        """The number of a scene with a lane for each of `tasks`, which are the first of `left` tasks."""
        marks: list[int] = []
        labels = []
        for place in enumerate(tasks, LANES):
            if (lane := self._lanes.get(place)) is None:
                own, label = window_lane(*place, self.terms)
                lane = self._lanes[place] = self.marks.numbers(own), self._labels.number(label)
            marks += lane[0]
            labels.append(lane[1])
        if left > len(tasks):
            labels.append(self._labels.number(f"and {left - len(tasks):,} more"))
        elif not left:
            labels.append(self._labels.number("no task is left"))
        return self._scenes.number((tuple(marks), tuple(labels)))

    def legend(self, frame: Frame) -> list[dict[str, str]]:
        """As `Key` in assets/chart/legend.js. The player shows one with a `trace` only while that is drawn."""
        meanings = frame.colouring.legend.items()
        keys = [{"symbol": "bar", "colour": colour, "text": short(meaning, 28)} for colour, meaning in meanings]
        drawn = {mark.kind for mark in self.marks.entries()}
        for kind, symbol, colour in (
            ("inserted", "bar" if frame.has_small_bars else "hatch", ORANGE),
            ("opened", "triangle-down", RED),
            ("instant", "diamond", GREY),
        ):
            if kind in drawn:
                trace = MARK_STYLES[kind]["name"]
                text = f"{capital(self.terms.one)} added" if kind == "opened" else trace
                keys.append({"symbol": symbol, "colour": colour, "text": text, "trace": trace})
        return keys

    def packed(self, frame: Frame) -> dict[str, Any]:
        marks, axis = self.marks.entries(), frame.axis
        return {
            "legend": self.legend(frame),
            "frame": {
                "layout": frame.layout(),
                "divider": DIVIDER,
                "rowLabels": list(map(frame.row_label, range(frame.rows))),
                "firstWindow": LANES,
                "closeUp": frame.span if frame.span < axis.end else 0,
                "origin": axis.origin_milliseconds,
                "perTick": axis.per_tick,
            },
            "sheet": {
                "layers": [layer._asdict() for layer in layers(marks, frame)],
                "rows": [None if mark.kind in ("line", "band") else mark.row for mark in marks],
                "starts": [mark.start for mark in marks],
                "ends": [mark.end for mark in marks],
                "scenes": self._scenes.entries(),
                "labels": list(map(plain, self._labels.entries())),
            },
        }
