"""The price of never waiting in an experiment."""

import pandas as pd

from minproc import Instance, Task, Words, experiment, generate, sample, solve
from minproc.explain.experiments import below_nondelay_sentence, price_sentence
from minproc.figures.advantage import price_map
from minproc.studies.experiments import tables
from minproc.studies.experiments.running import COLUMNS
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting, tempting_instance
from tests.support.oracle import facts


def test_prices_are_those_of_enumeration_and_no_nondelay_bound_passes_for_a_general_one():
    instances = [tempting_instance(seed, 6) for seed in range(30)]
    optima = list(map(fewest_processors, instances))
    true = [fewest_without_waiting(instance) - optimum for instance, optimum in zip(instances, optima, strict=True)]
    rows = experiment(instances, ["best-nondelay", "best"])
    prices = tables.prices(rows)
    assert prices["low"].tolist() == prices["high"].tolist() == true
    needed = sum(map(bool, true))
    assert 0 < needed < 30
    assert facts(price_sentence(*tables.price_score(prices), Words())) == f"30 {needed} {30 - needed}"
    assert rows.groupby("source")["proven_bound"].max().tolist() == optima
    alone = tables.prices(rows[rows["algorithm"] == "best-nondelay"])
    assert not alone["low"].any()
    assert (alone["high"] >= true).all()
    assert tables.prices(rows[rows["algorithm"] == "best"]) is None


def test_an_unproven_price_is_a_range_on_the_map():
    spans = [((4, 4), (5, 7)), ((3, 4), (3, 4)), ((4, 4), (4, 4))]  # of the optimum, and of the best nondelay count
    rows = [
        {"source": source, "windows": False, "slack": 0.7, "spread": 3.0, "lower_bound": 3, "algorithm": algorithm}
        | {bound: low, "processors": high}
        for source, pair in enumerate(spans)
        for (low, high), algorithm, bound in zip(
            pair, ("best", "best-nondelay"), ("proven_bound", "nondelay_bound"), strict=True
        )
    ]
    prices = tables.prices(pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS))
    assert prices[["low", "high"]].to_numpy().tolist() == [[1, 3], [0, 1], [0, 0]]
    (label,) = price_map(prices, Words()).data[1]["text"]
    assert label == "<b>0.33\N{EN DASH}1.34</b><br>needed on 1 of 3, 1 open"


def test_a_nondelay_heuristic_below_the_best_nondelay_count_is_said_to_have_waited():
    instances = [generate("windows", 7, seed=seed, spread=6, max_duration=5) for seed in (0, 2328)]
    rows = experiment(instances, ["mpels-nd", "mpels-iit", "best-nondelay"])
    below = tables.below_best_nondelay(rows)
    assert below[["source", "algorithm", "waited"]].to_numpy().tolist() == [[1, "mpels-nd", True]]
    schedule = solve(instances[1], "mpels-nd").schedule
    assert (schedule.processors < fewest_without_waiting(instances[1]), schedule.is_nondelay) == (True, False)
    at_the_bound = rows.assign(nondelay_bound=schedule.processors)
    assert not tables.below_best_nondelay(at_the_bound)["waited"].any()
    assert below_nondelay_sentence(["mpels-nd"], [True], False, Words()).endswith("its schedule waits after all.")
    assert "may wait" in below_nondelay_sentence(["mpels-nd"], [False], False, Words())
    assert "part-way" not in below_nondelay_sentence(["mpels-nd"], [False], True, Words())


def test_the_price_uses_the_best_bound_of_any_algorithm():
    rows = experiment([sample("bound-is-not-tight"), Instance([Task("A", 0)])], ["mpels-nd", "best", "best-nondelay"])
    assert tables.prices(rows)[["low", "high"]].to_numpy().tolist() == [[0, 0], [0, 0]]
    assert tables.prices(rows[rows["algorithm"] == "best-nondelay"])["high"].tolist() == [1, 0]
