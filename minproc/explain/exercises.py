"""An exercise's questions and their worked answers."""

from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple

from minproc.algorithms.heuristics import keeps_idle_budget
from minproc.algorithms.nondelay import NondelayTrace
from minproc.algorithms.partial import Placement
from minproc.algorithms.search import PAPER_RULES, Trace
from minproc.explain import nondelay_searches
from minproc.explain.decisions import explain_decision
from minproc.explain.prunes import RULES
from minproc.explain.pseudocode import Line, heuristic_code, search_code
from minproc.explain.searches import Caption, caption, outcome_sentence, steps
from minproc.explain.terms import ALGORITHM_NAMES, Terms
from minproc.explain.verdicts import bound_sentence
from minproc.model import Schedule
from minproc.studies.exercises import Exercise

PROPERTY_NAMES = {
    "iit-wins": "MPELS/IIT beats MPELS/ND",
    "nondelay-wins": "MPELS/ND beats MPELS/IIT",
    "waiting-needed": "Waiting is needed",
    "waiting-seems-to-help": "Waiting only seems to help",
    "all-miss": "All heuristics miss the optimum",
    "bound-not-tight": "The bound is not tight",
    **{rule: f"{words.name} fires" for rule, words in RULES.items() if rule in PAPER_RULES},
}
DUELS = ("iit-wins", "nondelay-wins")
ABOUT_WAITING = ("waiting-needed", "waiting-seems-to-help")
_AT_THE_BOUND = "as many {many} as the lower bound"  # the number itself would answer an earlier question
_RIVALS = ("mpels-nd", "mpels-iit")
TAUGHT_HEURISTICS = (*_RIVALS, "spels-iit")  # the paper's, in the order in which they are taught
_YES_OR_NO = ("Yes", "No")
_IDLE_TIME_LEFT = (
    "The idle time left is the number of {many} × the overall deadline, less all the work and all waits so far."
)


class Blank(NamedTuple):
    """Something to fill in: one of the `options`, or else a whole number."""

    column: str  # in a homework's key
    label: str
    answer: int | str
    options: tuple[str, ...] = ()
    group: str = ""  # blanks of one group stand in a row


class Method(NamedTuple):
    """The lines to follow, and what they take for granted."""

    lines: tuple[Line, ...] = ()
    note: str = ""
    title: str = ""


class Part(NamedTuple):
    question: str
    answer: str
    working: tuple[str, ...] = ()
    schedule: Schedule | None = None
    method: Method = Method()
    room: Literal["table", "lines", "grid", "tree"] = "lines"
    blanks: tuple[Blank, ...] = ()
    tree: Trace | NondelayTrace | None = None
    practice: str = ""  # the method, if it can be practised step by step


def conventions(terms: Terms) -> str:
    """What every question takes for granted.

    >>> from minproc.instances.samples import sample
    >>> conventions(Terms(sample()))[:25]
    'All processors are alike.'
    """
    ready = "A task is ready from its release time."
    if terms.instance.arc_count:
        ready = "A task can be chosen once its predecessors are placed, and is ready once they have ended."
    return (
        f"All {terms.many} are alike. Each does one task at a time, and a task runs without a break. The overall "
        f"deadline is {terms.at(terms.instance.horizon)}. {ready} The most urgent task is the one whose latest start "
        f"comes soonest. Break ties by the order of the table, and take the lowest-numbered {terms.one}. "
        f"A newly opened {terms.one} is free from time 0."
    )


def heuristic_method(algorithm: str, terms: Terms) -> Method:
    """The heuristic's lines, as the player's panel has them."""
    note = terms.words.fill(_IDLE_TIME_LEFT) if keeps_idle_budget(algorithm) else ""
    return Method(tuple(heuristic_code(algorithm, False, terms)), note, ALGORITHM_NAMES[algorithm])


def search_method(rules: Collection[str], terms: Terms) -> Method:
    """The lines of the search with these pruning rules, as the player's panel has them."""
    return Method(tuple(search_code(rules, terms)), terms.words.fill(_IDLE_TIME_LEFT), ALGORITHM_NAMES["bb"])


def parts(exercise: Exercise, terms: Terms) -> list[Part]:
    """The questions of an exercise that `find_exercise` gave, each with its worked answer in these `terms`.

    >>> from minproc.studies.exercises import find_exercise
    >>> exercise = find_exercise("waiting-needed", 1)
    >>> parts(exercise, Terms(exercise.instance))[-1].answer[:22]
    'Yes, waiting is needed'
    """
    shows = exercise.shows
    found = [_starts(terms), _bound(exercise, terms)]
    if shows in RULES:
        return [*found, _search(exercise, terms)]
    heuristics: Sequence[str] = _RIVALS
    if shows == "all-miss":
        heuristics = TAUGHT_HEURISTICS
    elif shows == "bound-not-tight":
        heuristics = [min(TAUGHT_HEURISTICS, key=exercise.needs)]
    found += [_heuristic(exercise, name, terms) for name in heuristics]
    if shows in ABOUT_WAITING:
        return [*found, _never_waiting(exercise, terms), _worth(exercise, terms)]
    if shows not in DUELS:
        return [*found, _search(exercise, terms), _optimum(exercise, terms)]
    last = _optimum(exercise, terms)
    caution = "That ranks two heuristics on these tasks. It is no measure of what waiting is worth."
    return [*found, last._replace(answer=f"{last.answer} {caution}")]


def homework_parts(exercise: Exercise, terms: Terms) -> list[Part]:
    """The questions of a homework sheet. They do not depend on how the heuristics fare, so they give nothing away."""
    found = [_starts(terms), _bound(exercise, terms), *(_heuristic(exercise, name, terms) for name in _RIVALS)]
    optimum = _optimum(exercise, terms)
    if exercise.shows in RULES:
        return [*found, _search(exercise, terms), optimum]
    if exercise.shows in ABOUT_WAITING:
        return [*found, optimum, _never_waiting(exercise, terms), _worth(exercise, terms)]
    advice = f"If neither heuristic meets the lower bound, search on {terms.words.fill(_AT_THE_BOUND)}, with BB/IIT."
    optimum = optimum._replace(
        question=f"{optimum.question} {advice}", method=search_method(PAPER_RULES, terms), room="tree"
    )
    if min(map(exercise.needs, _RIVALS)) > exercise.bound.value:
        searched = _search(exercise, terms)
        optimum = optimum._replace(working=searched.working, schedule=searched.schedule, tree=searched.tree)
    return [*found, optimum]


def _starts(terms: Terms) -> Part:
    instance = terms.instance
    working, earliest, latest = [], [], []
    for task, (first, last) in enumerate(zip(instance.earliest, instance.latest, strict=True)):
        name = terms.task(task)
        working.append(f"{name}: earliest start {terms.at(first)}, latest start {terms.at(last)}.")
        earliest.append(Blank(f"earliest_{name}", name, first, group="Earliest start"))
        latest.append(Blank(f"latest_{name}", name, last, group="Latest start"))
    question = "Fill in each task's earliest and latest start."
    return Part(question, "", tuple(working), room="table", blanks=(*earliest, *latest))


def _bound(exercise: Exercise, terms: Terms) -> Part:
    instance, bound = exercise.instance, exercise.bound
    by_work = f"Total work over the time allowed: {instance.work} / {instance.horizon}, rounded up, gives {bound.lb1}."
    note = (
        "The work that a task is forced to do in an interval is the smaller of its two overlaps with it: run as early "
        "as it can, and as late. Divide all the forced work by the interval's length, and round up."
    )
    return Part(
        f"Give a lower bound on the number of {terms.many}: first from the total work, then from the most "
        "crowded interval.",
        f"The lower bound is {bound.value}.",
        (by_work, bound_sentence(bound, terms)),
        method=Method(note=note),
        blanks=(
            Blank("bound_by_work", "From the total work", bound.lb1),
            Blank("bound_by_interval", "From the most crowded interval", bound.lb2),
        ),
    )


def _heuristic(exercise: Exercise, algorithm: str, terms: Terms) -> Part:
    run, name = exercise.runs[algorithm], ALGORITHM_NAMES[algorithm]
    return Part(
        f"Schedule the tasks with {name}. Begin with {terms.words.fill(_AT_THE_BOUND)}. How many does it use?",
        f"{name} uses {terms.count(run.schedule.processors)}.",
        tuple(explain_decision(run, index, terms) for index in range(len(run.decisions))),
        run.schedule,
        heuristic_method(algorithm, terms),
        "grid",
        (Blank(algorithm, f"{name} uses", run.schedule.processors),),
        practice=algorithm,
    )


def _optimum(exercise: Exercise, terms: Terms) -> Part:
    bound = exercise.bound.value
    optimum = exercise.optimum or min(map(exercise.needs, TAUGHT_HEURISTICS))  # SPELS/IIT alone may reach it
    why = f"the search rules out {bound}" if optimum > bound else "that meets the lower bound"
    return Part(
        f"What is the optimum, the least number of {terms.many}, and how do you know?",
        f"{terms.count(optimum)}: there is a schedule on that many, and {why}.",
        blanks=(Blank("optimum", "The optimum", optimum),),
    )


def _search(exercise: Exercise, terms: Terms) -> Part:
    trace = exercise.search
    without = "" if "lemma-5" in trace.rules else " but without Lemma 5"
    question = f"Search for a schedule on {terms.words.fill(_AT_THE_BOUND)}, with BB/IIT{without}."
    if exercise.shows in RULES:
        question += f" Where does {RULES[exercise.shows].name} first prune, and why?"
    working, answer, blanks = [], outcome_sentence(trace, terms), [_is_there_one("schedule_on_bound", trace)]
    for step in steps(trace):
        path = trace.path(step.node)
        working.append(_step_line(path, caption(trace, step, terms), terms))
        if step.kind == "prune" and trace.nodes[step.node].pruned_by == exercise.shows and len(blanks) == 1:
            rule, names = RULES[exercise.shows].name, tuple(map(terms.task, range(len(exercise.instance))))
            answer = f"{rule} first prunes in step {len(working)}, at the node {_node_name(path, terms)}. {answer}"
            label = f"The last task of the first node that {rule} prunes"
            blanks.append(Blank("first_pruned", label, names[path[-1].task], names))
    method = search_method(trace.rules, terms)
    return Part(question, answer, tuple(working), trace.schedule, method, "tree", tuple(blanks), trace, "search")


def _node_name(path: Iterable[Placement], terms: Terms) -> str:
    return f"[{', '.join(terms.task(placement.task) for placement in path) or 'root'}]"


def _step_line(path: Iterable[Placement], step_caption: Caption, terms: Terms) -> str:
    inequality = f" ({step_caption.inequality})" if step_caption.inequality else ""
    return f"{_node_name(path, terms)} {step_caption.title}. {step_caption.sentence}{inequality}"


def _is_there_one(column: str, trace: Trace | NondelayTrace) -> Blank:
    return Blank(column, "Is there such a schedule?", "Yes" if trace.schedule else "No", _YES_OR_NO)


def _never_waiting(exercise: Exercise, terms: Terms) -> Part:
    trace = exercise.never_waiting
    working = (
        _step_line(trace.path(step.node), nondelay_searches.caption(trace, step, terms), terms) for step in steps(trace)
    )
    method = (
        "Whenever a task is ready and any {one} is free, a task must start.",
        "If more tasks are ready than {many} are free, try each choice in turn, most urgent first. Go depth first.",
        "Give a branch up as soon as some task can no longer start by its latest start.",
    )
    return Part(
        "MPELS/ND is only one way of never waiting. Try them all: is there a schedule that never waits on "
        f"{terms.words.fill(_AT_THE_BOUND)}?",
        nondelay_searches.outcome_sentence(trace, terms),
        tuple(working),
        trace.schedule,
        Method(tuple(Line("", terms.words.fill(text)) for text in method)),
        "tree",
        (_is_there_one("nondelay_on_bound", trace),),
        trace,
    )


def _worth(exercise: Exercise, terms: Terms) -> Part:
    least = exercise.bound.value
    optimum = f"MPELS/IIT meets the lower bound, so the optimum is {terms.count(least)}."
    if exercise.never_waiting.schedule:
        price, schedule = 0, None
        answer = "No, waiting saves nothing here: MPELS/ND just chose badly among the ready tasks."
        without = f"The search found a schedule on {least} that never waits."
    else:
        price, schedule = 1, exercise.never_waiting_on_one_more.schedule
        answer = f"Yes, waiting is needed: it saves {terms.count(price)}."
        without = f"No schedule on {least} does without waiting. The one shown, on {least + price}, never waits."
    return Part(
        f"Is waiting needed to reach the least number of {terms.many}? How many does it save?",
        answer,
        (optimum, without),
        schedule,
        blanks=(
            Blank("waiting_needed", "Is waiting needed?", "Yes" if price else "No", _YES_OR_NO),
            Blank("waiting_saves", "It saves", price),
        ),
    )
