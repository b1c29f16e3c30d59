"""Options and chores that several commands share."""

import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

from minproc.algorithms.search import NODE_LIMIT
from minproc.explain.calendar import no_calendar_sentence
from minproc.explain.terms import Terms, Words
from minproc.formats import ANSWERS, READ_FORMATS, ROLES, QuestionError, ReadOptions, read_path
from minproc.instances.generators import Recipe
from minproc.model import Fault, InputError, Schedule
from minproc.model.limits import MAX_TASKS
from minproc.runtime.control import Control, Progress

BAD_INPUT = 2
INTERRUPTED = 130  # as a shell reports a program that Ctrl-C has ended
Decorator = Callable[[Any], Any]
PROCESSORS = click.IntRange(1, MAX_TASKS)
SECONDS = click.FloatRange(0, min_open=True)


def _together(*decorators: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _one_of(option: str, about: str) -> Decorator:
    return click.option(f"--{option}", type=click.Choice(ANSWERS[option]), help=about)


def _yes_or_no(option: str, about: str) -> Decorator:
    return click.option(f"--{option}/--no-{option}", default=None, show_default=False, help=about)


reading_options = _together(
    click.option("--format", type=click.Choice(list(READ_FORMATS)), help="Read the file as this format."),
    click.option("--encoding", help="The file's encoding, such as cp1252."),
    click.option("--column", multiple=True, metavar="OURS=THEIRS", help=f"Give a column a role: {', '.join(ROLES)}."),
    click.option("--unit", help="The unit of times that the file gives none for: ms, s, min, h, d or any word."),
    click.option("--day-first/--month-first", default=None, show_default=False, help="How to read 01/02/2026."),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--sheet", help="A workbook's sheet, by name or number."),
    click.option("--start", help="The clock time at which work can begin."),
    _one_of("times", "What a table's start and end are: fixed times, a window, or only the present plan."),
    _one_of("periods", "Of periodic tasks, the first jobs or every job of one cycle."),
    _one_of("estimate", "Which of three estimates is the duration; mean is PERT's."),
    _one_of("links", "Make lags and links such as 3SS plain arcs, or drop them."),
    _yes_or_no("arrows", "Whether 1-2 is an activity from event 1 to event 2."),
    _yes_or_no("inclusive", "Whether an end date includes its day."),
    _yes_or_no("skip-blank", "Leave out rows without a duration."),
    click.option("--day-hours", type=click.FloatRange(0, 24, min_open=True), help="The hours in a day, if not 24."),
    click.option("--week-days", type=click.FloatRange(0, 7, min_open=True), help="The days in a week."),
    click.option("--skip-rows", type=click.IntRange(0), metavar="N", help="Leave out the first N rows of a table."),
    _yes_or_no("all-day", "Whether a calendar's events that last all day are tasks."),
)
problem_options = _together(
    click.option("--deadline", metavar="T", help="The time by which everything must end."),
    click.option("--windows", is_flag=True, help="Drop the arcs and keep the time windows that they imply."),
)
word_options = _together(
    click.option("--call", metavar="PLURAL", default="processors", help='What processors are, such as "nurses".'),
    click.option("--call-one", metavar="SINGULAR", default="", help="The singular, if it is guessed wrongly."),
)
recipe_options = _together(
    click.option("--size", "--tasks", "size", default=Recipe.size, help="The number of tasks."),
    click.option("--seed", default=Recipe.seed),
    click.option("--min-duration", default=Recipe.min_duration),
    click.option("--max-duration", default=Recipe.max_duration),
    click.option("--density", default=Recipe.density, help="Graphs: from 0, loose, to 1, tightly ordered."),
)
restart_option = click.option("--restart", is_flag=True, help="A heuristic that needs another processor begins again.")
node_limit_option = click.option(
    "--node-limit", type=click.IntRange(1), default=NODE_LIMIT, help="Placed nodes for each BB/IIT search."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def read_options(given: dict[str, Any]) -> ReadOptions:
    options = ReadOptions(**{field.name: given[field.name] for field in fields(ReadOptions) if field.name in given})
    for assignment in given["column"]:
        ours, equals, theirs = assignment.partition("=")
        if not equals:
            raise InputError(f"--column takes OURS=THEIRS, such as task=Job, not '{assignment}'.")
        options = options.answered(columns={ours.strip().lower(): theirs.strip()})
    return options


@contextmanager
def about(file: str) -> Iterator[None]:
    """Name `file` in any error about the input."""
    try:
        yield
    except InputError as error:
        faults = [fault._replace(place=f"{file}, {fault.place}" if fault.place else file) for fault in error.faults]
        if isinstance(error, QuestionError):
            faults.append(Fault(_how_to_answer(error)))
        raise InputError(faults) from None


def _how_to_answer(question: QuestionError) -> str:
    lines = [f"Answer with {question.flag}"]
    if question.option == "columns" and question.answers:
        lines = ["Answer with one of these, or give each column its role with --column ROLE=HEADER"]
    width = min(40, max((len(answer.flags) for answer in question.answers), default=0))
    return "\n".join([*lines, *(f"  {answer.flags:{width}}  {answer.label}" for answer in question.answers)])


def load(file: str, given: dict[str, Any], repeat_caveats: bool = False) -> tuple[Terms, tuple[str, ...]]:
    """The instance in `file` as the options shape and word it, and the caveats to print beside the answer.

    What was left out or assumed goes to standard error. A terminal is spared seeing the caveats twice.
    """
    options = read_options(given)
    with about(file):
        reading = read_path(Path(file), options)
        instance = reading.instance if given["deadline"] is None else reading.instance.with_deadline(given["deadline"])
    for text in reading.notes:
        if repeat_caveats or text not in reading.caveats or not sys.stderr.isatty():
            note(f"{file}: {text}")
    if given["windows"]:
        instance = instance.windows_version()
    return Terms(instance, Words(given["call"], given["call_one"])), reading.caveats


def with_calendar(caveats: Iterable[str], schedule: Schedule) -> list[str]:
    """The reader's `caveats`, and the one about nights and weekends if `schedule` needs it."""
    return [*caveats, *filter(None, [no_calendar_sentence(schedule)])]


def with_times(tasks: Iterable[int], schedule: Schedule, terms: Terms) -> str:
    moment = terms.instance.scale.moment
    spans = ((terms.instance.labels[task], schedule.starts[task], schedule.ends[task]) for task in tasks)
    return ", ".join(f"{name} ({moment(start)} to {moment(end)})" for name, start, end in spans)


def schedule_lines(schedule: Schedule, processors: int, terms: Terms) -> Iterator[str]:
    """A line for each of the first `processors`, and one for the tasks that take no time."""
    for processor, tasks in schedule.tasks_by_processor().items():
        if processor is None:
            yield f"  No time: {with_times(tasks, schedule, terms)}"
        elif processor < processors:
            yield f"  {terms.processor(processor)}: {with_times(tasks, schedule, terms)}"


def note(text: str) -> None:
    click.echo(f"Note: {text}", err=True)


def complain(error: InputError) -> None:
    click.echo(f"Error: {error}", err=True)


@cache
def say_compiling() -> None:
    """Once a run."""
    tqdm.write("Compiling the inner loops, which takes some seconds. No time limit counts them.", file=sys.stderr)


def check_output(output: Path | None, inputs: Iterable[str | Path]) -> None:
    """Refuse, before any long work, an output that cannot be written or that would replace an input."""
    if output is None:
        return
    if output.is_dir() or not output.parent.is_dir():
        cause = "it is a folder" if output.is_dir() else f"there is no folder {output.parent}"
        raise InputError(f"{output} cannot be written: {cause}.")
    if output.exists() and any(Path(file).exists() and output.samefile(file) for file in inputs):
        raise InputError(f"{output} is also an input, and would be overwritten. Name another file to write.")


def save(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


@contextmanager
def stoppable(on_stop: Callable[[], None] = lambda: None) -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C asks the work to stop and keep what it has; a second ends the program."""
    asked = threading.Event()

    def ask(*_: object) -> None:
        asked.set()
        on_stop()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, ask)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[Progress], None]]:
    """A bar on a terminal's standard error, for work that takes over a second."""
    look = "{l_bar}{bar}| {elapsed}{postfix}"
    with tqdm(desc=label, total=1.0, delay=1, leave=False, disable=None, bar_format=look) as bar:

        def show(progress: Progress) -> None:
            known = "" if progress.upper is None else f", between {progress.lower} and {progress.upper}"
            bar.set_postfix_str(progress.stage + known, refresh=False)
            bar.update((progress.fraction or 0) - bar.n)

        yield show


@contextmanager
def terminal_control(label: str) -> Iterator[Control]:
    """For work that Ctrl-C stops, and whose progress is a bar."""
    with stoppable() as stopped, progress_bar(label) as progress:
        yield Control(stop=stopped, progress=progress)
