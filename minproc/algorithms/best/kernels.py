"""Getting the compiled loops ready without overrunning a time limit."""

from importlib import import_module

import numpy as np

from minproc.algorithms.best.annealing import Annealing
from minproc.algorithms.best.list_scheduling import ListScheduler
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.time_bound import least_delay
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.bounds.tolls import TollSearch
from minproc.model import Instance, Task
from minproc.runtime.compiled import runs_plain, wait_until_compiled
from minproc.runtime.control import Control

_EXAMPLE_TASKS = 20  # enough to get the compiled loops


def warm_up() -> None:
    """Compile the inner loops, which takes seconds, or load them from the cache on disk; load OR-Tools."""
    wait_until_compiled(_run_list_kernels, Control())
    wait_until_compiled(_run_price_kernels, Control())
    wait_until_compiled(_run_levelling_kernels, Control())
    load_solvers()


def load_solvers() -> None:
    """Load OR-Tools, which can take a second."""
    import_module("ortools.sat.python.cp_model")
    import_module("ortools.linear_solver.pywraplp")


def kernels_ready(tasks: int, control: Control) -> bool:
    """Wait for the loops that this many tasks need. If `control` stops first, compiling carries on."""
    return runs_plain(tasks) or wait_until_compiled(_run_list_kernels, control)


def prices_ready(tasks: int, control: Control) -> bool:
    """The same for the loops behind prices, which most instances never need."""
    return runs_plain(tasks) or wait_until_compiled(_run_price_kernels, control)


def levelling_ready(tasks: int, control: Control) -> bool:
    """The same for the loops behind tolls and annealing."""
    return runs_plain(tasks) or wait_until_compiled(_run_levelling_kernels, control)


def _example() -> Network:
    return Network(Instance(tuple(Task(str(number), 1) for number in range(_EXAMPLE_TASKS))))


def _run_levelling_kernels() -> None:
    network = _example()
    windows = network.windows(network.due)
    next(TollSearch(windows, 1).refine())
    next(Annealing(windows, [list(range(network.size))], network.earliest).cool(1, np.random.default_rng(0)))


def _run_price_kernels() -> None:
    network = _example()
    kinds, prices = network.kinds(network.due), np.ones(1, dtype=np.int64)
    kinds.best_route(prices, 1)
    kinds.best_route_in_order(prices, kinds.demand, np.arange(1), 1)


def _run_list_kernels() -> None:
    network = _example()
    lower_bound(network.instance)
    least_delay(network.duration, network.earliest, network.due, 1, Control())
    ListScheduler(network, 1, network.due).improve(1, Control())
