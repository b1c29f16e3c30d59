"""The errors for a table that cannot be used, and for a file that can be read in more than one way."""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from minproc.formats.options import Preview
from minproc.model import Fault, InputError

_FLAGS = {
    "columns": "--column task=HEADER --column duration=HEADER and so on (--column release= for none)",
    "day_first": "--day-first or --month-first",
    "decimal": "--decimal . or --decimal ,",
    "encoding": "--encoding NAME, such as cp1252",
    "start": "--start TIME",
}
_SAFE_IN_A_SHELL = re.compile(r"[\w.,:=+-]+")


class Choice(NamedTuple):
    value: Any  # to put in `ReadOptions`
    label: str


class Answer(NamedTuple):
    """One whole answer to a question."""

    options: Mapping[str, Any]  # keywords for `ReadOptions.answered`
    label: str

    @property
    def flags(self) -> str:
        """The same on the command line.

        >>> Answer({"columns": {"successors": "Leads to"}, "arrows": False}, "").flags
        '--column "successors=Leads to" --no-arrows'
        """
        return " ".join(flag for option, value in self.options.items() for flag in _flags(option, value))


def _flags(option: str, value: Any) -> list[str]:
    name = option.replace("_", "-")
    if option == "columns":
        return ["--column " + _argument(f"{role}={header or ''}") for role, header in value.items()]
    if option == "day_first" and not value:
        return ["--month-first"]
    if isinstance(value, bool):
        return [f"--{name}" if value else f"--no-{name}"]
    return [f"--{name} {_argument(str(value))}"]


def _argument(text: str) -> str:
    if _SAFE_IN_A_SHELL.fullmatch(text):
        return text
    if set(text).isdisjoint('"$`\\!'):
        return f'"{text}"'  # which Windows understands too
    return "'" + text.replace("'", "'\\''") + "'"


def error_at(place: str, message: str) -> InputError:
    return InputError([Fault(message, place)])


class TableError(InputError):
    """Input at fault. If it is a table, `preview` shows how its columns were taken."""

    preview: Preview | None = None


class MissedDeadlineError(TableError):
    """The tasks were read, and no number of processors can meet their deadlines."""


class QuestionError(TableError):
    """Read again with one of `answers`, or with the `ReadOptions` field named by `option` set to one of `choices`.

    For "columns", the choices are the `headers`, `columns` holds those that were recognised, and `answers` the
    likely assignments, if any. For "start" there are neither: the answer is a clock time.
    """

    is_open_ended = False  # whether the user may know an assignment that is not among the answers

    def __init__(
        self,
        faults: str | Iterable[Fault],
        option: str = "",
        choices: Iterable[tuple[Any, str]] = (),
        headers: Iterable[str] = (),
        columns: Mapping[str, str] | None = None,
        answers: Iterable[Answer] = (),
    ) -> None:
        super().__init__(faults)
        self.option = option
        self.choices = tuple(Choice(*choice) for choice in choices)
        self.headers = tuple(headers)
        self.columns = dict(columns or {})
        chosen = () if option == "columns" else (Answer({option: value}, label) for value, label in self.choices)
        self.answers = (*chosen, *answers)

    def add(self, fault: Fault) -> None:
        InputError.__init__(self, [*self.faults, fault])

    @property
    def flag(self) -> str:
        """How to answer on the command line, such as `--day-first or --month-first`."""
        if self.option in _FLAGS:
            return _FLAGS[self.option]
        if any(isinstance(choice.value, bool) for choice in self.choices):
            return " or ".join(answer.flags for answer in self.answers)
        return f"--{self.option.replace('_', '-')} {'|'.join(str(choice.value) for choice in self.choices)}"


def start_question(cause: str, dated: bool) -> QuestionError:
    if dated:
        return QuestionError(f"{cause} When does the work start? For example, 2026-03-02 08:00.", "start")
    return QuestionError(f"{cause} When does the day start? For example, 08:00.", "start")
