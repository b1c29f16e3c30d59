"""BB/IIT: do this many processors suffice? Depth first, one task at a time."""

from collections.abc import Iterable

from minproc.algorithms.partial import Placement
from minproc.algorithms.result import Outcome
from minproc.algorithms.search.records import MissedStart, Node, Prune, Trace
from minproc.algorithms.search.rules import PAPER_RULES, PRUNE_CHILD, PRUNE_PARENT, SKIP_CHILD, PruningRule
from minproc.algorithms.search.state import Fork, SearchState
from minproc.model import InputError, Instance
from minproc.model.limits import MAX_TASKS
from minproc.runtime.control import Control, Progress

NODE_LIMIT = 20_000
RECORD_LIMIT = 500_000  # skipped children are not placed nodes, but they do take memory
_NODES_BETWEEN_CHECKS = 16


def search(
    instance: Instance,
    processors: int,
    *,
    rules: frozenset[str] = PAPER_RULES,
    node_limit: int = NODE_LIMIT,
    record: bool = True,
    control: Control | None = None,
) -> Trace:
    """Look for a schedule on `processors`. At a limit, or after a stop, the outcome is unknown.

    >>> from minproc.model import Task
    >>> search(Instance((Task("A", 4, 1, 7), Task("B", 1, 1, 4))), 1).schedule.starts
    (2, 1)
    """
    if not 1 <= processors <= MAX_TASKS:
        raise InputError(f"The number of processors must be between 1 and {MAX_TASKS:,}.")
    run = Search(instance, processors, rules, record)
    outcome = run.explore(node_limit, control or Control())
    schedule = run.state.to_schedule() if outcome == "feasible" else None
    return Trace(instance, processors, outcome, schedule, run.placed, tuple(run.nodes), rules)


class Search:
    """The tree under construction. `forks` are the open nodes from the root to the current one."""

    def __init__(self, instance: Instance, processors: int, rules: frozenset[str], record: bool) -> None:
        self.state = SearchState(instance, processors)
        self.placed = 0
        self._record = record
        self._skip_child, self._prune_child, self._prune_parent = (
            [rule for name, rule in group.items() if name in rules or name == "lemma-2"]
            for group in (SKIP_CHILD, PRUNE_CHILD, PRUNE_PARENT)
        )
        overload = self.state.energy.overload(self.state) if "lemma-5" in rules else None
        self.nodes = [Node(None, None, overload)] if record else []
        self.forks = [] if overload else [self.state.fork(0)]

    def explore(self, node_limit: int, control: Control) -> Outcome:
        while self.forks:
            if self.state.complete:
                return "feasible"
            task = next(self.forks[-1].children, None)
            if task is None:
                self.back_up()
            elif not self.skips(task):
                if self.placed >= node_limit or len(self.nodes) >= RECORD_LIMIT:
                    return "unknown"
                if not self.placed % _NODES_BETWEEN_CHECKS:
                    control.report(Progress("bb", self.placed / node_limit))
                    if control.should_stop():
                        return "unknown"
                self.enter(task)
        return "infeasible"

    def skips(self, task: int) -> bool:
        """Whether a rule rejects this child of the current node without placing it."""
        fork = self.forks[-1]
        child = self.state.child(fork, task)
        prune = self._first(self._skip_child, fork, child)
        if prune and self._record:
            self.nodes.append(Node(fork.node, child, prune, skipped=True))
        return prune is not None

    def enter(self, task: int) -> None:
        """Place a child of the current node. It becomes the current node unless a rule prunes it."""
        fork = self.forks[-1]
        child = self.state.place(task, fork.processor)
        self.placed += 1
        prune = self._first(self._prune_child, fork, child)
        if self._record:
            self.nodes.append(Node(fork.node, child, prune))
        if prune is None:
            self.forks.append(self.state.fork(len(self.nodes) - 1))
            return
        if isinstance(prune, MissedStart):
            fork.delays.setdefault(prune.delayed, (child, prune))
        parent_prune = self._first(self._prune_parent, fork, child)
        self.state.undo()
        if parent_prune:
            if self._record:
                self.nodes[fork.node].prune = parent_prune
            self.back_up()

    def back_up(self) -> None:
        """Close the current node and return to its parent."""
        self.forks.pop()
        if self.forks:
            self.state.undo()

    def _first(self, rules: Iterable[PruningRule], fork: Fork, child: Placement) -> Prune | None:
        for rule in rules:
            if prune := rule(self.state, fork, child):
                return prune
        return None
