"""The complete search: is there a nondelay schedule on exactly this many processors?

Whenever a processor is free and a task is ready, some task must start. The only freedom is which, and only when
more tasks are ready than processors are free. The search tries each such choice, depth first.
It remembers the states that failed (nogoods), and tries only one of several interchangeable tasks.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from minproc.algorithms.best.network import Network
from minproc.algorithms.nondelay.overload import OverloadCheck, check_compiled
from minproc.algorithms.nondelay.records import LeftBehind, NondelayNode, NondelayTrace, SeenBefore
from minproc.algorithms.nondelay.state import NondelayState, RankedTasks, members, most_urgent
from minproc.algorithms.result import Outcome
from minproc.algorithms.search.records import MissedStart, Prune
from minproc.model import InputError, Instance, Schedule
from minproc.model.limits import MAX_TASKS
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

NODE_LIMIT = 20_000
_NODES_BETWEEN_CHECKS = 64
_MEMORY_BYTES = 50_000_000  # for one count's failed states


def trace_nondelay(
    instance: Instance,
    processors: int,
    *,
    overloads: bool = True,
    node_limit: int = NODE_LIMIT,
    control: Control | None = None,
) -> NondelayTrace:
    """Search for a nondelay schedule of `instance` on exactly `processors`, and record every node.

    `overloads` lets Lemma 5 end a branch early; without it, a branch runs until a task is late. After
    `node_limit` starts, or when `control` stops, the outcome is unknown. A count out of range raises `InputError`.

    >>> from minproc.model import Task
    >>> tried = trace_nondelay(Instance((Task("A", 3, 0, 9), Task("B", 1, 1, 2))), 1, overloads=False)
    >>> tried.outcome, tried.nodes[-1].prune
    ('infeasible', MissedStart(delayed=1, latest=1, first_free=3))
    """
    if not min(1, instance.work) <= processors <= MAX_TASKS:
        raise InputError(f"The number of processors must be between 1 and {MAX_TASKS:,}.")
    control = control or Control()
    tasks = RankedTasks(Network(instance))
    compiled = not is_small(len(instance))
    can_check = overloads and (not compiled or check_compiled(control))
    check = OverloadCheck(tasks, compiled) if can_check else None
    search = NondelaySearch(tasks, processors, record=True)
    outcome = search.explore(node_limit, control, check)
    return NondelayTrace(instance, processors, outcome, search.schedule, search.placed, tuple(search.nodes))


class _OpenNode(NamedTuple):
    """An open node: its id, its key if it is worth remembering, and the starts not yet tried from it."""

    id: int
    key: Hashable | None
    choices: Iterator[tuple[int, int]]


class NondelaySearch:
    """Searches on one count. Each `explore` begins at the root, but remembers the states that failed before."""

    def __init__(self, tasks: RankedTasks, processors: int, record: bool = False) -> None:
        self.tasks, self.processors = tasks, processors
        self.schedule: Schedule | None = None
        self.placed = 0
        self.nodes: list[NondelayNode] = []
        self._record = record
        self._failed: dict[Hashable, int] = {}
        self._max_failed = _MEMORY_BYTES // (200 + 40 * processors + len(tasks.duration) // 7)

    def explore(
        self, nodes: int, control: Control, check: OverloadCheck | None = None, priority: Sequence[float] = ()
    ) -> Outcome:
        """Try at most `nodes` starts; the most urgent task first, or the one of least `priority` (by rank)."""
        state = NondelayState(self.tasks, self.processors)
        open_nodes: list[_OpenNode] = []
        limit, node = self.placed + nodes, NondelayNode(None, None)
        while True:
            key = None if state.passed else state.key()
            dead_end = self._dead_end(state, key, check) if state.left else None
            if self._record:
                node.prune = dead_end
                self.nodes.append(node)
            if not state.left:
                self.schedule = state.to_schedule()
                return "feasible"
            if dead_end:
                open_nodes.append(_OpenNode(len(self.nodes) - 1, None, iter(())))
            else:
                open_nodes.append(_OpenNode(len(self.nodes) - 1, key, _choices(state, priority)))
            while (choice := next(open_nodes[-1].choices, None)) is None:
                self._remember_failure(open_nodes.pop())
                if not open_nodes:
                    return "infeasible"
                state.undo()
            looks_at_clock = check or not self.placed % _NODES_BETWEEN_CHECKS  # a check can take milliseconds
            if self.placed >= limit or (looks_at_clock and control.should_stop()):
                return "unknown"
            if self._record:
                node = self._child(open_nodes[-1].id, state, *choice)
            state.start(*choice)
            node.placement = state.placements[-1]
            self.placed += 1

    def _dead_end(self, state: NondelayState, key: Hashable | None, check: OverloadCheck | None) -> Prune | None:
        tasks = self.tasks
        urgent = most_urgent(state.left)
        if tasks.latest[urgent] < state.now:
            return MissedStart(tasks.position[urgent], tasks.latest[urgent], state.now)
        chance = state.now
        if state.passed:
            urgent, chance = most_urgent(state.passed), _next_chance(state)
            if tasks.latest[urgent] < chance:
                return LeftBehind(tasks.position[urgent], tasks.latest[urgent], chance)
        elif key in self._failed:
            return SeenBefore(self._failed[key], state.now)
        return check.overload(state, chance) if check else None

    def _remember_failure(self, node: _OpenNode) -> None:
        if node.key is not None:
            if len(self._failed) >= self._max_failed:
                self._failed.clear()
            self._failed[node.key] = node.id

    def _child(self, parent: int, state: NondelayState, task: int, passed: int) -> NondelayNode:
        kind, position = self.tasks.kind, self.tasks.position
        twins = tuple(position[other] for other in members(state.ready ^ 1 << task) if kind[other] == kind[task])
        ready = self._task_indices(state.ready)
        return NondelayNode(parent, None, ready=ready, free=state.free, passed=self._task_indices(passed), twins=twins)

    def _task_indices(self, tasks: int) -> tuple[int, ...]:
        return tuple(self.tasks.position[task] for task in members(tasks))


def _choices(state: NondelayState, priority: Sequence[float]) -> Iterator[tuple[int, int]]:
    """Each task that may start next, with the tasks then passed over. Every set of starts comes up once."""
    passed, free, kind = state.passed, state.free, state.tasks.kind
    if state.ready.bit_count() <= free:
        yield most_urgent(state.ready), 0
        return
    candidates = members(state.ready & ~passed)
    alike: dict[int, int] = {}
    for task in candidates:
        alike[kind[task]] = alike.get(kind[task], 0) | 1 << task
    for task in sorted(candidates, key=priority.__getitem__) if priority else candidates:
        if same := alike.pop(kind[task], 0):
            if (state.ready & ~passed).bit_count() < free:
                return
            yield most_urgent(same), passed
            passed |= same


def _next_chance(state: NondelayState) -> int:
    """No processor is free again before this, when the free ones go to tasks that are not passed over."""
    now, duration = state.now, state.tasks.duration
    shortest = min(map(duration.__getitem__, members(state.ready & ~state.passed)))
    return min([now + shortest, *(time for time in state.free_at if time > now)])
