"""Our words, and the paper's symbols for them."""

import re

from minproc.algorithms.search import OUR_RULES, PAPER_RULES
from minproc.explain.prunes import RULES
from minproc.explain.terms import Words, capital

_SPELLED_OUT = {
    "MPRD": "minimum processors with release times and due dates",
    "MPPC": "minimum processors with precedence constraints",
    "MPELS": "minimum processors, earliest latest start",
    "SPELS": "select the processor, earliest latest start",
}
_OUR_READING = ("MPRD", "MPPC", "SPELS")  # the paper uses these without saying what the letters stand for
_TERMS = (
    ("{One}", "processor; m, z, smin", "Does one task at a time. All are alike."),
    ("Task", "u", "A piece of work that runs without a break."),
    ("Duration", "t(u)", "How long a task takes. A task of duration 0 takes no {one}."),
    ("Release time", "r(u)", "A task cannot start before this."),
    ("Deadline", "D(u)", "A task must end by this."),
    ("Predecessor, arc", "u ≺ v", "One task must end before another starts."),
    ("Critical path", "tcp", "The chain of tasks that ends last, however many {many} there are."),
    ("Overall deadline, horizon", "TS, Cmax", "The time by which every task must end."),
    ("Makespan", "TS, Cmax", "The time at which the last task does end."),
    ("Earliest start", "vmin(u)", "The release time, or later if predecessors hold the task up."),
    (
        "Latest start",
        "vmax(u)",
        "If a task starts any later, a deadline is missed. The sooner this is, the more urgent the task.",
    ),
    ("Slack", "vmax(u) − vmin(u)", "How long a task can be put off without missing a deadline."),
    ("Window", "", "From a task's earliest start to its latest end. The task must run inside it."),
    ("Time windows", "MPRD", "The problem with release times and deadlines, and no arcs."),
    ("Precedence", "MPPC", "The problem with arcs only, to be finished by the critical path's end."),
    ("Windows version", "", "A graph without its arcs; each task keeps the window that they implied."),
    ("Available task", "", "One that is not placed, though all its predecessors are."),
    (
        "Ready task",
        "vmin(u) ≤ tmin",
        "An available task that could start now. (The paper's Definition 2 uses the word more widely.)",
    ),
    ("First free", "l0, tmin", "The {one} that is free first, and when."),
    ("Delayed task", "ucr", "The most urgent remaining task, if no {one} is free by its latest start."),
    ("Nondelay", "ND", "No {one} is ever idle while a task is ready."),
    ("Best nondelay", "", "The fewest {many} for any schedule that never waits. It is never below the optimum."),
    ("Inserted idle time", "IIT", "Idle time while a task is ready."),
    ("Forced idle time", "", "Idle time while no task is ready."),
    ("Opened late", "", "Idle time that nobody chose: the {one} was added after the tasks of that time were placed."),
    (
        "Idle time left, idle budget",
        "I, Ik",
        "All {one} time up to the horizon, less the work and the idle time so far.",
    ),
    ("Work forced into an interval", "M(t1, t2)", "The least that the tasks must do inside it, wherever they run."),
    (
        "Lower bound",
        "LB1, LB2, LB",
        "The fewest {many} not ruled out. At first it comes from the total work and the most crowded interval.",
    ),
    ("Optimum", "", "The fewest {many} that can finish every task in time."),
    ("Heuristic", "", "A quick way of choosing tasks. Its schedule is in time, but may use more {many} than needed."),
    (
        "Price of never waiting",
        "",
        "The best nondelay count less the optimum: what waiting is worth. A race between heuristics does not show it.",
    ),
    ("Anomaly", "", "Never waiting works on some number of {many}, and fails on one more."),
    (
        "Nondelay heuristic",
        "MPELS/ND",
        "The first free {one} starts the most urgent ready task. Another choice of ready task may need fewer {many}.",
    ),
    ("Heuristic that waits", "MPELS/IIT", "The first free {one} may wait for a more urgent task that is not ready."),
    ("Task-first heuristic", "SPELS/IIT", "The most urgent task goes on the last {one} that is free in time for it."),
    ("Restart (ours)", "", "A heuristic that needs one more {one} begins again, with it there from the start."),
    ("Search, branch and bound", "BB/IIT", "Tries the tasks in every order, but for the branches that a rule prunes."),
    ("Node", "Sk, σk", "The search places one more task. A task that a rule skips beforehand is not counted."),
    ("Pruning rule", "", "A reason to give up a branch of the search. The rules are listed below."),
    ("Backtrack", "", "Take the last task back, because everything after it has failed."),
    ("Bisection", "SCHEDULE", "Halve the range between the lower bound and a heuristic's count, search by search."),
    ("Best (ours)", "", "The heuristics, then randomised list scheduling, then a general solver for what is left."),
    ("Probe", "BB(U, T, z)", "One search of the bisection: do this many {many} suffice?"),
    ("Relative error", "RT", "The excess over the lower bound, divided by it."),
)


# Words that are explained where they stand, and the entry of each.
_EXPLAINED_IN_PLACE = {
    "latest start": "Latest start",
    "earliest start": "Earliest start",
    "nondelay": "Nondelay",
    "inserted idle time": "Inserted idle time",
    "idle budget": "Idle time left, idle budget",
    "lower bound": "Lower bound",
    "optimum": "Optimum",
    "critical path": "Critical path",
    "time window": "Window",
    "slack": "Slack",
    "heuristic": "Heuristic",
    "pruning rule": "Pruning rule",
    "node": "Node",
    "bisection": "Bisection",
    "anomaly": "Anomaly",
    "restart": "Restart (ours)",
    "mprd": "Time windows",
    "mppc": "Precedence",
    "mpels/nd": "Nondelay heuristic",
    "mpels/iit": "Heuristic that waits",
    "spels/iit": "Task-first heuristic",
}
_IN_PLACE = re.compile(rf"\b({'|'.join(_EXPLAINED_IN_PLACE)})s?\b", re.IGNORECASE)


def parts(text: str, words: Words) -> list[tuple[str, str | None]]:
    """`text` in pieces, each with its meaning if it is a term of the glossary. Only a term's first use has one.

    >>> parts("No nondelay plan fits.", Words())
    [('No ', None), ('nondelay', 'No processor is ever idle while a task is ready.'), (' plan fits.', None)]
    """
    meanings = {term: meaning + _letters(symbol) for term, symbol, meaning in _TERMS}
    pieces: list[tuple[str, str | None]] = []
    done = 0
    for match in _IN_PLACE.finditer(text):
        if meaning := meanings.pop(_EXPLAINED_IN_PLACE.get(match[1].lower(), ""), None):
            pieces += [(text[done : match.start()], None), (match[0], words.fill(meaning))]
            done = match.end()
    return [piece for piece in (*pieces, (text[done:], None)) if piece[0]]


def glossary(words: Words) -> list[tuple[str, str, str]]:
    """Each term in the user's `words`, the paper's symbol for it, and its meaning.

    >>> glossary(Words("nurses"))[0][0]
    'Nurse'
    """
    rules = [(capital(rule.nickname), rule.name, rule.summary) for name, rule in RULES.items() if name in PAPER_RULES]
    rules += [(f"{RULES[name].name} (ours)", "", RULES[name].summary) for name in OUR_RULES]
    entries = (*_TERMS, *rules)
    return [(words.fill(term), symbol, words.fill(meaning) + _letters(symbol)) for term, symbol, meaning in entries]


def _letters(symbol: str) -> str:
    """For a name such as MPELS/ND, what its first part stands for."""
    short = symbol.partition("/")[0]
    if short not in _SPELLED_OUT:
        return ""
    reading = " (our reading: the paper does not spell it out)" if short in _OUR_READING else ""
    return f" {short} stands for {_SPELLED_OUT[short]}{reading}."
