"""The nondelay search, told as the events that the player's tree is packed from."""

from collections.abc import Iterator

from minproc.algorithms.nondelay import NondelayTrace
from minproc.explain.nondelay_searches import DEAD_ENDS, caption, outcome_sentence
from minproc.explain.pseudocode import MET, PASSED, Line, Trail
from minproc.explain.searches import steps
from minproc.explain.terms import Terms
from minproc.figures.nondelay_evidence import dead_end_evidence
from minproc.player.payload import Payload
from minproc.player.search_payload import rule_key
from minproc.player.tree_payload import Event, tree_payload

_CODE = (
    Line("solution", "Have all tasks started? That is a solution."),
    Line("now", "Go on to the next time when a task is ready and any {one} is free."),
    Line("forced", "Is there room for every ready task? Each must start."),
    Line("try", "Otherwise try each choice, most urgent first."),
    Line("lemma-2", "Is a latest start now missed? Take it back (Lemma 2).", 1),
    Line("left-behind", "Is it too late for a task that was passed over? Take it back.", 1),
    Line("seen-before", "Has the same situation failed before? Take it back.", 1),
    Line("lemma-5", "Is more work forced than there is time? Take it back (Lemma 5).", 1),
    Line("backtrack", "Every choice has failed: take the last task back."),
)


def nondelay_payload(trace: NondelayTrace, terms: Terms) -> Payload:
    """A recorded nondelay search for the player. Its legend has only the kinds of dead end that occur.

    >>> from minproc.algorithms.nondelay import trace_nondelay
    >>> from minproc.instances.samples import sample
    >>> nondelay_payload(trace_nondelay(sample(), 2), Terms(sample())).headline
    'On 2 processors, never waiting leaves no choice at all, and it fails.'
    """
    met = {step.prune.rule for step in trace.nodes if step.prune}
    rules = {name: rule_key(name, words, terms) for name, words in DEAD_ENDS.items() if name in met}
    shown = (line for line in _CODE if line.key in met or line.key not in DEAD_ENDS)
    code = [line._replace(text=terms.words.fill(line.text)) for line in shown]
    events = _events(trace, terms, list(rules))
    return tree_payload(outcome_sentence(trace, terms), terms, trace.processors, events, rules, code)


def _events(trace: NondelayTrace, terms: Terms, checks: list[str]) -> Iterator[Event]:
    for step in steps(trace):
        start = trace.nodes[step.node]
        rule = start.prune.rule if start.prune and step.kind == "prune" else None
        trail = Trail(rule or step.kind)
        if start.placement and step.kind in ("enter", "prune"):
            answers = [("now", terms.at(start.placement.start)), ("forced", MET if start.forced else PASSED)]
            for check in checks:
                answers.append((check, MET if check == rule else PASSED))
                if check == rule:
                    break
            acting = "forced" if start.forced else "try"
            trail = Trail(rule or acting, tuple(answers))
        evidence = dead_end_evidence(trace, step.node, terms) if rule else None
        step_caption = caption(trace, step, terms)
        yield Event(step.kind, step.node, start.parent, start.placement, step_caption, rule, evidence, trail=trail)
