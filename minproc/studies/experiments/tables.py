"""Summaries of an experiment's rows."""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd

from minproc.algorithms import nondelay
from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.studies.experiments import published

CLASSES = ("Optimal", "Within 2 of the bound", "Error up to 0.3", "Error above 0.3")
_TABLE_1_COLUMNS = list(product(("MPRD", "MPPC"), ("mpels-iit", "spels-iit", "mpels-nd")))
_IN_OTHER_TABLES = {"mpels-iit", "spels-iit", "mpels-nd", "bb", "best", nondelay.NAME}
_MAX_SIZES = 4
_KEYS = ["source", "windows"]
SLACK_EDGES = (0, 0.5, 1, 2, 4)
SPREAD_EDGES = (0, 2, 5, 10, 20)


def _solved(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows with a result, with their relative error (processors - LB) / LB."""
    solved = rows[rows["error"].isna()]
    excess = (solved["processors"] - solved["lower_bound"]).astype(float)
    return solved.assign(excess=excess, relative_error=excess / solved["lower_bound"].clip(lower=1).astype(float))


def relative_errors(rows: pd.DataFrame) -> pd.DataFrame:
    """The paper's Table 1: each heuristic's mean relative error on each problem."""
    solved = _solved(rows)
    wanted = _TABLE_1_COLUMNS + [
        ("mixed", algorithm) for _, algorithm in _TABLE_1_COLUMNS[:3] if (solved["problem"] == "mixed").any()
    ]

    def errors(group: pd.DataFrame) -> list[float]:
        means = group.groupby(["problem", "algorithm"])["relative_error"].mean()
        return [means.get(column, np.nan) for column in wanted]

    names = [f"{algorithm.upper().replace('-', '/')} {problem}" for problem, algorithm in wanted]
    return _beside_the_paper(solved, errors, names, published.TABLE_1).round(3)


def quality_classes(rows: pd.DataFrame, algorithm: str) -> pd.DataFrame:
    """The paper's Table 2 (MPELS/IIT) or 3 (BB/IIT), in per cent. An instance is in the first class that fits."""

    def shares(group: pd.DataFrame) -> list[float]:
        tests = [group["status"] == "optimal", group["excess"] <= 2, group["relative_error"] <= 0.3]
        classes = np.select([test.to_numpy(bool) for test in tests], [0, 1, 2], default=3)
        return [100 * float((classes == index).mean()) for index in range(len(CLASSES))]

    solved = _solved(rows)
    paper = {"mpels-iit": published.TABLE_2, "bb": published.TABLE_3}.get(algorithm)
    return _beside_the_paper(solved[solved["algorithm"] == algorithm], shares, CLASSES, paper).round(1)


def _beside_the_paper(
    solved: pd.DataFrame,
    measure: Callable[[pd.DataFrame], list[float]],
    names: Sequence[str],
    paper: published.Series | None,
) -> pd.DataFrame:
    groups = [(str(size), group) for size, group in solved.groupby("tasks")]
    if len(groups) > 1:
        groups = [*(groups if len(groups) <= _MAX_SIZES else []), ("all", solved)]
    table: list[dict[str, Any]] = []
    for size, group in groups:
        measured = dict(zip(names, measure(group), strict=True))
        table.append({"From": "this run", "Tasks": size, "Instances": len(group.drop_duplicates(_KEYS)), **measured})
    for size, figures in published.by_size(paper).items() if paper else ():
        table.append({"From": "the paper", "Tasks": size, **dict(zip(names, figures, strict=False))})
    return pd.DataFrame(table, columns=["From", "Tasks", "Instances", *names]).astype({"Instances": "Int64"})


def standings(rows: pd.DataFrame) -> pd.DataFrame | None:
    """Each algorithm's means, best first. None unless the run has a rule for which the paper's tables have no place."""
    solved = _solved(rows)
    if set(solved["algorithm"]) <= _IN_OTHER_TABLES:
        return None
    fewest = solved["processors"] == solved.groupby(_KEYS)["processors"].transform("min")
    groups = solved.assign(fewest=fewest).groupby("algorithm", sort=False)
    table = {
        "Instances": groups.size(),
        "Mean count": groups["processors"].mean().astype(float).round(2),
        "Mean relative error": groups["relative_error"].mean().round(3),
        "Fewest on": groups["fewest"].sum(),
    }
    return pd.DataFrame(table).sort_values("Mean relative error", kind="stable").reset_index(names="Algorithm")


def by_instance(rows: pd.DataFrame) -> pd.DataFrame:
    """One row an instance, with each algorithm's processors in a column of its own."""
    solved = _solved(rows)
    facts = _facts(solved)
    counts = solved.pivot(index=_KEYS, columns="algorithm", values="processors")[list(solved["algorithm"].unique())]
    counts = counts.rename(columns={name: f"{name} (rule)" for name in facts})  # a user's rule may be called slack
    return facts.join(counts, on=_KEYS)


def _facts(solved: pd.DataFrame) -> pd.DataFrame:
    facts = solved.drop_duplicates(_KEYS)[[*_KEYS, "instance", "problem", "tasks", "slack", "spread", "lower_bound"]]
    return facts.reset_index(drop=True)


def _with_cells(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        slack_band=np.digitize(table["slack"], SLACK_EDGES) - 1,
        spread_band=np.digitize(table["spread"], SPREAD_EDGES) - 1,
    )


def prices(rows: pd.DataFrame) -> pd.DataFrame | None:
    """Each instance's price of never waiting, proven to lie from `low` to `high`, and its cell of the map.

    The optimum lies between the run's best bound for all schedules and its best count. None without `best-nondelay`.
    """
    solved = _solved(rows)
    never = solved[solved["algorithm"] == nondelay.NAME].set_index(_KEYS)
    if never.empty:
        return None
    groups = solved.groupby(_KEYS)
    proven = groups[["lower_bound", "proven_bound"]].max().fillna(0).max(axis="columns")
    found = groups["processors"].min()
    ends = {"low": (never["nondelay_bound"] - found).clip(lower=0), "high": never["processors"] - proven}
    return _with_cells(_facts(solved).join(pd.DataFrame(ends).astype(int), on=_KEYS))


def below_best_nondelay(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows in which a nondelay heuristic beats `best-nondelay`. Below its bound, it must have `waited`."""
    solved = _solved(rows)
    best = solved[solved["algorithm"] == nondelay.NAME]
    both = solved[solved["algorithm"].isin(NONDELAY_RULES)].merge(best, on=_KEYS, suffixes=("", "_best"))
    below = both[both["processors"] < both["processors_best"]]
    return below.assign(waited=below["processors"] < below["nondelay_bound_best"])


def price_score(prices: pd.DataFrame) -> tuple[int, int, int]:
    """On how many instances waiting is proven to be needed, proven not to be, and still open."""
    needed, needless = int((prices["low"] > 0).sum()), int((prices["high"] == 0).sum())
    return needed, needless, len(prices) - needed - needless


def duels(rows: pd.DataFrame) -> pd.DataFrame | None:
    """Each instance's `advantage`, the processors that MPELS/IIT saves over MPELS/ND, and its cell of the map."""
    table = by_instance(rows)
    if not {"mpels-iit", "mpels-nd"}.issubset(table.columns):
        return None
    return _with_cells(table.assign(advantage=(table["mpels-nd"] - table["mpels-iit"]).astype(int)))


def score(duels: pd.DataFrame) -> tuple[int, int, int]:
    """MPELS/IIT's wins, ties and losses against MPELS/ND."""
    advantage = duels["advantage"]
    return int((advantage > 0).sum()), int((advantage == 0).sum()), int((advantage < 0).sum())


def typical(duels: pd.DataFrame, column: str = "advantage") -> pd.Series:
    """An instance that goes the way these do on average, by as near the average margin as there is."""
    advantage, mean = duels[column], duels[column].mean()
    alike = advantage[np.sign(advantage) == np.sign(mean)]
    return duels.loc[((alike if len(alike) else advantage) - mean).abs().idxmin()]


def band_names(edges: Sequence[float]) -> list[str]:
    return [*(f"{low:g} to {high:g}" for low, high in pairwise(edges)), f"{edges[-1]:g} or more"]
