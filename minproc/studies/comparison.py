"""Several algorithms on one instance, and where each stands against what is possible."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from minproc.algorithms.best.kernels import kernels_ready
from minproc.algorithms.bounds.interval import Bound, lower_bound
from minproc.algorithms.heuristics import LIST_RULES, run_heuristic
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.algorithms.heuristics.records import Run
from minproc.algorithms.nondelay import NAME
from minproc.algorithms.result import Result
from minproc.algorithms.solving import Algorithm, checked_algorithms, solve
from minproc.model import Instance, Schedule
from minproc.runtime.control import Control
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.waiting import wait_is_to_blame, with_needed_waits_only

BESTS = (NAME, "best")


class AlgorithmCount(NamedTuple):
    """The count that one algorithm reached."""

    algorithm: str
    processors: int
    restarted: bool = False  # it has tried every count from the lower bound afresh


class ComparisonSummary(NamedTuple):
    """The paper's lower bound, what is proven of the two best counts, and the counts of the other algorithms."""

    bound: int
    counts: ProvenCounts
    algorithms: tuple[AlgorithmCount, ...]
    wrong_wait: bool = False  # one of MPELS/IIT's waits is proven to be the decision that lost it the optimum


@dataclass(frozen=True)
class Comparison:
    """Heuristics come with their decisions, and the solvers with their proofs."""

    instance: Instance
    bound: Bound
    entries: dict[str, Run | Result]
    solved: ProvenCounts | None = None  # if one of the two best schedules was asked for

    @property
    def schedules(self) -> dict[str, Schedule]:
        return {name: entry.schedule for name, entry in self.entries.items()}

    @property
    def runs(self) -> dict[str, Run]:
        return {name: entry for name, entry in self.entries.items() if isinstance(entry, Run)}

    @cached_property
    def counts(self) -> ProvenCounts:
        """All that follows from these entries, with no further search."""
        return (self.solved or ProvenCounts.at_first(self.instance)).including(self.bound, *self.entries.values())

    def summary(self, control: Control | None = None) -> ComparisonSummary:
        """With a `control`, it adds what a fraction of a second proves, unless that means waiting for the compiler."""
        counts, wrong_wait = self.counts, False
        if control and kernels_ready(len(self.instance), control.part(0)):
            counts = counts if self.solved else tighten(counts, control, effort="quick")
            wrong_wait = "mpels-iit" in self.entries and wait_is_to_blame(counts, control)
        restarted = {name for name, run in self.runs.items() if run.restart}
        reached = {name: schedule.processors for name, schedule in self.schedules.items() if name not in BESTS}
        algorithms = tuple(AlgorithmCount(name, count, name in restarted) for name, count in reached.items())
        return ComparisonSummary(self.bound.value, counts, algorithms, wrong_wait)


def compare(
    instance: Instance,
    algorithms: Sequence[Algorithm] = ("mpels-nd", "mpels-iit"),
    restart: bool = False,
    control: Control | None = None,
    known: ProvenCounts | None = None,
) -> Comparison:
    """Run `algorithms` on `instance`, the heuristics with or without `restart`. An unknown name raises `InputError`.

    An algorithm may be a function, as for `solve`.
    Returns an object whose `schedules` are the checked schedules by algorithm; in Jupyter it shows the player.
    The two best schedules share one time limit. The last two arguments are the dashboard's: when `control` stops, each
    gives its best so far, and the best schedules are taken from what is `known` if that is given.

    >>> from minproc.instances.samples import sample
    >>> {name: schedule.processors for name, schedule in compare(sample()).schedules.items()}
    {'mpels-nd': 3, 'mpels-iit': 2}
    """
    control = control or Control()
    bound = lower_bound(instance)
    entries: dict[str, Run | Result] = {}
    solved = None
    for algorithm in checked_algorithms(algorithms):
        name = str(algorithm)
        if isinstance(algorithm, Rule) or name in LIST_RULES:
            entries[name] = run_heuristic(instance, algorithm, restart=restart, processors=bound.value, control=control)
        elif name in BESTS:
            if solved is None:
                solved = with_needed_waits_only(known or tighten(ProvenCounts.at_first(instance), control), control)
            entries[name] = (solved.nondelay if name == NAME else solved.optimum).as_result(name)
        else:
            entries[name] = solve(instance, name, restart=restart, stop=control.should_stop, progress=control.progress)
    return Comparison(instance, bound, entries, solved)
