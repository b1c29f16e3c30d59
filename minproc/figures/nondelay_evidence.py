"""The evidence for waiting: a dead end of the nondelay search, and the purpose of a wait."""

from minproc.algorithms.nondelay.records import LeftBehind, NondelayTrace, SeenBefore
from minproc.algorithms.nondelay.waits import Wait
from minproc.explain.terms import Terms
from minproc.figures.evidence import evidence, must_start_by, short_name, time_line, too_late, trial
from minproc.figures.marks import LANES, Mark, Scene, lane
from minproc.model import Schedule


def dead_end_evidence(trace: NondelayTrace, node: int, terms: Terms) -> Scene:
    """Marks to lay over the partial schedule at `node`, which must be a dead end."""
    step = trace.nodes[node]
    assert step.prune
    match step.prune:
        case LeftBehind(task, latest, chance):
            return too_late(task, latest, chance, "next free at", terms)
        case SeenBefore(earlier, time):
            tried = trace.detour(node, earlier)[:LANES]
            marks = [trial(task, lane(row), start, terms) for row, (task, _, start, _) in enumerate(tried)]
            marks.append(time_line(time, "the same from", terms))
            return Scene(marks, [f"{short_name(placement.task, terms)}, as before" for placement in tried])
        case prune:
            return evidence(prune, step.placement, terms)


def wait_evidence(schedule: Schedule, wait: Wait, terms: Terms) -> list[Mark]:
    """Marks to lay over `schedule`: the wait, the task that it protects, and the two starts of that task."""
    time, _, delayed, start, latest = wait.purpose
    return [
        Mark("newest", wait.processor, time, wait.end),
        Mark("holder", schedule.assigned[delayed] or 0, schedule.starts[delayed], schedule.ends[delayed]),
        must_start_by(delayed, latest, terms),
        time_line(start, "would start at", terms),
    ]
