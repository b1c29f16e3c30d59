"""A whole exercise on screen: try each question, and only then see its answer."""

import streamlit as st

from minproc.explain.exercises import ABOUT_WAITING, DUELS, PROPERTY_NAMES, Blank, Part, conventions, parts
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.lessons.worksheet import given_graph, given_table, tree_of, worksheet_page
from minproc.studies.exercises import Exercise
from minproc.ui import components, layout, navigation, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state import links
from minproc.ui.state.settings import ON_THE_EXERCISE
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.views import asking, practice_views
from minproc.ui.widgets import as_typed


def exercise(visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
    with (options := tabs.options()):  # out of sight, since the property gives an answer away
        practice_views.choose_what(visitor)
        st.selectbox("Tasks where", PROPERTY_NAMES, format_func=PROPERTY_NAMES.__getitem__, **bound_to("property"))
        practice_views.choose_tasks()
    shows, seed, graph, size = (visitor[name] for name in ("property", "seed", "graph", "tasks"))
    found = runner.compute("Looking for an exercise", computations.exercise, shows, seed, graph, size, quick=True)
    if found is None:
        heading.show(practice_views.NOT_FOUND)
        return
    heading.show(f"How few {visitor.words.many} for these {size} tasks?")
    terms = Terms(found.instance, visitor.words)
    _export(found, terms, seed, f"Seed {seed}, {size} tasks, {'graph' if graph else 'time windows'}")
    with options:
        _offer_the_full_tool(found)
    given, asked = st.columns([2, 3], gap="medium")
    with given:
        st.table(given_table(terms), border="horizontal", hide_index=True)
    questions, key = parts(found, terms), f"exercise_{shows}_{seed}_{size}_{graph}"
    with asked, st.container(gap="xsmall"):
        numbers = range(1, len(questions) + 1)
        number = st.segmented_control(
            "Question", numbers, default=1, required=True, wrap=True, key=key, persist_state="session"
        )
        part = questions[number - 1]
        revealed = _ask(visitor, part, f"{key}_{number}")
        if revealed:
            _answer(part, terms)
        else:
            asking.method_lines(part.method)
            widgets.note(conventions(terms))
    if revealed and part.tree:
        components.player(tree_of(part.tree, terms), key="solution", height=520)
    elif graph:  # the player has the graph in its panel, and should stand close to the answer
        with given:
            components.chart(given_graph(terms), "exercise", "The exercise's graph")


def _export(found: Exercise, terms: Terms, seed: int, label: str) -> None:
    stem, solved = f"exercise-{seed}", f"{label}: {PROPERTY_NAMES[found.shows]}"
    layout.export("Worksheet", "-worksheet.html", lambda: worksheet_page(found, terms, label, False), stem)
    layout.export("Worked solution", "-solution.html", lambda: worksheet_page(found, terms, solved, True), stem)


def _offer_the_full_tool(found: Exercise) -> None:
    page = "compare" if found.shows in (*DUELS, *ABOUT_WAITING) else "search"
    if st.button(f"Open it on {navigation.PAGES[page]}", type="tertiary"):
        widgets.open_on(
            page,
            links.from_instance(found.instance),
            processors=found.bound.value,
            play_on=found.bound.value,
            without=["lemma-5"] if found.shows == "lemma-4" else [],
            mode="watch",
            view="why" if found.shows in ABOUT_WAITING else "rules",
        )


def _ask(visitor: Visitor, part: Part, key: str) -> bool:
    """Marks what is filled in, without giving the answers. Returns whether the visitor has asked for those."""
    widgets.say(part.question)
    given: dict[Blank, int | str | None] = {}
    with st.form(f"{key}_form", border=False):
        for group in dict.fromkeys(blank.group for blank in part.blanks):
            if group:
                st.caption(group)
            with st.container(horizontal=True, gap="xsmall" if group else "medium"):
                given |= {blank: _field(blank, key) for blank in part.blanks if blank.group == group}
        st.form_submit_button("Check", type="primary")
    _mark(given)
    with st.container(horizontal=True, vertical_alignment="center"):
        if part.practice:
            step_by_step = {"part": "practice", "method": part.practice, "focus": [ON_THE_EXERCISE]}
            st.button("Do it step by step", type="tertiary", on_click=visitor.settings.update, args=(step_by_step,))
        return st.toggle("Show the answer", key=f"{key}_shown")


def _field(blank: Blank, key: str) -> int | str | None:
    label, key = as_typed(blank.label), f"{key}_{blank.group}_{blank.label}"
    if blank.options:
        return st.pills(label, blank.options, format_func=as_typed, key=key, persist_state="session")
    width = 62 if blank.group else 210
    return st.number_input(label, value=None, step=1, width=width, key=key, persist_state="session")


def _mark(given: dict[Blank, int | str | None]) -> None:
    filled = {blank: value for blank, value in given.items() if value is not None}
    wrong = [blank for blank, value in filled.items() if value != blank.answer]
    if wrong:
        names = (f"{blank.group} of {blank.label}" if blank.group else blank.label for blank in wrong)
        layout.reason("Look again at:", "; ".join(names), key="marking")
    elif len(filled) == len(given):
        layout.reason("Right.", key="marking")
    elif filled:
        layout.reason(f"Right so far, with {len(given) - len(filled)} still to fill in.", key="marking")


def _answer(part: Part, terms: Terms) -> None:
    if part.answer:
        layout.reason(part.answer)
    if not part.tree:  # the player tells a search's steps
        st.markdown("\n".join(f"1. {as_typed(line)}" for line in part.working))
        if part.schedule:
            components.chart(gantt(part.schedule, terms.words), "exercise-answer", "The schedule")
