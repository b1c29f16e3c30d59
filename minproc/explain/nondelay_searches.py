"""The nondelay search told step by step: why each task had to start, and why each way ends."""

from minproc.algorithms.nondelay.records import LeftBehind, NondelayNode, NondelayTrace, SeenBefore
from minproc.explain.prunes import RULES, Reasoning, RuleWords, explain_prune
from minproc.explain.searches import Caption, Step
from minproc.explain.terms import Terms, counted, is_or_are

DEAD_ENDS = {
    "lemma-2": RULES["lemma-2"],
    "left-behind": RuleWords(
        "Passed over",
        "no second chance",
        "A task that is not started now is late if no {one} can be free again by its latest start.",
    ),
    "seen-before": RuleWords(
        "Seen before",
        "the same dead end",
        "Another order of the same tasks has led to the same situation, and every way on from there failed.",
    ),
    "lemma-5": RULES["lemma-5"],
}


def caption(trace: NondelayTrace, step: Step, terms: Terms) -> Caption:
    """The title, the sentence and, for a dead end, the inequality of one of `searches.steps`."""
    start = trace.nodes[step.node]
    if step.kind == "solution":
        return Caption("Solution", outcome_sentence(trace, terms))
    if step.kind == "stop":
        return Caption("Stopped", outcome_sentence(trace, terms))
    if step.kind == "prune":
        assert start.prune
        sentence, inequality = _explain_dead_end(trace, step.node, terms)
        lead = f"{_start_sentence(start, terms)} " if start.placement else ""
        return Caption(DEAD_ENDS[start.prune.rule].title, lead + sentence, inequality)
    if start.placement is None:
        if step.kind == "backtrack":
            return Caption("No schedule", outcome_sentence(trace, terms))
        return Caption(
            "Start",
            f"Waiting is forbidden: whenever a task is ready and any {terms.one} is free, a task must start. There is "
            f"a choice only when more tasks are ready than {terms.many} are free, and then each is tried.",
        )
    task = terms.task(start.placement.task)
    if step.kind == "backtrack":
        further = f" There was no other choice than to start {task}, so the search goes further back."
        return Caption("Backtrack", f"Every way to go on after {task} has failed.{further if start.forced else ''}")
    return Caption(f"{task} must start" if start.forced else f"Try {task}", _start_sentence(start, terms))


def _start_sentence(start: NondelayNode, terms: Terms) -> str:
    """What was ready and free when a task started, and whether that left a choice."""
    assert start.placement
    task, processor, now, _ = start.placement
    name, end = terms.task(task), terms.at(now + terms.instance.durations[task])
    ready = f"At {terms.at(now)}, {terms.tasks(start.ready)} {is_or_are(len(start.ready))} ready"
    free = f"{terms.count(start.free)} {is_or_are(start.free)} free"
    if start.forced:
        return f"{ready} and {free}, so {name} must start; {terms.processor(processor)} runs it until {end}."
    passed = f", and leave {terms.tasks(start.passed)} for later" if start.passed else ""
    twins = f" Nothing is gained by taking {terms.tasks(start.twins)} instead: as long, and no more urgent."
    tried = f"Try {name} on {terms.processor(processor)} until {end}{passed}."
    return f"{ready}, but only {free}. {tried}{twins if start.twins else ''}"


def _explain_dead_end(trace: NondelayTrace, node: int, terms: Terms) -> Reasoning:
    """Why no nondelay schedule goes on from the dead end at `node`."""
    start, at = trace.nodes[node], terms.at
    assert start.prune
    match start.prune:
        case LeftBehind(delayed, latest, chance):
            name = terms.task(delayed)
            return Reasoning(
                f"But {name} must start by {at(latest)}, and once the other ready tasks have their turn, no "
                f"{terms.one} is free before {at(chance)}.",
                f"next free: {at(chance)} > latest start of {name}: {at(latest)}",
            )
        case SeenBefore(earlier, time):
            order = terms.tasks([placement.task for placement in trace.detour(node, earlier)], most=5)
            left = sum(map(bool, terms.instance.durations)) - len(trace.path(node))
            return Reasoning(
                f"At {at(time)} that leaves the same {counted(left, 'task')}, and the {terms.many} busy just as "
                f"long, as the order {order} did, which failed.",
                "",
            )
        case prune:
            return explain_prune(prune, start.placement, terms)


def outcome_sentence(trace: NondelayTrace, terms: Terms) -> str:
    """What the recorded search itself shows, and no more."""
    count = terms.count(trace.processors)
    if trace.outcome == "feasible":
        return f"On {count} there is a schedule that never waits."
    if trace.outcome == "unknown":
        return f"On {count} this search was stopped after {counted(trace.placed_nodes, 'start')}, before its end."
    if not trace.placed_nodes:
        return f"On {count} there is no schedule at all, with waiting or without."
    if all(start.forced for start in trace.nodes):
        return f"On {count}, never waiting leaves no choice at all, and it fails."
    ends = sum(start.prune is not None for start in trace.nodes)
    return f"On {count}, every way of never waiting fails: the search meets {counted(ends, 'dead end')}."
