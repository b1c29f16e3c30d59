"""Why a node was pruned, said from the record that the rule returned."""

from functools import singledispatch
from typing import NamedTuple

from minproc.algorithms.partial import Placement
from minproc.algorithms.search.records import (
    MissedStart,
    NeitherOrder,
    OutOfOrder,
    Overload,
    Prune,
    SameMiss,
    WaitOverBudget,
)
from minproc.algorithms.search.rules import ALL_RULES, PRUNING_RULES
from minproc.explain.terms import Terms, capital, counted


class RuleWords(NamedTuple):
    name: str
    nickname: str
    summary: str  # {one} and {many} stand for the user's word for a processor

    @property
    def title(self) -> str:
        return f"{self.name}: {self.nickname}"


_WORDS = {
    "definition-2": RuleWords(
        "Definition 2",
        "too long a wait",
        "The {many} have only so much time to spare. A task is skipped if waiting for it would use more.",
    ),
    "lemma-2": RuleWords(
        "Lemma 2",
        "a latest start is missed",
        "A partial schedule is dead once no {one} is free in time for some task that is left.",
    ),
    "lemma-3": RuleWords(
        "Lemma 3",
        "the same miss again",
        "If one choice ended too late for a task, any other choice that ends too late for it is skipped.",
    ),
    "lemma-4": RuleWords(
        "Lemma 4",
        "neither order works",
        "If two tasks need the same {one} and fit in neither order, the partial schedule so far is dead.",
    ),
    "lemma-5": RuleWords(
        "Lemma 5",
        "more work than time",
        "A partial schedule is dead if more work is forced into some interval than the {many} have time for.",
    ),
    "start-order": RuleWords(
        "Start order",
        "our rule, not the paper's",
        "Tasks are placed in the order of their starts, so that a schedule is not built again in another order.",
    ),
}


def _words(rule: str) -> RuleWords:
    """A rule without words of its own is told by its name and the first line of its docstring."""
    summary = (PRUNING_RULES[rule].__doc__ or "").partition("\n")[0].replace("{", "{{").replace("}", "}}")
    return _WORDS.get(rule) or RuleWords(capital(rule.replace("-", " ")), "our rule, not the paper's", summary)


RULES = {rule: _words(rule) for rule in ALL_RULES}


class Reasoning(NamedTuple):
    sentence: str
    inequality: str


@singledispatch
def explain_prune(prune: Prune, placement: Placement | None, terms: Terms) -> Reasoning:
    """`placement` is the pruned node's own; the root has none. A rule without a sentence is told by its summary."""
    return Reasoning(terms.words.fill(RULES[prune.rule].summary), "")


@explain_prune.register
def _wait_over_budget(prune: WaitOverBudget, placement: Placement, terms: Terms) -> Reasoning:
    task, span = terms.task(placement.task), terms.span
    instance, text = terms.instance, terms.instance.scale.text
    spent = prune.processors * instance.horizon - instance.work - prune.budget
    inequality = (
        f"wait {span(prune.wait)} > idle time left {span(prune.budget)} = {prune.processors} × "
        f"{text(instance.horizon)} − {text(instance.work)} of work − {text(spent)} idle so far"
    )
    if prune.budget < 0:
        return Reasoning(
            f"{task} is not tried: even with no idle time, the total work is {span(-prune.budget)} more than "
            f"the {terms.many} can do by {terms.at(terms.instance.horizon)}.",
            inequality,
        )
    left = f"the idle time left is only {span(prune.budget)}" if prune.budget else "no idle time is left"
    return Reasoning(
        f"{task} cannot start before {terms.at(placement.start)}, so {terms.processor(placement.processor)} "
        f"would wait {span(prune.wait)}, but {left} if all the work is to end by "
        f"{terms.at(terms.instance.horizon)}.",
        inequality,
    )


@explain_prune.register
def _missed_start(prune: MissedStart, placement: Placement, terms: Terms) -> Reasoning:
    delayed, latest, first_free = terms.task(prune.delayed), terms.at(prune.latest), terms.at(prune.first_free)
    return Reasoning(
        f"With {terms.task(placement.task)} on {terms.processor(placement.processor)}, no {terms.one} is free "
        f"before {first_free}, but {delayed} must start by {latest}.",
        f"first free: {first_free} > latest start of {delayed}: {latest}",
    )


def _no_other(other_free: int | None, terms: Terms) -> str:
    return "there is no other" if other_free is None else f"no other is free before {terms.at(other_free)}"


def _next_free(other_free: int | None, latest: int, terms: Terms) -> str:
    return "" if other_free is None else f"; next free: {terms.at(other_free)} > {terms.at(latest)}"


@explain_prune.register
def _same_miss(prune: SameMiss, placement: Placement, terms: Terms) -> Reasoning:
    task, delayed, at = terms.task(placement.task), terms.task(prune.delayed), terms.at
    return Reasoning(
        f"{delayed} must start by {at(prune.latest)} and needs {terms.processor(placement.processor)}, as "
        f"{_no_other(prune.other_free, terms)}; {terms.task(prune.sibling)} already failed by holding it until "
        f"{at(prune.sibling_end)}, and {task} would hold it until {at(prune.end)}.",
        f"end of {task}: {at(placement.start)} + {terms.span(prune.end - placement.start)} = {at(prune.end)} > "
        f"latest start of {delayed}: {at(prune.latest)}{_next_free(prune.other_free, prune.latest, terms)}",
    )


@explain_prune.register
def _neither_order(prune: NeitherOrder, placement: Placement | None, terms: Terms) -> Reasoning:
    first, second, at = prune.first, prune.second, terms.at
    one, other = terms.task(first.task), terms.task(second.task)
    alone = _no_other(prune.other_free, terms)
    inequality = (
        f"end of {one}: {at(first.end)} > latest start of {other}: {at(second.latest)}; "
        f"end of {other}: {at(second.end)} > latest start of {one}: {at(first.latest)}"
    )
    inequality += _next_free(prune.other_free, max(first.latest, second.latest), terms)
    return Reasoning(
        f"{one} (start by {at(first.latest)}) and {other} (start by {at(second.latest)}) both need "
        f"{terms.processor(prune.processor)}, as {alone}; {one} first ends at {at(first.end)}, too late for "
        f"{other}, and {other} first ends at {at(second.end)}, too late for {one}.",
        inequality,
    )


@explain_prune.register
def _overload(prune: Overload, placement: Placement | None, terms: Terms) -> Reasoning:
    span = terms.span
    names = terms.tasks([share.task for share in prune.shares])
    parts = [terms.instance.scale.text(share.work) for share in prune.shares]
    if others := prune.tasks - len(prune.shares):
        names = f"{', '.join(terms.task(share.task) for share in prune.shares)} and {counted(others, 'more task')}"
        parts.append(terms.instance.scale.text(prune.work - sum(share.work for share in prune.shares)))
    opening = "Before anything is placed"
    if placement is not None:
        opening = f"With {terms.task(placement.task)} on {terms.processor(placement.processor)}"
    total = f"{' + '.join(parts)} = {span(prune.work)}" if len(parts) > 1 else span(prune.work)
    free = f"only {span(prune.free)} free" if prune.free else "no time free"
    return Reasoning(
        f"{opening}, at least {terms.amount(prune.work)} of work (by {names}) must be done between "
        f"{terms.at(prune.start)} and {terms.at(prune.end)}, but the {terms.many} have {free} there.",
        f"work needed {total} > time free {span(prune.free)}",
    )


@explain_prune.register
def _out_of_order(prune: OutOfOrder, placement: Placement, terms: Terms) -> Reasoning:
    task, previous, start = terms.task(placement.task), terms.task(prune.previous), terms.at(placement.start)
    elsewhere = "whatever this leads to is matched by a branch that places tasks in order"
    if placement.start == prune.previous_start:
        return Reasoning(
            f"{task} would start at {start} together with {previous}, and among equal starts {task} goes first "
            f"(by latest start, then input order); {elsewhere}.",
            f"start of {task}: {start} = start of {previous}: {start}, and {task} ranks first",
        )
    previous_start = terms.at(prune.previous_start)
    return Reasoning(
        f"{task} would start at {start}, before {previous}, which was just placed at {previous_start}; {elsewhere}.",
        f"start of {task}: {start} < start of {previous}: {previous_start}",
    )
