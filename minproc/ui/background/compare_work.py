"""What the Compare page has computed for it. It may run in a worker, so this module needs no Streamlit."""

from fractions import Fraction
from typing import Any, NamedTuple

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.explain.terms import Terms
from minproc.explain.verdicts import not_nondelay_sentence
from minproc.model import Instance, Schedule
from minproc.model.usage import usage
from minproc.player import Payload, comparison_payload
from minproc.player.nondelay_payload import nondelay_payload
from minproc.runtime.control import Control
from minproc.studies.comparison import Landing, Standing, compare
from minproc.studies.marking import YOURS, Marked
from minproc.studies.waiting import Span, Worth, both_bests, telling_search, with_blame, worth_at_a_glance

_MOST_TASKS_AT_A_GLANCE = 100  # on more, the heuristics are shown first


class Rota(NamedTuple):
    """The visitor's schedule as plain data, which names the same work at every run."""

    names: tuple[str, ...]
    starts: tuple[int, ...]
    assigned: tuple[int | None, ...]


class Compared(NamedTuple):
    payload: Payload
    schedules: dict[str, Schedule]
    figures: dict[str, dict[str, Any]]  # for the table, by algorithm
    not_nondelay: str | None
    standing: Standing
    thorough: bool  # `worth` would have nothing to add


def comparison(
    terms: Terms, algorithms: tuple[str | Rule, ...], restart: bool, control: Control, yours: Marked | None = None
) -> Compared:
    """The `algorithms` for the player, with as much of the verdict as is quickly known."""
    instance = terms.instance
    compared = compare(instance, algorithms, restart, control)
    schedules, standing = compared.schedules, compared.standing
    if compared.worth:
        standing = standing.knowing(with_blame(instance, standing.worth, control))
    elif len(instance) <= _MOST_TASKS_AT_A_GLANCE:
        standing = standing.knowing(worth_at_a_glance(instance, control))
    if yours and yours.schedule:
        schedules, standing = {YOURS: yours.schedule} | schedules, _with_yours(standing, yours.schedule)
    figures = {name: _figures(schedule, terms) for name, schedule in schedules.items()}
    warnings = (not_nondelay_sentence(schedules[name], terms, name) for name in schedules if name in NONDELAY_RULES)
    warning = next(filter(None, warnings), None)
    thorough = compared.worth is not None or standing.worth.settled
    return Compared(comparison_payload(compared, terms, yours), schedules, figures, warning, standing, thorough)


def beside_yours(
    terms: Terms, algorithms: tuple[str | Rule, ...], restart: bool, rota: Rota, control: Control
) -> Compared:
    """`comparison`, with the visitor's own schedule first."""
    schedule = Schedule(terms.instance, len(rota.names), rota.starts, rota.assigned)
    return comparison(
        terms, algorithms, restart, control, Marked((), rota.names, Fraction(schedule.makespan), schedule)
    )


def _with_yours(standing: Standing, schedule: Schedule) -> Standing:
    """It may be better than any that was found."""
    count, (optimum, nondelay, _) = schedule.processors, standing.worth
    worth = Worth(Span(optimum.low, count), Span(nondelay.low, count) if schedule.is_nondelay else nondelay)
    return standing.knowing(worth)._replace(landings=(Landing(YOURS, count, schedule.is_nondelay), *standing.landings))


def worth(instance: Instance, control: Control) -> Worth:
    """All that the time limit lets us prove. It is the same for every choice of algorithms and words."""
    return with_blame(instance, both_bests(instance, control).worth, control)


def never_waiting(terms: Terms, processors: int, control: Control) -> Payload:
    """The nondelay search for the player."""
    return nondelay_payload(telling_search(terms.instance, processors, control), terms)


def _figures(schedule: Schedule, terms: Terms) -> dict[str, Any]:
    _, busy, idle = usage(schedule)
    return {
        "Utilisation": f"{busy:.0%}",
        "Inserted idle time": terms.span(idle["inserted"]),
        "Forced idle time": terms.span(idle["forced"]),
        "Empty: opened late": terms.span(idle["opened-late"]),
        "Last task ends": terms.at(schedule.makespan),
    }
