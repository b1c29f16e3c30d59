"""What pages have computed for them. Each function may run in a worker, so this module needs no Streamlit."""

import time
from typing import Literal

from minproc.algorithms import best
from minproc.algorithms.bounds.interval import Bound, lower_bound
from minproc.algorithms.heuristics import HEURISTICS, run_heuristic
from minproc.algorithms.nondelay.overload import check_compiled
from minproc.algorithms.search import search
from minproc.algorithms.why.placing import placing_ready
from minproc.figures.folding import Folding, fold
from minproc.figures.graph_layout import GraphLayout, lay_out
from minproc.instances.generators import generate
from minproc.model import Instance
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress
from minproc.studies.counts import ProvenCounts, tighten
from minproc.studies.exercises import Exercise, find_exercise


def compile_kernels() -> None:
    instance = generate("layered", 30)
    search(instance, lower_bound(instance).value, node_limit=1)
    best.warm_up()
    placing_ready(len(instance), Control())
    check_compiled(Control())


def bound_of(instance: Instance, _: Control) -> Bound:
    return lower_bound(instance)


def layout_of(instance: Instance, _: Control) -> GraphLayout:
    return lay_out(instance)


def folding_of(instance: Instance, _: Control) -> Folding:
    return fold(instance)


def proven_counts(instance: Instance, effort: Literal["optimum", "both"], control: Control) -> ProvenCounts:
    return tighten(ProvenCounts.at_first(instance), control, effort=effort)


def fewest_by_heuristics(instance: Instance, _: Control) -> tuple[int, int, ProvenCounts]:
    """The lower bound, the fewest processors that any heuristic reaches, and what follows from them."""
    bound = lower_bound(instance)
    runs = [run_heuristic(instance, name, processors=bound.value, record=False) for name in HEURISTICS]
    fewest = min(run.schedule.processors for run in runs)
    return bound.value, fewest, ProvenCounts.at_first(instance).including(bound, *runs)


def exercise(shows: str, seed: int, graph: bool, size: int, control: Control) -> Exercise | None:
    """Gives up by processor time: by the clock, a busy server would tell a whole class that a good seed has none."""
    began = time.thread_time()

    def give_up() -> bool:
        spent = min(1, (time.thread_time() - began) / budgets.EXERCISE)
        control.report(Progress("exercise", spent))
        return spent == 1 or control.should_stop()

    return find_exercise(shows, seed, graph=graph, size=size, control=Control(stop=give_up))
