"""The `best` algorithm: bounds, the paper's heuristics, list scheduling, prices, tolls, annealing and CP-SAT."""

from minproc.algorithms.best.kernels import warm_up
from minproc.algorithms.best.least_time import least_makespan
from minproc.algorithms.best.processors import fewest_processors

__all__ = ["fewest_processors", "least_makespan", "warm_up"]
