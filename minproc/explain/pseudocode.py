"""Each algorithm in a few lines, and the way that one step took through them."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from minproc.algorithms.heuristics import LIST_RULES
from minproc.algorithms.heuristics.records import Decision, Reason
from minproc.algorithms.search import Node
from minproc.algorithms.search.rules import PRUNE_CHILD, PRUNE_PARENT, SKIP_CHILD
from minproc.explain.own_rules import WORDINGS
from minproc.explain.prunes import RULES
from minproc.explain.terms import Terms

PASSED, MET = "✓ no", "yes"  # every check asks for a reason to stop or turn off


class Line(NamedTuple):
    key: str
    text: str
    depth: int = 0


class Trail(NamedTuple):
    """The key of the line that acted, and for each line that was reached, its answer or what it took."""

    lit: str = ""
    answers: tuple[tuple[str, str], ...] = ()


_FIRST_FREE = Line("first-free", "Take the {one} that is free first.")
_HEURISTIC_LINES = {
    "mpels-nd": (
        _FIRST_FREE,
        Line("none-ready", "Is no task ready by then? Wait until the first one is."),
        Line("urgent", "Take the most urgent task that is ready."),
        Line("delayed", "Is its latest start past? {open}."),
        Line("start", "Start it."),
    ),
    "mpels-iit": (
        _FIRST_FREE,
        Line("no-idle", "Would every task mean a wait beyond the idle time left? {open}."),
        Line("urgent", "Of the tasks that would not, the most urgent is the target."),
        Line("delayed", "Is the target's latest start past? {open}."),
        Line("ready", "Is the target ready? Start it."),
        Line("fits", "Would the most urgent ready task end by the target's latest start? Start it."),
        Line("too-long", "Do those two latest starts differ by less than the wait? Start the ready task."),
        Line("fill", "Can any task end by the time the target is ready? Start the most urgent that can."),
        Line("wait", "Otherwise, also if no task is ready, wait for the target and start it."),
    ),
    "spels-iit": (
        Line("urgent", "Take the most urgent task, ready or not."),
        Line("delayed", "Is no {one} free by its latest start? {open}."),
        Line("start", "Of those that are, take the one that is free last. Start the task there once it is ready."),
    ),
}
# True of every heuristic, so it stands for one that has no lines of its own.
_ANY_HEURISTIC = (
    Line("delayed", "Does the heuristic ask for another {one}? {open}."),
    Line("start", "Start the task that it chooses."),
)
_ACTING_LINE = {
    Reason.MOST_URGENT: "ready",
    Reason.NO_IDLE_LEFT: "no-idle",
    Reason.DELAYED: "delayed",
    Reason.FITS_BEFORE: "fits",
    Reason.WAIT_TOO_LONG: "too-long",
    Reason.FILL: "fill",
    Reason.WAIT: "wait",
}
_RULE_LINES = {
    "definition-2": "Is the wait beyond the idle time left? Skip it (Definition 2).",
    "lemma-3": "Would it end too late for a task that an earlier try here made late? Skip it (Lemma 3).",
    "start-order": "Would it start out of order? Skip it (our rule).",
    "lemma-2": "Place it. Is a latest start now missed? Take it back (Lemma 2).",
    "lemma-4": "Would the late task, if it went first, make this one late? Try no more here (Lemma 4).",
    "lemma-5": "Is more work forced into some interval than there is time free? Take it back (Lemma 5).",
}


def heuristic_code(algorithm: str, restart: bool, terms: Terms) -> list[Line]:
    """The lines of a heuristic, of another priority, or of the loop around a user's rule."""
    words = {"one": terms.one, "open": "Begin again with one more" if restart else "Open one more, and choose again"}
    return [line._replace(text=line.text.format(**words)) for line in _lines(algorithm)]


def _lines(algorithm: str) -> Sequence[Line]:
    if algorithm in _HEURISTIC_LINES:
        return _HEURISTIC_LINES[algorithm]
    if algorithm in WORDINGS:
        return _list_rule_lines(
            f"Take the ready task {WORDINGS[algorithm].takes}; of equals, the most urgent.", "Start it."
        )
    if algorithm in LIST_RULES:
        return _ANY_HEURISTIC
    return _list_rule_lines("Ask the rule for a task, ready or upcoming.", "Start it, after a wait if it is not ready.")


def _list_rule_lines(take: str, start: str) -> Sequence[Line]:
    """The loop around a priority or a user's function."""
    return (
        _FIRST_FREE,
        Line("delayed", "Is any task's latest start past? {open}."),
        Line("none-ready", "Is no task ready by then? Wait until the first one is."),
        Line("urgent", take),
        Line("start", start),
    )


def decision_trail(algorithm: str, decision: Decision, first_free: int | None, terms: Terms) -> Trail:
    """`first_free` is the processor that was free first when the decision was made, if that is known."""
    ready_at = decision.offer.time if decision.offer else decision.urgent.earliest
    lines, lit = _lines(algorithm), _ACTING_LINE.get(decision.reason, "")
    if not any(line.key == lit for line in lines):
        lit = "start" if decision.placement else "delayed"
    now = f"at {terms.at(decision.now)}"
    taken = {
        "first-free": now if first_free is None else f"{terms.processor(first_free)} {now}",
        "none-ready": MET if ready_at > decision.now else PASSED,
        "urgent": terms.task(decision.urgent.task),
    }
    answers = []
    for key, text, _ in lines:
        if key == lit:
            if "?" in text:
                answers.append((key, MET))
            break
        if decision.rival or key not in ("fits", "too-long"):  # those two need a ready task
            answers.append((key, taken.get(key, PASSED)))
    return Trail(lit, tuple(answers))


def search_code(rules: Collection[str], terms: Terms) -> list[Line]:
    """BB/IIT with the `rules` that are on."""
    checks = [*SKIP_CHILD, *PRUNE_CHILD, *PRUNE_PARENT]
    checks.remove("lemma-4")
    checks.insert(checks.index("lemma-2") + 1, "lemma-4")  # it speaks of the miss that Lemma 2 found
    lines = [
        Line("solution", "Are all tasks placed? That is a solution."),
        Line("try", "Try each available task, most urgent first, on the {one} that is free first:"),
        *(_rule_line(rule) for rule in checks if _is_on(rule, rules)),
        Line("deeper", "Keep it, and go on from the first line.", 1),
        Line("backtrack", "Every try has failed: take the last task back."),
    ]
    return [line._replace(text=terms.words.fill(line.text)) for line in lines]


def _is_on(rule: str, rules: Collection[str]) -> bool:
    return rule in rules or rule == "lemma-2"


def _rule_line(rule: str) -> Line:
    if rule in _RULE_LINES:
        return Line(rule, _RULE_LINES[rule], 2 if rule in PRUNE_PARENT else 1)
    name = RULES[rule].name
    if rule in PRUNE_PARENT:
        return Line(rule, f"If it was taken back, does {name} rule out the others too? Try no more here.", 1)
    return Line(rule, f"Does {name} rule it out? {'Skip it' if rule in SKIP_CHILD else 'Take it back'}.", 1)


def search_trail(kind: str, node: Node, rules: Collection[str], terms: Terms) -> Trail:
    """For a step of one of the kinds in `searches.Step`."""
    rule = node.pruned_by if kind == "prune" else None
    if kind == "stop":
        return Trail()
    if kind == "solution":
        return Trail("solution", (("solution", MET),))
    if kind == "backtrack":
        return Trail("backtrack")
    if rule == "lemma-4":  # the node is that of the parent; the step before it was the child's miss
        return Trail(rule, (("lemma-2", MET), (rule, MET)))
    if rule in PRUNE_PARENT:
        return Trail(rule, ((rule, MET),))
    if node.placement is None:
        return Trail(rule, ((rule, MET),)) if rule else Trail("try" if terms.instance.work else "solution")
    answers = [("solution", PASSED), ("try", terms.task(node.placement.task))]
    for check in (*SKIP_CHILD, *PRUNE_CHILD):
        if check == rule:
            return Trail(check, (*answers, (check, MET)))
        if _is_on(check, rules):
            answers.append((check, PASSED))
    return Trail("deeper", tuple(answers))
