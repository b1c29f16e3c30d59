"""Real-time task sets: each task repeats with its period, and its deadline counts from each release."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from minproc.formats.draft import Draft, Entry
from minproc.formats.question import QuestionError
from minproc.formats.syntax.numbers import Exact
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.headers import LOOSE
from minproc.formats.tables.records import Record
from minproc.formats.tables.table import Column, TaskTable
from minproc.formats.times.amounts import Amount
from minproc.formats.times.values import EMPTY, Kind, length_cell
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

_COSTS = ("c", "ci", "e", "ei", "wcet", "executiontime", "computationtime", "exectime")
_PERIODS = ("t", "ti", "p", "pi")  # T comes first, since beside it P is a priority
_MAY_BE_PERIOD = re.compile(r"\b(period|inter ?arrival)\b|^(repeat |repetition )?(interval|every)\b")
_HERTZ = re.compile(r"(?<![a-z])hz\b", re.IGNORECASE)
_OFFSETS = ("offset", "phase", "o", "oi", "φ", "phi", "acttime", "activationtime")


def detect(table: TaskTable) -> None:
    """Takes a period that is long enough for its task, unlike a school period or a quarter, and then the offsets."""
    if "likely" in table:
        return
    _detect_symbols(table)
    table.take_by_header("duration")
    if (duration := table.first("duration")) and table.is_open("period"):
        table.take("period", *[column for column in table.free if _holds_periods(column, duration)][:1])
    if "period" in table and table.is_open("release"):
        free = [column for column in table.free if column.name != "R"]  # the response time
        headed = [column for column in free if column.header.role == "release"]
        offsets = [column for column in free if column.symbol in _OFFSETS and column.holds_amounts]
        table.take("release", *(headed or offsets)[:1])
        table.take("ignore", *(column for column in table.free if column.name == "R"))


def _detect_symbols(table: TaskTable) -> None:
    """Beside C or another duration, the letter T or P is the period, though alone it is the duration."""
    amounts = [column for column in table.free if column.holds_amounts]
    letters = [column for symbol in _PERIODS for column in amounts if column.symbol == symbol]
    named = table["period"] or [column for column in table.free if column.header.role == "period"]
    if not (periods := named or letters):
        return
    cost = _cost(table["duration"] or [one for one in amounts if one not in letters], periods[0], amounts)
    if cost is None:
        return
    if not named and table.is_open("period") and _is_period_letter(letters[0], cost):
        table.take("period", letters[0])
    if ("period" in table or not letters) and table.is_open("duration"):
        table.take("duration", cost)


def _cost(columns: Sequence[Column], period: Column, amounts: Sequence[Column]) -> Column | None:
    """Which of `columns` is the time that a job takes, in the words of real-time systems."""
    costs = sorted((one for one in columns if one.symbol in _COSTS), key=lambda one: -len(one.symbol))
    durations = [column for column in columns if column.header.role == "duration"]
    if period.name.startswith("T"):
        costs += durations
    if not durations:
        costs += [column for column in columns if _is_cost_in_time(column, period, amounts)]
    rivals = [one for one in durations if one.header.rank < LOOSE and one.symbol not in _COSTS and one not in costs[:1]]
    return costs[0] if costs and not rivals else None


def _is_cost_in_time(column: Column, period: Column, amounts: Sequence[Column]) -> bool:
    """A cost is money, unless it fits a named period, or the deadlines fit T."""
    if column.symbol != "cost":
        return False
    if period.symbol not in _PERIODS:
        return column.share_within(period) == 1
    deadlines = [one for one in amounts if one.header.role == "deadline"]
    return period.name.startswith("T") and any(one.share_within(period) == 1 for one in deadlines)


def _is_period_letter(letter: Column, cost: Column) -> bool:
    """Small letters are also those of a processing time beside a cost, so then every row must fit."""
    if letter.header.unit and not cost.header.unit:
        return False
    is_usual = cost.symbol in _COSTS and cost.name[0].isupper() and letter.symbol[0] == "t"
    return cost.share_within(letter) == 1 or (is_usual and cost.share_within(letter) > 0.5)


def _holds_periods(column: Column, duration: Column) -> bool:
    if not column.holds(Kind.NUMBER, Kind.LENGTH):
        return False
    is_named = column.header.role == "period" or _MAY_BE_PERIOD.search(column.header.words)
    is_cycle = column.symbol in ("cycle", "cycletime") and duration.symbol in _COSTS
    return bool(_HERTZ.search(column.header.text) or ((is_named or is_cycle) and duration.share_within(column) > 0.5))


def apply(records: list[Record], table: TaskTable) -> list[Record]:
    """Asks which jobs are meant, and turns rates into periods. A period or a deadline of 0 means none."""
    if not (period := table.first("period")):
        return records
    if not table.options.periods:
        choices = (("first", "the first job of each task"), ("cycle", "every job of one cycle"))
        no_period = table.answer(f"none: {quoted(period.name)} is no period", period=[])
        cause = f"{quoted(period.name)} holds periods, so the tasks repeat. Which of their jobs are to be scheduled?"
        raise QuestionError(cause, "periods", choices, answers=[no_period])
    settled = []
    for record in records:
        cell, deadline = record["period"], record["deadline"]
        if cell.kind is Kind.EMPTY or cell.size == 0:
            cell = EMPTY
        elif _HERTZ.search(period.header.text) and cell.size and 0 < cell.size < 10**6:
            cell = length_cell(Amount(Fraction(round(10**6 / cell.size), 1000), "ms"))
            table.draft.note("Rates in hertz were read as periods, rounded to the microsecond.")
        settled.append(record.with_cells(period=cell, deadline=EMPTY if deadline.size == 0 else deadline))
    return settled


def jobs(entries: Sequence[Entry], periods: Sequence[Exact | None], table: TaskTable) -> list[Entry]:
    """The first job of each task, or all jobs until the periods meet again. A task without a period runs once."""
    draft, tasks = table.draft, []
    for entry, period in zip(entries, periods, strict=True):
        if period and period < 0:
            draft.fault(entry.place, f"Task {quoted(entry.name)} has a negative period.")
        tasks.append((entry, max(period or 0, 0)))
    draft.note("A periodic task's deadline counts from each release, and is its period if none is given.")
    if table.options.periods == "cycle" and any(period for _, period in tasks):
        counts = _jobs_in_a_cycle(tasks, draft)
    else:
        counts = {entry.name: 1 for entry in entries}
        draft.note("Only the first job of each task was read, so later jobs may need more processors.")
    found = []
    for entry, period in tasks:
        count = counts[entry.name]
        if any(counts.get(name, count) != count for name in entry.predecessors):
            draft.fault(entry.place, f"Task {quoted(entry.name)} and a predecessor have different periods.")
            entry = entry._replace(predecessors=())
        found += [_job(entry, period, number, f"#{number + 1}" if count > 1 else "") for number in range(count)]
    return found


def _job(task: Entry, period: Exact, number: int, mark: str) -> Entry:
    release = (task.release or 0) + number * period
    due = release + (task.deadline or period) if period else task.deadline
    before = tuple(name + mark for name in task.predecessors)
    name, label = (text and text + mark for text in (task.name, task.label))
    return Entry(task.place, name, task.duration, release, due, before, label)


def _jobs_in_a_cycle(tasks: Sequence[tuple[Entry, Exact]], draft: Draft) -> dict[str, int]:
    cycle = _cycle([Fraction(period) for _, period in tasks if period])
    counts = {entry.name: int(cycle / period) if period else 1 for entry, period in tasks}
    if (count := sum(counts.values())) > MAX_TASKS:
        raise InputError(f"One cycle has {count:,} jobs, more than the limit of {MAX_TASKS:,}.")
    draft.note(f"One cycle of {float(cycle):.15g} has {count:,} jobs. A job runs without a break, once started.")
    if any(entry.release or (entry.deadline or 0) > (period or cycle) for entry, period in tasks):
        draft.note("Some jobs reach into the next cycle, whose own jobs are not counted.")
    return counts


def _cycle(periods: Sequence[Fraction]) -> Fraction:
    cycle, shortest = periods[0], min(periods)
    for period in periods:
        cycle = Fraction(math.lcm(cycle.numerator, period.numerator), math.gcd(cycle.denominator, period.denominator))
        if cycle > shortest * MAX_TASKS**2:
            raise InputError(f"One cycle has far more jobs than the limit of {MAX_TASKS:,}.")
    return cycle
