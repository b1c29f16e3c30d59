"""Tolls and annealing at work on a gap, with no help from the other methods."""

from collections import Counter
from itertools import islice, pairwise

import numpy as np
import pytest

from minproc import Instance, Task, read
from minproc.algorithms.best import fewest_processors
from minproc.algorithms.best.annealing import Annealing
from minproc.algorithms.best.exchanges import NEXT, NO_ROW
from minproc.algorithms.best.least_time import TimeGap, makespan_axis
from minproc.algorithms.best.levelling import _lower_count, level_count, level_time
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.best.reasons import best_proof
from minproc.algorithms.bounds.tolls import FINEST_LEVEL
from minproc.algorithms.horizons import makespan_instance
from minproc.instances.generators import generate
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from tests.algorithms.best.answers import true_makespan
from tests.support import instances
from tests.support.instances import small_instance
from tests.support.proofs import chains

FIVE_IN_EIGHT = Instance([Task(name, 3) for name in "ABCDE"], deadline=8)
SMALL = [*map(small_instance, range(40)), *(chains(seed, lanes=3) for seed in range(10))]


def work_on(gap, steps):
    for _ in islice(steps, 0 if gap.closed else 600):
        if gap.closed:
            break


def test_counts_match_brute_force():
    closed = 0
    for instance in SMALL:
        gap = ProcessorGap(Network(instance), Control())
        work_on(gap, level_count(gap))
        assert gap.lower <= instances.fewest_processors(instance) <= gap.schedule().processors
        assert proof_faults(instance, gap.proof(Control())) == []
        closed += gap.closed
    assert closed >= len(SMALL) - 2


def test_makespans_match_brute_force():
    closed_by = Counter()
    for instance in SMALL:
        network, truth = Network(instance), true_makespan(instance, 2)
        gap = TimeGap(network, makespan_axis(network), 2, Control())
        work_on(gap, level_time(gap))
        lower, upper = gap.lower * network.unit, gap.upper * network.unit
        if truth is None:
            assert gap.starts is None
            continue
        assert lower <= truth <= network.schedule(gap.starts, 2, makespan_instance(instance, upper)).makespan
        assert proof_faults(instance, best_proof(instance, lower, 2, gap.reason, Control())) == []
        closed_by[gap.reason.by] += gap.closed
    assert closed_by["tolls"] > 3


@pytest.mark.parametrize(
    ("instance", "fewest"),
    [(FIVE_IN_EIGHT, 3), (Instance([Task("A", 2, 0, 2), Task("B", 2, 0, 3), Task("C", 1, 5, 9)]), 2)],
)
def test_attempts_go_on_through_every_level_and_offer_no_late_schedule(monkeypatch, instance, fewest):
    monkeypatch.setattr("minproc.algorithms.bounds.tolls._CLIMB_STEPS", (3,) * (FINEST_LEVEL + 1))
    monkeypatch.setattr(Annealing, "cool", lambda *_: iter(()))
    network = Network(instance)
    count, time = ProcessorGap(network, Control()), TimeGap(network, makespan_axis(network), fewest - 1, Control())
    for gap, steps in ((count, level_count(count)), (time, level_time(time))):
        gap.prove = lambda *_: None  # so the gap stays open
        assert len(list(islice(steps, 500))) == 500
    assert (count.schedule().processors, time.starts) == (fewest, None)


def test_annealing_cannot_fit_what_does_not_fit():
    gap = ProcessorGap(Network(FIVE_IN_EIGHT), Control())
    list(islice(_lower_count(gap, gap.starts, 1, np.random.default_rng(0)), 100))
    assert gap.schedule().processors == 3


def test_probes_close_in_on_a_long_makespan():
    network = Network(Instance([Task(str(number), 3000 + number) for number in range(4)] + [Task("late", 9, 5000)]))
    gap = TimeGap(network, makespan_axis(network), 3, Control())
    work_on(gap, level_time(gap))
    assert 5009 < gap.lower <= 6001 <= gap.upper


@pytest.mark.parametrize("family", ["layered", "windows", "fork-join"])
@pytest.mark.parametrize("processors", [1, 3, 6])
def test_annealing_keeps_every_task_window_and_arc_and_counts_its_overlap(family, processors):
    network = Network(generate(family, 60, seed=processors, min_duration=0))
    starts = network.in_order(network.due, processors)
    annealing = Annealing(network.windows(network.due), network.runs(starts), starts)
    first = annealing.overlap
    list(islice(annealing.cool(4, np.random.default_rng(0)), 30))
    starts, table = annealing.starts, annealing._table
    ends = starts + network.duration
    assert ((network.earliest <= starts) & (ends <= network.due)).all()
    assert all(ends[before] <= starts[after] for before, after in network.arcs)
    runs = [[head] for head in range(network.size, (network.size + len(table)) // 2)]
    for run in runs:
        while table[run[-1], NEXT] != NO_ROW:
            run.append(table[run[-1], NEXT])
    assert sorted(task for run in runs for task in run[1:-1]) == np.flatnonzero(network.duration).tolist()
    overlap = sum(max(0, ends[ahead] - starts[task]) for run in runs for ahead, task in pairwise(run[1:-1]))
    assert annealing.overlap == overlap <= first


@pytest.mark.parametrize(
    ("name", "optimum", "proof"),
    [("1000genome-chameleon-10ch-250k-001", 123, "tolls"), ("bwa-chameleon-large-003", 340, "interval")],
)
def test_real_workflows_that_lists_and_intervals_leave_open(shared, name, optimum, proof):
    result = fewest_processors(read(shared / "workflows" / f"{name}.json"), Control(600))
    assert (result.processors, result.status, result.proof.kind) == (optimum, "optimal", proof)
