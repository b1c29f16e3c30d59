"""The smallest clash: tasks that do not fit on the processors even if all others are handed off."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.gap import share_of
from minproc.algorithms.why.fitting import Fitting
from minproc.algorithms.why.placing import Plan
from minproc.algorithms.why.sets import bits_of, bits_where, members
from minproc.runtime import budgets
from minproc.runtime.control import Control

_GROWTH = 4
_STARTS = 3
_ROUNDS = 6


class Clash(NamedTuple):
    """`tasks` are proven not to fit."""

    tasks: tuple[int, ...]
    minimal: bool  # proven: without any one of them the others fit
    least: bool  # proven: no clash has fewer tasks


def smallest_clash(fitting: Fitting, control: Control) -> Clash:
    """The smallest clash found by the time that it is proven or `control` stops. All tasks together must not fit."""
    duration, processors = fitting.network.duration, fitting.processors
    if len(groups := fitting.groups.shares):
        # Any one more than there are processors will do, and the longest are the easiest to see.
        longest = np.argsort(-groups * duration, axis=1, kind="stable")[:, : processors + 1]
        return Clash(tuple(sorted(longest[duration[longest].sum(axis=1).argmax()].tolist())), True, True)
    search = _Search(fitting, control)
    least = search.run()
    return Clash(tuple(members(search.best).tolist()), search.minimal or least, least)


class _Branch(NamedTuple):
    """The clashes that hold all of `chosen`, and nothing outside `allowed`."""

    chosen: int
    allowed: int
    outsides: list[int]  # those of the first `seen` that `chosen` does not meet
    seen: int


class _Search:
    """A clash must hold a task from outside every set that fits. So: choose one such task, and look again."""

    def __init__(self, fitting: Fitting, control: Control) -> None:
        self._fitting, self._control = fitting, control
        self.best, self.minimal = fitting.busy, False
        self._outsides: list[int] = []  # what each of the sets that are known to fit leaves out
        self._complete = True

    def run(self) -> bool:
        """Returns whether `best` is proven least."""
        intervals = self._fitting.intervals
        sizes = intervals.fewest_to_exceed(intervals.room)
        rank = np.argsort(self._fitting.hardness.order)
        rows = sizes.argsort(kind="stable")[:_STARTS]
        starts = [bits_of(np.lexsort((rank, -intervals.shares[row]))[: sizes[row]]) for row in rows]
        for start in dict.fromkeys(starts or [self.best]):
            self._shrink(start)
        stack = [iter([_Branch(0, self._fitting.busy, [], 0)])]
        while stack and self.best.bit_count() > self._fitting.processors + 2:
            if self._control.should_stop():
                return False
            if branch := next(stack[-1], None):
                stack.append(self._children(branch))
            else:
                stack.pop()
        return self._complete or self.best.bit_count() == self._fitting.processors + 2

    def _shrink(self, clash: int) -> None:
        """Spare every task that can be spared, the easiest first and many at once while that works."""
        fitting, control = self._fitting, self._control
        order = fitting.hardness.order[::-1].tolist()
        needed, seconds = 0, budgets.FIRST_CLASH_QUESTION
        while clash & ~needed and not control.should_stop():
            waiting, step = [task for task in order if (clash & ~needed) >> task & 1], 1
            while waiting and not control.should_stop():
                rest = clash & ~bits_of(waiting[:step])
                outcome = fitting.decide(rest, control.part(seconds))
                if outcome == "infeasible":
                    clash, waiting, step = rest, waiting[step:], 2 * step
                elif step > 1:
                    step //= 2
                elif outcome == "feasible":
                    self._outsides.append(fitting.busy & ~rest)
                    needed |= fitting.hardness.harder(waiting[0])
                    waiting = [task for task in waiting if not needed >> task & 1]
                else:
                    del waiting[0]
            seconds *= _GROWTH
        minimal = not clash & ~needed
        if (clash.bit_count(), not minimal) < (self.best.bit_count(), not self.minimal):
            self.best, self.minimal = clash, minimal

    def _children(self, branch: _Branch) -> Iterator[_Branch]:
        fitting, (chosen, allowed, outsides, seen) = self._fitting, branch
        if chosen.bit_count() >= self.best.bit_count():
            return
        outsides = [outside for outside in (*outsides, *self._outsides[seen:]) if not outside & chosen]
        seen = len(self._outsides)
        if not outsides:
            outcome = fitting.decide(chosen, share_of(self._control, 0.5))
            if outcome == "infeasible":
                self._shrink(chosen)
            if outcome != "feasible":
                self._complete &= outcome == "infeasible"
                return
            outsides.append(self._grown(fitting.plan, chosen, allowed))
            seen += 1
        choices = self._choices(chosen, allowed, outsides)
        for task in fitting.hardness.order[np.isin(fitting.hardness.order, members(choices))].tolist():
            harder = fitting.hardness.harder(task)
            if not harder & ~allowed:
                yield _Branch(chosen | harder, allowed, outsides, seen)
            allowed &= ~fitting.hardness.easier(task)

    def _choices(self, chosen: int, allowed: int, outsides: list[int]) -> int:
        """Tasks of which a smaller clash must add one; none if it would have to add too many.

        It adds one from each of several sets that share no task.
        """
        options = sorted((outside & allowed for outside in outsides), key=int.bit_count)
        spare = self.best.bit_count() - 1 - chosen.bit_count()
        taken = chosen
        for option in options:
            if not option & taken:
                taken, spare = taken | option, spare - 1
                if spare < 0 or not option:
                    return 0
        while spare >= 0 and not self._control.should_stop():
            if (outside := self._outside_of_more_than(taken, allowed)) is None:
                break
            options.append(option := outside & allowed)
            taken, spare = taken | option, spare - 1 if option else -1
        return 0 if spare < 0 else min(options, key=int.bit_count)

    def _outside_of_more_than(self, chosen: int, allowed: int) -> int | None:
        """What a large set that fits, and that holds `chosen`, leaves out; None if lists find none."""
        placer, tasks = self._fitting.placer, members(chosen)
        weight = np.zeros(self._fitting.network.size)
        weight[tasks] = 1
        plan = placer.improved(placer.most_urgent_first(tasks), weight, _ROUNDS, self._control)
        return self._grown(plan, chosen, allowed) if plan.placed[tasks].all() else None

    def _grown(self, plan: Plan, chosen: int, allowed: int) -> int:
        """Add to a plan for `chosen` as much as will fit, and note what is left outside."""
        fitting, size = self._fitting, self._fitting.network.size
        weight = np.zeros(size)
        weight[members(allowed)] = 1
        weight[members(chosen)] = size
        plan = fitting.placer.improved(plan, weight, _ROUNDS, self._control)
        late = fitting.network.due - weight * fitting.network.due.max() / size + 2 * fitting.network.due.max()
        plan = fitting.placer.in_order(members(fitting.busy), np.where(plan.placed, plan.starts, late))
        self._outsides.append(outside := fitting.busy & ~bits_where(plan.placed))
        return outside
