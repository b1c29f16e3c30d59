"""Why a count is too small and what it would take, in plain words."""

from itertools import accumulate

from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms, counted, is_or_are
from minproc.studies.crowding import Crowding, crowding
from minproc.studies.why import WhyNot, alone

MAX_NAMED = 6


def clash_sentence(why: WhyNot, terms: Terms) -> str:
    """Which tasks are to blame, or why none can be named.

    >>> from minproc import Words, sample
    >>> from minproc.studies.why import why_not
    >>> clash_sentence(why_not(sample("clinic-day"), 1), Terms(sample("clinic-day"), Words("nurses")))
    'Home visit and Baby clinic alone need 2 nurses.'
    """
    count, verb = terms.count(why.processors), is_or_are(why.processors)
    if why.outcome == "feasible":
        return f"{count} {verb} enough, so no tasks clash and none need be handed off."
    if why.clash is None:
        return f"Whether {count} {verb} enough was not settled in the time allowed, so no clash can be named."
    tasks = why.clash.tasks
    needed = terms.count(why.processors + 1) if why.clash.minimal else f"more than {count}"
    if len(tasks) <= MAX_NAMED:
        return f"{terms.tasks(tasks, MAX_NAMED)} alone {'needs' if len(tasks) == 1 else 'need'} {needed}."
    if len(tasks) == len(terms.instance):
        return f"All {len(tasks):,} tasks together need {needed}."
    return f"{len(tasks):,} of the {len(terms.instance):,} tasks alone need {needed}."


def names_sentence(tasks: tuple[int, ...], terms: Terms, most: int) -> str:
    """Up to `most` names of tasks that the sentence before only counted; empty if it named them or meant all."""
    is_all = len(tasks) == sum(map(bool, terms.instance.durations))
    return "" if len(tasks) <= MAX_NAMED or is_all else f"They are {terms.tasks(tasks, most)}."


def clash_reason(why: WhyNot, terms: Terms) -> str:
    """Why the clash does not fit, if possible in a way that its picture shows; empty if there is nothing to add."""
    if why.clash is None or not why.processors:
        return ""
    if reason := crowding(why):
        return _crowding_sentences(reason, why.processors, terms)
    proof = why.clash_proof
    if proof and proof.kind == "prices" and max(proof.prices) == 1:  # it only counts tasks
        return proof_sentence(proof, Terms(alone(terms.instance, why.clash.tasks), terms.words))
    return (
        "We found no reason simple enough to draw. "
        f"The computer has ruled out every way to share them among {terms.count(why.processors)}."
    )


def _crowding_sentences(reason: Crowding, processors: int, terms: Terms) -> str:
    loners, others, start, end, work = reason
    if not others:
        if len(loners) == 2:
            return f"Neither can end in time for the other, so each needs its own {terms.one}."
        return f"No two of them fit one after the other, so each needs its own {terms.one}."
    opening, they, left = "", "They", processors - len(loners)
    if loners:
        leave = "leaves its" if len(loners) == 1 else "each leave their"
        opening = f"{terms.tasks(loners, len(loners))} {leave} {terms.one} no room for any of the others. "
        they = f"The other {len(others):,}"
    between = f"between {terms.at(start)} and {terms.at(end)}"
    if work == sum(terms.instance.durations[task] for task in others):
        need = f"{they} take {terms.amount(work)} in all, and must be done {between}."
    else:
        need = f"{they} must do at least {terms.amount(work)} of work {between}, however they are moved."
    room = terms.amount(left * (end - start), in_hours=False)
    return f"{opening}{need} {terms.count(left)} can do only {room} in that time."


def clash_windows_sentence(why: WhyNot, terms: Terms) -> str:
    """That the order of all tasks still binds those of the clash, if it does; else empty."""
    instance = terms.instance
    tasks = why.clash.tasks if why.clash else ()
    outside = (other for task in tasks for other in (*instance.predecessors[task], *instance.successors[task]))
    if set(outside) <= set(tasks):
        return ""
    return "Their times allow for other tasks that must come before or after them."


def clash_standing(why: WhyNot) -> str:
    """How much is proven of the clash's size; empty if there is none."""
    if why.clash is None:
        return ""
    if why.clash.least:
        size = "No smaller set of tasks shows it."
    elif why.clash.minimal:
        size = "Without any one of them the others fit, but this may not be the smallest clash."
    else:
        size = "This may not be the smallest clash: the search was cut short, and some tasks may not be to blame."
    # Were it the only one, handing off any one of its tasks would do.
    return f"{size} Other sets show it too." if why.hand_off_bound > 1 and why.clash.minimal else size


def hand_off_sentence(why: WhyNot, terms: Terms) -> str:
    """Which tasks to hand off; empty if none."""
    tasks = why.hand_off
    if not tasks:
        return ""
    if not why.processors:
        return f"With no {terms.many}, every task that takes time must be handed off."
    which = terms.tasks(tasks, MAX_NAMED) if len(tasks) <= MAX_NAMED else counted(len(tasks), "task")
    return f"Hand off {which}, and {terms.count(why.processors)} can do the rest in time."


def outside_help_sentence(why: WhyNot, terms: Terms) -> str:
    """How many people or machines the tasks that are handed off keep busy at once; empty if there are none."""
    if not why.hand_off:
        return ""
    starts = [(why.schedule.starts[task], 1) for task in why.hand_off]
    ends = [(why.schedule.ends[task], -1) for task in why.hand_off]
    helpers = max(accumulate(change for _, change in sorted(starts + ends)))
    if helpers == 1:
        return f"In this plan, 1 outside {terms.one} is enough for {'that' if len(why.hand_off) == 1 else 'them'}."
    return f"In this plan, that takes {helpers:,} outside {terms.many} at once."


def hand_off_standing(why: WhyNot) -> str:
    """How much is proven of the hand-off's size; empty if there is nothing to say."""
    if not why.hand_off or not why.processors:
        return ""
    if why.hand_off_is_least:
        return "Handing off fewer tasks will not do."
    least = f"it takes at least {why.hand_off_bound:,}" if why.hand_off_bound else "perhaps none need go"
    return f"The search was cut short, so this may not be the least: {least}."
