"""Long work as a page sees it: a first result soon, progress, a Stop button, and the final result when it comes."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NoReturn, TypeVar, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.model import InputError
from minproc.runtime import budgets
from minproc.runtime.turns import Turns
from minproc.runtime.workers import WorkerLostError
from minproc.ui.background import dispatcher
from minproc.ui.background.cache import fingerprint
from minproc.ui.background.dispatcher import RESULTS, Interest, Job, Outcome, PartlyFailedError, warm_up
from minproc.ui.state.visitor import current, keep_notice

T = TypeVar("T")

NOT_FINAL = "**Not final yet.**"
_TURNS = Turns(budgets.PAGE_TURN)
_PRESSED_STOP, _AT_LIMIT = "you pressed Stop", "the time limit was reached"
_STAGES = {
    "bound": "lower bound",
    "heuristics": "heuristics",
    "list-scheduling": "list scheduling",
    "stages": "stage by stage",
    "prices": "prices",
    "tolls": "tolls",
    "annealing": "annealing",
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
    stopped: str = ""  # why, if it was stopped
    stops_the_rest: bool = False  # until the page has been drawn once after the stop

    def withdraw(self) -> None:
        self.interest.withdrawn = True
        if self.job and self.job.wanted() and not self.job.done.is_set():  # it goes on for others
            self.shown, self.job = self.job.outcome, None


@dataclass(eq=False)
class _PageRun:
    """One run of a page's script."""

    stopping: str  # why no further work begins, if so
    waited: float  # seconds of work since the visitor's last click
    turn: threading.Event = field(default_factory=_TURNS.take)
    began: float = field(default_factory=time.monotonic)
    last_look: float = field(default_factory=time.monotonic)
    held: list[_Watch] = field(default_factory=list)
    unfinished: list[_Watch] = field(default_factory=list)  # drawn from a first result
    bar: DeltaGenerator | None = None
    bar_state: tuple[float, str] | None = None
    topic: str = ""
    drawn: bool = False
    notice_shown: bool = False  # that something was stopped or failed


class StoppedError(Exception):
    """Ends a page at work that was stopped before it had a result."""


_run: ContextVar[_PageRun] = ContextVar("run")


@contextmanager
def page_run() -> Iterator[None]:
    """Goes around a page's body. If that was drawn from first results, waits for better ones and runs it again."""
    run = _PageRun(st.session_state.pop("stopping", ""), st.session_state.pop("waited", 0.0))
    token = _run.set(run)
    try:
        yield
        for watch in run.held:
            watch.stops_the_rest = False
        if run.unfinished:
            run.drawn = True
            run.turn.set()
            _wait_for_better_result(run)
            _rerun(run)
    finally:
        run.turn.set()
        _run.reset(token)
        for watch in run.held:
            watch.interest.release(run)


def compute(label: str, function: Callable[..., T], *arguments: Any, quick: bool = False, fans_out: bool = False) -> T:
    """`function(*arguments, control)`, shared with every visitor who asks for the same. Call it inside `page_run`.

    When its control stops it, the function must return its best result so far, saying no more than that proves, or
    None. Such a result is returned while the final one is worked out, and after Stop; `is_final` tells them apart.
    After Stop, or once the page has waited for `budgets.MAX_WAIT`, no further work begins until the visitor asks for
    it: the page ends at the first that has no result.

    `label` names the work for the visitor. `quick` work is first tried in the server itself. Work that `fans_out`
    is described at `dispatcher.join`; what it has finished is kept when its visitor turns to another page.
    Raises what the function raises, `StoppedError`, and `InputError` if its worker died at every try.
    """
    place = st.empty()  # always there, so that what follows keeps its place in the page
    run, watches, key = _run.get(), _watches(), fingerprint(function, arguments)
    run.topic, watch = key, watches.get(label)
    if watch and (watch.key != key or _was_abandoned(watch)):
        watches.pop(label).withdraw()
        watch = None
    if watch:
        run.held.append(watch)
        if watch.stops_the_rest:
            run.stopping = watch.stopped
    found, result = RESULTS.get(key)
    if found:
        if watch and not watch.stops_the_rest:
            watches.pop(label).withdraw()
        return cast(T, result)
    if watch is None:
        watch = _Watch(label, key, stopped=run.stopping)
        if not run.stopping:
            if quick and not dispatcher.is_running(key):
                result, final = dispatcher.try_in_server(function, arguments)
                if final:
                    RESULTS.put(key, result)
                    return cast(T, result)
            watch.job = dispatcher.join(watch.interest, key, function, arguments, fans_out)
        watches[label] = watch
        run.held.append(watch)
    watch.interest.holders.add(run)
    return cast(T, _result(run, watch, place))


def is_final() -> bool:
    """Whether everything that `compute` has returned in this run of the page is final."""
    run = _run.get()
    return not (run.unfinished or run.notice_shown)


def topic() -> str:
    """Names the work last asked for in this run of the page: the same for its first result and its final one."""
    return _run.get().topic


def draw_again() -> NoReturn:
    """Run the page again without a click. A Stop still holds, and so does the time that the page has waited."""
    run = _run.get()
    st.session_state["stopping"] = run.stopping
    _rerun(run)


def _watches() -> dict[str, _Watch]:
    watches: dict[str, _Watch] = st.session_state.setdefault("jobs", {})
    return watches


def _was_abandoned(watch: _Watch) -> bool:
    """Whether it was left unwatched, and is now wanted after all."""
    job = watch.job
    return job is not None and job.abandoned and not (watch.stopped or job.fans_out or job.outcome.final)


def _rerun(run: _PageRun) -> NoReturn:
    keep_notice()
    st.session_state["waited"] = run.waited
    st.rerun()


def _stop(why: str = _PRESSED_STOP) -> None:
    st.session_state["stopping"] = why
    for watch in _watches().values():
        if watch.job and not watch.job.done.is_set() and watch.interest.alive:
            watch.stopped, watch.stops_the_rest = why, True
            watch.withdraw()


def _forget_stopped_jobs() -> None:
    watches = _watches()
    for label, watch in list(watches.items()):
        if watch.stopped or watch.job is None or watch.job.done.is_set():
            watches.pop(label).withdraw()


def _result(run: _PageRun, watch: _Watch, place: DeltaGenerator) -> Any:
    if job := watch.job:
        if not run.unfinished:  # later work may rest on a first result, and be of no use once that is replaced
            job.may_continue.set()
        if not job.done.is_set():
            run.turn.set()
            _wait_for_result(run, watch, job, place)
            run.turn = _TURNS.take()
        finished = job.done.is_set()
        watch.shown = job.outcome
        if not finished:
            _show_bar(run, watch, place)
            run.unfinished.append(watch)
            _show_progress(run, watch)
            return watch.shown.result
        if run.bar and not run.unfinished:
            run.bar = None
            place.empty()
        if isinstance(job.error, PartlyFailedError):
            _show_notice(run, place, job.error.message)
            return job.error.result
        if job.error:
            _watches().pop(watch.label, None)
            if isinstance(job.error, WorkerLostError):
                _show_notice(run, place, "This did not finish.")
                raise InputError(f"{watch.label} failed: {job.error}.")
            raise job.error
    return watch.shown.result if watch.shown.final else _best_so_far(run, watch, place)


def _best_so_far(run: _PageRun, watch: _Watch, place: DeltaGenerator) -> Any:
    """The result of work that was stopped, with a notice that says so."""
    job = watch.job
    if job and not (job.abandoned or watch.stopped):  # its worker reached the limit before this page did
        watch.stopped, watch.stops_the_rest = _AT_LIMIT, True
        _stop(_AT_LIMIT)
        _rerun(run)
    how = f"Stopped at the limit of {budgets.MAX_WAIT:.0f} s" if watch.stopped == _AT_LIMIT else "Stopped early"
    if watch.shown.result is not None:
        _show_notice(run, place, f"{how}. This is the best result so far.")
        return watch.shown.result
    _show_notice(run, place, f"{how}.")
    why = "stopped before it had a result" if job else f"not done, since {watch.stopped}"
    raise StoppedError(f"{watch.label}: {why}.")


def _show_notice(run: _PageRun, place: DeltaGenerator, text: str) -> None:
    if not run.notice_shown:
        run.notice_shown = True
        with place.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":orange[:material/pause_circle:] {text}", width="content")
            st.button("Run it again", key="run_again", on_click=_forget_stopped_jobs)


def _wait_for_result(run: _PageRun, watch: _Watch, job: Job, place: DeltaGenerator) -> None:
    """Until the job has ended, or has a first result and the page has waited long enough for a better one."""
    if not job.has_result.is_set():
        job.done.wait(budgets.BEFORE_PROGRESS_BAR)
    while not job.done.is_set():
        # A link's step is a step of the final result.
        needs_final = job.abandoned or (current().link_step is not None and not job.fans_out)
        if job.has_result.is_set() and not needs_final:
            if watch.shown.result is None and not job.fans_out:
                job.done.wait(run.began + budgets.BEFORE_FIRST_RESULT - time.monotonic())
            return
        _show_bar(run, watch, place)
        _show_progress(run, watch)
        _stop_at_limit(run, watch, job)
        (job.done if needs_final else job.has_result).wait(budgets.POLL_PAGE)


def _wait_for_better_result(run: _PageRun) -> None:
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
        _stop_at_limit(run, *jobs[0])
        jobs[0][1].done.wait(budgets.POLL_PAGE)


def _stop_at_limit(run: _PageRun, watch: _Watch, job: Job) -> None:
    """The limit is for the page's jobs together. Time in a queue does not count, and an experiment has no limit."""
    now = time.monotonic()
    if not (job.queued or job.fans_out or watch.stopped):
        run.waited += now - run.last_look
        if run.waited > budgets.MAX_WAIT:
            _stop(_AT_LIMIT)
            _rerun(run)
    run.last_look = now


def _show_bar(run: _PageRun, watch: _Watch, place: DeltaGenerator) -> None:
    """A page has one bar and one Stop button, however many jobs it has."""
    if run.bar is None:
        with place.container(horizontal=True, vertical_alignment="bottom"):
            run.bar, run.bar_state = st.empty(), None
            st.button(
                "Stop", key=f"stop_{watch.label}", on_click=_stop, disabled=bool(watch.stopped), icon=":material/stop:"
            )


def _show_progress(run: _PageRun, watch: _Watch) -> None:
    _watches()  # any use of the session lets Streamlit end this run, if the visitor has clicked or left
    if run.bar and watch.job:
        fraction, text = _progress(watch.label, watch.job)
        state = round(min(1.0, max(0.0, fraction)), 2), f"{NOT_FINAL} {text}" if run.drawn else text
        if state != run.bar_state:
            run.bar_state = state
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
