"""A search told step by step, and in one sentence."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, Literal, NamedTuple

from minproc.algorithms.partial import Placement
from minproc.algorithms.result import Probe, Result
from minproc.algorithms.search import Node, Trace
from minproc.algorithms.search.records import SearchTree
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.terms import Terms, counted, is_or_are, listed
from minproc.explain.verdicts import Statement, optimum_sentence
from minproc.studies.counts import ProvenCounts

_MAX_NODES_UNGROUPED = 300


class Step(NamedTuple):
    """One thing that happens at a node. `alike` are skipped siblings that share the node's step."""

    kind: Literal["enter", "prune", "backtrack", "solution", "stop"]
    node: int
    alike: tuple[int, ...] = ()


class Caption(NamedTuple):
    title: str
    sentence: str
    inequality: str = ""


def steps(trace: SearchTree[Any]) -> Iterator[Step]:
    """The search in the order in which it happened."""
    nodes = trace.nodes
    open_nodes: list[int] = []

    def close_down_to(parent: int | None) -> Iterator[Step]:
        while open_nodes and open_nodes[-1] != parent:
            closed = open_nodes.pop()
            yield Step("prune" if nodes[closed].prune else "backtrack", closed)

    for first, *alike in _markers(trace):
        node = nodes[first]
        yield from close_down_to(node.parent)
        has_children = first + 1 < len(nodes) and nodes[first + 1].parent == first
        if node.prune and not has_children:
            yield Step("prune", first, tuple(alike))
        else:
            open_nodes.append(first)
            yield Step("enter", first)
    if trace.outcome == "infeasible":
        yield from close_down_to(None)
    else:
        yield Step("solution" if trace.outcome == "feasible" else "stop", first)


def _markers(trace: SearchTree[Any]) -> Iterator[list[int]]:
    """Node ids, one to a list; in a long search, neighbouring siblings that one rule skipped share a list."""
    nodes = trace.nodes
    for (skipped, _), run in groupby(range(len(nodes)), lambda at: (nodes[at].skipped, nodes[at].parent)):
        if skipped and len(nodes) > _MAX_NODES_UNGROUPED:
            by_rule: dict[str | None, list[int]] = {}
            for number in run:
                by_rule.setdefault(nodes[number].pruned_by, []).append(number)
            yield from by_rule.values()
        else:
            yield from ([number] for number in run)


def caption(trace: Trace, step: Step, terms: Terms) -> Caption:
    node = trace.nodes[step.node]
    if step.kind == "prune" and node.prune:
        sentence, inequality = explain_prune(node.prune, node.placement, terms)
        if step.alike:
            others = [placed.task for at in step.alike if (placed := trace.nodes[at].placement)]
            sentence += f" The same rule skips {terms.tasks(others)}."
        return Caption(RULES[node.prune.rule].title, sentence, inequality)
    if step.kind == "solution":
        return Caption("Solution", f"Every task is placed in time on {terms.count(trace.processors)}.")
    if step.kind == "stop":
        return Caption("Stopped", f"The search was stopped after {counted(trace.placed_nodes, 'node')}, unfinished.")
    if step.kind == "backtrack":
        if node.placement is None:
            return Caption("No schedule", f"Every first choice has failed. {outcome_sentence(trace, terms)}")
        task = terms.task(node.placement.task)
        return Caption("Backtrack", f"Every way to go on after {task} has failed, so {task} is taken back.")
    if node.placement is None:
        return Caption(
            "Start",
            f"Nothing is placed yet. Each step puts a task on the {terms.one} that is free first, trying first "
            "the most urgent task: the one whose latest start comes soonest.",
        )
    return Caption(f"Place {terms.task(node.placement.task)}", _placement_sentence(node.placement, terms))


def _placement_sentence(placement: Placement, terms: Terms) -> str:
    task, processor, start, free_from = placement
    end = start + terms.instance.durations[task]
    run = f"runs {terms.task(task)} from {terms.at(start)} to {terms.at(end)}"
    wait = f" waits {terms.span(start - free_from)} and then" if start > free_from else ""
    return f"{terms.processor(processor)} is free first, at {terms.at(free_from)}; it{wait} {run}."


def prediction_question(placement: Placement | None, has_children: bool, terms: Terms) -> str:
    """Asked before a prune is shown. It names no rule."""
    if placement is None:
        return "Is any first choice left that is worth trying? Which rule decides that, and why?"
    task = terms.task(placement.task)
    if has_children:
        return f"Must the other ways to go on after {task} still be tried? Which rule decides that, and why?"
    end = terms.at(placement.start + terms.instance.durations[placement.task])
    run = f"{terms.processor(placement.processor)} would run {task} from {terms.at(placement.start)} to {end}"
    return f"{run}. Which rule ends this branch, and why?"


def search_statement(trace: Trace, terms: Terms, counts: ProvenCounts | None = None) -> Statement:
    """Whether the search's processors are enough. If it was stopped, the proven `counts` may still settle that."""
    nodes = counted(trace.placed_nodes, "node")
    are = f"{terms.count(trace.processors)} {is_or_are(trace.processors)}"
    effort = f"That takes {nodes}, not counting skipped tasks."
    if trace.outcome == "feasible":
        return Statement(f"{are} enough: the search finds a schedule.", effort)
    if trace.outcome == "infeasible" and not trace.placed_nodes:
        return Statement(f"{are} not enough: the search rules that out at once.", "It places no task.")
    if trace.outcome == "infeasible":
        return Statement(f"{are} not enough: the search rules out every schedule.", effort)
    detail = f"The search was stopped after {nodes}."
    if counts is None:
        return Statement(f"This search leaves open whether {are} enough.", detail)
    detail += f" {optimum_sentence(counts, terms)}"
    if counts.optimum.upper <= trace.processors:
        return Statement(f"{are} enough, but this search stopped without a schedule.", detail)
    if counts.optimum.lower > trace.processors:
        return Statement(f"{are} not enough, but this search stopped without a proof.", detail)
    return Statement(f"It is still open whether {are} enough.", detail)


def outcome_sentence(trace: Trace, terms: Terms) -> str:
    """`search_statement` as running text."""
    return str(search_statement(trace, terms))


def own_choice_sentence(without: Sequence[str], terms: Terms) -> str:
    """For a search that was made harder, unasked, so that it has something to show."""
    off = f" and {listed([RULES[rule].name for rule in without])} off" if without else ""
    return f"Shown with one {terms.one} too few{off}, so that there is pruning to see."


def undecided_probe_sentence(probe: Probe) -> str:
    """For a search that shows only the beginning of a probe."""
    return f"In the bisection, this search ran for {counted(probe.placed_nodes, 'node')}, also without an answer."


def bisection_sentence(result: Result, bound: int, heuristic: int, terms: Terms, counts: ProvenCounts) -> str:
    """How far the bisection got, from the paper's `bound` and MPELS/IIT's count, and the optimum if more is known."""
    if heuristic == bound:
        return f"No probe is needed: MPELS/IIT meets the lower bound, so the optimum is {terms.count(bound)}."
    opening = f"The lower bound is {bound:,} and MPELS/IIT uses {terms.count(heuristic)}"
    if result.status == "optimal":
        return f"{opening}; the bisection proves that {result.processors:,} is optimal."
    reached = f"{opening}; the bisection narrows that to between {result.bound:,} and {result.processors:,}."
    if counts.optimum.range == (result.bound, result.processors):
        return reached
    return f"{reached} {optimum_sentence(counts, terms)}"


def prune_counts(trace: Trace) -> Counter[str]:
    return Counter(node.prune.rule for node in trace.nodes if node.prune)


def trace_to_dict(trace: Trace, terms: Terms) -> dict[str, Any]:
    """The object that `minproc trace --json` prints."""
    return {
        "outcome": trace.outcome,
        "processors": trace.processors,
        "placed_nodes": trace.placed_nodes,
        "nodes": [{"id": number, **_node_to_dict(node, terms)} for number, node in enumerate(trace.nodes)],
    }


def _node_to_dict(node: Node, terms: Terms) -> dict[str, Any]:
    placement = node.placement
    sentence, inequality = explain_prune(node.prune, placement, terms) if node.prune else (None, None)
    return {
        "parent": node.parent,
        "task": placement and terms.instance.names[placement.task],
        "processor": placement and placement.processor + 1,
        "start": placement and terms.instance.scale.number(placement.start),
        "pruned_by": node.pruned_by,
        "reason": sentence,
        "inequality": inequality,
    }
