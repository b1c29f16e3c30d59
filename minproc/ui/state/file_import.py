"""A file on its way in, with the visitor's answers so far and what comes of them."""

from dataclasses import dataclass, field
from typing import Any

from minproc.formats import ROLES, Answer, Preview, QuestionError, Reading, ReadOptions, TableError, read_bytes
from minproc.formats.options import SHARED_ROLES
from minproc.model import InputError

GRAPH_ROLES = ("duration", "release", "deadline", "predecessors")
COLUMNS_IN_VIEW = 6

_IN_TWO_PARTS = ("release", "deadline", "start", "end", "events")


@dataclass
class AskedQuestion:
    question: QuestionError
    answer: Answer | None = None

    @property
    def answers(self) -> tuple[Answer, ...]:
        """Those to offer. The doubts about a graph's attributes may be settled by leaving them as they are."""
        question = self.question
        if question.answers or question.preview or question.option != "columns" or "duration" not in question.columns:
            return question.answers
        return (Answer({"columns": question.columns}, "the roles below are right"),)


@dataclass
class FileImport:
    """Each change reads the file again, and leaves a `reading` or an `error`."""

    name: str
    data: bytes
    chosen: ReadOptions = field(default_factory=ReadOptions)  # what the visitor set without being asked
    asked: list[AskedQuestion] = field(default_factory=list)  # only the last may lack its answer
    reading: Reading | None = None
    error: InputError | None = None
    preview: Preview | None = None
    order: list[int] = field(default_factory=list)  # the positions of the columns to show
    is_loaded: bool = False
    revision: int = 0  # the visitor's when it was given or loaded; once they load something else, the import is over

    def __post_init__(self) -> None:
        self._read()

    @property
    def options(self) -> ReadOptions:
        options = self.chosen
        for asked in self.asked:
            options = options.answered(**asked.answer.options) if asked.answer else options
        return options

    @property
    def roles(self) -> tuple[str, ...]:
        """Those that a column of this file can have."""
        return tuple(ROLES) if self.preview and self.preview.rows else (*GRAPH_ROLES, "ignore")

    def answer(self, number: int, answer: Answer) -> None:
        """Answers question `number`. Later ones are forgotten, since they may no longer arise."""
        self.asked[number:] = [AskedQuestion(self.asked[number].question, answer)]
        self._read()

    def choose(self, **options: Any) -> None:
        """Sets options that were not asked about, or overrules the answers that set them."""
        self.chosen = self.chosen.answered(**options)
        self.asked = [one for one in self.asked if one.answer and options.keys().isdisjoint(one.answer.options)]
        self._read()

    def assign(self, position: int, role: str) -> None:
        """Gives a column of the preview a role, which the column that had it loses unless both can have it."""
        if self.preview is None:
            return
        shown, columns = self._roles_with(self.preview, position, role), dict(self.options.columns or {})
        if self.preview.rows:
            for one in {role, *(columns.keys() & {self.preview.roles[position], *shown})}:
                columns[one] = "+".join(str(at) for at, has in enumerate(shown, 1) if has == one)
        else:
            columns |= {one: self.preview.headers[shown.index(one)] if one in shown else "" for one in GRAPH_ROLES}
        # What was asked about the table may not apply to its new roles. The encoding and the sheet still do.
        self.asked = [one for one in self.asked if one.answer and not one.question.headers and not one.question.preview]
        self.chosen = ReadOptions(columns=columns, day_hours=self.chosen.day_hours)
        order = self.order  # columns must not move away under the pointer
        self._read()
        self.order = order

    @staticmethod
    def _roles_with(preview: Preview, position: int, role: str) -> list[str]:
        others = [at for at, one in enumerate(preview.roles) if one == role and at != position]
        is_shared = role in SHARED_ROLES or (role in _IN_TWO_PARTS and others in ([position - 1], [position + 1]))
        losers = [] if is_shared and preview.rows else others
        return [role if at == position else "" if at in losers else one for at, one in enumerate(preview.roles)]

    def _read(self) -> None:
        self.reading, self.error, self.is_loaded = None, None, False
        try:
            self.reading = read_bytes(self.data, self.name, self.options)
        except InputError as error:
            self.error = error.with_traceback(None)  # its frames hold the whole table
            if isinstance(error, QuestionError):
                self.asked.append(AskedQuestion(error))
        result = self.reading or self.error
        if isinstance(result, Reading | TableError) and result.preview:
            self.preview = result.preview
        elif isinstance(result, Reading | QuestionError) and result.headers:
            role_of = {header: role for role, header in result.columns.items()}
            self.preview = Preview(result.headers, (), tuple(role_of.get(one, "ignore") for one in result.headers))
        elif isinstance(result, Reading | QuestionError):
            self.preview = None
        self.order = self._order(self.preview) if self.preview else []

    def _order(self, preview: Preview) -> list[int]:
        """In a wide table, the columns that were last asked about come first, and those left out last."""
        positions = [position for position, role in enumerate(preview.roles) if role]
        question = self.asked[-1].question if self.asked else None
        text = str(question) if question and question.answers else ""
        if len(positions) > COLUMNS_IN_VIEW:
            positions.sort(key=lambda at: (f"'{preview.headers[at]}'" not in text, preview.roles[at] == "ignore"))
        return positions
