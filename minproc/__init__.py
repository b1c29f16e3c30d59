"""How few identical processors finish these tasks in time, and why.

The public interface is the names here and in `minproc.figures`, and those of `minproc.formats` that
docs/interface.md lists. Everything else may change between releases.
"""

from minproc.runtime import startup  # noqa: F401

# isort: split
from minproc import notebook
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics.own_rules import RuleError, State, TaskView
from minproc.algorithms.result import Result
from minproc.algorithms.solving import solve, trace
from minproc.explain.terms import Words
from minproc.formats import from_networkx, from_pandas, read, to_networkx, to_pandas, write
from minproc.instances.generators import generate
from minproc.instances.samples import sample
from minproc.model import InputError, Instance, NoScheduleError, Schedule, ScheduleError, Task, TimeScale
from minproc.studies.comparison import compare
from minproc.studies.experimenting import experiment

__all__ = [
    "InputError",
    "Instance",
    "NoScheduleError",
    "Result",
    "RuleError",
    "Schedule",
    "ScheduleError",
    "State",
    "Task",
    "TaskView",
    "TimeScale",
    "Words",
    "compare",
    "experiment",
    "from_networkx",
    "from_pandas",
    "generate",
    "lower_bound",
    "read",
    "sample",
    "solve",
    "to_networkx",
    "to_pandas",
    "trace",
    "write",
]

notebook.register()
