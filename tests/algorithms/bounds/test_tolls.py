"""The bound by tolls and its proof, against brute force."""

import json
import random
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from benchmarks.lifelike import scaled
from minproc import InputError, Instance, Task, TimeScale, generate
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.reasons import BoundSource, best_proof
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.bounds.relaxation import Forest, Relaxation
from minproc.algorithms.bounds.tolls import TollSearch
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms
from minproc.model.proof import Proof, read_proof
from minproc.model.proof_checker import proof_faults
from minproc.runtime.control import Control
from tests.algorithms.best.answers import stretched
from tests.support.instances import fewest_processors, small_instance
from tests.support.proofs import chains, least_paid_tick_by_tick

# C and D pay a toll each. So does each chain, although either of its tasks could dodge both tolls.
DODGING = Instance(
    [
        *(Task(f"{chain}1", 3) for chain in "AB"),
        *(Task(f"{chain}2", 3, predecessors=(f"{chain}1",)) for chain in "AB"),
        Task("C", 2, 0, 2),
        Task("D", 2, 6, 8),
    ],
    deadline=8,
)
DODGED = Proof("tolls", 2, 8, start=2, step=1, tolls=(1, 0, 0, 0, 0, 1), arcs=((0, 2), (1, 3)), least=4)


def searched(instance, known=0, levels=1):
    network = Network(instance)
    search = TollSearch(network.windows(network.due), known)
    for _ in range(levels):
        list(search.refine())
    return search, search.tolls and search.tolls.scaled(network.unit)


@pytest.mark.parametrize("factor", [1, 10**12])
def test_solver_and_checker_find_the_least_that_a_schedule_pays(factor):
    outcomes = Counter()
    for seed in range(200):
        instance, rng = small_instance(seed), random.Random(seed)
        times = range(1, instance.horizon + 1, 1 if seed % 2 else rng.randint(2, 4))
        amounts = np.array([rng.randint(0, 5) for _ in times], dtype=np.int64)
        truth = least_paid_tick_by_tick(instance, list(zip(times, amounts, strict=True)))
        large = stretched(instance, factor)
        network, instants = Network(large), factor * np.array(times, dtype=np.int64)
        windows = network.windows(network.due)
        forest = Forest(windows)
        least = Relaxation(windows, forest, instants).least_cost(amounts)
        # Nothing is lost if every tick has a toll and every arc is in the forest.
        exact = seed % 2 and len(forest.arcs) == len(windows.arcs)
        assert least == truth if exact else least <= truth, seed
        outcomes[bool(exact), bool(forest.arcs)] += 1
        if least:
            grid = {"start": factor, "step": factor * times.step, "tolls": tuple(amounts.tolist())}
            proof = Proof("tolls", 1, large.horizon, **grid, arcs=tuple(forest.arcs), least=least)
            assert proof_faults(large, proof) == []
            assert "as little as" in proof_faults(large, replace(proof, least=least + 1))[0]
    assert min(outcomes.values()) > 10


def test_the_smoothed_cost_has_the_load_as_its_gradient():
    for seed in range(20):
        network, rng = Network(chains(seed)), np.random.default_rng(seed)
        windows = network.windows(network.due)
        relaxation = Relaxation(windows, Forest(windows), np.arange(1, network.due.max() + 1))
        tolls = rng.integers(0, 9, network.due.max())
        assert relaxation.smoothed_cost(tolls, 1e-9)[0] == pytest.approx(relaxation.least_cost(tolls))
        cost, load = relaxation.smoothed_cost(tolls, 2.5)
        change = 1e-6 * rng.random(len(tolls))
        assert relaxation.smoothed_cost(tolls + change, 2.5)[0] - cost == pytest.approx(load @ change, rel=1e-3)
        assert load.sum() == pytest.approx(network.duration.sum())


def test_the_bound_never_exceeds_the_optimum_and_can_beat_the_intervals():
    stronger = Counter()
    # On most small instances the intervals prove the optimum. On those that are picked out, they do not.
    drawn = [*map(small_instance, [*range(40), 135, 160, 1002]), *map(chains, [*range(40), 144, 249, 1021])]
    for instance in [one for one in drawn if one.work]:
        search, tolls = searched(instance)
        assert search.bound <= fewest_processors(instance)
        if search.bound > lower_bound(instance).value:
            proof = best_proof(instance, search.bound, None, BoundSource("tolls", tolls=tolls), Control())
            assert (proof.kind, proof_faults(instance, proof)) == ("tolls", [])
            told = proof_sentence(proof, Terms(instance))
            total = sum(proof.tolls)
            stronger[told.split()[0]] += 1
            assert f"come to {total}." in told if told.startswith("Charge") else max(proof.tolls) == 1
            assert f"at least {proof.least}. With {search.bound - 1} processor" in told
            assert f"only {(search.bound - 1) * total}, so it takes at least {search.bound}." in told
            timed = [(proof.start + number * proof.step, toll) for number, toll in enumerate(proof.tolls)]
            assert least_paid_tick_by_tick(instance, timed) >= proof.least > (search.bound - 1) * total
    assert min(stronger["Count"], stronger["Charge"]) >= 2


def much_later(instance):
    tasks = [replace(task, release=task.release + 10**6) for task in instance.tasks]
    return Instance(tasks, instance.horizon + 10**6)


@pytest.mark.parametrize("max_choices", [1, 10**6])
@pytest.mark.parametrize(
    "instance",
    [scaled(chains(144), 3), stretched(chains(144), 1000), much_later(chains(249))],
    ids=["unit", "fine", "late"],
)
def test_a_search_keeps_tolls_only_if_they_prove_more_than_was_known(monkeypatch, instance, max_choices):
    monkeypatch.setattr("minproc.algorithms.bounds.tolls._MAX_CHOICES", max_choices)
    search, tolls = searched(instance, levels=2)
    assert max_choices == 1 or search.bound == lower_bound(instance).value + 1
    if search.bound:
        amounts, arcs = tuple(tolls.amounts.tolist()), tuple(tolls.arcs)
        claim = Proof("tolls", search.bound, instance.horizon, start=tolls.start, step=tolls.step, tolls=amounts)
        assert proof_faults(instance, replace(claim, arcs=arcs, least=claim.too_few * sum(amounts) + 1)) == []
    for known in (lower_bound(instance).value + 1, len(instance)):
        search, tolls = searched(instance, known)
        assert (search.bound, tolls) == (known, None)


def test_tolls_that_only_reach_what_is_known_are_not_kept():
    search, tolls = searched(Instance([Task(name, 1) for name in "ABC"], deadline=2), known=2)
    assert (search.value, search.bound, tolls) == (pytest.approx(1.5), 2, None)
    assert search._relaxation.instants.tolist() == [1, 2]


def test_a_dive_gives_start_times_inside_the_windows():
    instance = generate("fork-join", 12, seed=1, max_duration=50)
    network = Network(instance.with_deadline(2 * instance.horizon))
    search, _ = searched(network.instance)
    steps = list(islice(search.dive(np.random.default_rng(0)), 500))
    assert 1 < len(steps) < 500
    for quantile in (0.3, 0.7):
        starts = search.starts(quantile)
        assert ((network.earliest <= starts) & (starts + network.duration <= network.due)).all()


def test_the_sentence_names_the_moments_and_the_time_that_is_ruled_out():
    proof = replace(DODGED, bound=9, processors=1)
    assert proof_faults(DODGING, proof) == []
    assert least_paid_tick_by_tick(DODGING, [(2, 1), (7, 1)]) == 4
    assert proof_sentence(proof, Terms(DODGING)) == (
        "Count the tasks that are running just before 2 and 7, and add up the counts. However the tasks are placed to "
        "end by 8, that makes at least 4. With 1 processor it can be only 2, so the work cannot end before 9."
    )


def test_tolls_that_do_not_prove_the_claim_make_no_proof():
    _, tolls = searched(DODGING)
    assert not best_proof(DODGING, 4, None, BoundSource("tolls", tolls=tolls), Control()).checkable


def test_the_proof_survives_json():
    instance = replace(DODGING, scale=TimeScale(decimals=2))
    told = json.loads(json.dumps(DODGED.to_dict(instance)))
    assert (told["start"], told["step"], told["arcs"][0]) == (0.02, 0.01, ["A1", "A2"])
    assert read_proof(told, instance) == DODGED
    assert proof_faults(instance, DODGED) == []
    for change, message in [
        ({"tolls": 1}, "list of whole numbers"),
        ({"arcs": ["A1"]}, "list of pairs"),
        ({"tolls": [0.5]}, "whole number"),
        ({"arcs": [["A1", "Z"]]}, "'Z', which is not a task"),
        ({"least": None}, "number for 'least'"),
    ]:
        with pytest.raises(InputError, match=message):
            read_proof(told | change, instance)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"bound": 3}, "The tasks pay 4, and 2 processors may pay 4."),
        ({"arcs": ()}, "as little as 2"),
        ({"arcs": ((2, 0),)}, "'A1' does not wait for 'A2'"),
        ({"tolls": (1, -1)}, "be 0 or more"),
        ({"start": 4}, "inside the horizon"),
        ({"step": -1}, "follow one another"),
        ({"tolls": (2**62,)}, "come to at most"),
        ({"processors": 2, "bound": 8, "horizon": 7}, "cannot end by the horizon"),
    ],
)
def test_the_checker_names_what_is_wrong(change, fault):
    assert fault in proof_faults(DODGING, replace(DODGED, **change))[0]


def test_the_checker_refuses_arcs_that_are_no_forest():
    tasks = [Task("A", 1), Task("B", 1, predecessors=("A",)), Task("C", 1, predecessors=("A", "B"))]
    proof = Proof("tolls", 1, 3, start=1, step=1, tolls=(1,), arcs=((0, 1), (0, 2), (1, 2)), least=1)
    assert "forest" in proof_faults(Instance(tasks), proof)[0]
    assert proof_faults(Instance(tasks), replace(proof, arcs=proof.arcs[:2])) == []
