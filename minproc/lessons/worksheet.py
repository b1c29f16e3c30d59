"""Exercises on paper: the students' sheets, and their worked solutions."""

from collections.abc import Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from minproc.algorithms.nondelay import NondelayTrace
from minproc.algorithms.search import Trace
from minproc.documents.rendering import render
from minproc.explain.exercises import Part, conventions, parts
from minproc.explain.terms import Terms
from minproc.figures.graph import lesson_graph
from minproc.lessons import drawings
from minproc.player import Payload, search_payload
from minproc.player.nondelay_payload import nondelay_payload
from minproc.studies.exercises import Exercise

_MIN_GRID_ROWS = 5


class Worksheet(NamedTuple):
    label: str  # printed on a student's sheet too, so it must not give an answer away
    terms: Terms
    parts: Sequence[Part]

    @property
    def conventions(self) -> str:
        return conventions(self.terms)

    @property
    def table(self) -> dict[str, list[str]]:
        return given_table(self.terms)


def printed(sheets: Sequence[Worksheet], solved: bool, note: str = "") -> str:
    """One HTML file without scripts, in which each sheet begins a page. `note` shows on screen only.

    It has the questions with room to work, or if `solved`, their answers with schedules and search trees.
    """
    title = f"{'Solution' if solved else 'Worksheet'}: how few {sheets[0].terms.many}?"
    counts = [part.schedule.processors for sheet in sheets for part in sheet.parts if part.schedule]
    rows = max([_MIN_GRID_ROWS, *counts])  # the same for all, so that a grid does not tell how many are needed
    return render("worksheet.html", title=title, note=note, sheets=sheets, solved=solved, rows=rows, draw=drawings)


def worksheet_page(exercise: Exercise, terms: Terms, label: str, solved: bool) -> str:
    """`printed`, for one exercise. `label` lets a lecturer find it again.

    >>> from minproc.studies.exercises import find_exercise
    >>> exercise = find_exercise("iit-wins", 1)
    >>> "Question 5" in worksheet_page(exercise, Terms(exercise.instance), "Seed 1", solved=False)
    True
    """
    return printed([Worksheet(label, terms, parts(exercise, terms))], solved)


def given_table(terms: Terms) -> dict[str, list[str]]:
    """The tasks as a student is given them, by column.

    >>> from minproc.instances.samples import sample
    >>> list(given_table(Terms(sample("nightly-build"))))
    ['Task', 'Duration', 'Must follow']
    """
    instance, tasks = terms.instance, terms.instance.tasks
    table = {"Task": list(map(terms.task, range(len(tasks)))), "Duration": list(map(terms.span, instance.durations))}
    if instance.arc_count:
        return table | {"Must follow": [", ".join(task.predecessors) for task in tasks]}
    deadlines = (instance.horizon if task.deadline is None else task.deadline for task in tasks)
    return table | {"Release": [terms.at(task.release) for task in tasks], "Deadline": list(map(terms.at, deadlines))}


def given_graph(terms: Terms) -> go.Figure:
    """The graph without its tooltips, which would answer the first question."""
    return lesson_graph(terms, 260, tooltips=False)


def tree_of(trace: Trace | NondelayTrace, terms: Terms) -> Payload:
    """Either kind of search, for the player."""
    return search_payload(trace, terms) if isinstance(trace, Trace) else nondelay_payload(trace, terms)
