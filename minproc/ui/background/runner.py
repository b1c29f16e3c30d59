"""Long work as a page sees it: a first result soon, progress, a Stop button, and the final result when it comes."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.model import InputError
from minproc.runtime import budgets
from minproc.runtime.turns import Turns
from minproc.runtime.workers import WorkerLostError
from minproc.ui.background import dispatcher
from minproc.ui.background.cache import fingerprint
from minproc.ui.background.dispatcher import (
    RESULTS,
    Interest,
    Job,
    Outcome,
    PartlyFailedError,
    warm_up,
)
from minproc.ui.state.visitor import current

__all__ = ["NOT_FINAL", "StoppedError", "compute", "is_final", "page_run", "topic", "warm_up"]

T = TypeVar("T")

NOT_FINAL = "**Not final yet.**"
_TURNS = Turns(budgets.PAGE_TURN)
_STAGES = {
    "bound": "lower bound",
    "heuristics": "heuristics",
    "list-scheduling": "list scheduling",
    "stages": "stage by stage",
    "prices": "prices",
    "cp-sat": "CP-SAT",
    "bb": "branch and bound",
    "nondelay-search": "never waiting",
}


@dataclass
class _Watch:
    """A visitor's side of a job. It has none if they pressed Stop before it began, or left it to other visitors."""

    label: str
    key: str
    job: Job | None = None
    interest: Interest = field(default_factory=Interest)
    shown: Outcome = field(default_factory=Outcome)
    stopped: bool = False
    stops_the_rest: bool = False  # until the page has been drawn once after the stop

    def withdraw(self) -> None:
        self.interest.withdrawn = True
        if self.job and self.job.wanted() and not self.job.done.is_set():  # it goes on for others
            self.shown, self.job = self.job.outcome, None


@dataclass(eq=False)
class _Run:
    """One run of a page's script."""

    stopping: bool
    turn: threading.Event = field(default_factory=_TURNS.take)
    began: float = field(default_factory=time.monotonic)
    held: list[_Watch] = field(default_factory=list)
    unfinished: list[_Watch] = field(default_factory=list)  # drawn from a first result
    bar: DeltaGenerator | None = None
    on_bar: tuple[float, str] | None = None
    topic: str = ""
    drawn: bool = False
    told: bool = False  # that something was stopped or failed


class StoppedError(Exception):
    """Ends a page at work that was stopped before it had a result."""


_run: ContextVar[_Run] = ContextVar("run")


@contextmanager
def page_run() -> Iterator[None]:
    """Goes around a page's body. If that was drawn from first results, waits for better ones and runs it again."""
    run = _Run(st.session_state.pop("stop_pressed", False))
    token = _run.set(run)
    try:
        yield
        for watch in run.held:
            watch.stops_the_rest = False
        if run.unfinished:
            run.drawn = True
            run.turn.set()
            _wait_for_news(run)
            st.session_state["unprompted_run"] = True
            st.rerun()
    finally:
        run.turn.set()
        _run.reset(token)
        for watch in run.held:
            watch.interest.release(run)


def compute(label: str, function: Callable[..., T], *arguments: Any, quick: bool = False, fans_out: bool = False) -> T:
    """`function(*arguments, control)`, shared with every visitor who asks for the same. Call it inside `page_run`.

    When its control stops it, the function must return its best result so far, saying no more than that proves, or
    None. Such a result is returned while the final one is worked out, and after Stop; `is_final` tells them apart.
    After Stop no further work begins until the visitor asks for it: the page ends at the first that has no result.

    `label` names the work for the visitor. `quick` work is first tried in the server itself. Work that `fans_out`
    is described at `dispatcher.join`; what it has finished is kept when its visitor turns to another page.
    Raises what the function raises, `StoppedError`, and `InputError` if its worker died at every try.
    """
    place = st.empty()  # always there, so that what follows keeps its place in the page
    run, watches, key = _run.get(), _watches(), fingerprint(function, arguments)
    run.topic, watch = key, watches.get(label)
    if watch and (watch.key != key or _lapsed(watch)):
        watches.pop(label).withdraw()
        watch = None
    if watch:
        run.held.append(watch)
        run.stopping |= watch.stops_the_rest
    found, result = RESULTS.get(key)
    if found:
        if watch and not watch.stops_the_rest:
            watches.pop(label).withdraw()
        return cast(T, result)
    if watch is None:
        watch = _Watch(label, key, stopped=run.stopping)
        if not run.stopping:
            if quick and not dispatcher.is_running(key):
                result, whole = dispatcher.try_in_server(function, arguments)
                if whole:
                    RESULTS.put(key, result)
                    return cast(T, result)
            watch.job = dispatcher.join(watch.interest, key, function, arguments, fans_out)
        watches[label] = watch
        run.held.append(watch)
    watch.interest.holders.add(run)
    return cast(T, _result(run, watch, place))


def is_final() -> bool:
    """Whether everything that `compute` has returned in this run of the page is whole."""
    run = _run.get()
    return not (run.unfinished or run.told)


def topic() -> str:
    """Names the work last asked for in this run of the page: the same for its first result and its final one."""
    return _run.get().topic


def _watches() -> dict[str, _Watch]:
    watches: dict[str, _Watch] = st.session_state.setdefault("jobs", {})
    return watches


def _lapsed(watch: _Watch) -> bool:
    """Whether it was left unwatched, and is now wanted after all."""
    job = watch.job
    return job is not None and job.abandoned and not (watch.stopped or job.fans_out or job.outcome.whole)


def _stop() -> None:
    st.session_state["stop_pressed"] = True
    for watch in _watches().values():
        if watch.job and not watch.job.done.is_set() and watch.interest.alive:
            watch.stopped = watch.stops_the_rest = True
            watch.withdraw()


def _again() -> None:
    watches = _watches()
    for label, watch in list(watches.items()):
        if watch.stopped or watch.job is None or watch.job.done.is_set():
            watches.pop(label).withdraw()


def _result(run: _Run, watch: _Watch, place: DeltaGenerator) -> Any:
    if job := watch.job:
        if not run.unfinished:  # later work may rest on a first result, and be of no use once that is replaced
            job.is_due.set()
        if not job.done.is_set():
            run.turn.set()
            _wait_for_result(run, watch, job, place)
            run.turn = _TURNS.take()
        finished = job.done.is_set()
        watch.shown = job.outcome
        if not finished:
            _announce(run, watch, place)
            run.unfinished.append(watch)
            _show_progress(run, watch)
            return watch.shown.result
        if run.bar and not run.unfinished:
            run.bar = None
            place.empty()
        if isinstance(job.error, PartlyFailedError):
            _tell(run, place, job.error.message)
            return job.error.result
        if job.error:
            _watches().pop(watch.label, None)
            if isinstance(job.error, WorkerLostError):
                _tell(run, place, "This did not finish.")
                raise InputError(f"{watch.label} failed: {job.error}.")
            raise job.error
    if watch.shown.whole:
        return watch.shown.result
    how = "Stopped early" if job is None or job.abandoned else f"Stopped at the limit of {budgets.MAX_JOB:.0f} s"
    if watch.shown.result is not None:
        _tell(run, place, f"{how}. This is the best result so far.")
        return watch.shown.result
    _tell(run, place, f"{how}.")
    why = "stopped before it had a result" if job else "not done, since you pressed Stop"
    raise StoppedError(f"{watch.label}: {why}.")


def _tell(run: _Run, place: DeltaGenerator, text: str) -> None:
    if not run.told:
        run.told = True
        with place.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":orange[:material/pause_circle:] {text}", width="content")
            st.button("Run it again", key="run_again", on_click=_again)


def _wait_for_result(run: _Run, watch: _Watch, job: Job, place: DeltaGenerator) -> None:
    """Until the job has ended, or has a first result and the page has waited long enough for a better one."""
    if not job.has_result.is_set():
        job.done.wait(budgets.BEFORE_PROGRESS_BAR)
    while not job.done.is_set():
        # A link's step is a step of the final result.
        patient = job.abandoned or (current().link_step is not None and not job.fans_out)
        if job.has_result.is_set() and not patient:
            if watch.shown.result is None and not job.fans_out:
                job.done.wait(run.began + budgets.BEFORE_FIRST_RESULT - time.monotonic())
            return
        _announce(run, watch, place)
        _show_progress(run, watch)
        (job.done if patient else job.has_result).wait(budgets.POLL_PAGE)


def _wait_for_news(run: _Run) -> None:
    """Until a job has ended, or has a better result and the page has been on show for a while."""
    drawn = time.monotonic()
    pause = budgets.BEFORE_FIRST_REDRAW
    if st.session_state.pop("redrawn", False):
        pause = max(budgets.BETWEEN_REDRAWS, 5 * (drawn - run.began))
    jobs = [(watch, watch.job) for watch in run.unfinished if watch.job]
    _show_progress(run, run.unfinished[0])
    while jobs and not any(job.done.is_set() for _, job in jobs):
        if time.monotonic() - drawn > pause and any(job.outcome is not watch.shown for watch, job in jobs):
            st.session_state["redrawn"] = True
            return
        _show_progress(run, jobs[0][0])
        jobs[0][1].done.wait(budgets.POLL_PAGE)


def _announce(run: _Run, watch: _Watch, place: DeltaGenerator) -> None:
    """A page has one bar and one Stop button, however many jobs it has."""
    if run.bar is None:
        with place.container(horizontal=True, vertical_alignment="bottom"):
            run.bar, run.on_bar = st.empty(), None
            st.button("Stop", key=f"stop_{watch.label}", on_click=_stop, disabled=watch.stopped, icon=":material/stop:")


def _show_progress(run: _Run, watch: _Watch) -> None:
    _watches()  # any use of the session lets Streamlit end this run, if the visitor has clicked or left
    if run.bar and watch.job:
        fraction, text = _progress(watch.label, watch.job)
        state = round(min(1.0, max(0.0, fraction)), 2), f"{NOT_FINAL} {text}" if run.drawn else text
        if state != run.on_bar:
            run.on_bar = state
            run.bar.progress(*state)


def _progress(label: str, job: Job) -> tuple[float, str]:
    progress = job.channel.latest()
    if job.abandoned:
        return 0.0, f"{label}: stopping"
    if not job.fans_out and warm_up().is_alive() and not (progress and progress.fraction):
        return 0.0, f"{label}: getting the solver ready, which takes a while on the very first run"
    if job.queued:
        return 0.0, f"{label}: waiting for a free worker"
    if progress is None:
        return 0.0, label
    stage = f": {_STAGES[progress.stage]}" if progress.stage in _STAGES else ""
    gap = f", between {progress.lower:,} and {progress.upper:,}" if progress.lower and progress.upper else ""
    return progress.fraction or 0.0, label + stage + gap
