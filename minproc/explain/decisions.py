"""Why a heuristic did what it did, said from the record of the decision."""

from minproc.algorithms.heuristics import keeps_idle_budget
from minproc.algorithms.heuristics.records import Decision, Reason, Run
from minproc.algorithms.partial import Placement, StartWindow
from minproc.explain.own_rules import choice_sentence
from minproc.explain.terms import Terms


def explain_decision(run: Run, index: int, terms: Terms) -> str:
    decision = run.decisions[index]
    if decision.placement is not None:
        return _why_placed(decision, decision.placement, run.algorithm, terms)
    urgent, at = decision.urgent, terms.at
    name = terms.task(urgent.task)
    if decision.reason is Reason.NO_IDLE_LEFT:
        why = (
            f"The next task to be ready is {name}, at {at(urgent.earliest)}; that wait of "
            f"{terms.span(urgent.earliest - decision.now)} is more than the {terms.amount(decision.idle_budget)} "
            "of idle time left"
        )
    else:
        why = f"{name} must start by {at(urgent.latest)}, but no {terms.one} is free before {at(decision.now)}"
    if decision.restarts:
        return f"{why}, so the schedule is begun again with {terms.count(decision.processors + 1)}."
    return f"{why}, so {terms.processor(decision.processors)} is opened."


def explain_first_wait(run: Run, terms: Terms) -> str:
    """For a run that waits on purpose at least once."""
    waits = (index for index, decision in enumerate(run.decisions) if decision.passed_over)
    return explain_decision(run, next(waits), terms)


def explain_first_opening(run: Run, terms: Terms) -> str:
    """For a run that needs more processors than it began with."""
    openings = (index for index, decision in enumerate(run.decisions) if decision.placement is None)
    return explain_decision(run, next(openings), terms)


def _why_placed(decision: Decision, placement: Placement, algorithm: str, terms: Terms) -> str:
    at, span, urgent, rival = terms.at, terms.span, decision.urgent, decision.rival
    processor, task = terms.processor(placement.processor), terms.task(placement.task)
    name = terms.task(urgent.task)
    start, latest = at(placement.start), at(urgent.latest)
    end = at(placement.start + terms.instance.durations[placement.task])
    wait = span(urgent.earliest - placement.free_from)
    sooner = decision.passed_over
    match decision.reason:
        case Reason.PRIORITY | Reason.RULE_STARTS | Reason.RULE_WAITS:
            sentence = choice_sentence(decision, placement, algorithm, terms)
        case Reason.MOST_URGENT:
            sentence = f"{processor} starts {task} at {start}: it is the most urgent ready task (start by {latest})."
        case Reason.NEXT_RELEASE:
            sentence = (
                f"No remaining task is ready when {processor} is free at {at(placement.free_from)}; "
                f"at {start} it starts {task}, the most urgent of those that become ready first."
            )
        case Reason.WAIT if rival is not None:
            held = at(decision.now + terms.instance.durations[rival.task])
            sentence = (
                f"{processor} waits {wait} for {name}, which must start by {latest}; {terms.task(rival.task)} "
                f"would hold {processor} until {held}."
            )
        case Reason.WAIT if sooner is not None:
            sentence = f"{processor} waits {wait} for {name}, which must start by {latest}."
        case Reason.WAIT:
            sentence = f"No remaining task is ready, so {processor} waits {wait} for {name} (start by {latest})."
        case Reason.FITS_BEFORE:
            sentence = (
                f"{name} is not ready until {at(urgent.earliest)}, so {processor} starts {task}, which ends at "
                f"{end}, in time for {name} (start by {latest})."
            )
        case Reason.WAIT_TOO_LONG if rival is not None:
            sentence = (
                f"{processor} starts {task} rather than wait {wait} for {name}: their latest starts "
                f"({at(rival.latest)} and {latest}) differ by less than that wait."
            )
        case Reason.FILL:
            sentence = (
                f"{name} (start by {latest}) is not ready until {at(urgent.earliest)}; {task} fits in the gap, so "
                f"{processor} runs it from {start} to {end}."
            )
        case Reason.LAST_FREE:
            sentence = (
                f"{task} is the most urgent (start by {latest}). Of the {terms.many} free by then, none is free "
                f"later than {processor}, so {task} starts there at {start}."
            )
        case _:  # a new heuristic's own reason
            sentence = f"{processor} starts {task} at {start}."
    if sooner is not None and not (decision.reason is Reason.WAIT and sooner == rival):
        could = at(max(sooner.earliest, placement.free_from))
        sentence += f" That passes over {terms.task(sooner.task)}, which could have started at {could}."
    if first := _over_budget(decision, algorithm):
        sentence += (
            f" {terms.task(first.task)} ranks higher, but a wait until {at(first.earliest)} is more than the "
            f"{terms.amount(decision.idle_budget)} of idle time left."
        )
    return sentence


def awaited(decision: Decision, algorithm: str) -> StartWindow | None:
    """The task that the decision's sentence says is not ready, or is waited for."""
    placement, urgent = decision.placement, decision.urgent
    if urgent.earliest > (placement.free_from if placement else decision.now):
        return urgent
    return _over_budget(decision, algorithm) if placement else None


def _over_budget(decision: Decision, algorithm: str) -> StartWindow | None:
    """The most urgent task, if it was passed over because its wait exceeds the idle budget."""
    first = decision.candidates[0]
    return first if keeps_idle_budget(algorithm) and first != decision.urgent else None


def holder_sentence(task: int, holder: Placement, terms: Terms) -> str:
    """Names the predecessor that keeps a task from starting sooner."""
    end = holder.start + terms.instance.durations[holder.task]
    return f"{terms.task(task)} must follow {terms.task(holder.task)}, which ends at {terms.at(end)}."


def first_difference(runs: list[Run]) -> int | None:
    """The first decision at which the runs do not all do the same."""
    for index, decisions in enumerate(zip(*(run.decisions for run in runs), strict=False)):
        if len({decision.placement for decision in decisions}) > 1:
            return index
    return None
