"""The evidence for a prune or a decision, drawn from its record."""

from functools import singledispatch

from minproc.algorithms.heuristics.records import Decision, Reason
from minproc.algorithms.partial import Placement
from minproc.algorithms.search.records import (
    MissedStart,
    NeitherOrder,
    OutOfOrder,
    Overload,
    Prune,
    SameMiss,
    WaitOverBudget,
)
from minproc.algorithms.search.rules import SKIP_CHILD
from minproc.explain.terms import Terms
from minproc.figures.kinds import unscoped
from minproc.figures.marks import Mark, Scene, lane, placement_mark
from minproc.figures.style import short

_NAME_LETTERS = 14
_MAX_FREE_STRETCHES = 40  # more rows than this are too thin to show a pattern


def short_name(task: int, terms: Terms) -> str:
    return short(unscoped(terms.task(task)), _NAME_LETTERS)


def time_line(time: int, label: str, terms: Terms) -> Mark:
    return Mark("line", 0, time, time, label=f"{label} {terms.at(time)}")


def trial(task: int, row: int, start: int, terms: Terms) -> Mark:
    return Mark("trial", row, start, start + terms.instance.durations[task], task)


def must_start_by(task: int, latest: int, terms: Terms) -> Mark:
    return time_line(latest, f"{short_name(task, terms)} must start by", terms)


def too_late(task: int, latest: int, free: int, free_label: str, terms: Terms) -> Scene:
    """The task as late as it may run, and by how much it misses that start if no processor is `free` sooner."""
    marks = [
        trial(task, lane(0), latest, terms),
        Mark("late", lane(1), latest, free),
        must_start_by(task, latest, terms),
        time_line(free, free_label, terms),
    ]
    return Scene(marks, [f"{short_name(task, terms)}, at latest", f"Too late by {terms.span(free - latest)}"])


@singledispatch
def evidence(prune: Prune, placement: Placement | None, terms: Terms) -> Scene:
    """Marks to lay over the partial schedule. For a skipped child they include the child itself."""
    if placement is None or prune.rule not in SKIP_CHILD:
        return Scene([], [])
    return Scene([placement_mark(terms.instance, placement, "trial")], [])


@evidence.register
def _wait_over_budget(prune: WaitOverBudget, placement: Placement, terms: Terms) -> Scene:
    task, processor, start, now = placement
    marks = [
        trial(task, processor, start, terms),
        Mark("wait", processor, now, start),
        Mark("wait", lane(0), now, start),
        Mark("free", lane(1), now, now + max(0, prune.budget)),
        time_line(start, f"{short_name(task, terms)} could start at", terms),
    ]
    return Scene(marks, [f"Wait: {terms.span(prune.wait)}", f"Idle time left: {terms.span(prune.budget)}"])


@evidence.register
def _missed_start(prune: MissedStart, placement: Placement, terms: Terms) -> Scene:
    return too_late(prune.delayed, prune.latest, prune.first_free, "first free at", terms)


@evidence.register
def _same_miss(prune: SameMiss, placement: Placement, terms: Terms) -> Scene:
    marks, lanes = too_late(prune.delayed, prune.latest, prune.delayed_start, "first free at", terms)
    marks.append(placement_mark(terms.instance, placement, "trial"))
    marks.append(trial(prune.sibling, lane(2), prune.sibling_end - terms.instance.durations[prune.sibling], terms))
    return Scene(marks, [*lanes, f"{short_name(prune.sibling, terms)} failed"])


@evidence.register
def _neither_order(prune: NeitherOrder, placement: Placement | None, terms: Terms) -> Scene:
    marks, lanes = [], []
    for row, (one, other) in ((0, (prune.first, prune.second)), (2, (prune.second, prune.first))):
        start = prune.start_after(one)
        marks += [
            trial(one.task, lane(row), one.start, terms),
            trial(other.task, lane(row + 1), start, terms),
            must_start_by(other.task, other.latest, terms),
        ]
        verdict = "In time elsewhere"  # only under the lemma as printed
        if start > other.latest:
            marks.append(Mark("late", lane(row + 1), other.latest, start))
            verdict = f"Too late by {terms.span(start - other.latest)}"
        lanes += [f"{short_name(one.task, terms)} first", verdict]
    return Scene(marks, lanes)


@evidence.register
def _overload(prune: Overload, placement: Placement | None, terms: Terms) -> Scene:
    span, instance = terms.span, terms.instance
    dotted = len(prune.free_at) <= _MAX_FREE_STRETCHES
    label = f"needed {span(prune.work)} > free {span(prune.free)}" + (" (dotted)" if prune.free and dotted else "")
    marks = [Mark("band", 0, prune.start, prune.end, label=label)]
    if dotted:
        free_rows = ((row, time) for row, time in enumerate(prune.free_at) if time < prune.end)
        marks += [Mark("free", row, max(time, prune.start), prune.end) for row, time in free_rows]
    lanes = []
    for row, (task, earliest, work) in enumerate(prune.shares):
        window_end = instance.latest[task] + instance.durations[task]
        marks.append(Mark("window", lane(row), earliest, window_end, task))
        marks.append(Mark("forced", lane(row), *forced_stretch(earliest, prune.start, work), task))
        lanes.append(f"{short_name(task, terms)} needs {span(work)}")
    if others := prune.tasks - len(prune.shares):
        rest = prune.work - sum(share.work for share in prune.shares)
        lanes.append(f"{others:,} more need{'s' if others == 1 else ''} {span(rest)}")
    return Scene(marks, lanes)


@evidence.register
def _out_of_order(prune: OutOfOrder, placement: Placement, terms: Terms) -> Scene:
    marks = [
        placement_mark(terms.instance, placement, "trial"),
        time_line(placement.start, f"{short_name(placement.task, terms)} would start at", terms),
        time_line(prune.previous_start, f"{short_name(prune.previous, terms)} starts at", terms),
    ]
    return Scene(marks, [])


def decision_evidence(decision: Decision, terms: Terms) -> list[Mark]:
    """The times that a heuristic's sentence weighs against each other, where no bar shows them."""
    urgent, rival, reason = decision.urgent, decision.rival, decision.reason
    due = must_start_by(urgent.task, urgent.latest, terms)
    ready = time_line(urgent.earliest, f"{short_name(urgent.task, terms)} ready at", terms)
    if reason is Reason.NO_IDLE_LEFT:
        return [time_line(decision.now, "first free at", terms), ready]
    if decision.placement is None:
        return [due, time_line(decision.now, "first free at", terms)]
    if reason is Reason.WAIT and rival:
        end = decision.now + terms.instance.durations[rival.task]
        return [due, time_line(end, f"{short_name(rival.task, terms)} would end at", terms)]
    if reason is Reason.WAIT_TOO_LONG and rival:
        return [due, must_start_by(rival.task, rival.latest, terms)]
    if reason in (Reason.FITS_BEFORE, Reason.FILL):
        return [ready, due]
    return []


def forced_stretch(earliest: int, interval_start: int, work: int) -> tuple[int, int]:
    """Where to draw forced work: it has a length but no fixed place, so as early as it can lie."""
    start = max(earliest, interval_start)
    return start, start + work
