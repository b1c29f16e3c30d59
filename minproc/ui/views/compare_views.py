"""The parts of the Compare page."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.heuristics import LIST_RULES
from minproc.algorithms.heuristics.own_rules import Rule
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Terms, capital
from minproc.explain.waiting import waiting_statement
from minproc.figures.standing import STYLE, standing_html
from minproc.model import InputError
from minproc.player import Payload, offline_page
from minproc.runtime.compiled import is_small
from minproc.studies.comparison import ComparisonSummary
from minproc.studies.marking import Marked
from minproc.ui import components, widgets
from minproc.ui.background import compare_work, proven, runner
from minproc.ui.background.compare_work import Compared
from minproc.ui.state.visitor import Visitor
from minproc.ui.widgets import as_typed

VIEWS = {"rules": "Algorithms", "best": "Best schedules", "why": "Why wait?"}
_MOST_TASKS_IN_SERVER = 100
_LINE_PIXELS = 44


class Verdict:
    """The headline and its picture. They begin as what is quickly known, and sharpen without holding the page up."""

    summary: ComparisonSummary

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        with st.container(horizontal=True, vertical_alignment="center", key="verdict"):
            self._sentence, self._picture = st.container(key="sentence"), st.container(width="content")
        self._places: tuple[DeltaGenerator, ...] = ()

    def show(self, summary: ComparisonSummary) -> None:
        """Draw `summary`, with all else that is proven of the tasks."""
        self.summary = summary._replace(counts=proven.add(self.terms.instance, summary.counts))
        sentence, picture = self._places = self._places or (self._sentence.empty(), self._picture.empty())
        with sentence:
            widgets.headline(str(waiting_statement(self.summary, self.terms)))
        picture.html(f"<style>{STYLE}</style>{standing_html(self.summary, self.terms)}")

    def sharpen(self) -> None:
        """Have the proofs worked out, with their progress shown where this is called."""
        proven.tighten(self.terms.instance)
        self.show(self.summary)


def compared(
    terms: Terms,
    algorithms: tuple[str | Rule, ...],
    restart: bool = False,
    label: str = "Comparing",
    yours: Marked | None = None,
) -> Compared:
    """The algorithms' schedules, ready for the player. Raises `InputError` if there are none."""
    if not algorithms:
        raise InputError("Choose at least one algorithm.")
    tasks = len(terms.instance)
    brief = tasks <= _MOST_TASKS_IN_SERVER if set(algorithms) <= set(LIST_RULES) else is_small(tasks)
    # A user's function may be slow or never return, so it runs in a worker.
    quick = brief and not any(isinstance(each, Rule) for each in algorithms)
    own = None
    if yours and yours.schedule:
        own = compare_work.OwnPlan(yours.processors, yours.schedule.starts, yours.schedule.assigned)
    shown = runner.compute(label, compare_work.comparison, terms, algorithms, restart, own, None, quick=quick)
    known = proven.add(terms.instance, shown.summary.counts)
    if shown.solved and runner.is_final() and known.ranges != shown.summary.counts.ranges:
        # Another page did better than this run of the solver. Only then is the job this visitor's own.
        return runner.compute(f"{label} again", compare_work.comparison, terms, algorithms, restart, own, known)
    return shown


def downloads(label: str, ending: str, payload: Payload, verdict: Verdict, shown: Compared | None = None) -> None:
    """The offline page carries the verdict as it stands when the file is asked for."""
    with st.popover("Download", icon=":material/download:"):
        widgets.download(
            f"{label} as a page that plays offline",
            ending,
            lambda: offline_page(payload, verdict.terms, verdict.summary),
        )
        for name, schedule in shown.schedules.items() if shown else ():
            widgets.schedule_downloads(schedule, algorithm_name(name))


def side_by_side(shown: Compared, verdict: Verdict, controls: DeltaGenerator, visitor: Visitor) -> None:
    """The schedules in the player. Only then does the page turn to the proofs that are still missing."""
    with controls:
        st.space("stretch")
        downloads("This comparison", "-comparison.html", shown.payload, verdict, shown)
    unproven = not (shown.solved or shown.summary.counts.settled)
    components.player(shown.payload, reserve=_LINE_PIXELS if shown.not_nondelay or unproven else 0)
    if unproven:
        verdict.sharpen()
    if shown.not_nondelay:
        offer_restart(shown.not_nondelay, visitor)
    table(shown, verdict)


def offer_restart(warning: str, visitor: Visitor) -> None:
    """For a nondelay rule's schedule that is not nondelay."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":orange[:material/warning:] {as_typed(warning)}", width="stretch")
        use = visitor.settings.update
        st.button("Use the restart", on_click=use, kwargs={"restart": True}, disabled=visitor["restart"])


def table(shown: Compared, verdict: Verdict) -> None:
    """Each algorithm's figures, judged against the verdict's optimum."""
    lower, upper = verdict.summary.counts.optimum.range
    rows = [
        {
            "Algorithm": algorithm_name(name),
            f"{capital(verdict.terms.many)} used": (count := schedule.processors),
            "Proven bound": lower,
            "Optimal": "yes" if count == lower else "no" if count > upper else "not proven",
        }
        | shown.figures[name]
        for name, schedule in shown.schedules.items()
    ]
    st.dataframe(rows, hide_index=True, alt="Each algorithm's figures")


def why_wait(verdict: Verdict, controls: DeltaGenerator) -> None:
    """The nondelay search in the player: on the optimum's count, unless the visitor picks another."""
    terms, optimum = verdict.terms, max(1, verdict.summary.counts.optimum.upper)
    with controls:
        count = widgets.count_field("never_wait_on", optimum)
    small = is_small(len(terms.instance))
    label = "Trying every way of never waiting"
    payload, trace = runner.compute(label, compare_work.never_waiting, terms, count, quick=small)
    proven.add(terms.instance, trace)
    verdict.show(verdict.summary)
    with controls:
        st.container(key="outcome").markdown(as_typed(payload.headline))
        downloads("This search", "-never-waiting.html", payload, verdict)
    components.player(payload)
