"""Where every reader ends: tasks in the user's units become an instance, or one list of faults."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from minproc.formats.limits import check_arcs, check_tasks
from minproc.formats.options import Reading
from minproc.formats.question import MissedDeadlineError, QuestionError, TableError, start_question
from minproc.formats.syntax.numbers import BadValueError, Exact, decimals_needed, exact_number
from minproc.formats.syntax.quoting import encodable, quoted
from minproc.model import Fault, InputError, Instance, Task, TimeScale
from minproc.model.limits import MAX_DECIMALS

_MAX_MESSAGE_CHARS = 5_000  # the model quotes names in full, and in a wrong file one name can be megabytes
_NUMBERED_PLACE = re.compile(r"(?:row|line|task|node|item|event) (\d+)")
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


class Entry(NamedTuple):
    """A task as read. None is a time that is not given, or that is at fault."""

    place: str
    name: str
    duration: Exact | None
    release: Exact | None = None
    deadline: Exact | None = None
    predecessors: tuple[str, ...] = ()
    label: str = ""


@dataclass
class Draft:
    """What a reader has found so far. It reads on past a fault, so that the user sees them all.

    A table that was made from an instance begins with that instance's `scale` and `deadline`.
    """

    scale: TimeScale = field(default_factory=TimeScale)  # its decimals are the least to use
    deadline: Exact | None = None
    usual_mark: str | None = None  # "." where nobody writes 1.234 for a thousand and more
    entries: list[Entry] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    time_doubt: str = ""  # a note that may explain a missed deadline, and so must survive a refusal
    is_start_guessed: bool = False  # whether tasks without a release start with the earliest of the others
    arcs: int = 0
    open_option: str = ""  # a `ReadOptions` field that may settle some of the faults
    assumed: dict[str, Any] = field(default_factory=dict)  # as in `Reading`

    def add(self, entry: Entry) -> None:
        self.arcs += len(entry.predecessors)
        check_arcs(self.arcs)
        check_tasks(len(self.entries) + 1)
        if not entry.name.strip():
            self.fault(entry.place, "The task has no name.")
        elif _HALF_CHARACTER.search(entry.name):
            self.fault(entry.place, f"The name {quoted(entry.name)} holds half a Unicode character.")
        else:
            self.entries.append(entry)

    def fault(self, place: str, message: str) -> None:
        self.faults.append(Fault(message, place))

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def caveat(self, sentence: str) -> None:
        """A note without which the answer could mislead."""
        self.note(sentence)
        if sentence not in self.caveats:
            self.caveats.append(sentence)

    def number(self, value: object, what: str, place: str) -> Exact | None:
        """`value` exactly; None if it is None or at fault."""
        try:
            return None if value is None else exact_number(value)
        except BadValueError as error:
            self.fault(place, f"The {what} {error}")
            return None

    def reading(self, format_name: str, name: str) -> Reading:
        """The instance on the coarsest scale that is exact, so that equal content gives an equal instance."""
        faults, is_late = list(self.faults), False
        try:
            instance = self._instance(encodable(name))
        except InputError as error:
            is_late = not faults and self._holds_without_deadlines()
            if self.entries or not faults:
                faults += map(self._placed, error.faults)
        faults.sort(key=_place_number)
        if is_late and self.is_start_guessed:
            for entry in (self.entries[fault.task] for fault in faults if fault.task is not None):
                if entry.release is None:
                    raise start_question(f"The task in {entry.place} has a deadline but no start.", self.scale.dated)
        if is_late:
            raise MissedDeadlineError([*faults, Fault(self.time_doubt)] if self.time_doubt else faults)
        if faults:
            raise QuestionError(faults, self.open_option) if self.open_option else TableError(faults)
        return Reading(instance, format_name, tuple(self.notes), assumed=self.assumed, caveats=tuple(self.caveats))

    def _holds_without_deadlines(self) -> bool:
        try:
            replace(self, deadline=None, entries=[one._replace(deadline=None) for one in self.entries])._instance("")
        except InputError:
            return False
        return True

    def _instance(self, name: str) -> Instance:
        times = [time for entry in self.entries for time in (entry.duration, entry.release, entry.deadline)]
        needs = {decimals_needed(time) for time in {self.deadline, *times} if time and time.denominator > 1}
        decimals = max([self.scale.decimals, *(need or MAX_DECIMALS + 1 for need in needs)])
        scale, factor = replace(self.scale, decimals=decimals), 10**decimals

        def ticks(time: Exact | None) -> int | None:
            return None if time is None else int(time * factor)

        # A time at fault is left as loose as it can be, so that it causes no second fault.
        tasks = (
            Task(task, ticks(duration) or 0, ticks(release) or 0, ticks(deadline), predecessors, encodable(label))
            for _, task, duration, release, deadline, predecessors, label in self.entries
        )
        return Instance(tuple(tasks), ticks(self.deadline), scale, name)

    def _placed(self, fault: Fault) -> Fault:
        place = "" if fault.task is None else self.entries[fault.task].place
        cut = "..." if len(fault.message) > _MAX_MESSAGE_CHARS else ""
        return Fault(fault.message[:_MAX_MESSAGE_CHARS] + cut, place, fault.task)


def _place_number(fault: Fault) -> int:
    numbered = _NUMBERED_PLACE.match(fault.place)
    return int(numbered[1]) if numbered else 0
