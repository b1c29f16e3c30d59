"""The smallest clash: tasks that do not fit on the processors even if all others are handed off.

This is a smallest unsatisfiable subset, found by implicit hitting sets. What a set that fits leaves out is a
*correction set*, and every clash holds a task of each correction set. Sets of tasks are the bits of an integer.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from minproc.algorithms.why.capacity import fewest_to_exceed
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.algorithms.why.placing import PartialPlan
from minproc.algorithms.why.sets import bits_of, bits_where, members
from minproc.runtime import budgets
from minproc.runtime.control import Control

_GROWTH = 4
_INITIAL_CLASHES = 3
_LOCAL_SEARCH_ROUNDS = 6


class Clash(NamedTuple):
    """`tasks` are proven not to fit."""

    tasks: tuple[int, ...]
    minimal: bool  # proven: without any one of them the others fit
    least: bool  # proven: no clash has fewer tasks


def smallest_clash(subsets: SubsetSolver, control: Control) -> Clash:
    """The smallest clash found by the time that it is proven or `control` stops. All tasks together must not fit."""
    duration, processors = subsets.network.duration, subsets.processors
    if len(groups := subsets.groups.shares):
        # Any one more than there are processors will do, and the longest are the easiest to see.
        longest = np.argsort(-groups * duration, axis=1, kind="stable")[:, : processors + 1]
        return Clash(tuple(sorted(longest[duration[longest].sum(axis=1).argmax()].tolist())), True, True)
    search = _HittingSetSearch(subsets, control)
    least = search.run()
    return Clash(tuple(members(search.best).tolist()), search.minimal or least, least)


class _Branch(NamedTuple):
    """The clashes that hold all of `chosen`, and nothing outside `allowed`."""

    chosen: int
    allowed: int
    correction_sets: list[int]  # those of the first `seen` that `chosen` does not meet
    seen: int


class _HittingSetSearch:
    """Branch and bound over the hitting sets of the correction sets, which are collected on the way."""

    def __init__(self, subsets: SubsetSolver, control: Control) -> None:
        self._subsets, self._control = subsets, control
        self.best, self.minimal = subsets.timed_tasks, False
        self._correction_sets: list[int] = []
        self._complete = True

    def run(self) -> bool:
        """Returns whether `best` is proven least."""
        shares, capacity = self._subsets.intervals
        sizes = fewest_to_exceed(shares, capacity)
        rank = np.argsort(self._subsets.dominance.order)
        rows = sizes.argsort(kind="stable")[:_INITIAL_CLASHES]
        starts = [bits_of(np.lexsort((rank, -shares[row]))[: sizes[row]]) for row in rows]
        for start in dict.fromkeys(starts or [self.best]):
            self._shrink(start)
        stack = [iter([_Branch(0, self._subsets.timed_tasks, [], 0)])]
        while stack and self.best.bit_count() > self._subsets.processors + 2:
            if self._control.should_stop():
                return False
            if branch := next(stack[-1], None):
                stack.append(self._children(branch))
            else:
                stack.pop()
        return self._complete or self.best.bit_count() == self._subsets.processors + 2

    def _shrink(self, clash: int) -> None:
        """Deletion-based shrinking: drop every task that the clash can spare, easiest first, in growing batches."""
        subsets, control = self._subsets, self._control
        order = subsets.dominance.order[::-1].tolist()
        needed, seconds = 0, budgets.FIRST_CLASH_QUESTION
        while clash & ~needed and not control.should_stop():
            untested, step = [task for task in order if (clash & ~needed) >> task & 1], 1
            while untested and not control.should_stop():
                rest = clash & ~bits_of(untested[:step])
                outcome = subsets.decide(rest, control.part(seconds))
                if outcome == "infeasible":
                    clash, untested, step = rest, untested[step:], 2 * step
                elif step > 1:
                    step //= 2
                elif outcome == "feasible":
                    self._correction_sets.append(subsets.timed_tasks & ~rest)
                    needed |= subsets.dominance.harder(untested[0])
                    untested = [task for task in untested if not needed >> task & 1]
                else:
                    del untested[0]
            seconds *= _GROWTH
        minimal = not clash & ~needed
        if (clash.bit_count(), not minimal) < (self.best.bit_count(), not self.minimal):
            self.best, self.minimal = clash, minimal

    def _children(self, branch: _Branch) -> Iterator[_Branch]:
        subsets, (chosen, allowed, correction_sets, seen) = self._subsets, branch
        if chosen.bit_count() >= self.best.bit_count():
            return
        correction_sets = [
            correction for correction in (*correction_sets, *self._correction_sets[seen:]) if not correction & chosen
        ]
        seen = len(self._correction_sets)
        if not correction_sets:
            outcome = subsets.decide(chosen, self._control.share(0.5))
            if outcome == "infeasible":
                self._shrink(chosen)
            if outcome != "feasible":
                self._complete &= outcome == "infeasible"
                return
            correction_sets.append(self._grow(subsets.plan, chosen, allowed))
            seen += 1
        choices = self._branching_tasks(chosen, allowed, correction_sets)
        for task in subsets.dominance.order[np.isin(subsets.dominance.order, members(choices))].tolist():
            harder = subsets.dominance.harder(task)
            if not harder & ~allowed:
                yield _Branch(chosen | harder, allowed, correction_sets, seen)
            allowed &= ~subsets.dominance.easier(task)

    def _branching_tasks(self, chosen: int, allowed: int, correction_sets: list[int]) -> int:
        """Tasks of which a smaller clash must add one; none if it would have to add too many.

        The bound: it must add one task from each of several disjoint correction sets.
        """
        options = sorted((correction & allowed for correction in correction_sets), key=int.bit_count)
        spare = self.best.bit_count() - 1 - chosen.bit_count()
        taken = chosen
        for option in options:
            if not option & taken:
                taken, spare = taken | option, spare - 1
                if spare < 0 or not option:
                    return 0
        while spare >= 0 and not self._control.should_stop():
            if (correction := self._disjoint_correction_set(taken, allowed)) is None:
                break
            options.append(option := correction & allowed)
            if not option:
                return 0
            taken, spare = taken | option, spare - 1
        return 0 if spare < 0 else min(options, key=int.bit_count)

    def _disjoint_correction_set(self, chosen: int, allowed: int) -> int | None:
        """A correction set without any of `chosen`; None if list scheduling finds none."""
        placer, tasks = self._subsets.placer, members(chosen)
        weight = np.zeros(self._subsets.network.size)
        weight[tasks] = 1
        plan = placer.improved(placer.most_urgent_first(tasks), weight, _LOCAL_SEARCH_ROUNDS, self._control)
        return self._grow(plan, chosen, allowed) if plan.placed[tasks].all() else None

    def _grow(self, plan: PartialPlan, chosen: int, allowed: int) -> int:
        """Add to a plan for `chosen` as much as will fit, and record what is left out as a correction set."""
        subsets, size = self._subsets, self._subsets.network.size
        weight = np.zeros(size)
        weight[members(allowed)] = 1
        weight[members(chosen)] = size
        plan = subsets.placer.improved(plan, weight, _LOCAL_SEARCH_ROUNDS, self._control)
        late = subsets.network.due - weight * subsets.network.due.max() / size + 2 * subsets.network.due.max()
        plan = subsets.placer.in_order(members(subsets.timed_tasks), np.where(plan.placed, plan.starts, late))
        self._correction_sets.append(correction := subsets.timed_tasks & ~bits_where(plan.placed))
        return correction
