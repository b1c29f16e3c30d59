"""An exercise on screen: choose it, try each question, and only then see its answer."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.explain.exercises import ABOUT_WAITING, DUELS, PROPERTY_NAMES, Blank, Part, conventions, parts
from minproc.explain.glossary import spelled_out
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.lessons.worksheet import given_graph, given_table, tree_of, worksheet_page
from minproc.studies.exercises import SIZES, Exercise
from minproc.ui import components, navigation, widgets
from minproc.ui.background import computations, runner
from minproc.ui.state import links
from minproc.ui.state.settings import MOST_SEED
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.widgets import as_typed


def exercise(visitor: Visitor, heading: DeltaGenerator, controls: DeltaGenerator) -> None:
    with controls, st.popover("Choose an exercise"):  # out of sight, since its property gives an answer away
        names = PROPERTY_NAMES.__getitem__
        shows = st.selectbox("An instance where", PROPERTY_NAMES, format_func=names, width=280, **bound_to("property"))
        size = st.number_input("Tasks", SIZES[0], SIZES[-1], width=130, **bound_to("tasks"))
        about = "The same seed gives the same exercise."
        seed = st.number_input("Seed", 0, MOST_SEED, help=about, width=140, **bound_to("seed"))
        graph = st.toggle("With a graph", help="Arcs in place of releases and deadlines", **bound_to("graph"))
    found = runner.compute("Looking for an exercise", computations.exercise, shows, seed, graph, size, quick=True)
    with heading:
        if found is None:
            widgets.headline("No such instance was found in time. Try more tasks, or another seed.")
            return
        widgets.headline(f"How few {visitor.words.many} can finish these {size} tasks?")
    terms = Terms(found.instance, visitor.words)
    with controls:
        _take_away(found, terms, seed, f"Seed {seed}, {size} tasks, {'graph' if graph else 'time windows'}")
    given, asked = st.columns([2, 3], gap="medium")
    with given:
        st.table(given_table(terms), border="horizontal", hide_index=True)
        st.caption(as_typed(conventions(terms)))
    questions, key = parts(found, terms), f"exercise_{shows}_{seed}_{size}_{graph}"
    with asked:
        number = st.segmented_control(
            "Question",
            range(1, len(questions) + 1),
            default=1,
            required=True,
            wrap=True,
            key=key,
            persist_state="session",
        )
        part = questions[number - 1]
        revealed = _ask(part, f"{key}_{number}")
        if revealed:
            _answer(part, terms)
    if revealed and part.tree:
        components.player(tree_of(part.tree, terms), key="solution", height=520)
    elif graph:  # the player has the graph in its panel, and should stand close to the answer
        with given:
            widgets.chart(given_graph(terms), "exercise", "The exercise's graph")


def _take_away(found: Exercise, terms: Terms, seed: int, label: str) -> None:
    shows, stem = found.shows, f"exercise-{seed}"
    widgets.download("Worksheet", "-worksheet.html", lambda: worksheet_page(found, terms, label, False), stem)
    solved = f"{label}: {PROPERTY_NAMES[shows]}"
    widgets.download("Worked solution", "-solution.html", lambda: worksheet_page(found, terms, solved, True), stem)
    page = "compare" if shows in (*DUELS, *ABOUT_WAITING) else "search"
    if st.button(f"Open it on {navigation.PAGES[page][0]}"):
        widgets.open_on(
            page,
            links.from_instance(found.instance),
            processors=found.bound.value,
            play_on=found.bound.value,
            without=["lemma-5"] if shows == "lemma-4" else [],
            mode="watch",
            view="why" if shows in ABOUT_WAITING else "rules",
        )


def _ask(part: Part, key: str) -> bool:
    """Marks what is filled in, without giving the answers. Returns whether the visitor has asked for those."""
    st.markdown(f"**{as_typed(part.question)}**")
    if names := spelled_out(part.question):
        st.caption(as_typed(names))
    if part.method.lines:
        with st.expander("The method"):
            st.markdown("\n".join(f"- {as_typed(line.text)}" for line in part.method.lines))
    given: dict[Blank, int | str | None] = {}
    with st.form(f"{key}_form", border=False):
        for group in dict.fromkeys(blank.group for blank in part.blanks):
            if group:
                st.caption(group)
            with st.container(horizontal=True, gap="xsmall" if group else "medium"):
                given |= {blank: _field(blank, key) for blank in part.blanks if blank.group == group}
        st.form_submit_button("Check", type="primary")
    _mark(given)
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
        st.warning(as_typed("; ".join(names)), title="Look again at:")
    elif len(filled) == len(given):
        st.success("Right.")
    elif filled:
        st.info(f"Right so far, with {len(given) - len(filled)} still to fill in.")


def _answer(part: Part, terms: Terms) -> None:
    if part.answer:
        st.markdown(f"**{as_typed(part.answer)}**")
    if not part.tree:  # the player tells a search's steps
        st.markdown("\n".join(f"1. {as_typed(line)}" for line in part.working))
        if part.schedule:
            widgets.chart(gantt(part.schedule, terms.words), "exercise-answer", "The schedule")
