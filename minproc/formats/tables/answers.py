"""A question offers only answers under which the table can be read. Each is tried before it is offered."""

from collections.abc import Callable, Sequence

from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import Answer, MissedDeadlineError, QuestionError, TableError
from minproc.formats.tables.cells import Row
from minproc.model import Fault, InputError

_Failed = Sequence[tuple[Answer, InputError]]
_MAX_TRIALS = 60
_MAX_CELLS_TRIED = 150_000  # in all trials together, so that a large table is asked about as promptly as it is read
_CHARS_PER_CELL = 20


class RemedyError(TableError):
    """Faults that the answers to `question` may settle. If none does, they are only faults."""

    def __init__(self, error: TableError, question: QuestionError) -> None:
        super().__init__(error.faults)
        self.error, self.question = error, question


class _Trials:
    def __init__(self, read: Callable[[ReadOptions], Reading], count: int) -> None:
        self._read, self._left = read, count

    def failure(self, options: ReadOptions, answer: Answer) -> InputError | None:
        """Why `answer` leads to no instance, whatever is answered later; None if it does, or if that is not known."""
        if self._left <= 0:
            return None
        self._left -= 1
        options = options.answered(**answer.options)
        try:
            self._read(options)
        except RemedyError as error:
            return error.error if all(self.failure(options, one) for one in error.question.answers) else None
        except QuestionError as question:
            failures = []
            for later in question.answers:
                if not (failure := self.failure(options, later)):
                    return None
                failures.append(failure)
            return _mildest(failures) if failures else None
        except InputError as error:
            return error
        return None


def read_or_ask(read: Callable[[ReadOptions], Reading], options: ReadOptions, rows: Sequence[Row]) -> Reading:
    """`read(options)`, for a table of these `rows`. If no answer to its question works, the faults are told instead."""
    size = sum(max(len(row.cells), sum(map(len, row.cells)) // _CHARS_PER_CELL) for row in rows)
    trials = _Trials(read, min(_MAX_TRIALS, _MAX_CELLS_TRIED // max(1, size)))
    to_raise: TableError
    try:
        return read(options)
    except RemedyError as error:
        working = [answer for answer in error.question.answers if not trials.failure(options, answer)]
        to_raise = error.error
        if working:
            to_raise = _asking(error.question, error.faults, next(iter(working[0].options)), working)
        to_raise.preview = error.preview
    except QuestionError as question:
        to_raise = _narrowed(question, [(answer, trials.failure(options, answer)) for answer in question.answers])
        to_raise.preview = question.preview
    raise to_raise


def _narrowed(question: QuestionError, tried: Sequence[tuple[Answer, InputError | None]]) -> TableError:
    """A reading whose tasks miss a deadline stays on offer, since that may be the true answer."""
    failed = [(answer, failure) for answer, failure in tried if failure]
    working = [answer for answer, failure in tried if not failure]
    offered = [
        answer._replace(label=f"{answer.label}; then a deadline cannot be met") if failure else answer
        for answer, failure in tried
        if not failure or isinstance(failure, MissedDeadlineError)
    ]
    if not failed or (not offered and question.option == "unit"):  # any word may be a unit
        return question
    if not offered and not question.is_open_ended:
        return TableError(_mildest([failure for _, failure in failed]).faults)
    told = _worth_telling(question, working, failed)
    reasons = [Fault(f"If {answer.label}: {failure.faults[0]}") for answer, failure in told]
    return _asking(question, [*question.faults, *reasons], question.option, offered)


def _worth_telling(question: QuestionError, working: Sequence[Answer], failed: _Failed) -> _Failed:
    """The failures that the user would wonder about."""
    if question.option in ("times", "periods"):
        return [(answer, failure) for answer, failure in failed if question.option in answer.options]
    if question.is_open_ended:
        return [(answer, failure) for answer, failure in failed if isinstance(failure, MissedDeadlineError)][:1]
    return failed[:1] if all("ignore" in answer.options.get("columns", ()) for answer in working) else []


def _mildest(failures: Sequence[InputError]) -> InputError:
    return min(reversed(failures), key=lambda error: (not isinstance(error, MissedDeadlineError), len(error.faults)))


def _asking(like: QuestionError, faults: Sequence[Fault], option: str, answers: Sequence[Answer]) -> QuestionError:
    values = [(answer.options[option], answer.label) for answer in answers if option in answer.options]
    choices = like.choices if option == "columns" else values
    question = QuestionError(faults, option, choices, like.headers, like.columns)
    question.answers = tuple(answers)
    return question
