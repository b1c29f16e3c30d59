"""A partial schedule as marks: with a prune's evidence, or with the tasks that are left."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from minproc.algorithms.partial import Placement
from minproc.algorithms.replay import PlacementEffect, Replay
from minproc.algorithms.search import Node
from minproc.explain.terms import Terms
from minproc.figures.evidence import evidence, short_name
from minproc.figures.marks import Mark, Scene, instant_mark, lane, placement_mark, stretch_marks
from minproc.model import Instance

MAX_WINDOWS = 8


class Remaining(NamedTuple):
    """A task that is left, and the time in which it may start. A `later` one still has a predecessor to place."""

    task: int
    earliest: int
    latest: int
    status: Literal["candidate", "chosen", "later"] = "candidate"


def position_scene(terms: Terms, processors: int, path: Sequence[Placement], pruned: Node | None) -> Scene:
    """`path` is what stands. A `pruned` node adds its evidence; its own placement may be the last, or one more."""
    instance, replay, scene = terms.instance, Replay(terms.instance, processors, path), Scene([], [])
    if pruned and pruned.prune is not None:
        scene = evidence(pruned.prune, pruned.placement, terms)
        if pruned.placement and not pruned.skipped and pruned.placement not in path:
            replay.advance(pruned.placement)
            scene.marks.append(placement_mark(instance, pruned.placement, "newest"))
    marks = [placement_mark(instance, placement) for placement in replay.placements]
    marks += [mark for change in replay.changes for mark in change_marks(change)] + stretch_marks(replay.open_idle())
    return Scene(marks + scene.marks, scene.lanes)


def time_to_fill(instance: Instance, processors: int, placements: Iterable[Placement]) -> int:
    """The time that a schedule under construction may come to use; the same at every step, but for long waits."""
    ends = (start + instance.durations[task] for task, _, start, _ in placements)
    return max(instance.earliest_end + instance.work // processors, max(ends, default=0))


def change_marks(change: PlacementEffect) -> list[Mark]:
    """What a placement adds to the chart for good, beside its own bar."""
    return stretch_marks(change.idle) + [instant_mark(task, time) for task, time in change.instants]


def remaining(replay: Replay, most: int = MAX_WINDOWS) -> list[Remaining]:
    """The candidates in order of urgency, then the most urgent other tasks, with what is left of their windows."""
    now, earliest, latest = min(replay.free_at), replay.earliest, replay.latest
    candidates = [Remaining(task, max(now, earliest[task]), latest[task]) for task in replay.available[:most]]
    return candidates + [Remaining(*window, "later") for window in replay.later(most)]


def window_lane(row: int, left: Remaining, terms: Terms) -> tuple[list[Mark], str]:
    """The marks and label of one lane: the window, if anything is left of it, and in it the task at its latest."""
    task, earliest, latest, status = left
    end = latest + terms.instance.durations[task]
    marks = [Mark("window", lane(row), earliest, end, task)] if earliest <= latest else []
    marks.append(Mark("blocked" if status == "later" else "latest", lane(row), latest, end, task))
    lead = {"candidate": "start", "chosen": "✓ start", "later": "later:"}[status]
    return marks, f"{lead} {short_name(task, terms)} by {terms.instance.scale.moment(latest)}"
