"""From what a solver knows of its bound to a proof that the checker can read."""

from dataclasses import replace
from itertools import chain, islice

from minproc.algorithms.bounds.interval import Bound, bound_in, rising_bounds
from minproc.algorithms.horizons import time_unit
from minproc.model import Instance
from minproc.model.proof import Proof


def count_proof(instance: Instance, bound: Bound) -> Proof:
    """The proof of LB1 or, where it is greater, of LB2, with no more work."""
    if bound.proof == "total-work":
        return Proof("total-work", bound.value, instance.horizon, work=instance.work)
    return Proof("interval", bound.value, instance.horizon, work=bound.work, start=bound.start, end=bound.end)


def plain_proof(
    instance: Instance,
    bound: int,
    processors: int | None = None,
    *,
    hint: tuple[int, int] | None = None,
    sweeps: int | None = None,
) -> Proof | None:
    """A proof of `bound` by the critical path, the total work or an interval: the first of them that suffices.

    With `processors` the bound is a makespan. The interval `hint` is tried first, then at most `sweeps` of others.
    """
    claim = trusted(instance, bound, processors, "")
    if processors is not None and bound <= instance.earliest_end:
        return replace(claim, kind="critical-path", chain=instance.critical_path)
    if claim.too_few < 0 or instance.work > claim.too_few * claim.horizon:
        return replace(claim, kind="total-work", work=instance.work)
    claimed = claimed_instance(instance, claim)
    hinted = [bound_in(claimed, *hint)] if hint else []
    for crowded in chain(hinted, islice(rising_bounds(claimed), sweeps)):
        if crowded.lb2 > claim.too_few:
            return replace(claim, kind="interval", work=crowded.work, start=crowded.start, end=crowded.end)
    return None


def trusted(instance: Instance, bound: int, processors: int | None, by: str) -> Proof:
    """The bare claim of `bound`, on the word of the method `by`. With `processors` the bound is a makespan."""
    horizon = instance.horizon if processors is None else max(0, bound - time_unit(instance))
    return Proof("search", bound, horizon, processors, by=by)


def claimed_instance(instance: Instance, claim: Proof) -> Instance:
    """The instance that `claim` says its processors cannot finish."""
    return instance if claim.horizon == instance.horizon else replace(instance, deadline=claim.horizon)
