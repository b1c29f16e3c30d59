"""Practice: the student makes each decision of a method, on Your turn's chart."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from minproc.explain import practice as practice_text
from minproc.explain.terms import Terms, capital
from minproc.lessons.practice_chart import LANES_EXPLAINED, attempt_payload
from minproc.studies.exercises import SIZES
from minproc.studies.practice import GO_ON, METHODS, Practice, PracticeAttempt, PracticeStep, find_practice, practice_on
from minproc.studies.practice.heuristics import Choice, TaskStep
from minproc.ui import components, layout, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state.settings import MAX_SEED, ON_THE_EXERCISE
from minproc.ui.state.visitor import Visitor, bound_to, key_showing
from minproc.ui.views import asking

_KEPT = "practice"
_WHOLE_EXERCISE = "exercises"
_NAMED_BY = ("method", "focus", "property", "seed", "graph", "tasks")
NOT_FOUND = "No such tasks were found in time. Try more tasks, or another seed."


def practice(visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
    with tabs.options():
        choose_what(visitor)
        choose_tasks()
    found = _find(visitor)
    if found is None:
        heading.show(NOT_FOUND)
        return
    terms, attempt = Terms(found.instance, visitor.words), PracticeAttempt(found, _moves(visitor))
    step, name = None if attempt.paused else attempt.step, practice_text.method_name(found.method)
    finished = step is None and not attempt.paused
    if finished:
        heading.show(f"You have run {name}.", practice_text.outcome(found, terms))
    else:
        number = attempt.index if attempt.paused else attempt.index + 1
        heading.show(f"Practise {name}: step {number}", practice_text.setting(found, terms))

    def move(choice: Choice) -> None:
        _keep(visitor, [*attempt.moves, choice])

    picture, text = st.columns(asking.PICTURE_AND_TEXT, gap="small")
    with picture, st.container(gap="xsmall"):
        pick = move if isinstance(step, TaskStep) else None
        components.position(attempt_payload(attempt, terms), "The schedule so far, and each task's window", pick)
    feedback = practice_text.feedback(attempt, terms)
    with text, st.container(gap="xsmall"):
        if finished:
            _conclude(visitor, attempt, terms)
        else:
            if step:
                facts, question = practice_text.question(step, terms)
                widgets.say(f"{facts} {question}")
                _choices(step, attempt, terms, move)
            if feedback:
                layout.reason(feedback.lead, feedback.text, key="marking")
            else:
                widgets.note(LANES_EXPLAINED)
            if attempt.paused:
                asking.button_row().button("Go on", type="primary", on_click=move, args=(GO_ON,))
            asking.method_lines(practice_text.method_of(found, terms), feedback.line if feedback else "")
    components.learner(f"{_name(visitor)}{finished}", len(attempt.moves))


def choose_what(visitor: Visitor) -> None:
    """A method step by step, or a whole exercise."""
    titles = {method: capital(practice_text.method_name(method)) for method in METHODS}
    titles[_WHOLE_EXERCISE] = "A whole exercise"
    key = key_showing("practise", _WHOLE_EXERCISE if visitor["part"] == _WHOLE_EXERCISE else visitor["method"])

    def chosen() -> None:
        if (what := st.session_state[key]) == _WHOLE_EXERCISE:
            visitor["part"] = what
        else:
            visitor.settings.update(part="practice", method=what, focus=[])

    st.radio("Practise", titles, format_func=titles.__getitem__, key=key, on_change=chosen)


def choose_tasks(seeded: bool = True) -> None:
    with st.container(horizontal=True):
        st.number_input("Tasks", SIZES[0], SIZES[-1], **bound_to("tasks"))
        if seeded:
            st.number_input("Seed", 0, MAX_SEED, help="The same seed gives the same tasks.", **bound_to("seed"))
    st.toggle("Predecessors in place of time windows", **bound_to("graph"))


def _find(visitor: Visitor) -> Practice | None:
    method, shape = visitor["method"], (visitor["seed"], visitor["graph"], visitor["tasks"])
    label = "Looking for tasks to practise on"
    if ON_THE_EXERCISE not in visitor["focus"]:
        return runner.compute(label, find_practice, method, tuple(visitor["focus"]), *shape, quick=True)
    exercise = runner.compute(label, computations.exercise, visitor["property"], *shape, quick=True)
    return practice_on(exercise, method) if exercise else None


def _name(visitor: Visitor) -> list[Any]:
    return [visitor[setting] for setting in _NAMED_BY]


def _keep(visitor: Visitor, moves: Sequence[Choice]) -> None:
    visitor.keep(_KEPT, {"of": _name(visitor), "moves": moves} if moves else None)


def _moves(visitor: Visitor) -> list[Choice]:
    def read(kept: Any) -> list[Choice]:
        return [move for move in kept["moves"] if type(move) in (int, str)] if kept["of"] == _name(visitor) else []

    return visitor.kept(_KEPT, read) or []


def _choices(step: PracticeStep, attempt: PracticeAttempt, terms: Terms, move: Callable[[Choice], None]) -> None:
    labels = {option: practice_text.option_label(step, option, terms) for option in step.options}
    asking.choices(labels, move, attempt.wrong, step.answer if len(attempt.wrong) > 1 else None)


def _conclude(visitor: Visitor, attempt: PracticeAttempt, terms: Terms) -> None:
    summary, method = practice_text.summary(attempt, terms), attempt.practice.method
    layout.reason(summary.lead, summary.text, key="marking")
    other_tasks = {"seed": (visitor["seed"] + 1) % MAX_SEED, "focus": attempt.next_focus()}
    following = METHODS[(METHODS.index(method) + 1) % len(METHODS)]
    change = visitor.settings.update
    with asking.button_row():
        label = "Practise that" if summary.text else "Other tasks"
        st.button(label, type="primary", on_click=change, kwargs=other_tasks)
        if ON_THE_EXERCISE in visitor["focus"]:
            st.button("Back to the exercise", type="tertiary", on_click=change, kwargs={"part": _WHOLE_EXERCISE})
        else:
            label = f"Go on to {practice_text.method_name(following)}"
            st.button(label, type="tertiary", on_click=change, kwargs={"method": following, "focus": []})
        st.button("Again", type="tertiary", on_click=_keep, args=(visitor, ()))
