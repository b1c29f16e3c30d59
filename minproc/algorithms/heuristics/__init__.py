"""The paper's three heuristics, other priorities and users' rules. Each is one `choose` function in this loop."""

from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics import mpels_iit, mpels_nd, priorities, spels_iit
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.algorithms.heuristics.records import CANDIDATES_KEPT, Decision, Pick, Run
from minproc.algorithms.partial import PartialSchedule, StartWindow
from minproc.model import Instance
from minproc.runtime.control import Control


class Heuristic(NamedTuple):
    """All that the rest of the package needs to know of a heuristic."""

    choose: Callable[[PartialSchedule], Pick]
    title: str
    summary: str  # a few words that stand beside the title
    waits: Literal["never", "within the idle budget", "freely"]


HEURISTICS = {
    "mpels-nd": Heuristic(mpels_nd.choose, "MPELS/ND", "nondelay rule", waits="never"),
    "mpels-iit": Heuristic(mpels_iit.choose, "MPELS/IIT", "may wait on purpose", waits="within the idle budget"),
    "spels-iit": Heuristic(spels_iit.choose, "SPELS/IIT", "picks the task first", waits="freely"),
}
PAPER_HEURISTICS = ("mpels-iit", "mpels-nd", "spels-iit")  # for what must not change when a heuristic is added

# The heuristics above, and MPELS/ND with each other priority.
LIST_RULES = HEURISTICS | {
    name: HEURISTICS["mpels-nd"]._replace(choose=partial(priorities.choose, priority.key), title=priority.title)
    for name, priority in priorities.OTHER_PRIORITIES.items()
}
NONDELAY_RULES = frozenset(name for name, heuristic in LIST_RULES.items() if heuristic.waits == "never")


def keeps_idle_budget(algorithm: str) -> bool:
    """Whether it passes over any task whose wait would exceed the idle time left, however urgent that task is."""
    return algorithm in HEURISTICS and HEURISTICS[algorithm].waits == "within the idle budget"


def run_heuristic(
    instance: Instance,
    algorithm: str | Rule,
    *,
    restart: bool = False,
    processors: int | None = None,
    record: bool = True,
    control: Control | None = None,
) -> Run:
    """Build a schedule, starting with `processors` (by default the lower bound) and adding as needed.

    With `restart`, needing another processor begins the schedule again. A stopped `control` ends the
    restarting, and the attempt under way is finished the paper's way; the run's `restart` is then False.
    """
    first = lower_bound(instance).value if processors is None else processors
    run = try_heuristic(instance, algorithm, first, lambda _: False, restart=restart, record=record, control=control)
    assert run is not None
    return run


def try_heuristic(
    instance: Instance,
    algorithm: str | Rule,
    processors: int,
    give_up: Callable[[int], bool],
    *,
    restart: bool = False,
    record: bool = False,
    control: Control | None = None,
) -> Run | None:
    """As `run_heuristic`, but None as soon as `give_up` is true of the number of processors in use."""
    choose = algorithm.chooser() if isinstance(algorithm, Rule) else LIST_RULES[algorithm].choose
    state = PartialSchedule(instance, processors)
    decisions = []
    while not state.complete:
        if give_up(len(state.free_at)):
            return None
        choice = choose(state)
        facts = _facts(state, choice) if record else None
        placement = None
        if choice.task is not None:
            processor = state.first_free()[0] if choice.processor is None else choice.processor
            placement = state.place(choice.task, processor)
        elif restart and not (control and control.should_stop()):
            state = PartialSchedule(instance, len(state.free_at) + 1)
        else:
            restart = False
            state.open_processor()
        if facts:
            decisions.append(facts._replace(placement=placement, restarts=restart and placement is None))
    return Run(str(algorithm), restart, state.to_schedule(), tuple(decisions))


def _facts(state: PartialSchedule, choice: Pick) -> Decision:
    passed_over = _passed_over(state, choice)
    named = {task for task in (choice.urgent, choice.task, choice.rival, passed_over) if task is not None}
    others = [task for task in state.available[:CANDIDATES_KEPT] if task not in named]
    kept = sorted([*named, *others][:CANDIDATES_KEPT], key=state.rank.__getitem__)
    candidates = {task: StartWindow(task, state.earliest[task], state.latest[task]) for task in kept}
    return Decision(
        reason=choice.reason,
        placement=None,
        urgent=candidates[choice.urgent],
        rival=None if choice.rival is None else candidates[choice.rival],
        processors=len(state.free_at),
        now=min(state.free_at),
        idle_budget=state.idle_budget,
        candidates=tuple(candidates.values()),
        available=len(state.available),
        restarts=False,
        passed_over=None if passed_over is None else candidates[passed_over],
        offer=choice.offer,
    )


def _passed_over(state: PartialSchedule, choice: Pick) -> int | None:
    if choice.task is None:
        return None
    free_from = min(state.free_at) if choice.processor is None else state.free_at[choice.processor]
    start = state.earliest[choice.task]
    sooner = (task for task in state.available if state.earliest[task] < start)
    return next(sooner, None) if start > free_from else None
