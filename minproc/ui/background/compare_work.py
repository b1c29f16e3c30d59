"""What the Compare page has computed for it. It may run in a worker, so this module needs no Streamlit."""

from dataclasses import replace
from typing import Any, NamedTuple

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.algorithms.nondelay import NondelayTrace, trace_nondelay
from minproc.explain.terms import Terms
from minproc.explain.verdicts import not_nondelay_sentence
from minproc.model import Instance, Schedule
from minproc.model.usage import usage
from minproc.player import Payload, comparison_payload
from minproc.player.nondelay_payload import nondelay_payload
from minproc.runtime.control import Control
from minproc.studies.comparison import BESTS, AlgorithmCount, Comparison, ComparisonSummary, compare
from minproc.studies.counts import ProvenCounts
from minproc.studies.marking import YOURS, Marked
from minproc.studies.waiting import trace_for_display

_MAX_TASKS_FOR_QUICK_PROOFS = 100  # on more, the heuristics are shown first
_SHORT_SEARCH_NODES = 300


class ComparisonResult(NamedTuple):
    payload: Payload
    schedules: dict[str, Schedule]
    figures: dict[str, dict[str, Any]]  # for the table, by algorithm
    not_nondelay: str | None
    summary: ComparisonSummary
    solved: bool  # the solver has had its time, so `proven.tighten` would only do the same again


def comparison(
    terms: Terms,
    algorithms: tuple[str | Rule, ...],
    restart: bool,
    own: Marked | None,
    known: ProvenCounts | None,
    control: Control,
) -> ComparisonResult:
    """The visitor's `own` plan and the `algorithms` for the player, with what is quickly proven. See `compare`."""
    instance = terms.instance
    compared = compare(instance, algorithms, restart, control, known)
    schedules = compared.schedules
    summary = compared.summary(control if len(instance) <= _MAX_TASKS_FOR_QUICK_PROOFS else None)
    if own and (schedule := own.schedule):
        schedules = {YOURS: schedule} | schedules
        summary = summary._replace(
            counts=summary.counts.including(schedule, found_by=YOURS),
            algorithms=(AlgorithmCount(YOURS, schedule.processors), *summary.algorithms),
        )
    figures = {name: _figures(schedule, terms) for name, schedule in schedules.items()}
    warnings = (not_nondelay_sentence(schedules[name], terms, name) for name in schedules if name in NONDELAY_RULES)
    warning = next(filter(None, warnings), None)
    payload = comparison_payload(_without_second_copy(compared), terms, own)
    return ComparisonResult(payload, schedules, figures, warning, summary, compared.solved is not None)


def _without_second_copy(compared: Comparison) -> Comparison:
    """Where the best schedule that never waits is also the best of all, it is drawn once."""
    nondelay, best = (compared.schedules.get(name) for name in BESTS)
    if nondelay is None or best is None or (nondelay.starts, nondelay.assigned) != (best.starts, best.assigned):
        return compared
    return replace(compared, entries={name: entry for name, entry in compared.entries.items() if name != "best"})


def never_waiting(terms: Terms, processors: int, control: Control) -> tuple[Payload, NondelayTrace]:
    """The nondelay search for the player, and its outcome."""
    trace = trace_for_display(terms.instance, processors, control)
    return nondelay_payload(trace, terms), replace(trace, nodes=())


def never_waiting_fails(instance: Instance, processors: int, control: Control) -> bool:
    """Whether a short search proves that no nondelay schedule has exactly `processors`."""
    return trace_nondelay(instance, processors, node_limit=_SHORT_SEARCH_NODES, control=control).outcome == "infeasible"


def _figures(schedule: Schedule, terms: Terms) -> dict[str, Any]:
    _, busy, idle = usage(schedule)
    return {
        "Busy": f"{busy:.0%}",
        "Inserted idle time": terms.span(idle["inserted"]),
        "Forced idle time": terms.span(idle["forced"]),
        "Idle time from opening late": terms.span(idle["opened-late"]),
        "Last task ends": terms.at(schedule.makespan),
    }
