"""The visitor plays the search: they pick each task, the rules answer at once, and what has failed stays marked."""

import streamlit as st

from minproc.algorithms.bounds.proofs import trusted
from minproc.algorithms.search import choose_rules
from minproc.algorithms.search.by_hand import EXHAUSTED, Choices, Position, failures, follow
from minproc.explain.proofs import proof_sentence
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.searches import outcome_sentence
from minproc.explain.terms import Terms, counted
from minproc.explain.verdicts import Statement
from minproc.figures.style import RULE_STYLES
from minproc.model import InputError
from minproc.player.position_payload import position_payload
from minproc.runtime.compiled import is_small
from minproc.studies.marking import YOURS
from minproc.ui import components, layout, widgets
from minproc.ui.background import computations, proven, runner, search_work
from minproc.ui.state.game import Game
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import search_views
from minproc.ui.widgets import as_typed

_MAX_TASKS = 600
_BUTTONS = 10


def play(visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
    terms, instance = visitor.terms, visitor.instance
    if len(instance) > _MAX_TASKS:
        heading.show(f"Placing tasks by hand is for up to {_MAX_TASKS} tasks.")
        return
    label = "Running the heuristics"
    bound, to_beat, counts = runner.compute(label, computations.fewest_by_heuristics, instance, quick=True)
    rules = choose_rules(visitor["without"], visitor["with"])
    with tabs.options(360):
        processors = widgets.count_field("play_on", max(1, bound, to_beat - 1))
        search_views.rule_switches(visitor, rules)
    game = Game(visitor, processors)
    position = follow(instance, processors, rules, game.choices)
    placed = tuple(placement.task for placement in position.path)
    if position.rejected and position.rejected.placement:
        try:
            game.add_dead_end((*placed, position.rejected.placement.task))
        except InputError as error:
            widgets.show_error(error, "This choice cannot be marked.")
    failed = failures(instance, processors, rules, game.dead_ends(processors))
    refuted = trusted(instance, processors + 1, None, "bb") if () in failed else None
    proven.add(instance, counts, position.schedule, refuted, found_by=YOURS)

    picture, notes = st.columns([2, 1], gap="medium")

    def tapped(task: int) -> None:
        if any(option.task == task for option in position.options):
            game.choose((*placed, task))

    with picture:
        about = "Your schedule, and the tasks that are left"
        components.position(position_payload(position, processors, terms), about, tapped)
    with notes, st.container(gap="xsmall"):
        _options(position, placed, failed, game)
        _rejection(position, placed in failed, terms)
        if position.schedule:
            headline = _finished(game, rules, bound, to_beat)
            layout.export_schedule(position.schedule, "Your schedule")
        else:
            headline = _challenge(failed.get(()), processors, bound, to_beat, terms)
        with st.container(horizontal=True):
            if game.choices:
                undone = placed if position.rejected else placed[:-1]
                st.button("Undo", type="tertiary", on_click=game.choose, args=(undone,))
                st.button("Start again", type="tertiary", on_click=game.choose, args=((),))
            if game.dead_ends(processors):
                st.button("Clear the marks", type="tertiary", on_click=game.forget, args=(placed,))
    heading.show(*headline)


def _challenge(refuted_by: str | None, processors: int, bound: int, to_beat: int, terms: Terms) -> Statement:
    """It leaves out what other pages have proven, which would give the puzzle away."""
    count = terms.count(processors)
    if refuted_by:
        so = f"So {to_beat:,}, which a heuristic reaches, is optimal." if to_beat == processors + 1 else ""
        if refuted_by == EXHAUSTED:
            return Statement(f"You have proved that it cannot be done on {count}.", so)
        at_once = f"{RULES[refuted_by].name} shows that before any task is placed. {so}"
        return Statement(f"It cannot be done on {count}.", at_once.strip())
    if to_beat == bound:
        return Statement(f"Try to finish on {count}.", f"The best heuristic needs {to_beat:,}, which is optimal.")
    doubt = ", or prove that it cannot be done" if processors < to_beat else ""
    return Statement(f"Try to finish on {count}{doubt}.", f"The best heuristic needs {to_beat:,}.")


def _finished(game: Game, rules: frozenset[str], bound: int, to_beat: int) -> Statement:
    """Says whether fewer would do, by the plainest proof there is, and returns the headline."""
    terms, processors, fewer = game.visitor.terms, game.processors, game.processors - 1
    instance, reason, can_try = terms.instance, "", False
    if game.dead_ends(fewer) and failures(instance, fewer, rules, game.dead_ends(fewer)).get(()) == EXHAUSTED:
        proven.add(instance, trusted(instance, processors, None, "bb"))
        reason = f"You proved yourself that it cannot be done on {fewer:,}."
    elif processors > bound > 0 and is_small(len(instance)):
        trace = runner.compute("Checking whether fewer would do", search_work.short_search, instance, fewer, quick=True)
        proven.add(instance, trace)
        if trace.outcome == "infeasible":
            reason, can_try = outcome_sentence(trace, terms), True
    optimum = proven.decide(instance, fewer).optimum
    optimal = optimum.lower == processors
    if optimal:
        layout.reason("Why that is optimal.", reason or proof_sentence(optimum.proof, terms))
    elif optimum.upper < processors:
        layout.reason("It can be done on fewer:", f"there is a schedule on {terms.count(optimum.upper)}.")
    else:
        layout.reason("Whether fewer would do is open:", f"the lower bound is {optimum.lower:,}.")
    if can_try:
        _offer_count("Prove it yourself", fewer, game)
    beaten = ": fewer than any of the heuristics" if processors < to_beat else ""
    return Statement(f"You finished on {terms.count(processors)}{beaten}." + (" That is optimal." if optimal else ""))


def _offer_count(label: str, processors: int, game: Game) -> None:
    st.button(as_typed(label), type="primary", on_click=game.visitor.settings.update, kwargs={"play_on": processors})


def _dead_end(placed: Choices, failed: dict[Choices, str], game: Game) -> bool:
    """Whether every way on from here has failed. If so, says it and offers what follows: to go back, or one more."""
    terms = game.visitor.terms
    if failed.get(()) == EXHAUSTED:
        ends = counted(sum(rule != EXHAUSTED for rule in failed.values()), "dead end")
        st.markdown(f"**The proof is complete:** every first choice has failed, in {ends} altogether.", width="content")
        _offer_count(f"Try {terms.count(game.processors + 1)}", game.processors + 1, game)
    elif failed.get(placed) == EXHAUSTED:
        depth = next(depth for depth in range(len(placed)) if placed[: depth + 1] in failed)
        task = terms.task(placed[depth])
        st.markdown(as_typed(f"Every way to go on after {task} has failed, so {task} has failed too."), width="content")
        st.button(as_typed(f"Back to before {task}"), type="primary", on_click=game.choose, args=(placed[:depth],))
    else:
        return False
    return True


def _rejection(position: Position, last_way: bool, terms: Terms) -> None:
    if (node := position.rejected) and node.prune:
        sentence, inequality = explain_prune(node.prune, node.placement, terms)
        advice = "" if last_way else "Pick another task, or undo."
        if not node.placement:
            advice = f"Try more {terms.many}."
        title = f"{RULE_STYLES[node.prune.rule].glyph} {RULES[node.prune.rule].title}"
        layout.reason(f"{title}.", sentence, inequality and f"({inequality})", advice, key="pruned")


def _options(position: Position, placed: Choices, failed: dict[Choices, str], game: Game) -> None:
    if not position.options:
        return
    terms, first = game.visitor.terms, position.options[0]
    tasks = [option.task for option in position.options]
    marked = {task for task in tasks if (*placed, task) in failed}
    widgets.say(f"{terms.processor(first.processor)} is free at {terms.at(first.free_from)}. Which task goes next?")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        # Keyed by place, so that the keyboard's focus stays in the row after a move.
        for place, task in enumerate(tasks[:_BUTTONS]):
            name = as_typed(terms.task(task))
            label = f":red[✗] ~~{name}~~" if task in marked else name
            st.button(label, key=f"pick_{place}", on_click=game.choose, args=((*placed, task),))
        if rest := tasks[_BUTTONS:]:
            _less_urgent({task: ("✗ " if task in marked else "") + terms.task(task) for task in rest}, placed, game)
        if not _dead_end(placed, failed, game) and marked:
            tally = f"✗ Failed here: {len(marked):,} of {counted(len(tasks), 'choice')}. Pick one again to see why."
            st.caption(tally, width="content")


def _less_urgent(labels: dict[int, str], placed: Choices, game: Game) -> None:
    key, label = f"pick_other_{len(placed)}", "A less urgent task"

    def pick() -> None:
        game.choose((*placed, st.session_state[key]))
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
