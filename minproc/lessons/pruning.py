"""Lessons on the search's pruning rules."""

import plotly.graph_objects as go

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.search import Node, choose_rules, search
from minproc.algorithms.search.misprint import wrong_prune
from minproc.algorithms.search.records import MissedStart, NeitherOrder, Overload, SameMiss, WaitOverBudget
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.searches import steps
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.figures.axis import TimeAxis
from minproc.lessons.lesson import Playback, Question, around
from minproc.lessons.pictures import WHAT_IS_LEFT, partial_chart
from minproc.player import search_payload

_TEACHING_ORDER = ("lemma-2", "lemma-3", "definition-2", "lemma-5", "lemma-4")
_HINTS = {
    "lemma-2": "Find when the first {one} is free, and take the task's latest start from that.",
    "lemma-3": "Put the task on the {one} that is free first. When is any {one} free after that?",
    "definition-2": "Take the work from all the time there is, and then every gap in the schedule so far.",
    "lemma-5": "For each task, take the smaller overlap with the shaded interval: run as early as it can, or as late.",
    "lemma-4": "Put the task on the {one} that is free first. When is any {one} free after that?",
}


def rule_by_rule(terms: Terms) -> list[Question]:
    return [_first_prune(rule, terms) for rule in _TEACHING_ORDER]


def _first_prune(rule: str, terms: Terms) -> Question:
    processors = lower_bound(terms.instance).value
    without = ["lemma-5"] if rule == "lemma-4" else []
    trace = search(terms.instance, processors, rules=choose_rules(without))
    number, node = next((number, node) for number, node in enumerate(trace.nodes) if node.pruned_by == rule)
    assert node.prune is not None
    path = trace.path(number)[:-1] if node.skipped else trace.path(number)
    prompt, answer, working = _prediction(node, processors, terms)
    opening = f"Here is another moment of the search on {terms.count(processors)}."
    if rule == _TEACHING_ORDER[0]:
        opening = (
            f"The search tries every order of the tasks on {terms.count(processors)}, each on the {terms.one} that is "
            "free first. Its tries form a tree: a node is a partial schedule, and a branch is a node with all that "
            "grows from it. A pruning rule cuts off a branch that cannot succeed."
        )
    introduction = f"{opening} {terms.words.fill(RULES[rule].summary)}"
    if rule == "lemma-4":
        introduction += " Lemma 5 would always get there first, so it is switched off here."
    sentence, inequality = explain_prune(node.prune, node.placement, terms)
    step = next(at for at, step in enumerate(steps(trace)) if step.kind == "prune" and step.node == number)
    tree = Playback("The search's tree: each node places one more task", lambda: search_payload(trace, terms), step)
    return Question(
        RULES[rule].name,
        introduction,
        prompt,
        *around(answer, terms.span),
        f"{sentence} {working or f'In short: {inequality}.'}",
        {WHAT_IS_LEFT: lambda: _with_interval(partial_chart(terms, processors, path), node, terms)},
        {RULES[rule].title: lambda: partial_chart(terms, processors, path, node)},
        {"without": without, "step": step},
        tree if rule == _TEACHING_ORDER[0] else None,
        hint=terms.words.fill(_HINTS[rule]),
    )


def _with_interval(chart: go.Figure, node: Node, terms: Terms) -> go.Figure:
    """Shades the interval that the question is about, if it is about one."""
    if isinstance(node.prune, Overload):
        chart.add_shape(TimeAxis(terms).band(node.prune.start, node.prune.end))
    return chart


def _prediction(node: Node, processors: int, terms: Terms) -> tuple[str, int, str]:
    """What to ask, the answer, and the sum behind it where the rule's inequality does not show that."""
    task = terms.task(node.placement.task) if node.placement else ""

    def lateness(prompt: str, start: int, latest: int) -> tuple[str, int, str]:
        late = start - latest
        working = f"No {terms.one} is then free before {terms.at(start)}, so the answer is {start} − {latest}"
        return prompt, late, f"{working} = {terms.span(late)}."

    match node.prune:
        case MissedStart(delayed, latest, first_free):
            prompt = f"{task} has just been placed. By how much will {terms.task(delayed)} miss its latest start?"
            late_by = first_free - latest  # the rule's own sentence has said when the first is free
            return prompt, late_by, f"So the answer is {first_free} − {latest} = {terms.span(late_by)}."
        case SameMiss(sibling, _, delayed, latest) as miss:
            late = terms.task(delayed)
            prompt = f"Putting {terms.task(sibling)} next made {late} late. If {task} goes next, how late is {late}?"
            return lateness(prompt, miss.delayed_start, latest)
        case WaitOverBudget(_, budget):
            instance = terms.instance
            prompt = (
                f"Up to {terms.at(instance.horizon)}, the {terms.many} have {processors} × {instance.horizon} of time "
                f"for {terms.amount(instance.work)} of work. After the waits so far, how much idle time is left?"
            )
            return prompt, budget, ""
        case Overload(start, end, work):
            return f"How much work must the remaining tasks do between {terms.at(start)} and {terms.at(end)}?", work, ""
        case NeitherOrder(first, second) as clash:
            one, other = terms.task(first.task), terms.task(second.task)
            prompt = f"Putting {one} next makes {other} late. If {other} goes next, how late is {one}?"
            return lateness(prompt, clash.start_after(second), first.latest)
    raise ValueError(f"No question is written for {node.pruned_by}.")


def printed_lemma(terms: Terms) -> list[Question]:
    processors = lower_bound(terms.instance).value
    wrong = wrong_prune(terms.instance, processors)
    if wrong is None:
        raise ValueError("The printed lemma makes no mistake on this instance.")
    path, clash, schedule = wrong
    one, other, at = terms.task(clash.first.task), terms.task(clash.second.task), terms.at
    no, yes = "No, the paper is right to give up", "Yes, it can"
    return [
        Question(
            "",
            f"If {one} goes next on {terms.processor(clash.processor)} it ends at {at(clash.first.end)}, "
            f"and {other} must start by {at(clash.second.latest)}. "
            f"If {other} goes next it ends at {at(clash.second.end)}, and {one} must start by "
            f"{at(clash.first.latest)}. "
            "From these two facts, Lemma 4 as the paper prints it gives this partial schedule up.",
            f"Can it be finished on {terms.count(processors)}?",
            [no, yes],
            yes if schedule.processors <= processors else no,
            f"The lemma assumes that both tasks need the same {terms.one}. But another is free at "
            f"{at(clash.other_free or 0)}, in time for {one}, and this checked schedule goes on from the rejected one. "
            f"minproc adds the missing condition: no other {terms.one} may be free by {one}'s latest start.",
            {WHAT_IS_LEFT: lambda: partial_chart(terms, processors, path)},
            {
                "The two orders, each task starting as soon as it can": lambda: partial_chart(
                    terms, processors, path, Node(None, None, clash)
                ),
                "The schedule that it overlooks": lambda: gantt(schedule, terms.words).update_layout(height=110),
            },
            hint=f"Must both tasks run on {terms.processor(clash.processor)}?",
        )
    ]
