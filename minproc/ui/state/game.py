"""A visitor's game of Your turn: their moves, and the dead ends that they have met on each count."""

from collections.abc import Sequence
from typing import Any

from minproc.algorithms.partial import PartialSchedule
from minproc.algorithms.search.by_hand import Choices
from minproc.ui.state.visitor import Visitor

_MOVES, _DEAD_ENDS = "moves", "record of failed choices"


class Game:
    """The game on `processors`. Only choices are kept, never verdicts, so nothing from the browser passes as proof."""

    def __init__(self, visitor: Visitor, processors: int) -> None:
        self.visitor, self.processors = visitor, processors
        self._shape = [visitor["deadline"], visitor["windows"]]
        self.choices = visitor.kept(_MOVES, self._read_moves) or ()
        self._dead_ends = visitor.kept(_DEAD_ENDS, self._read_dead_ends) or {}

    def choose(self, choices: Sequence[int]) -> None:
        """Keep `choices` as the moves."""
        moves = {"game": [*self._shape, self.processors], "choices": list(choices)}
        self.visitor.keep(_MOVES, moves if choices else None)

    def dead_ends(self, processors: int) -> list[Choices]:
        """The sequences that were rejected on that count, under the rules of the time."""
        return self._dead_ends.get(processors, [])

    def add_dead_end(self, choices: Choices) -> None:
        """Raises `InputError`, and changes nothing, if the browser could keep no more."""
        if choices not in (met := self.dead_ends(self.processors)):
            self._keep([*met, choices])

    def forget(self, placed: Choices) -> None:
        """Drop this count's dead ends, and every move beyond those that are `placed`."""
        self.choose(placed)
        self._keep([])

    def _keep(self, dead_ends: list[Choices]) -> None:
        by_count = {count: met for count, met in (self._dead_ends | {self.processors: dead_ends}).items() if met}
        self.visitor.keep(_DEAD_ENDS, {"game": self._shape, "by_count": list(by_count.items())} if by_count else None)
        self._dead_ends = by_count

    def _read_moves(self, moves: Any) -> Choices:
        return self._possible([moves["choices"]])[0] if moves["game"] == [*self._shape, self.processors] else ()

    def _read_dead_ends(self, kept: Any) -> dict[int, list[Choices]]:
        if kept["game"] != self._shape:
            return {}
        return {count: self._possible(met) for count, met in kept["by_count"]}

    def _possible(self, sequences: Any) -> list[Choices]:
        """Raises `ValueError` or `TypeError` if nobody could have made these choices."""
        replay = PartialSchedule(self.visitor.instance, 1)
        for choices in sequences:
            for task in choices:
                if type(task) is not int or task not in replay.available:
                    raise ValueError(task)
                replay.place(task, 0)
            while replay.placements:
                replay.undo()
        return list(map(tuple, sequences))
