"""What is proven of the visitor's tasks, shared by all their pages.

The record stays in the session and goes into no job. So a job's key does not depend on what a visitor already
knows, and a class shares its jobs.
"""

from typing import Literal

import streamlit as st

from minproc.algorithms.result import Finder
from minproc.model import Instance
from minproc.runtime.compiled import is_small
from minproc.studies.counts import Finding, ProvenCounts
from minproc.ui.background import computations, runner


def so_far(instance: Instance) -> ProvenCounts:
    """All that this visitor's pages have proven of `instance`. It starts no work."""
    return add(instance)


def add(instance: Instance, *findings: Finding, found_by: Finder = "best") -> ProvenCounts:
    """Note what a page has found out about `instance`, as `ProvenCounts.including` does. Returns all that is known."""
    counts: ProvenCounts | None = st.session_state.get("proven")
    if counts is None or counts.instance != instance or counts.instance.labels != instance.labels:
        # A job's own record saves making the first one in the server, which is slow for a large graph.
        ready_made = (finding for finding in findings if isinstance(finding, ProvenCounts))
        counts = next(ready_made, None) or ProvenCounts.at_first(instance)
    st.session_state["proven"] = counts = counts.including(*findings, found_by=found_by)
    return counts


def tighten(instance: Instance) -> ProvenCounts:
    """Have both counts worked out, unless they are proven. Progress shows where this is called."""
    return _ask("Finding what waiting saves", instance, "both", not so_far(instance).settled)


def decide(instance: Instance, processors: int) -> ProvenCounts:
    """Have the optimum worked out, unless it is known whether `processors` are enough."""
    optimum = so_far(instance).optimum
    return _ask("Finding the optimum", instance, "optimum", optimum.lower <= processors < optimum.upper)


def _ask(label: str, instance: Instance, effort: Literal["optimum", "both"], needed: bool) -> ProvenCounts:
    if not needed:
        st.empty()  # in the place of the progress bar, so that what follows does not move
        return so_far(instance)
    quick = is_small(len(instance))
    return add(instance, runner.compute(label, computations.proven_counts, instance, effort, quick=quick))
