"""Why not fewer? For a count that is too small: which tasks are to blame, and which would have to be handed off."""

from copy import copy
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from minproc.algorithms.best import fewest_processors
from minproc.algorithms.best.kernels import kernels_ready, load_solvers
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.reasons import BoundSource, best_proof
from minproc.algorithms.bounds.proofs import trusted
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.result import Outcome
from minproc.algorithms.why.clash import Clash, smallest_clash
from minproc.algorithms.why.feasibility import SubsetSolver
from minproc.algorithms.why.hand_off import HandOff
from minproc.algorithms.why.placing import PartialPlan, placing_ready
from minproc.model import InputError, Instance, Schedule, Task
from minproc.model.limits import MAX_TASKS
from minproc.model.proof import Proof
from minproc.model.proof_checker import checked
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control, Progress

FEW_TASKS = 30


@dataclass(frozen=True)
class WhyNot:
    """What is known of doing the tasks on `processors`. There is a `clash` only if they are proven too few."""

    processors: int
    outcome: Outcome
    schedule: Schedule  # of all tasks; those that are handed off are on processors beyond ours
    hand_off_bound: int  # no hand-off has fewer tasks
    clash: Clash | None = None
    clash_proof: Proof | None = None  # about `alone(instance, clash.tasks)`, if there is one that can be checked

    @property
    def hand_off(self) -> tuple[int, ...]:
        assigned = enumerate(self.schedule.assigned)
        return tuple(task for task, processor in assigned if processor is not None and processor >= self.processors)

    @property
    def hand_off_is_least(self) -> bool:
        return len(self.hand_off) == self.hand_off_bound

    @property
    def settled(self) -> bool:
        """Whether more time would add nothing."""
        return self.outcome == "feasible" or (self.clash is not None and self.clash.least and self.hand_off_is_least)

    @property
    def findings(self) -> tuple[Schedule, Proof | None]:
        """What this adds to the `ProvenCounts` of the tasks."""
        refuted = trusted(self.schedule.instance, self.processors + 1, None, "cp-sat")
        return self.schedule, refuted if self.outcome == "infeasible" else None

    def to_dict(self) -> dict[str, Any]:
        """The object that `minproc why --json` prints, less the file's name."""
        instance, clash = self.schedule.instance, self.clash or Clash((), False, False)
        rows = [row | {"handed_off": False} for row in self.schedule.rows()]
        for task in self.hand_off:
            rows[task] |= {"processor": None, "handed_off": True}
        return {
            "processors": self.processors,
            "outcome": self.outcome,
            "clash": [instance.names[task] for task in clash.tasks],
            "clash_proven_least": clash.least,
            "clash_proven_minimal": clash.minimal,
            "hand_off": [instance.names[task] for task in self.hand_off],
            "hand_off_proven_least": self.hand_off_is_least,
            "hand_off_lower_bound": self.hand_off_bound,
            "schedule": rows,
        }


def why_not(
    instance: Instance,
    processors: int | None = None,
    proven: int = 0,
    time_limit: float | None = None,
    control: Control | None = None,
) -> WhyNot:
    """The smallest clash and hand-off for `processors`: by default, one fewer than the fewest that are found.

    `proven` is a bound on the processors that the caller has already. When `time_limit` seconds are over or `control`
    stops, the result is the best so far. The seconds count after any compiling, and are by default 1.6 for up to
    30 tasks and 8 for more. A count below 0 or beyond the limit on tasks raises `InputError`.

    >>> from minproc import sample
    >>> clinic = sample("clinic-day")
    >>> [clinic.names[task] for task in why_not(clinic, 1).clash.tasks]
    ['Home visit', 'Baby clinic']
    """
    if processors is not None and not 0 <= processors <= MAX_TASKS:
        raise InputError(f"The number of processors must be between 0 and {MAX_TASKS:,}.")
    control = control or Control()
    # Waiting for the compiler or for OR-Tools would leave no time for an answer, so the clock starts after them.
    load_solvers()
    ready = kernels_ready(len(instance), control) and placing_ready(len(instance), control)
    seconds = time_limit or (budgets.WHY_FEW_TASKS if len(instance) <= FEW_TASKS else budgets.WHY_MANY_TASKS)
    limited = _reporting_time(control.within(seconds))
    is_given = processors is not None
    if processors is None:
        best = fewest_processors(instance, limited.share(0.3))
        processors, proven = max(0, best.processors - 1), max(proven, best.bound)
    network = Network(instance)
    while True:
        if processors and ready and instance.work:
            found = _search(SubsetSolver(network, processors, limited), proven > processors, limited)
        else:
            found = _without_search(network, processors, proven > processors)
        if is_given or not processors or found.outcome != "feasible" or limited.should_stop():
            break
        processors -= 1  # this search did better than the first, so the question is about one fewer again
    found = replace(found, schedule=_with_fewer_outside(found))
    if found.clash and processors and ready:
        tasks = alone(instance, found.clash.tasks)
        proof = best_proof(tasks, processors + 1, None, BoundSource("cp-sat"), limited)
        found = replace(found, clash_proof=checked(tasks, proof, processors + 1) if proof.checkable else None)
    return found


def _with_fewer_outside(why: WhyNot) -> Schedule:
    """The schedule of `why`, with the tasks that are handed off moved so that fewer run at once, if a heuristic can."""
    schedule, instance, handed = why.schedule, why.schedule.instance, why.hand_off
    if schedule.processors - why.processors < 2 or not is_small(len(handed)):
        return schedule
    tasks = []
    for task in handed:  # all other tasks stay where they are
        before = [schedule.ends[other] for other in instance.predecessors[task] if other not in handed]
        after = [schedule.starts[other] for other in instance.successors[task] if other not in handed]
        release = max([instance.earliest[task], *before])
        deadline = min([instance.latest[task] + instance.durations[task], *after])
        waits_for = tuple(str(other) for other in instance.predecessors[task] if other in handed)
        tasks.append(Task(str(task), instance.durations[task], release, deadline, waits_for))
    apart = Instance(tuple(tasks))
    runs = (run_heuristic(apart, name, restart=True, record=False) for name in ("mpels-nd", "mpels-iit"))
    outside = min((run.schedule for run in runs), key=lambda found: found.processors)
    if why.processors + outside.processors >= schedule.processors:
        return schedule
    starts, assigned = list(schedule.starts), list(schedule.assigned)
    for task, start, helper in zip(handed, outside.starts, outside.assigned, strict=True):
        starts[task], assigned[task] = start, why.processors + (helper or 0)
    return Schedule(instance, why.processors + outside.processors, tuple(starts), tuple(assigned))


def alone(instance: Instance, tasks: tuple[int, ...]) -> Instance:
    """Only these tasks, each in the window that the arcs leave it.

    >>> from minproc import Task
    >>> alone(Instance([Task("A", 2), Task("B", 3, predecessors=["A"])]), (1,)).earliest
    (2,)
    """
    windows = instance.windows_version().tasks
    return replace(instance, tasks=tuple(windows[task] for task in tasks))


def _reporting_time(control: Control) -> Control:
    """A control that reports only how much of its time is gone, whenever it is asked whether to stop."""
    last_percent = -1

    def stop() -> bool:
        nonlocal last_percent
        if last_percent < (percent := int(100 * control.elapsed / (control.time_limit or 1))):
            last_percent = percent
            control.report(Progress("why", min(1.0, percent / 100)))
        return control.should_stop()

    return replace(control, stop=stop, progress=None)


def _search(subsets: SubsetSolver, too_few: bool, control: Control) -> WhyNot:
    network, processors = subsets.network, subsets.processors
    outcome = "infeasible" if too_few else subsets.decide(subsets.timed_tasks, control.share(0.1))
    if outcome == "feasible":
        return WhyNot(processors, outcome, _schedule(network, processors, subsets.plan), 0)
    hand_off = HandOff(subsets, int(outcome == "infeasible"))
    hand_off.close(control.share(0.5))
    if not hand_off.lower:
        hand_off.close(control.share(0.7))
    share = 0.9 if hand_off.lower == hand_off.upper else 0.6
    clash = smallest_clash(subsets, control.share(share)) if hand_off.lower else None
    hand_off.close(control.share(0.8))
    if hand_off.lower and not clash:
        clash = smallest_clash(subsets, control)
    # Tasks that were pushed late to make room are brought forward again.
    plan = subsets.placer.in_order(hand_off.plan.placed.nonzero()[0], hand_off.plan.starts)
    if clash:
        outcome = "infeasible"
    else:
        outcome = "feasible" if plan.placed.sum() >= subsets.timed_tasks.bit_count() else "unknown"
    return WhyNot(processors, outcome, _schedule(network, processors, plan), hand_off.lower, clash)


def _without_search(network: Network, processors: int, too_few: bool) -> WhyNot:
    """Every task at its earliest: all there is to say of no processors or no work, or after a stop while compiling."""
    runs = network.runs(network.earliest)
    placed = np.zeros(network.size, np.bool_)
    placed[[task for run in runs[:processors] for task in run]] = True
    schedule = _schedule(network, processors, PartialPlan(network.earliest, placed))
    busy = tuple(network.duration.nonzero()[0].tolist())
    if len(runs) <= processors:
        return WhyNot(processors, "feasible", schedule, 0)
    if not processors:
        return WhyNot(0, "infeasible", schedule, len(busy), Clash((int(network.duration.argmax()),), True, True))
    if too_few:
        return WhyNot(processors, "infeasible", schedule, 1, Clash(busy, False, False))
    return WhyNot(processors, "unknown", schedule, 0)


def _schedule(network: Network, processors: int, plan: PartialPlan) -> Schedule:
    """The placed tasks on the first `processors`, and the others on further ones."""
    assigned: list[int | None] = [None] * network.size
    rows = processors
    for first, chosen in ((0, plan.placed), (processors, ~plan.placed)):
        part = copy(network)
        part.duration = network.duration * chosen
        for processor, run in enumerate(part.runs(plan.starts), first):
            rows = max(rows, processor + 1)
            for task in run:
                assigned[task] = processor
    return Schedule(network.instance, rows, tuple((plan.starts * network.unit).tolist()), tuple(assigned))
