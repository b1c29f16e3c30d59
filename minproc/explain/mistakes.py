"""Why a student's step is wrong: a hint that keeps the answer back, and the broken line with its numbers."""

from typing import NamedTuple

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.algorithms.heuristics.records import Reason
from minproc.algorithms.partial import soonest_start
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.terms import ALGORITHM_NAMES, Terms
from minproc.studies.practice import PracticeStep
from minproc.studies.practice.heuristics import Choice, ProcessorStep, Slip, TaskStep
from minproc.studies.practice.nodes import SURVIVES, NodeStep

# The line that ranks the tasks, and which tasks it ranks.
_RANKING = {
    Reason.FITS_BEFORE: ("fits", "ready task"),
    Reason.WAIT_TOO_LONG: ("too-long", "ready task"),
    Reason.FILL: ("fill", "task that fits in the gap"),
}
_WHAT_TO_CHECK = {
    "definition-2": "Compare the wait before this task with the idle time left.",
    "lemma-2": "Compare the time when the first {one} is then free with the latest starts that are left.",
    "lemma-3": "Did an earlier try here make a task late, and does this one end too late for it as well?",
    "lemma-4": "Does this task make another late, and would that one make this late in turn?",
    "lemma-5": "Add up the work that is forced into a crowded interval, and the time that is free there.",
}


class Mistake(NamedTuple):
    line: str  # its key among the method's lines
    hint: str
    numbers: str


def explain_mistake(step: PracticeStep, choice: Choice, terms: Terms) -> Mistake:
    """For one of the step's options that is not right."""
    if isinstance(step, NodeStep):
        return _node_mistake(step, str(choice), terms)
    if isinstance(step, ProcessorStep):
        return _processor_mistake(step, int(choice), terms)
    if step.decision.placement is None or isinstance(choice, str):
        return _opening_mistake(step, step.slip(choice), terms)
    if step.slip(choice) in (Slip.LESS_URGENT, Slip.TIE):
        return _rank_mistake(step, choice, terms)
    return _waiting_mistake(step, choice, terms)


def other_method(step: PracticeStep, choice: Choice, terms: Terms) -> str:
    """That another heuristic would make this wrong choice here; empty if none would."""
    if isinstance(step, ProcessorStep):
        first = choice == step.first_free
        return f"That is the {terms.one} that is free first, which MPELS/ND and MPELS/IIT take." if first else ""
    if not isinstance(step, TaskStep):
        return ""
    agreeing = [name for name, other in step.others.items() if other == choice]
    if nondelay := [name for name in agreeing if name in NONDELAY_RULES]:
        return f"That is the nondelay choice, which {ALGORITHM_NAMES[nondelay[0]]} would make."
    return f"That is what {ALGORITHM_NAMES[agreeing[0]]} would choose." if agreeing else ""


def _opening_mistake(step: TaskStep, slip: Slip, terms: Terms) -> Mistake:
    decision, at = step.decision, terms.at
    urgent, name, now = decision.urgent, terms.task(decision.urgent.task), at(decision.now)
    if slip is Slip.MISSED_NO_IDLE:
        wait, left = terms.span(urgent.earliest - decision.now), terms.span(decision.idle_budget)
        numbers = f"The shortest wait, for {name}, is {wait}, and the idle time left is only {left}."
        return Mistake("no-idle", "Compare each task's wait with the idle time left.", numbers)
    if slip is Slip.MISSED_DELAY:
        numbers = f"{name} must start by {at(urgent.latest)}, but no {terms.one} is free before {now}."
        return Mistake("delayed", f"Compare the latest starts with {now}.", numbers)
    free = f"{terms.processor(step.first_free)} is free at {now}"
    numbers = f"{name} may start until {at(urgent.latest)}, and {free}, so its latest start is not past."
    return Mistake("delayed", f"Is any latest start past at {now}?", numbers)


def _rank_mistake(step: TaskStep, choice: int, terms: Terms) -> Mistake:
    right = step.available[int(step.answer)]
    name, other, by = terms.task(choice), terms.task(right.task), terms.at(right.latest)
    ranked = "ready task" if step.run.algorithm in NONDELAY_RULES else "task"
    line, kind = _RANKING.get(step.decision.reason, ("urgent", ranked))
    if step.slip(choice) is Slip.TIE:
        numbers = f"{name} and {other} must both start by {by}. Of equals, the first in the table goes: {other}."
        return Mistake(line, f"Another {kind} has the same latest start as {name}. How is a tie broken?", numbers)
    numbers = f"{name} may start until {terms.at(step.available[choice].latest)}, but {other} must start by {by}."
    return Mistake(line, f"Is {name} the most urgent {kind}? Compare the latest starts.", numbers)


def _waiting_mistake(step: TaskStep, choice: int, terms: Terms) -> Mistake:
    decision, at, span = step.decision, terms.at, terms.span
    right, target, now = int(step.answer), decision.urgent, decision.now
    name, other, awaited = terms.task(choice), terms.task(right), terms.task(target.task)
    ready, by, wait = at(target.earliest), at(target.latest), span(target.earliest - now)
    gap = f"the target, {awaited}, is ready at {ready}"
    match step.slip(choice):
        case Slip.NOT_READY:
            start = at(step.start(right))
            numbers = f"{name} is not ready until {at(step.start(choice))}, and {other} can start at {start}."
            line = "urgent" if step.start(right) == now else "none-ready"
            return Mistake(line, f"Look at what is ready at {start}.", numbers)
        case Slip.OVER_BUDGET:
            numbers = (
                f"{name} is ready at {at(step.start(choice))}: a wait of {span(step.start(choice) - now)}, and the "
                f"idle time left is only {span(decision.idle_budget)}."
            )
            return Mistake("urgent", f"Compare the wait for {name} with the idle time left.", numbers)
        case Slip.MISSED_FIT:
            numbers = (
                f"{other} is ready and would end at {at(step.end(right))}; the target, {awaited}, may start until {by}."
            )
            return Mistake("fits", f"Is there a need to wait? Look at what is ready at {at(now)}.", numbers)
        case Slip.WAIT_TOO_LONG:
            latest = step.available[right].latest
            numbers = (
                f"The latest starts of {other} and the target, {awaited}, differ by {at(latest)} − {by} = "
                f"{span(latest - target.latest)}, which is less than the wait of {wait}."
            )
            hint = "Compare the wait for the target with how much more urgent it is than the most urgent ready task."
            return Mistake("too-long", hint, numbers)
        case Slip.RIVAL_BLOCKS:
            latest = step.available[choice].latest
            numbers = (
                f"{name} would end at {at(step.end(choice))}, but the target, {awaited}, must start by {by}. Their "
                f"latest starts differ by {span(latest - target.latest)}, which is not less than the wait of {wait}."
            )
            return Mistake("fits", f"Look at what becomes ready at {ready}.", numbers)
        case Slip.MISSED_FILLER:
            numbers = f"{other} can run from {at(step.start(right))} to {at(step.end(right))}, and {gap}."
            return Mistake("fill", f"Could the time until {ready} be used?", numbers)
        case _:
            numbers = f"{name} would end at {at(step.end(choice))}, but {gap}."
            return Mistake("fill", f"Would {name} end by the time the target is ready?", numbers)


def _processor_mistake(step: ProcessorStep, choice: int, terms: Terms) -> Mistake:
    urgent, at = step.decision.urgent, terms.at
    name, by = terms.task(urgent.task), at(urgent.latest)
    chosen, right, free = terms.processor(choice), terms.processor(step.answer), at(step.free_at[choice])
    match step.slip(choice):
        case Slip.BUSY:
            numbers = f"{chosen} is busy until {free}, but {name} must start by {by}."
            return Mistake("start", f"Is {chosen} free by {by}?", numbers)
        case Slip.PROCESSOR_TIE:
            numbers = f"{chosen} and {right} are both free at {free}. Of equals, the lowest-numbered goes: {right}."
            return Mistake("start", f"Another {terms.one} is free at the same time. How is a tie broken?", numbers)
        case _:
            later = at(step.free_at[step.answer])
            numbers = f"{chosen} is free at {free}. {right} is free later, at {later}, and still by {by}."
            return Mistake("start", f"Which {terms.many} are free by {by}, and which of those last?", numbers)


def _node_mistake(step: NodeStep, choice: str, terms: Terms) -> Mistake:
    if choice == SURVIVES:
        sentence, _ = explain_prune(step.applying[step.answer], step.child, terms)
        return Mistake(step.answer, f"A rule does prune it. {terms.words.fill(_WHAT_TO_CHECK[step.answer])}", sentence)
    hint = f"{RULES[choice].name} does not apply. {terms.words.fill(_WHAT_TO_CHECK[choice])}"
    return Mistake(choice, hint, _WHY_NOT[choice](step, terms))


def _wait_within_budget(step: NodeStep, terms: Terms) -> str:
    wait, left = terms.span(step.child.start - step.child.free_from), terms.span(step.idle_budget)
    return f"The wait for {terms.task(step.child.task)} is {wait}, which is within the idle time left, {left}."


def _no_start_missed(step: NodeStep, terms: Terms) -> str:
    if not step.left:
        return "No task is left, so none can be late."
    task, _, latest = step.left[0]
    return (
        f"The first {terms.one} is then free at {terms.at(min(step.free_at))}, and the most urgent task left, "
        f"{terms.task(task)}, may start until {terms.at(latest)}."
    )


def _no_miss_repeated(step: NodeStep, terms: Terms) -> str:
    name, end = terms.task(step.child.task), terms.at(step.free_at[step.child.processor])
    if not step.misses:
        return "No earlier try here has been pruned for making a task late."
    others = [miss for _, miss in step.misses if miss.delayed != step.child.task]
    if not others:
        return f"The task that an earlier try made late is {name} itself, and now it goes first."
    miss = min(others, key=lambda miss: miss.latest)
    return (
        f"{name} ends at {end}, in time for {terms.task(miss.delayed)}, which may start until {terms.at(miss.latest)}."
    )


def _one_order_works(step: NodeStep, terms: Terms) -> str:
    if "lemma-2" not in step.applying:
        return _no_start_missed(step, terms)
    instance, (task, processor, start, free_from), late = terms.instance, step.child, step.left[0].task
    ends = {each.task: each.start + instance.durations[each.task] for each in step.path}
    ready = max([free_from, instance.earliest[late], *(ends.get(before, 0) for before in instance.predecessors[late])])
    others = (time for other, time in enumerate(step.free_at) if other != processor)
    then = soonest_start(start, ready + instance.durations[late], *others)
    return (
        f"If {terms.task(late)} went first, {terms.task(task)} could start at {terms.at(then)}, and it may start "
        f"until {terms.at(instance.latest[task])}."
    )


def _no_overload(step: NodeStep, terms: Terms) -> str:
    tightest = step.tightest_interval()
    if tightest is None:
        return "No work is left."
    return (
        f"No interval has less time to spare than that from {terms.at(tightest.start)} to {terms.at(tightest.end)}, "
        f"with {terms.amount(tightest.work)} of forced work and {terms.span(tightest.free)} free."
    )


_WHY_NOT = {
    "definition-2": _wait_within_budget,
    "lemma-2": _no_start_missed,
    "lemma-3": _no_miss_repeated,
    "lemma-4": _one_order_works,
    "lemma-5": _no_overload,
}
