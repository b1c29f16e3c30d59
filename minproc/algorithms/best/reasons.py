"""What a gap remembers of its bound, and the best proof that can be made of it at the end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.kernels import prices_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.bounds.covering import Pricing
from minproc.algorithms.bounds.prices import most_if_refuted, simple_prices, smallest_prices
from minproc.algorithms.bounds.proofs import claimed_instance, plain_proof, trusted
from minproc.algorithms.bounds.routes import Kinds
from minproc.algorithms.bounds.tolls import Tolls
from minproc.algorithms.result import Prover
from minproc.model import Instance
from minproc.model.proof import Proof
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_SWEEPS = 3
_MAX_KINDS_REPRICED = 120


class BoundSource(NamedTuple):
    """The method that proved a bound, with what it left that may make a proof for the checker."""

    by: Prover
    interval: tuple[int, int] | None = None  # in ticks
    prices: np.ndarray | None = None  # for each task
    tolls: Tolls | None = None  # in ticks


def best_proof(instance: Instance, bound: int, processors: int | None, reason: BoundSource, control: Control) -> Proof:
    """The simplest proof of `bound` that can be checked, or else one that names the method to be trusted."""
    if plain := plain_proof(instance, bound, processors, hint=reason.interval, sweeps=_SWEEPS):
        return plain
    claim = trusted(instance, bound, processors, "")
    claimed = claimed_instance(instance, claim)
    proof = _toll_proof(claimed, claim, reason.tolls) if reason.tolls else _price_proof(claimed, claim, reason, control)
    return proof or replace(claim, by=reason.by)


def _toll_proof(instance: Instance, claim: Proof, tolls: Tolls) -> Proof | None:
    """The tolls may have been found for another horizon, so their cost is worked out again."""
    tolls = tolls._replace(amounts=tolls.amounts[: max(0, (claim.horizon - tolls.start) // tolls.step + 1)])
    duration, earliest, latest = np.array((instance.durations, instance.earliest, instance.latest), dtype=np.int64)
    least = tolls.least_cost(duration, earliest, latest + duration)
    if least <= claim.too_few * int(tolls.amounts.sum()):
        return None
    amounts, arcs = tuple(tolls.amounts.tolist()), tuple(sorted(tolls.arcs))
    return replace(claim, kind="tolls", start=tolls.start, step=tolls.step, tolls=amounts, arcs=arcs, least=least)


def _price_proof(instance: Instance, claim: Proof, reason: BoundSource, control: Control) -> Proof | None:
    if not prices_ready(len(instance), control):
        return None
    network = Network(instance)
    kinds = network.kinds(network.due)
    prices = simple_prices(kinds, claim.too_few) if reason.prices is None else kinds.by_kind(reason.prices)
    # A small instance that was settled without a search is not made to wait for OR-Tools.
    if prices is None and (reason.by in ("bb", "cp-sat") or not is_small(len(instance))):
        prices = _lp_prices(kinds, claim.too_few, control.part(budgets.CHECKABLE_PROOF))
    if prices is None or not most_if_refuted(kinds, prices, claim.too_few):
        return None
    prices = smallest_prices(kinds, claim.too_few, prices)
    most = most_if_refuted(kinds, prices, claim.too_few)
    assert most
    return replace(claim, kind="prices", prices=tuple(kinds.by_task(prices).tolist()), most=most)


def _lp_prices(kinds: Kinds, processors: int, control: Control) -> np.ndarray | None:
    if len(kinds) > _MAX_KINDS_REPRICED or control.should_stop():
        return None
    pricing = Pricing(kinds, ())
    for _ in pricing.steps(processors, processors + 1):
        if control.should_stop():
            break
    return pricing.prices if pricing.bound > processors else None
