"""A large graph folded into a few groups: by kind where the names show kinds, and otherwise by level."""

from collections import Counter
from typing import NamedTuple

from minproc.explain.graphs import TaskGroup
from minproc.figures.graph_layout import GraphLayout, arrange
from minproc.figures.kinds import kinds
from minproc.model import Instance
from minproc.model.bidi import isolated
from minproc.model.precedence import reverse, topological_order

MAX_UNFOLDED = 30  # tasks
# With more of any of these, the boxes have no room for their names.
_MAX_KINDS, _MAX_LAYERS, _MAX_SIDE_BY_SIDE = 24, 12, 7
_MAX_LEVEL_GROUPS = 9


class Folding(NamedTuple):
    groups: list[TaskGroup]
    group_of: list[int]  # for each task
    placed: GraphLayout  # of the groups; an arc says that some task of one waits for some task of the other


def fold(instance: Instance) -> Folding:
    by_kind = [TaskGroup(isolated(name), tasks, True) for name, tasks in kinds(instance).items()]
    if 0 < len(by_kind) <= _MAX_KINDS and (folding := _folded(instance, by_kind)):
        side_by_side = max(Counter(layer for layer, _ in folding.placed.points).values())
        if folding.placed.layers <= _MAX_LAYERS and side_by_side <= _MAX_SIDE_BY_SIDE:
            return folding
    folding = _folded(instance, _by_level(instance))
    assert folding  # every arc leads to a later level
    return folding


def _by_level(instance: Instance) -> list[TaskGroup]:
    """As many levels to each group, but for the last, so that the groups' work can be compared."""
    levels = [0] * len(instance)
    for task in instance.order:
        levels[task] = 1 + max(map(levels.__getitem__, instance.predecessors[task]), default=0)
    deepest = max(levels)
    step = -(-deepest // _MAX_LEVEL_GROUPS)
    spans = [(first, min(first + step - 1, deepest)) for first in range(1, deepest + 1, step)]
    groups = [TaskGroup(_levels_name(*span), [], is_kind=False) for span in spans]
    for task, level in enumerate(levels):
        groups[(level - 1) // step].tasks.append(task)
    return groups


def _levels_name(low: int, high: int) -> str:
    return f"level {low:,}" if low == high else f"levels {low:,} {'and' if high == low + 1 else 'to'} {high:,}"


def _folded(instance: Instance, groups: list[TaskGroup]) -> Folding | None:
    """None if groups wait for each other in a circle."""
    group_of = [0] * len(instance)
    for number, group in enumerate(groups):
        for task in group.tasks:
            group_of[task] = number
    predecessors = [
        sorted({group_of[before] for task in group.tasks for before in instance.predecessors[task]} - {number})
        for number, group in enumerate(groups)
    ]
    order = topological_order(predecessors, reverse(predecessors))
    return Folding(groups, group_of, arrange(predecessors, order)) if len(order) == len(groups) else None
