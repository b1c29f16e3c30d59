"""A recorded search as questions: does this node survive, and if not, which pruning rules apply to it?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from minproc.algorithms.bounds.interval import forced_work
from minproc.algorithms.partial import Placement, StartWindow
from minproc.algorithms.replay import Replay
from minproc.algorithms.search import Trace
from minproc.algorithms.search.energy_kernel import SHARES_KEPT
from minproc.algorithms.search.records import MissedStart, NeitherOrder, Overload, Prune, Share
from minproc.algorithms.search.rules import definition_2, lemma_2, lemma_3, lemma_4
from minproc.algorithms.search.state import Fork, SearchState
from minproc.studies.practice.heuristics import Choice

SURVIVES = "survives"
_RULES = ("definition-2", "lemma-2", "lemma-3", "lemma-4", "lemma-5")


@dataclass(frozen=True)
class NodeStep:
    """The search tries `child` after `path`."""

    trace: Trace
    path: tuple[Placement, ...]
    child: Placement
    idle_budget: int  # before the child
    misses: tuple[tuple[Placement, MissedStart], ...]  # earlier tries after the same path that made a task late
    applying: Mapping[str, Prune]  # every rule that holds, the one that the search used first
    free_at: tuple[int, ...]  # after the child, as is the next
    left: tuple[StartWindow, ...]  # most urgent first

    @property
    def processors(self) -> int:
        return self.trace.processors

    @property
    def options(self) -> tuple[Choice, ...]:
        return (SURVIVES, *(rule for rule in _RULES if rule in self.trace.rules))

    @property
    def answer(self) -> str:
        return next(iter(self.applying), SURVIVES)

    @property
    def skill(self) -> str:
        # The record has Lemma 4 at the parent, and Lemma 2 at this child.
        return "lemma-4" if self.answer == "lemma-2" and "lemma-4" in self.applying else self.answer

    def is_right(self, choice: Choice) -> bool:
        return choice == self.answer or choice in self.applying

    def skill_missed(self, choice: Choice) -> str:
        """Who sees a rule where none applies should practise that rule."""
        return self.skill if self.applying else str(choice)

    def tightest_interval(self) -> Overload | None:
        """Lemma 5's sum after the child, where it leaves the least time to spare."""
        return _tightest_interval(self.trace, self.free_at, self.left)


def node_steps(trace: Trace) -> Iterator[NodeStep]:
    """Each node but the root, in the order of the search. Every interval is summed, so the times must be small."""
    state = SearchState(trace.instance, trace.processors)
    forks = [state.fork(0)]
    for number, node in enumerate(trace.nodes[1:], 1):
        while forks[-1].node != node.parent:
            forks.pop()
            state.undo()
        assert node.placement is not None
        # Lemma 4 strikes a node only after it has survived and had a child.
        used = None if isinstance(node.prune, NeitherOrder) else node.prune
        yield _place_and_judge(trace, state, forks[-1], node.placement, used)
        if used is None:
            forks.append(state.fork(number))
            continue
        if isinstance(used, MissedStart):
            forks[-1].delays.setdefault(used.delayed, (node.placement, used))
        state.undo()


def _place_and_judge(trace: Trace, state: SearchState, fork: Fork, child: Placement, used: Prune | None) -> NodeStep:
    """The search stops at the first rule that holds. A student may name any, so all are tried."""
    path, budget = tuple(state.placements), state.idle_budget
    found: list[Prune | None] = [used, definition_2(state, fork, child), lemma_3(state, fork, child)]
    state.place(child.task, child.processor)
    found += [lemma_2(state, fork, child), lemma_4(state, fork, child)]
    free_at = tuple(state.free_at)
    left = tuple(Replay(trace.instance, trace.processors, state.placements).windows(len(trace.instance)))
    if used and not isinstance(used, Overload):
        tightest = _tightest_interval(trace, free_at, left)
        found.append(tightest if tightest and tightest.work > tightest.free else None)
    applying = {prune.rule: prune for prune in found if prune and prune.rule in trace.rules}
    return NodeStep(trace, path, child, budget, tuple(fork.delays.values()), applying, free_at, left)


def _tightest_interval(trace: Trace, free_at: tuple[int, ...], left: tuple[StartWindow, ...]) -> Overload | None:
    """The search's own check takes every task to be still in time, so it cannot judge a node that is pruned already."""
    durations, sums = trace.instance.durations, []
    for start, end in combinations(range(min(free_at), trace.instance.horizon + 1), 2):
        works = (
            Share(task, first, forced_work(durations[task], first, last, start, end)) for task, first, last in left
        )
        if shares := tuple(share for share in works if share.work):
            free = sum(max(0, end - max(start, time)) for time in free_at)
            largest = tuple(sorted(shares, key=lambda share: -share.work)[:SHARES_KEPT])
            sums.append(Overload(start, end, sum(share.work for share in shares), free, len(shares), largest, free_at))
    return min(sums, key=lambda each: (each.free - each.work, each.tasks, each.end - each.start), default=None)
