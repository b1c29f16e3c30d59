"""The picture of a step of practice: Your turn's chart, with each task's window in a lane that holds still."""

from minproc.algorithms.replay import Replay
from minproc.algorithms.search import Node
from minproc.algorithms.search.by_hand import Position
from minproc.algorithms.search.records import NeitherOrder
from minproc.algorithms.search.rules import SKIP_CHILD
from minproc.explain.terms import Terms
from minproc.figures.evidence import time_line
from minproc.figures.frame import Frame
from minproc.figures.marks import LANES, Mark, Scene, lane, placement_mark
from minproc.player import Payload
from minproc.player.payload import pack
from minproc.player.position_payload import position_payload
from minproc.player.sheet import Sheet
from minproc.studies.practice import PracticeAttempt, PracticeStep
from minproc.studies.practice.heuristics import ProcessorStep
from minproc.studies.practice.nodes import NodeStep

LANES_EXPLAINED = "Each task as late as it may run; its duration in brackets"


def step_scene(step: PracticeStep, terms: Terms) -> Scene:
    """The lanes are in the order of the table, since an order by urgency would answer the question."""
    instance = terms.instance
    marks = [placement_mark(instance, placement) for placement in step.path] + _question_marks(step, terms)
    replay = Replay(instance, step.processors, step.path)
    later = {window.task: window.earliest for window in replay.later(len(instance))}
    labels = []
    for task, (duration, latest) in enumerate(zip(instance.durations, instance.latest, strict=True)):
        name = terms.task(task)
        if task in replay.available:
            earliest, kind = replay.earliest[task], "latest"
            labels.append(f"{name} ({terms.span(duration)}) start {terms.at(earliest)}–{terms.at(latest)}")
        elif task in later:
            earliest, kind = later[task], "blocked"
            unplaced = [other for other in instance.predecessors[task] if other in later or other in replay.available]
            labels.append(f"{name} ({terms.span(duration)}) after {','.join(map(terms.task, unplaced))}")
        else:
            labels.append(f"{name} is placed")
            continue
        marks.append(Mark("window", lane(task), min(earliest, latest), latest + duration, task))
        marks.append(Mark(kind, lane(task), latest, latest + duration, task))
    return Scene(marks, labels)


def _question_marks(step: PracticeStep, terms: Terms) -> list[Mark]:
    if isinstance(step, NodeStep):
        return [placement_mark(terms.instance, step.child, kind) for kind in ("trial", "newest")]
    if isinstance(step, ProcessorStep):
        task, _, latest = step.decision.urgent
        return [time_line(latest, f"{terms.task(task)} must start by", terms)]
    return [time_line(step.decision.now, f"{terms.processor(step.first_free)} is free at", terms)]


def attempt_payload(attempt: PracticeAttempt, terms: Terms) -> Payload:
    """The step to answer; or the evidence against the node just pruned; or at the end, the schedule if there is one."""
    practice, step = attempt.practice, attempt.step
    if step and not attempt.paused:
        return _step_payload(step, terms)
    last = practice.steps[attempt.index - 1]
    if isinstance(last, NodeStep) and last.applying:
        prune = last.applying[str(attempt.tries[-1][-1])]
        child = None if isinstance(prune, NeitherOrder) else last.child  # Lemma 4 speaks of the parent
        position = Position(last.path, Node(None, child, prune, prune.rule in SKIP_CHILD), (), None)
        return position_payload(position, last.processors, terms)
    if practice.schedule is None:  # the search was cut short
        return _step_payload(last, terms)
    return position_payload(Position((), None, (), practice.schedule), practice.schedule.processors, terms)


def _step_payload(step: PracticeStep, terms: Terms) -> Payload:
    instance, sheet, (marks, labels) = terms.instance, Sheet(terms), step_scene(step, terms)
    # An evidence scene has room for `LANES` lanes only, so these are moved down to where windows begin.
    lowered = [mark._replace(row=mark.row - len(labels)) if mark.row < 0 else mark for mark in marks]
    content = {
        "kind": "position",
        "picture": {"marks": [], "windows": sheet.scene(lowered, labels)},
        "lanes": len(labels),
        "focus": (0, instance.horizon, None),
        "legend": [],
    }
    return pack("", sheet, Frame(terms, step.processors, instance.horizon, LANES), 1, content)
