"""The visitor plays the search: they pick each task, the rules answer at once, and what has failed stays marked."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.bounds.proofs import trusted
from minproc.algorithms.search.by_hand import EXHAUSTED, Choices, Position, failures, follow
from minproc.explain.proofs import proof_sentence
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.searches import outcome_sentence
from minproc.explain.terms import Terms, counted
from minproc.figures.style import RULE_STYLES
from minproc.model import InputError
from minproc.player.position_payload import position_payload
from minproc.studies.marking import YOURS
from minproc.ui import components, widgets
from minproc.ui.background import computations, proven, runner, search_work
from minproc.ui.state.game import Game
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import search_views
from minproc.ui.widgets import as_typed

_MOST_TASKS = 600
_BUTTONS = 10


def play(visitor: Visitor, heading: DeltaGenerator, controls: DeltaGenerator) -> None:
    terms, instance = visitor.terms, visitor.instance
    if len(instance) > _MOST_TASKS:
        with heading:
            widgets.headline(f"Placing tasks by hand is for instances of up to {_MOST_TASKS} tasks.")
        return
    label = "Running the heuristics"
    bound, to_beat, counts = runner.compute(label, computations.fewest_by_heuristics, instance, quick=True)
    with controls:
        processors = widgets.count_field("play_on", max(1, bound, to_beat - 1))
        search_views.rules_menu(visitor)
    rules, game = search_views.chosen_rules(visitor), Game(visitor, processors)
    position = follow(instance, processors, rules, game.choices)
    standing = tuple(placement.task for placement in position.path)
    if position.rejected and position.rejected.placement:
        try:
            game.add_dead_end((*standing, position.rejected.placement.task))
        except InputError as error:
            widgets.show_error(error, "This choice cannot be marked.")
    failed = failures(instance, processors, rules, game.dead_ends(processors))
    refuted = trusted(instance, processors + 1, None, "bb") if () in failed else None
    proven.add(instance, counts, position.schedule, refuted, found_by=YOURS)

    _options(position, standing, failed, game)
    picture, notes = st.columns([2, 1], gap="medium")
    with picture:
        components.position(position_payload(position, processors, terms), "Your schedule, and the tasks that are left")
    with notes:
        with st.container(horizontal=True, gap="xsmall"):
            undone, unmoved = standing if position.rejected else standing[:-1], not game.choices
            st.button("Undo", icon=":material/undo:", on_click=game.choose, args=(undone,), disabled=unmoved)
            st.button("Start again", on_click=game.choose, args=((),), disabled=unmoved)
            unmarked = not game.dead_ends(processors)
            st.button("Clear the marks", on_click=game.forget, args=(standing,), disabled=unmarked)
        _rejection(position, standing in failed, terms)
        if position.schedule:
            headline = _finished(game, rules, bound, to_beat)
            widgets.schedule_downloads(position.schedule, "Your schedule")
        else:
            headline = _challenge(failed.get(()), processors, bound, to_beat, terms)
    with heading:
        widgets.headline(headline)


def _challenge(refuted_by: str | None, processors: int, bound: int, to_beat: int, terms: Terms) -> str:
    count = terms.count(processors)
    if refuted_by:
        so = f" So {to_beat:,}, which a heuristic reaches, is optimal." if to_beat == processors + 1 else ""
        if refuted_by == EXHAUSTED:
            return f"You have proved that it cannot be done on {count}.{so}"
        return f"It cannot be done on {count}: {RULES[refuted_by].name} shows that before any task is placed.{so}"
    if to_beat == bound:
        return f"The best heuristic needs {to_beat:,}, which is optimal, so nobody can beat it. Try {count}."
    doubt = ", or prove that it cannot be done" if processors < to_beat else ""
    return f"The best heuristic needs {to_beat:,}. Try to finish on {count}{doubt}."


def _finished(game: Game, rules: frozenset[str], bound: int, to_beat: int) -> str:
    """Says whether fewer would do, by the plainest proof there is, and returns the headline."""
    terms, processors, fewer = game.visitor.terms, game.processors, game.processors - 1
    instance, reason, can_try = terms.instance, "", False
    if game.dead_ends(fewer) and failures(instance, fewer, rules, game.dead_ends(fewer)).get(()) == EXHAUSTED:
        proven.add(instance, trusted(instance, processors, None, "bb"))
        reason = f"You proved yourself that it cannot be done on {fewer:,}."
    elif processors > bound > 0 and search_views.is_small(game.visitor):
        trace = runner.compute("Checking whether fewer would do", search_work.short_search, instance, fewer, quick=True)
        proven.add(instance, trace)
        if trace.outcome == "infeasible":
            reason, can_try = outcome_sentence(trace, terms), True
    optimum = proven.decide(instance, fewer).optimum
    optimal = optimum.lower == processors
    if optimal:
        st.success(as_typed(reason or proof_sentence(optimum.proof, terms)), title="Why that is optimal")
    elif optimum.upper < processors:
        st.info(as_typed(f"It can be done on fewer: there is a schedule on {terms.count(optimum.upper)}."))
    else:
        st.info(f"Whether fewer would do is open: the lower bound is {optimum.lower:,}.")
    if can_try:
        _offer_count("Prove it yourself", fewer, game)
    beaten = ": fewer than any of the heuristics" if processors < to_beat else ""
    return f"You finished on {terms.count(processors)}{beaten}." + (" That is optimal." if optimal else "")


def _offer_count(label: str, processors: int, game: Game) -> None:
    st.button(as_typed(label), type="primary", on_click=game.visitor.settings.update, kwargs={"play_on": processors})


def _dead_end(standing: Choices, failed: dict[Choices, str], game: Game) -> bool:
    """Whether every way on from here has failed. If so, says it and offers what follows: to go back, or one more."""
    terms = game.visitor.terms
    if failed.get(()) == EXHAUSTED:
        ends = counted(sum(rule != EXHAUSTED for rule in failed.values()), "dead end")
        st.markdown(f"**The proof is complete:** every first choice has failed, in {ends} altogether.", width="content")
        _offer_count(f"Try {terms.count(game.processors + 1)}", game.processors + 1, game)
    elif failed.get(standing) == EXHAUSTED:
        depth = next(depth for depth in range(len(standing)) if standing[: depth + 1] in failed)
        task = terms.task(standing[depth])
        st.markdown(as_typed(f"Every way to go on after {task} has failed, so {task} has failed too."), width="content")
        st.button(as_typed(f"Back to before {task}"), type="primary", on_click=game.choose, args=(standing[:depth],))
    else:
        return False
    return True


def _rejection(position: Position, last_way: bool, terms: Terms) -> None:
    if (node := position.rejected) and node.prune:
        lines = list(explain_prune(node.prune, node.placement, terms))
        if not node.placement:
            lines.append(f"Try more {terms.many}.")
        elif not last_way:
            lines.append("Pick another task, or undo.")
        title = f"{RULE_STYLES[node.prune.rule].glyph} {RULES[node.prune.rule].title}"
        st.error("  \n".join(map(as_typed, lines)), title=as_typed(title))


def _options(position: Position, standing: Choices, failed: dict[Choices, str], game: Game) -> None:
    if not position.options:
        return
    terms, first = game.visitor.terms, position.options[0]
    tasks = [option.task for option in position.options]
    marked = {task for task in tasks if (*standing, task) in failed}
    widgets.say(f"{terms.processor(first.processor)} is free at {terms.at(first.free_from)}. Which task goes next?")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        # Keyed by place, so that the keyboard's focus stays in the row after a move.
        for place, task in enumerate(tasks[:_BUTTONS]):
            name = as_typed(terms.task(task))
            label = f":red[✗] ~~{name}~~" if task in marked else name
            st.button(label, key=f"pick_{place}", on_click=game.choose, args=((*standing, task),))
        if rest := tasks[_BUTTONS:]:
            _less_urgent({task: ("✗ " if task in marked else "") + terms.task(task) for task in rest}, standing, game)
        if not _dead_end(standing, failed, game) and marked:
            tally = f"✗ Failed here: {len(marked):,} of {counted(len(tasks), 'choice')}. Pick one again to see why."
            st.caption(tally, width="content")


def _less_urgent(labels: dict[int, str], standing: Choices, game: Game) -> None:
    key, label = f"pick_other_{len(standing)}", "A less urgent task"

    def pick() -> None:
        game.choose((*standing, st.session_state[key]))
        st.session_state[key] = None

    st.selectbox(
        label,
        labels,
        None,
        labels.__getitem__,
        key,
        on_change=pick,
        placeholder=label,
        label_visibility="collapsed",
        width=200,
    )
