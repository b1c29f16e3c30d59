"""What solving returns."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from minproc.algorithms.bounds.proofs import plain_proof, trusted
from minproc.model import Schedule
from minproc.model.proof import Proof
from minproc.model.proof_checker import checked

Outcome = Literal["feasible", "infeasible", "unknown"]
Objective = Literal["processors", "makespan"]
Finder = str  # a heuristic's name, "bb", "list-scheduling", "local-search", "lp", "stages" or "cp-sat"
Prover = str  # a kind of proof that can be checked, or the method to be trusted, such as "bb" or "cp-sat"


class Probe(NamedTuple):
    """One question of the bisection: do `processors` suffice by `horizon` (in ticks)?"""

    processors: int
    horizon: int
    outcome: Outcome
    placed_nodes: int


@dataclass(frozen=True)
class Result:
    """A checked schedule, and how much is proven about it. `bound` is in ticks for a makespan."""

    algorithm: str
    schedule: Schedule
    bound: int
    found_by: Finder
    proven_by: Prover
    seconds: float
    objective: Objective = "processors"
    probes: tuple[Probe, ...] = ()
    evidence: Proof | None = field(default=None, repr=False)  # the solver's own proof, not yet checked

    @cached_property
    def proof(self) -> Proof:
        """The proof of `bound`. Unless it rests on a search, it has passed the proof checker."""
        instance, proof = self.schedule.instance, self.evidence
        processors = self.processors if self.objective == "makespan" else None
        if proof is None and self.proven_by in ("total-work", "interval", "critical-path"):
            proof = plain_proof(instance, self.bound, processors)
        return checked(instance, proof or trusted(instance, self.bound, processors, self.proven_by), self.bound)

    @property
    def processors(self) -> int:
        return self.schedule.processors

    @property
    def makespan(self) -> int | float:
        """When the last task ends, in the user's units."""
        return self.schedule.instance.scale.number(self.schedule.makespan)

    @property
    def horizon(self) -> int | float:
        """The time by which every task had to end, in the user's units."""
        return self.schedule.instance.scale.number(self.schedule.instance.horizon)

    @property
    def lower_bound(self) -> int | float:
        """The best proven bound on the processors, or on the makespan in the user's units."""
        return self.bound if self.objective == "processors" else self.schedule.instance.scale.number(self.bound)

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """`optimal` only when the schedule meets the proven bound."""
        reached = self.processors if self.objective == "processors" else self.schedule.makespan
        return "optimal" if reached == self.bound else "feasible"

    def to_dict(self) -> dict[str, Any]:
        """The object that `minproc solve --json` prints, less the file's name.

        >>> import minproc
        >>> minproc.solve(minproc.sample()).to_dict()["status"]
        'optimal'
        """
        return {
            "algorithm": self.algorithm,
            "processors": self.processors,
            "lower_bound": self.lower_bound,
            "status": self.status,
            "horizon": self.horizon,
            "makespan": self.makespan,
            "seconds": round(self.seconds, 4),
            "objective": self.objective,
            "found_by": self.found_by,
            "proven_by": self.proven_by,
            "proof": self.proof.to_dict(self.schedule.instance),
            "schedule": self.schedule.rows(),
        }
