"""The parts of the Compare page."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.heuristics import LIST_RULES
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Terms, capital
from minproc.explain.waiting import waiting_statement
from minproc.figures.number_line import STYLE, counts_html
from minproc.model import InputError
from minproc.player import Payload, offline_page
from minproc.runtime.compiled import is_small
from minproc.studies.comparison import ComparisonSummary
from minproc.studies.counts import Range
from minproc.studies.marking import Marked
from minproc.ui import components, layout, widgets
from minproc.ui.background import compare_work, proven, runner
from minproc.ui.background.compare_work import ComparisonResult
from minproc.ui.state.visitor import Visitor
from minproc.ui.widgets import as_typed

_MAX_TASKS_IN_SERVER = 100


class Verdict:
    """The headline and its number line. They begin as what is quickly known, and sharpen while the page is in use."""

    summary: ComparisonSummary

    def __init__(self, terms: Terms) -> None:
        self.terms, self._heading = terms, layout.Heading()
        self._line: DeltaGenerator | None = None
        self.aside = ""  # a sentence on the view that is shown
        self.anomaly = ""

    def show(self, summary: ComparisonSummary) -> None:
        """Draw `summary`, with all else that is proven of the tasks."""
        self.summary = summary._replace(counts=proven.add(self.terms.instance, summary.counts))
        headline, detail = waiting_statement(self.summary, self.terms)
        if self.anomaly and not self.summary.counts.saving.upper:  # then the anomaly is the only news
            self._heading.show(self.anomaly, headline, detail, self.aside)
        else:
            self._heading.show(headline, detail, self.anomaly, self.aside)
        self._line = self._line or self._heading.beside.empty()
        self._line.html(f"<style>{STYLE}</style>{counts_html(self.summary, self.terms)}", width="content")

    def tighten(self, shown: ComparisonResult) -> None:
        """Have the missing proofs worked out, with their progress shown where this is called."""
        if not shown.solved:
            proven.tighten(self.terms.instance)
            self.show(self.summary)

    def export(self, label: str, ending: str, payload: Payload) -> None:
        """The offline page carries the verdict as it stands when the file is asked for."""
        label = f"{label}, as a page that plays offline"
        layout.export(label, ending, lambda: offline_page(payload, self.terms, self.summary))


def compared(
    terms: Terms,
    algorithms: tuple[str | Rule, ...],
    restart: bool = False,
    label: str = "Comparing",
    own: Marked | None = None,
) -> ComparisonResult:
    """The algorithms' schedules, ready for the player. Raises `InputError` if there are none."""
    if not algorithms:
        raise InputError("Choose at least one heuristic under Options.")
    tasks = len(terms.instance)
    brief = tasks <= _MAX_TASKS_IN_SERVER if set(algorithms) <= set(LIST_RULES) else is_small(tasks)
    # A user's function may be slow or never return, so it runs in a worker.
    quick = brief and not any(isinstance(each, Rule) for each in algorithms)
    shown = runner.compute(label, compare_work.comparison, terms, algorithms, restart, own, None, quick=quick)
    known = proven.add(terms.instance, shown.summary.counts)
    if shown.solved and runner.is_final() and known.ranges != shown.summary.counts.ranges:
        # Another page did better than this run of the solver. Only then is the job this visitor's own.
        return runner.compute(f"{label} again", compare_work.comparison, terms, algorithms, restart, own, known)
    return shown


def side_by_side(shown: ComparisonResult, verdict: Verdict) -> None:
    """The schedules in the player. Only then does the page turn to the proofs that are still missing."""
    verdict.export("This comparison", "-comparison.html", shown.payload)
    for name, schedule in shown.schedules.items():
        layout.export_schedule(schedule, algorithm_name(name))
    components.player(shown.payload)
    verdict.tighten(shown)


def anomaly(verdict: Verdict, tabs: layout.Tabs, visitor: Visitor) -> None:
    """Say so if never waiting fails with one more than its best count, and offer the search that shows why."""
    terms, works = verdict.terms, verdict.summary.counts.nondelay.upper
    if not (works and is_small(len(terms.instance))):
        return
    if runner.compute("Trying one more", compare_work.never_waiting_fails, terms.instance, works + 1, quick=True):
        verdict.anomaly = f"An anomaly: never waiting works with {terms.count(works)}, yet fails with {works + 1:,}."
        verdict.show(verdict.summary)
        if (visitor["view"], visitor["never_wait_on"]) != ("why", works + 1):
            search = {"view": "why", "never_wait_on": works + 1}
            tabs.beside.button("See why", type="primary", on_click=visitor.settings.update, args=(search,))


def table(shown: ComparisonResult, verdict: Verdict) -> None:
    """Each schedule's figures, judged against the optimum."""
    verdict.tighten(shown)
    optimum, columns = verdict.summary.counts.optimum.range, {}
    for name, schedule in shown.schedules.items():
        count = schedule.processors
        judged = {capital(verdict.terms.many): f"{count:,}", "Optimal": _is_optimal(count, optimum)}
        columns[as_typed(algorithm_name(name))] = judged | shown.figures[name]
    st.table(pd.DataFrame(columns).map(as_typed).rename(index=as_typed), border="horizontal")
    if shown.not_nondelay:
        layout.reason("", shown.not_nondelay, "The restart, in Options, avoids it.")


def _is_optimal(count: int, optimum: Range) -> str:
    if count > optimum.upper:
        return "no"
    return "yes" if count == optimum.lower else "not proven"


def why_wait(shown: ComparisonResult, verdict: Verdict, options: DeltaGenerator) -> None:
    """The nondelay search in the player: on the optimum's count, unless the visitor picks another."""
    verdict.tighten(shown)
    terms, optimum = verdict.terms, max(1, verdict.summary.counts.optimum.upper)
    with options:
        count = widgets.count_field("never_wait_on", optimum)
    small = is_small(len(terms.instance))
    label = "Trying every way of never waiting"
    payload, trace = runner.compute(label, compare_work.never_waiting, terms, count, quick=small)
    proven.add(terms.instance, trace)
    verdict.aside = payload.headline
    verdict.show(verdict.summary._replace(algorithms=()))
    verdict.export("This search", "-never-waiting.html", payload)
    components.player(payload)
