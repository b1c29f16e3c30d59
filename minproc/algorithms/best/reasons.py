"""What a gap remembers of its bound, and the best proof that can be made of it at the end."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from minproc.algorithms.best.kernels import prices_ready
from minproc.algorithms.best.network import Network
from minproc.algorithms.bounds.covering import MOST_KINDS, Pricing
from minproc.algorithms.bounds.prices import guessed_prices, most_if_refuted, simplest_prices
from minproc.algorithms.bounds.proofs import hurried_instance, plain_proof, trusted
from minproc.algorithms.bounds.routes import Kinds
from minproc.algorithms.result import Prover
from minproc.model import Instance
from minproc.model.proof import Proof
from minproc.runtime import budgets
from minproc.runtime.compiled import is_small
from minproc.runtime.control import Control

_SWEEPS = 3
_MOST_KINDS_REPRICED = min(MOST_KINDS, 120)


class Reason(NamedTuple):
    """The method that proved a bound, with what it left that may make a proof for the checker."""

    by: Prover
    interval: tuple[int, int] | None = None  # in ticks
    prices: np.ndarray | None = None  # for each task


def best_proof(instance: Instance, bound: int, processors: int | None, reason: Reason, control: Control) -> Proof:
    """The simplest proof of `bound` that can be checked, or else one that names the method to be trusted."""
    if plain := plain_proof(instance, bound, processors, hint=reason.interval, sweeps=_SWEEPS):
        return plain
    claim = trusted(instance, bound, processors, reason.by)
    if not prices_ready(len(instance), control):
        return claim
    network = Network(hurried_instance(instance, claim))
    kinds = Kinds(network.duration, network.earliest, network.due)
    prices = guessed_prices(kinds, claim.too_few) if reason.prices is None else kinds.by_kind(reason.prices)
    # A small instance that was settled without a search is not made to wait for OR-Tools.
    if prices is None and (reason.by in ("bb", "cp-sat") or not is_small(len(instance))):
        prices = _lp_prices(kinds, claim.too_few, control.part(budgets.CHECKABLE_PROOF))
    if prices is None or not most_if_refuted(kinds, prices, claim.too_few):
        return claim
    prices = simplest_prices(kinds, claim.too_few, prices)
    most = most_if_refuted(kinds, prices, claim.too_few)
    assert most
    return replace(claim, kind="prices", by="", prices=tuple(kinds.by_task(prices).tolist()), most=most)


def _lp_prices(kinds: Kinds, processors: int, control: Control) -> np.ndarray | None:
    if len(kinds) > _MOST_KINDS_REPRICED or control.should_stop():
        return None
    pricing = Pricing(kinds, ())
    for _ in pricing.steps(processors, processors + 1):
        if control.should_stop():
            break
    return pricing.prices if pricing.bound > processors else None
