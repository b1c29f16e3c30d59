"""The best nondelay schedule: the fewest processors when none may stand idle while a task is ready."""

from minproc.algorithms.nondelay.processors import NAME, fewest_nondelay
from minproc.algorithms.nondelay.records import NondelayTrace
from minproc.algorithms.nondelay.search import trace_nondelay

__all__ = ["NAME", "NondelayTrace", "fewest_nondelay", "trace_nondelay"]
