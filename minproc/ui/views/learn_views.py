"""The Learn page's lessons and its glossary."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import plotly.graph_objects as go
import streamlit as st

from minproc.explain import glossary as vocabulary
from minproc.explain.terms import Terms, Words
from minproc.instances.samples import sample
from minproc.lessons import COURSE, LESSONS
from minproc.lessons.lesson import Picture, Question
from minproc.ui import components, layout, navigation, widgets
from minproc.ui.state import links
from minproc.ui.state.progress import lesson_progress
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.views import asking
from minproc.ui.widgets import as_typed

_BELOW_A_PLAYER = 12
_PLAYER_AND_TEXT = [2, 1]  # wide enough for its tree and its chart side by side
_TRIES = 2


@dataclass
class _QuestionVisit:
    """What the visitor has done at one question since they came to it."""

    place: tuple[int, int]
    has_read: bool = False
    guesses: list[int] = field(default_factory=list)  # places among the options, whose words may change

    def guess(self, option: int) -> None:
        if option not in self.guesses:
            self.guesses.append(option)


def choose_first_lesson(visitor: Visitor) -> None:
    """Learn begins at lesson 0. But the first release wrote its links to lesson 1 with tasks and no lesson."""
    if visitor["lesson"] is None:
        names_tasks = any(name in st.query_params for name in ("sample", "data", "recipe", "large"))
        visitor["lesson"] = 1 if names_tasks else 0


@lru_cache(maxsize=32)
def _questions(number: int, words: Words) -> list[Question]:
    """Made once for a whole class, as is each picture, so no visitor may change them."""
    return LESSONS[number].questions(Terms(sample(LESSONS[number].sample), words))


@lru_cache(maxsize=64)
def _drawn(picture: Picture) -> go.Figure | str:
    return picture()


def lesson(visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
    number = visitor["lesson"]
    chosen = LESSONS[number]
    questions = _questions(number, visitor.words)
    if visitor["question"] > len(questions):
        visitor["question"] = 1
    asked = visitor["question"]
    question, visit = questions[asked - 1], _visit((number, asked))
    guesses = [question.options[guess] for guess in visit.guesses]
    answered = question.answer in guesses or len(guesses) >= min(_TRIES, len(question.options))
    if answered:
        lesson_progress().finish(number, asked)
    reading = question.teaches_method and not visit.has_read

    part = f"Part {chosen.order.index(asked) + 1} of {len(questions)}: {question.topic}" if question.topic else None
    heading.show(f"Lesson {number}: {chosen.title}", part)
    with heading.beside:
        _offer_to_resume(visitor, visit)
    # Not Options, which a phone shows as an icon alone.
    with tabs.beside.popover(f"Lesson {number}", key="lessons").container(width=320, gap="xsmall"):
        _chooser(visitor, questions)
    playback = question.playback if answered else None
    with st.container(key="played" if playback else "asked"):
        picture, text = st.columns(_PLAYER_AND_TEXT if playback else asking.PICTURE_AND_TEXT, gap="small")
    with picture, st.container(gap="xsmall"):
        if playback:
            components.player(playback.payload(), _BELOW_A_PLAYER, key=f"lesson{number}q{asked}", start=playback.step)
        else:
            _pictures(question.after if answered else question.before)
    with text, st.container(gap="xsmall"):
        if reading:
            _teach(question, visit)
        elif answered:
            _explain(visitor, question, right=question.answer in guesses)
        else:
            _ask(question, visit)
        if playback:  # a player needs its column's whole height
            _pictures(question.after)
            widgets.note(playback.caption)
    components.learner(f"{number}.{asked}.{reading}", len(guesses))


def _visit(place: tuple[int, int]) -> _QuestionVisit:
    visit: _QuestionVisit | None = st.session_state.get("lesson_visit")
    if visit is None or visit.place != place:
        visit = st.session_state["lesson_visit"] = _QuestionVisit(place)
    return visit


def _go_to(visitor: Visitor, place: tuple[int, int]) -> None:
    visitor["lesson"], visitor["question"] = place


def _offer_to_resume(visitor: Visitor, visit: _QuestionVisit) -> None:
    """For one who comes back to the beginning, having finished it before."""
    progress = lesson_progress()
    if visit.place == COURSE[0] and not visit.guesses and progress.has(*visit.place):
        unfinished = next((place for place in COURSE if not progress.has(*place)), None)
        if unfinished:
            st.button(f"Go on with lesson {unfinished[0]}", type="primary", on_click=_go_to, args=(visitor, unfinished))


def _chooser(visitor: Visitor, questions: list[Question]) -> None:
    progress, number = lesson_progress(), visitor["lesson"]
    titles = {}
    for place, entry in enumerate(LESSONS):
        finished = all(progress.has(place, question) for question in entry.order)
        titles[place] = as_typed(f"{place}. {entry.title}{' ✓' if finished else ''}")

    def begin_lesson() -> None:
        visitor["question"] = LESSONS[visitor["lesson"]].order[0]

    st.radio("Lesson", titles, format_func=titles.__getitem__, **bound_to("lesson", then=begin_lesson))
    if len(questions) > 1:
        topics = {asked: questions[asked - 1].topic for asked in LESSONS[number].order}
        st.selectbox("Part", topics, format_func=topics.__getitem__, **bound_to("question"))
    with st.container(horizontal=True):
        st.button("Ask again", type="tertiary", on_click=st.session_state.pop, args=("lesson_visit", None))
        if progress.finished:
            st.button("Forget my progress", type="tertiary", on_click=_forget)


def _forget() -> None:
    lesson_progress().reset()
    st.session_state.pop("lesson_visit", None)


def _teach(question: Question, visit: _QuestionVisit) -> None:
    widgets.say(question.introduction)
    with asking.button_row():
        st.button("Try it", type="primary", on_click=setattr, args=(visit, "has_read", True))
    if question.method:
        asking.method_lines(question.method)


def _ask(question: Question, visit: _QuestionVisit) -> None:
    if not question.teaches_method:
        widgets.say(question.introduction)
    widgets.say("", question.prompt)
    asking.choices(dict(enumerate(question.options)), visit.guess, visit.guesses)
    if visit.guesses:
        hint = question.hint_after(question.options[visit.guesses[-1]])
        layout.reason("Not quite. Try again.", hint, key="marking")
    if question.method:
        asking.method_lines(question.method)


def _explain(visitor: Visitor, question: Question, right: bool) -> None:
    widgets.say(question.prompt)
    verdict = f"{'Right:' if right else 'The answer is:'} {question.answer}."
    layout.reason(verdict, question.explanation, key="marking")
    place, chosen = (visitor["lesson"], visitor["question"]), LESSONS[visitor["lesson"]]
    with asking.button_row():
        if place == COURSE[-1]:
            st.button("Now practise", type="primary", on_click=visitor.settings.update, kwargs={"part": "practice"})
        else:
            following = COURSE[COURSE.index(place) + 1]
            label = "Next question" if following[0] == place[0] else "Next lesson"
            st.button(label, type="primary", on_click=_go_to, args=(visitor, following))
        if st.button(f"Open it on {navigation.PAGES[chosen.page]}", type="tertiary"):
            settings = {**chosen.settings, **(question.opens_at or {})}
            widgets.open_on(chosen.page, links.from_sample(chosen.sample), **settings)


def _pictures(pictures: Mapping[str, Picture]) -> None:
    for place, (caption, picture) in enumerate(pictures.items()):
        widgets.note(caption)
        if isinstance(drawn := _drawn(picture), str):
            st.html(drawn)
        else:
            components.chart(drawn, f"lesson-{place}", caption)


def glossary(visitor: Visitor, heading: layout.Heading, _: layout.Tabs) -> None:
    heading.show("Our words, and the paper's.")
    names = ("Our word", "In the paper", "What it means")
    rows = [dict(zip(names, map(as_typed, entry), strict=True)) for entry in vocabulary.glossary(visitor.words)]
    st.container(key="glossary").table(rows, border="horizontal")
