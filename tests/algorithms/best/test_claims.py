"""Each method works alone on a gap. All that it proves and finds must be true, at whatever point it is called in."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import count
from math import inf

import pytest

from benchmarks.lifelike import scaled
from minproc import Instance, NoScheduleError, Task
from minproc.algorithms.best import cpsat, fewest_processors, least_makespan
from minproc.algorithms.best.least_time import TimeGap, delay_axis, makespan_axis
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.best.reasons import best_proof
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from tests.algorithms.best.answers import least_by_orders, staged
from tests.support.instances import small_instance
from tests.support.proofs import crowded_shift

every_question = pytest.mark.parametrize("question", ["processors", "makespan", "delay"])
AMPLE = 500  # looks at a control, or steps: a method that goes round in circles fails, and does not hang
TRUSTED = {"bb", "cp-sat", "stages", "tolls", "pigeonhole"}


def joined(seed):
    """Two joins that one task passes by, so that the graph has no stages."""
    rng = random.Random(seed)
    arcs = {"A": "", "B": "", "C": "", "D": "ABC", "E": "D", "F": rng.choice(["D", "A"]), "G": "EF", "H": ""}
    tasks = [Task(name, rng.randint(0, 4), rng.choice([0, 0, 1]), None, tuple(arcs[name])) for name in arcs]
    if seed % 2:
        tasks[3] = replace(tasks[3], deadline=Instance(tasks).earliest[3] + tasks[3].duration + rng.randint(0, 3))
    return Instance(tasks)


def queued(seed):
    """Long tasks that come in at different times. Some have arcs, and some a deadline."""
    rng, tasks = random.Random(seed), []
    for name in "ABCDE":
        before = tuple(task.name for task in tasks if seed % 2 and rng.random() < 0.2)
        tasks.append(Task(name, rng.randint(3, 9), rng.choice([0, 2, 2, 3]), None, before))
    if seed % 5 < 2:
        tasks[0] = replace(tasks[0], deadline=tasks[0].release + tasks[0].duration + 1)
    return Instance(tasks)


def packed_stage(seed):
    """A stage that the first list packs badly on two processors, and a join."""
    tasks = [Task(name, duration) for name, duration in zip("ABCDE", (6, 6, 4, 4, 4), strict=True)]
    return Instance([*tasks, Task("F", 1, predecessors=tuple("ABCDE"))], deadline=12 + seed % 5)


FAMILIES = small_instance, queued, joined, packed_stage


def stopping_after(looks):
    """A limit that does not depend on the clock. It began long ago, which no result may count among its seconds."""
    asked = count()
    return Control(stop=lambda: next(asked) >= looks, started=Control().started - 1000)


@cache
def case(family, seed, question):
    """An instance, its processors and the true answer. Every third has times that share a divisor."""
    instance, processors = scaled(family(seed), 1 if seed % 3 else 3), 2 if seed % 4 else 1
    if question == "processors":
        enough = (number for number in count(1) if least_by_orders(instance, number, "delay") == 0)
        return instance, None, next(enough) if instance.work else 0
    return instance, processors, least_by_orders(instance, processors, question)


def gaps(instance, processors, question, truth, listener):
    """New gaps: as they begin, with each end one step from the truth, and at the truth, where any rise is false."""
    network, seen = Network(instance), set()
    for short in (inf, 1, 0):
        if question == "processors":
            gap, unit = ProcessorGap(network, listener), 1
        else:
            axis = makespan_axis(network) if question == "makespan" else delay_axis(network)
            gap, unit = TimeGap(network, axis, processors, listener), network.unit
        if truth is not None:
            assert gap.lower * unit <= truth
            assert question == "processors" or truth // unit in gap.axis.times
            gap.lower = max(gap.lower, truth // unit - short)
            if short == 1:
                gap.upper = min(gap.upper, truth // unit + 1)
        if (gap.lower, gap.upper) not in seen and not gap.closed:
            seen.add((gap.lower, gap.upper))
            yield gap, unit


def worked_on(method, question, *families, seeds):
    """Checks what `method(gap)` proves and finds. Counts how often each end of the gap reaches the truth."""
    outcomes = Counter()
    for instance, processors, truth in (case(family, seed, question) for family in families for seed in range(seeds)):
        for gap, unit in gaps(instance, processors, question, truth, Control()):
            first, first_reason, first_upper = gap.lower, gap.reason, gap.upper
            method(gap)
            assert gap.lower > first or gap.reason is first_reason
            outcomes["left open"] += not gap.closed
            if truth is None:
                assert gap.starts is None
                continue
            assert first * unit <= gap.lower * unit <= truth, instance
            assert gap.upper == first_upper or value_of(gap, question) == gap.upper * unit
            if gap.lower > first and question != "delay":
                proof = best_proof(instance, gap.lower * unit, processors, gap.reason, Control(0))
                assert proof_faults(instance, proof) == []
                assert proof.checkable or proof.by in TRUSTED
            outcomes["raised"] += first < gap.lower and gap.lower * unit == truth
            outcomes["found"] += gap.starts is not None and gap.upper * unit == truth
    return outcomes


def value_of(gap, question):
    """What the gap's best start times achieve. Making the schedule checks it."""
    network, instance = gap.network, gap.network.instance
    if question == "processors":
        network.schedule(gap.starts, gap.upper, instance)
        return gap.schedule().processors
    if question == "makespan":
        roomy = instance if instance.deadline else replace(instance, deadline=10**6)
        return network.schedule(gap.starts, gap.processors, roomy).makespan
    schedule = network.schedule(gap.starts, gap.processors, instance.postponed(10**6))
    return max(0, *(start - latest for start, latest in zip(schedule.starts, instance.latest, strict=True)))


def test_all_methods_together_prove_the_fewest_processors():
    for instance, _, truth in (case(family, seed, "processors") for family in FAMILIES for seed in range(6)):
        result = fewest_processors(instance, stopping_after(AMPLE))
        assert result.proof.bound == result.bound == result.processors == truth
        assert 0 <= result.seconds < 1000
        stopped = fewest_processors(instance, stopping_after(0))
        assert stopped.proof.bound == stopped.bound <= truth <= stopped.processors


def test_all_methods_together_prove_the_least_makespan_or_that_there_is_none():
    for instance, processors, truth in (case(family, seed, "makespan") for family in FAMILIES for seed in range(6)):
        if truth is None:
            with pytest.raises(NoScheduleError, match="meets the deadlines"):
                least_makespan(instance, processors, stopping_after(AMPLE))
            continue
        result = least_makespan(instance, processors, stopping_after(AMPLE))
        assert result.proof.bound == result.bound == result.schedule.makespan == truth
        assert 0 <= result.seconds < 1000


@every_question
def test_the_quick_answer(question):
    outcomes = worked_on(
        lambda gap: gap.answer_quickly(stopping_after(AMPLE)), question, small_instance, queued, joined, seeds=15
    )
    assert min(outcomes["raised"], outcomes["found"]) > 2


def test_more_lists():
    assert worked_on(lambda gap: gap._schedule_lists(4, stopping_after(AMPLE)), "processors", *FAMILIES, seeds=6)[
        "found"
    ]


def test_an_axis_may_hold_a_single_time():
    network = Network(Instance([*packed_stage(0).tasks[:-1], Task("long", 12, deadline=12)], deadline=12))
    by_lists, by_lp = (TimeGap(network, makespan_axis(network), 3, Control()) for _ in range(2))
    by_lists.answer_quickly(Control())
    by_lp._pack(stopping_after(AMPLE), None)
    assert [gap.lower * network.unit for gap in (by_lists, by_lp)] == [12, 12]
    assert by_lp.closed


def test_the_first_lists_for_a_large_instance():
    outcomes = worked_on(lambda gap: gap._answer_at_once(stopping_after(AMPLE)), "processors", *FAMILIES, seeds=6)
    assert outcomes["found"] > 20


@every_question
def test_intervals_queues_and_pigeonholes(question):
    families = small_instance, queued, joined
    assert worked_on(lambda gap: gap._finish_bound(Control()), question, *families, seeds=25)["raised"] > 10


@pytest.mark.parametrize("question", ["makespan", "delay"])
def test_cp_sat_closes_the_gap_from_the_starts_that_queues_allow(question):
    def both(gap):
        gap._finish_bound(Control())
        gap._ask_cp_sat(Control())

    assert not worked_on(both, question, joined, seeds=8)["left open"]


@pytest.mark.parametrize("question", ["makespan", "delay"])
@pytest.mark.parametrize("nodes", [4, 10**4])
def test_branch_and_bound(monkeypatch, question, nodes):
    monkeypatch.setattr("minproc.algorithms.best.least_time._NODES_SEARCHED", nodes)
    outcomes = worked_on(lambda gap: gap._search(stopping_after(AMPLE)), question, small_instance, queued, seeds=8)
    assert bool(outcomes["left open"]) == (nodes == 4)


@every_question
@pytest.mark.parametrize("looks", [0, 1, 2, AMPLE])
def test_stages(question, looks):
    def add_up(gap):
        if gap.network.stages:
            gap._add_up_stages(stopping_after(looks))

    outcomes = worked_on(add_up, question, staged, packed_stage, seeds=12)
    assert looks < AMPLE or (outcomes["raised"] and outcomes["found"])


@every_question
def test_rules_of_thumb_for_prices(question):
    assert worked_on(lambda gap: gap._pack(stopping_after(AMPLE), 0), question, crowded_shift, queued, seeds=8)[
        "raised"
    ]


@every_question
def test_the_covering_lp_with_arcs_and_without(monkeypatch, question):
    monkeypatch.setattr("minproc.algorithms.best.packing.simple_prices", lambda *_: None)
    monkeypatch.setattr("minproc.algorithms.best.packing.perceptron_prices", lambda *_: None)

    def one_round(gap):
        gap._pack(stopping_after(AMPLE), None)
        assert not (gap.network.instance.arc_count and gap.found_by == "lp")  # its routes ignore the arcs

    outcomes = worked_on(one_round, question, crowded_shift, queued, packed_stage, seeds=6)
    assert min(outcomes["raised"], outcomes["found"]) > 2


@every_question
def test_tolls_and_annealing(question):
    assert worked_on(lambda gap: gap._level(stopping_after(120)), question, queued, seeds=4)["raised"]


@every_question
@pytest.mark.parametrize("turns", ["_turns_for_packing", "_turns_for_many_tasks", "_turns_for_few_tasks"])
def test_every_order_of_turns(question, turns):
    outcomes = worked_on(
        lambda gap: getattr(gap, turns)(4, 600, stopping_after(AMPLE)), question, packed_stage, seeds=2
    )
    assert not outcomes["left open"]


@every_question
def test_progress_gives_the_bound_and_a_value_only_once_there_is_a_schedule(question):
    instance, processors, truth = case(packed_stage, 3, question)
    heard = []
    gap, _ = next(gaps(instance, processors, question, truth, Control(progress=heard.append)))
    gap.report("first")
    gap._ask_cp_sat(Control())
    gap.report("last")
    assert heard[0].upper == (5 if question == "processors" else None)
    assert heard[0].lower <= truth == heard[-1].lower == heard[-1].upper


@every_question
@pytest.mark.parametrize("most_assigned", [0, 20], ids=["cumulative", "assigned"])
def test_one_turn_of_cp_sat_closes_the_gap(monkeypatch, question, most_assigned):
    monkeypatch.setattr(cpsat, "MAX_TASKS_ASSIGNED", most_assigned)
    assert not worked_on(lambda gap: gap._ask_cp_sat(Control()), question, small_instance, queued, seeds=6)["left open"]


def test_cp_sat_keeps_an_arc_that_the_windows_do_not_enforce():
    fixed = [Task(f"{name}{start}", 2, start, start + 2) for name in "XY" for start in (0, 4)]
    gap = ProcessorGap(Network(Instance([*fixed, Task("A", 2), Task("B", 2, predecessors=("A",))])), Control())
    gap._ask_cp_sat(Control())
    assert gap.lower == gap.upper == 3  # side by side, A and B would fit on two


@pytest.mark.parametrize(
    "tasks",
    [
        [Task("A", 4, 0, 4), Task("B", 1, 0, 5), Task("tick", 0, 2, 2)],
        [Task("A", 1, 0, 2), Task("B", 1, 0, 2), Task("C", 1, 5, 7), Task("D", 1, 5, 7)],
    ],
    ids=["a task of no duration during another", "windows far apart"],
)
def test_cp_sat_does_not_rule_out_one_processor(tasks):
    gap = ProcessorGap(Network(Instance(tasks)), Control())
    gap._ask_cp_sat(Control())
    assert (gap.lower, gap.upper) == (1, 1)


@every_question
@pytest.mark.parametrize("setting", ["stop_after_first_solution", "stop_after_presolve"])
def test_cp_sat_cut_short(monkeypatch, question, setting):
    monkeypatch.setitem(cpsat._SETTINGS, setting, True)
    assert worked_on(lambda gap: gap._ask_cp_sat(Control()), question, queued, seeds=5)["left open"]


@every_question
def test_cp_sat_stopped_while_its_model_is_built(question):
    def ask(gap):
        heard = []
        gap.report = heard.append
        gap._ask_cp_sat(Control(stop=lambda: bool(heard)))

    assert worked_on(ask, question, staged, seeds=10)["left open"]
