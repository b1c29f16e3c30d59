"""Records of what is proven with made-up figures, for testing what is said of them."""

from minproc import Instance, Schedule, Task
from minproc.model.proof import Proof
from minproc.studies.counts import ProvenCount, ProvenCounts

_ONE_TASK = Instance([Task("A", 1)])


def made_up_counts(optimum, nondelay=None, found_by="best"):
    """Each of the two is a lower and an upper end."""
    return ProvenCounts(
        *(
            ProvenCount(Proof("search", lower, 1, by="bb"), Schedule(_ONE_TASK, upper, (0,), (0,)), found_by)
            for lower, upper in (optimum, nondelay or optimum)
        )
    )
