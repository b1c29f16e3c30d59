"""The choice of algorithms: ours, the nondelay rule with the visitor's priority, and the operator's own rules.

A visitor only ever names a rule. Its code comes from the files that the server was started with.
"""

import streamlit as st

from minproc.algorithms.heuristics.own_rules import Rule
from minproc.algorithms.heuristics.priorities import OTHER_PRIORITIES, PRIORITIES
from minproc.algorithms.solving import ALGORITHMS
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import ALGORITHM_NAMES, Terms, capital, listed
from minproc.studies.rule_files import served_rules
from minproc.ui.state.settings import SETTINGS
from minproc.ui.state.visitor import Visitor, bound_to, current
from minproc.ui.widgets import as_typed


def offered() -> list[str]:
    """Every algorithm that this server has, in the pages' order. Raises `InputError` for a bad rules file."""
    return [*ALGORITHM_NAMES, *OTHER_PRIORITIES, *served_rules()]


def named_in(visitor: Visitor, setting: str) -> tuple[str | Rule, ...]:
    """The algorithms of a setting. A rule that this server lacks is taken out of it, and the visitor is told."""
    own = served_rules()
    kept = [name for name in visitor[setting] if name in ALGORITHMS or name in own]
    if lacking := [f"'{name}'" for name in visitor[setting] if name not in kept]:
        visitor[setting] = kept or SETTINGS[setting].default
        visitor.notice = (
            f"This link asks for {listed(lacking)}, which this server does not have; the rest is shown. A rule "
            "written in Python is there only if the server was started with its file: minproc --rules FILE.py."
        )
    return tuple(own.get(name, name) for name in visitor[setting])


def for_compare(visitor: Visitor) -> tuple[str | Rule, ...]:
    """The visitor's algorithms and the rule of their priority, in the page's order."""
    chosen = {str(algorithm): algorithm for algorithm in named_in(visitor, "algorithms")}
    if name := PRIORITIES.get(visitor["priority"]):
        chosen[name] = name
    return tuple(chosen[name] for name in offered() if name in chosen)


def controls(terms: Terms) -> None:
    """For the settings that `for_compare` reads, and for the restart."""
    named = list(map(str, named_in(current(), "algorithms")))
    options = [name for name in offered() if name not in OTHER_PRIORITIES or name in named]
    st.pills("Show side by side", options, format_func=algorithm_name, selection_mode="multi", **bound_to("algorithms"))
    st.pills(
        "Add a heuristic of your own: never wait, and choose among the ready tasks by",
        PRIORITIES,
        format_func=lambda priority: capital(priority.replace("-", " ")),
        **bound_to("priority"),
    )
    about = f"When a heuristic needs one more {terms.one}, it begins again. Our option; the paper carries on."
    st.toggle("Restart", help=as_typed(about), **bound_to("restart"))
