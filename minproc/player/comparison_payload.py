"""A comparison for the player: for each algorithm, its bars with the steps at which they show."""

import html
from bisect import bisect_left
from typing import Any

from minproc.algorithms.bounds.interval import Bound
from minproc.algorithms.heuristics import LIST_RULES, NONDELAY_RULES, keeps_idle_budget
from minproc.algorithms.heuristics.records import Decision, Reason, Run
from minproc.algorithms.nondelay import NAME as BEST_NONDELAY
from minproc.algorithms.nondelay.waits import Wait, explained_waits
from minproc.algorithms.replay import Replay
from minproc.algorithms.result import Result
from minproc.explain.checks import processor_name
from minproc.explain.decisions import awaited, explain_decision, first_difference, holder_sentence
from minproc.explain.own_rules import WORDINGS, algorithm_name, algorithm_style, priority_value
from minproc.explain.pseudocode import Trail, decision_trail, heuristic_code
from minproc.explain.terms import ALGORITHM_NAMES, Terms
from minproc.explain.verdicts import provenance_sentence, result_sentence
from minproc.explain.waiting import purpose_sentence
from minproc.figures.busy import AREAS, counts_over_time, crowded_trace
from minproc.figures.evidence import decision_evidence
from minproc.figures.frame import Frame
from minproc.figures.marks import MARK_STYLES, Mark, instant_mark, placement_mark, schedule_marks, stretch_marks
from minproc.figures.nondelay_evidence import wait_evidence
from minproc.figures.positions import Remaining
from minproc.figures.progress_graph import graph_mark
from minproc.figures.style import plain, short
from minproc.model import Schedule
from minproc.model.usage import idle_stretches
from minproc.player.payload import Payload, glossary_of, graph_changes, has_graph, pack
from minproc.player.sheet import Sheet
from minproc.studies.comparison import BESTS, Comparison
from minproc.studies.marking import YOURS, Marked

_MAX_WINDOWS = 6
_MAX_PREDECESSORS_LIT = 200
_MAX_DECISIONS = 4_000  # with more, attempts that were given up are shown by their last decision alone


def comparison_payload(comparison: Comparison, terms: Terms, yours: Marked | None = None) -> Payload:
    """Step k shows every heuristic's k-th decision; one more step shows the finished schedules.

    Where there is no heuristic, the steps go through the waits of the best schedule. `yours` is shown first.
    """
    instance = comparison.instance
    runs = {name: _shortened(run) for name, run in comparison.runs.items()}
    waits = explained_waits(comparison.schedules["best"]) if "best" in comparison.entries and not runs else []
    last = max((len(run.decisions) for run in runs.values()), default=len(waits))
    schedules = [*comparison.schedules.values(), *([yours.schedule] if yours and yours.schedule else [])]
    frame = Frame(terms, max(each.processors for each in schedules), max(each.makespan for each in schedules))
    sheet, sides = Sheet(terms), []
    if yours and yours.schedule:
        sides.append(_yours(yours.schedule, yours.processors, last, sheet))
    for name, entry in comparison.entries.items():
        if isinstance(entry, Result):
            side = _solved(entry, waits if name == "best" else [], last, sheet)
        else:
            side = _decided(runs[name], runs[name] is not entry, last, sheet, frame.is_large)
        restart = " with restart" if name in runs and runs[name].restart else ""
        sides.append(side | _heading(name, restart))
    content = {
        "kind": "comparison",
        "sides": sides,
        "firstDifference": first_difference(list(runs.values())),
        "about": [_about(task, sheet) for task in range(len(instance))],
        "glossary": glossary_of((side["detail"] for side in sides), terms),
        "busy": _busy(comparison.bound, frame) if frame.is_large else None,
    }
    return pack("The schedules side by side", sheet, frame, last + 1, content)


def _heading(algorithm: str, restart: str) -> dict[str, str]:
    name = algorithm_name(algorithm) + restart
    method = "best schedule found" if algorithm in BESTS else name
    if algorithm in NONDELAY_RULES or algorithm == BEST_NONDELAY:
        return {"name": name, "title": "Never wait", "detail": f"nondelay, {method}"}
    if algorithm in LIST_RULES or algorithm in ALGORITHM_NAMES:
        return {"name": name, "title": "May wait", "detail": f"inserted idle time, {method}"}
    return {"name": name, "title": name, "detail": algorithm_style(algorithm)}


def _busy(bound: Bound, frame: Frame) -> dict[str, Any]:
    """As `Busy` in assets/payload.js."""
    crowded = crowded_trace(bound, frame)
    return {
        "axis": frame.busy_axis(),
        "areas": [{"traces": [MARK_STYLES[kind]["name"] for kind in kinds], "style": style} for kinds, style in AREAS],
        "crowded": crowded | {"showlegend": False},
        "key": {"symbol": "line", "colour": crowded["line"]["color"], "text": html.unescape(crowded["name"])},
    }


def _shortened(run: Run) -> Run:
    if len(run.decisions) <= _MAX_DECISIONS:
        return run
    given_up = max((index for index, decision in enumerate(run.decisions) if decision.restarts), default=0)
    kept = (decision for index, decision in enumerate(run.decisions) if index >= given_up or decision.restarts)
    return Run(run.algorithm, run.restart, run.schedule, tuple(kept))


def _done(schedule: Schedule, terms: Terms, large: bool) -> str:
    done = f"Done with {terms.count(schedule.processors)}."
    if not large:
        return done
    times, counts = counts_over_time(mark for mark in schedule_marks(schedule) if mark.kind == "task")
    peak = max(counts)
    busy = f"All {peak:,}" if peak == schedule.processors else f"At most {peak:,}"
    return f"{done} {busy} are busy at once, for the first time at {terms.at(times[counts.index(peak)])}."


def _finished(schedule: Schedule, sentence: str, sheet: Sheet) -> dict[str, Any]:
    """The step that shows a whole schedule, as `Decision` in assets/payload.js."""
    return {
        "sentence": sentence,
        "count": sheet.terms.count(schedule.processors),
        "rows": schedule.processors,
        "row": None,
        "task": None,
        "chips": [],
        "scene": sheet.scene([]),
        "windows": sheet.windows([], 0),
        "trail": Trail(),
        "rings": [],
    }


def _solved(result: Result, waits: list[Wait], last: int, sheet: Sheet) -> dict[str, Any]:
    summary = f"{result_sentence(result, sheet.terms)} {provenance_sentence(result)}"
    if waits:
        summary += " Step back to see the reason for each wait."
    return _whole(result.schedule, summary, waits, last, sheet)


def _yours(schedule: Schedule, names: tuple[str, ...], last: int, sheet: Sheet) -> dict[str, Any]:
    side = _whole(schedule, _done(schedule, sheet.terms, large=False), [], last, sheet)
    labels = [plain(short(processor_name(name, sheet.terms), 24)) for name in names]
    return side | {"name": YOURS, "title": "Your own plan", "detail": "", "rowLabels": labels}


def _whole(schedule: Schedule, summary: str, waits: list[Wait], last: int, sheet: Sheet) -> dict[str, Any]:
    tasks = range(len(schedule.instance)) if has_graph(schedule.instance) else ()
    return {
        "marks": [(mark, 0, last) for mark in sheet.marks.numbers(schedule_marks(schedule))],
        "graph": [(graph_mark("placed", task), 0, last) for task in tasks],
        "steps": [*(_wait_step(schedule, wait, sheet) for wait in waits), _finished(schedule, summary, sheet)],
        "stepwise": False,
        "code": [],
    }


def _wait_step(schedule: Schedule, wait: Wait, sheet: Sheet) -> dict[str, Any]:
    terms, purpose = sheet.terms, wait.purpose
    earliest, latest = terms.instance.earliest, terms.instance.latest
    windows = [Remaining(task, earliest[task], latest[task]) for task in (purpose.task, purpose.delayed)]
    return _finished(schedule, purpose_sentence(wait, terms), sheet) | {
        "row": wait.processor,
        "scene": sheet.scene(wait_evidence(schedule, wait, terms)),
        "windows": sheet.windows(windows, len(windows)),
    }


def _decided(run: Run, shortened: bool, last: int, sheet: Sheet, large: bool) -> dict[str, Any]:
    terms, instance = sheet.terms, sheet.terms.instance
    marks: list[tuple[int, int, int]] = []
    graph: list[tuple[int, int, int]] = []
    steps = []
    for first, end in _attempts(run):
        replay = Replay(instance, run.decisions[first].processors if first < end else 1)
        until = last if end == len(run.decisions) else end - 1
        shown = [(instant_mark(*instant), first) for instant in replay.change().instants]
        states = [(mark, first) for mark in graph_changes(replay)]
        for index in range(first, end):
            decision = run.decisions[index]
            steps.append(_step(run, index, None if shortened and decision.restarts else replay, sheet))
            if decision.placement:
                replay.advance(decision.placement)
                shown.append((placement_mark(instance, decision.placement), index))
                shown += [(instant_mark(*instant), index) for instant in replay.change().instants]
                states += [(mark, index) for mark in graph_changes(replay)]
                continue
            # A processor is added at a decision, not at a time: it is free from time 0.
            row, task = decision.processors, decision.urgent.task
            flag = Mark("opened", row, 0, 0, task, f"Added for {instance.labels[task]}, and free from the start")
            marks.append((sheet.marks.number(flag), index, index if large else last))  # dozens would be a blot
            if not decision.restarts:
                replay.open_processor()
        if until == last:
            shown += _idle(run, shown)
        marks += [(sheet.marks.number(mark), index, until) for mark, index in shown]
        graph += [(mark, index, until) for mark, index in states]
    return {
        "marks": marks,
        "graph": graph if has_graph(instance) else [],
        "steps": [*steps, _finished(run.schedule, _done(run.schedule, terms, large), sheet)],
        "stepwise": True,
        "code": heuristic_code(run.algorithm, run.restart, terms),
    }


def _attempts(run: Run) -> list[tuple[int, int]]:
    """Where each attempt's decisions begin and end."""
    ends = [index + 1 for index, decision in enumerate(run.decisions) if decision.restarts]
    return list(zip([0, *ends], [*ends, len(run.decisions)], strict=True))


def _idle(run: Run, shown: list[tuple[Mark, int]]) -> list[tuple[Mark, int]]:
    """Idle time shows with the task that ends it, or once the schedule is whole."""
    starts: list[list[tuple[int, int]]] = [[] for _ in range(run.schedule.processors)]
    for mark, index in shown:
        if mark.kind == "task":
            starts[mark.row].append((mark.start, index))
    idle = []
    for mark in stretch_marks(idle_stretches(run.schedule)):
        later = bisect_left(starts[mark.row], (mark.end, 0))
        idle.append((mark, starts[mark.row][later][1] if later < len(starts[mark.row]) else len(run.decisions)))
    return idle


def _step(run: Run, index: int, replay: Replay | None, sheet: Sheet) -> dict[str, Any]:
    """`replay` stands just before the decision; there is none for an attempt whose placements were left out."""
    terms, instance, decision = sheet.terms, sheet.terms.instance, run.decisions[index]
    placement, sentence = decision.placement, explain_decision(run, index, terms)
    marks = decision_evidence(decision, terms)
    rings = [graph_mark("newest", placement.task if placement else decision.urgent.task)]
    if placement:
        marks.append(placement_mark(instance, placement, "newest"))
    late = awaited(decision, run.algorithm)
    if late and replay and (holder := replay.holder(late.task)):
        sentence += f" {holder_sentence(late.task, holder, terms)}"
        marks.append(placement_mark(instance, holder, "holder"))
        rings.append(graph_mark("holder", holder.task))
    chosen = placement.task if placement else None
    windows = [Remaining(*task, "chosen" if task.task == chosen else "candidate") for task in decision.candidates]
    left = decision.available
    if replay:
        windows += [Remaining(*window, "later") for window in replay.later(_MAX_WINDOWS)]
        left = replay.left
    rows = decision.processors if placement else decision.processors + 1
    return {
        "sentence": sentence,
        "count": f"{rows:,} so far",
        "rows": rows,
        "row": placement.processor if placement else rows - 1,
        "task": chosen,
        "chips": _chips(decision, run.algorithm, terms),
        "scene": sheet.scene(marks),
        "windows": sheet.windows(windows, left),
        "trail": decision_trail(run.algorithm, decision, replay.first_free()[0] if replay else None, terms),
        "rings": rings if has_graph(instance) else [],
    }


def _chips(decision: Decision, algorithm: str, terms: Terms) -> list[dict[str, Any]]:
    """Each candidate with its ready time and latest start, and the lengths that the sentence cites."""
    chosen = decision.placement.task if decision.placement else None
    chips: list[dict[str, Any]] = [{"text": "Ready–latest start:"}]
    for candidate in decision.candidates:
        task, earliest, latest = candidate
        text = f"{terms.task(task)}: {terms.at(earliest)}–{terms.at(latest)}"
        if algorithm in WORDINGS and algorithm != "nd-first-come":  # whose priority is the ready time
            text += f", {priority_value(algorithm, candidate, terms)}"
        chips.append({"text": f"✓ {text}" if task == chosen else text, "task": task})
    if rest := decision.available - len(decision.candidates):
        chips.append({"text": f"{rest:,} more"})
    if decision.reason in (Reason.WAIT, Reason.WAIT_TOO_LONG, Reason.NO_IDLE_LEFT):
        chips.append({"text": f"· wait: {terms.span(decision.urgent.earliest - decision.now)}"})
    over_budget = decision.reason is Reason.NO_IDLE_LEFT or decision.candidates[0] != decision.urgent
    if keeps_idle_budget(algorithm) and over_budget:
        chips.append({"text": f"· idle time left: {terms.span(decision.idle_budget)}"})
    return chips


def _about(task: int, sheet: Sheet) -> dict[str, Any]:
    """What pointing at a task brings up: a sentence, the tasks that stay lit, and its window."""
    terms, instance = sheet.terms, sheet.terms.instance
    earliest, latest, before = instance.earliest[task], instance.latest[task], instance.predecessors[task]
    when = f"at {terms.at(earliest)}" if earliest == latest else f"between {terms.at(earliest)} and {terms.at(latest)}"
    after = f", after {terms.tasks(before)}" if before else ""
    name, duration = terms.task(task), instance.durations[task]
    return {
        "text": f"{name} takes {terms.span(duration)} and must start {when}{after}.",
        "lit": [task, *before[:_MAX_PREDECESSORS_LIT]],
        "mark": sheet.marks.number(Mark("band", 0, earliest, latest + duration, label=f"window of {short(name, 24)}")),
    }
