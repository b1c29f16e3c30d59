"""Lessons on windows, waiting and the lower bound."""

from functools import partial

from numpy import sign

from minproc.algorithms.bounds.interval import forced_work, lower_bound
from minproc.algorithms.heuristics.records import Run
from minproc.algorithms.nondelay import trace_nondelay
from minproc.explain.decisions import explain_first_opening, explain_first_wait
from minproc.explain.exercises import heuristic_method
from minproc.explain.nondelay_searches import outcome_sentence
from minproc.explain.own_rules import algorithm_style
from minproc.explain.terms import ALGORITHM_NAMES, Terms, listed
from minproc.explain.verdicts import bound_sentence
from minproc.figures.axis import TimeAxis
from minproc.figures.bound import interval_on_page
from minproc.figures.graph import lesson_graph
from minproc.lessons import heuristics
from minproc.lessons.lesson import Picture, Question, around
from minproc.lessons.pictures import WHAT_IS_LEFT, low_gantt, partial_chart, windows_chart, windows_picture
from minproc.studies.comparison import Comparison, compare

DUEL = {"algorithms": ["mpels-nd", "mpels-iit"], "restart": False, "view": "rules"}


def _working_backwards(task: int, terms: Terms) -> str:
    """The latest start of `task`, from the deadline back along the successors that leave it the least time."""
    instance, chain = terms.instance, [task]
    while after := instance.successors[chain[-1]]:
        chain.append(min(after, key=instance.latest.__getitem__))
    lines, end, by = [], instance.horizon, "by the deadline"
    for link in reversed(chain):
        name, latest = terms.task(link), instance.latest[link]
        difference = f"{terms.at(end)} − {terms.span(instance.durations[link])} = {terms.at(latest)}"
        lines.append(f"{name} must end {by}, so it starts by {difference}.")
        end, by = latest, f"before {name}"
    return " ".join(lines)


def windows(terms: Terms) -> list[Question]:
    instance, at = terms.instance, terms.at
    off_path = (task for task in range(len(instance)) if task not in instance.critical_path)
    task = next(task for task in off_path if instance.predecessors[task] and instance.successors[task])
    name, earliest, latest = terms.task(task), instance.earliest[task], instance.latest[task]
    path = " → ".join(map(terms.task, instance.critical_path))
    return [
        Question(
            "",
            "An arrow says that one task must end before another starts; the small numbers are durations. The longest "
            f"chain, {path}, is the critical path. It takes {terms.span(instance.earliest_end)}, and no number of "
            f"{terms.many} can shorten it, so we take that as the deadline. The paper calls this problem MPPC.",
            f"How late can {name} start without making anything miss that deadline?",
            *around(latest, at),
            "Work backwards: a task's latest start is the soonest latest start of the tasks after it, less its own "
            f"duration. {_working_backwards(task, terms)} "
            f"Working forwards, {name} cannot start before {at(earliest)}. "
            f"The difference, {terms.span(latest - earliest)}, is its slack. Tasks on the critical path have none. "
            "Each task's window runs from its earliest start to its latest end.",
            {"The tasks and their order": lambda: lesson_graph(terms, 240)},
            {"The tasks and their order": lambda: lesson_graph(terms, 190)} | windows_picture(terms),
            hint=f"Work backwards from the deadline, along the arrows that leave {name}, and take each duration off.",
        )
    ]


def _duel(terms: Terms) -> tuple[Comparison, Run, Run, dict[str, Picture]]:
    comparison = compare(terms.instance, ["mpels-nd", "mpels-iit"])
    nondelay, iit = comparison.runs.values()
    rows = max(nondelay.schedule.processors, iit.schedule.processors)
    captions: dict[str, Picture] = {
        f"{ALGORITHM_NAMES[name]}: {algorithm_style(name)}": partial(low_gantt, schedule, rows, terms)
        for name, schedule in comparison.schedules.items()
    }
    return comparison, nondelay, iit, captions


def _who_wins(comparison: Comparison, terms: Terms) -> str:
    counts = sorted((schedule.processors, ALGORITHM_NAMES[name]) for name, schedule in comparison.schedules.items())
    (fewer, winner), (more, loser) = counts
    optimal = ", which is optimal" if fewer == comparison.counts.optimum.lower else ""
    return f"{winner} needs {terms.count(fewer)}{optimal}; {loser} needs {more:,}."


def _hatched_part(run: Run, terms: Terms) -> str:
    """Why the picture hatches less than the first wait, if it does."""
    decision = next(decision for decision in run.decisions if decision.passed_over)
    assert decision.placement
    _, processor, start, free_from = decision.placement
    during = (idle for idle in run.schedule.idle if idle.processor == processor and free_from <= idle.start < start)
    inserted = sum(idle.end - idle.start for idle in during if idle.inserted)
    if inserted == start - free_from:
        return ""
    return (
        f" For {terms.span(start - free_from - inserted)} of that wait no task is ready, so the idle time is forced; "
        f"only {terms.span(inserted)} is inserted on purpose, and hatched."
    )


def waiting_pays(terms: Terms) -> list[Question]:
    comparison, nondelay, iit, pictures = _duel(terms)
    never_waiting = trace_nondelay(terms.instance, iit.schedule.processors, overloads=False)
    return [
        Question(
            "The race",
            f"Never waiting sounds like the way to get the most from each {terms.one}, and here MPELS/ND needs "
            f"{terms.count(nondelay.schedule.processors)}. But a long task that starts now may block an urgent one "
            "that is ready a moment later. The paper calls this problem, with release times and deadlines, MPRD.",
            f"How many {terms.many} are needed by MPELS/IIT, which may wait on purpose?",
            *around(iit.schedule.processors, terms.count, least=1),
            f"{_who_wins(comparison, terms)} MPELS/ND: {explain_first_opening(nondelay, terms)} "
            f"MPELS/IIT: {explain_first_wait(iit, terms)}{_hatched_part(iit, terms)} Beating one heuristic "
            f"does not show that waiting is needed; that takes a search. {outcome_sentence(never_waiting, terms)}",
            windows_picture(terms),
            pictures,
            hint=f"Begin with as many {terms.many} as the lower bound, and follow the lines. Is any task ever late?",
            method=heuristic_method("mpels-iit", terms),
        ),
        heuristics.never_waiting(terms),
        heuristics.waiting(terms),
    ]


def second_race(terms: Terms) -> list[Question]:
    comparison, nondelay, iit, pictures = _duel(terms)
    first_wait, waited = next((at, decision) for at, decision in enumerate(iit.decisions) if decision.passed_over)
    path = [decision.placement for decision in iit.decisions[: first_wait + 1] if decision.placement]
    options = {-1: "Fewer", 0: "Just as many", 1: "More"}
    answer = options[int(sign(iit.schedule.processors - nondelay.schedule.processors))]
    return [
        Question(
            "The race",
            "The same two heuristics meet on other tasks. Here MPELS/IIT first waits on purpose. "
            f"{explain_first_wait(iit, terms)}{_hatched_part(iit, terms)}",
            f"MPELS/ND needs {terms.count(nondelay.schedule.processors)}. How many does MPELS/IIT need?",
            list(options.values()),
            answer,
            f"That wait takes time that other tasks need. Later on: {explain_first_opening(iit, terms)} "
            f"{_who_wins(comparison, terms)} Blame the heuristic, which never tries out what follows. The "
            "freedom to wait costs nothing, since whoever may wait may also choose not to.",
            {WHAT_IS_LEFT: lambda: partial_chart(terms, waited.processors, path)},
            pictures,
            hint="The wait uses time up. Go on from the picture: can every task that is left still start in time?",
            method=heuristic_method("mpels-iit", terms),
        ),
        heuristics.task_first(terms),
    ]


def bound(terms: Terms) -> list[Question]:
    instance = terms.instance
    found = lower_bound(instance)
    interval = f"between {terms.at(found.start)} and {terms.at(found.end)}"
    band = TimeAxis(terms).band(found.start, found.end)
    spans = zip(instance.durations, instance.earliest, instance.latest, strict=True)
    shares = (forced_work(*window, found.start, found.end) for window in spans)
    owed = [f"{terms.span(work)} for {terms.task(task)}" for task, work in enumerate(shares) if work]
    return [
        Question(
            "",
            f"The tasks come to {terms.amount(instance.work)} of work, due by {terms.at(instance.horizon)}, which "
            f"suggests {terms.count(found.lb1)}. But work cannot move freely. The picture has each task twice: as "
            "early as it can run (upper bar), and as late (lower bar). The smaller of the two bars' overlaps with "
            "the shaded interval is work that the task must do there in every schedule.",
            f"How much work must be done {interval}?",
            *around(found.work, terms.span),
            f"The smaller overlap is {listed(owed)}. {bound_sentence(found, terms)} The argument never looks at a "
            "schedule, so it holds for all of them. The lower bound tries such intervals all along the time axis and "
            "keeps the most crowded.",
            {f"The tasks' windows, shaded {interval}": lambda: windows_chart(terms, also_late=True).add_shape(band)},
            {"The work that cannot leave the interval": lambda: interval_on_page(terms, found)},
            hint="For each task, measure how much of each of its two bars is shaded. Add up the smaller of each pair.",
        )
    ]
