"""The Search page's controls, its number line, its player and what each rule saves."""

from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.algorithms.search import ALL_RULES, NODE_LIMIT, OUR_RULES, choose_rules
from minproc.algorithms.search.savings import SWITCHABLE_RULES, rule_savings
from minproc.explain.prunes import RULES
from minproc.explain.searches import bisection_sentence, own_choice_sentence, search_statement
from minproc.explain.terms import counted
from minproc.figures.bisection import bisection_html
from minproc.figures.savings import savings_chart
from minproc.figures.style import RULE_STYLES
from minproc.player import Payload, offline_page
from minproc.runtime import compiled
from minproc.ui import components, widgets
from minproc.ui.background import proven, runner, search_work
from minproc.ui.state.settings import MOST_NODES, OPTIONAL_RULES
from minproc.ui.state.visitor import Visitor, bound_to
from minproc.ui.widgets import as_typed

_NOTE_HEIGHT = 44
_SHOWPIECE_NODES = 2_000


class Shown(NamedTuple):
    """The search on screen. What the page chose by itself is not a setting, so no other view inherits it."""

    processors: int
    without: list[str]
    own_choice: str = ""  # says what the page chose, if anything
    showpiece: bool = False  # nobody asked for it and it decides nothing, so it need not run for long

    def headline(self, outcome: str) -> None:
        widgets.headline(f"{self.own_choice} {outcome}".strip())

    def switch_rules(self, visitor: Visitor, without: list[str]) -> None:
        """The visitor takes over from what is on screen."""
        visitor.settings.update(processors=self.processors, without=without)


def settle(visitor: Visitor, bisected: search_work.Bisected) -> Shown:
    """The visitor's count and rules, and the page's where they have chosen none."""
    if visitor["processors"] is not None:
        return Shown(visitor["processors"], visitor["without"])
    off = [] if visitor["without"] else bisected.without
    own_choice = own_choice_sentence(off, visitor.terms) if bisected.lowered else ""
    if (visitor.link_step or 0) > _SHOWPIECE_NODES and not visitor["node_limit"]:
        visitor["node_limit"] = NODE_LIMIT  # the link's step may lie beyond a short search
    return Shown(bisected.processors, visitor["without"] or off, own_choice, not bisected.result.probes)


def node_limit(visitor: Visitor, shown: Shown | None = None) -> int:
    limit: int = visitor["node_limit"] or (_SHOWPIECE_NODES if shown and shown.showpiece else NODE_LIMIT)
    return limit


def is_small(visitor: Visitor) -> bool:
    return compiled.is_small(len(visitor.instance))


def chosen_rules(visitor: Visitor, shown: Shown | None = None) -> frozenset[str]:
    return choose_rules(shown.without if shown else visitor["without"], visitor["with"])


def tell_bisection(visitor: Visitor, bisected: search_work.Bisected, shown: Shown, place: DeltaGenerator) -> None:
    counts = proven.so_far(visitor.instance)
    sentence = bisection_sentence(bisected.result, bisected.bound, bisected.heuristic, visitor.terms, counts)
    instead = "" if bisected.result.probes or shown.own_choice else " This search is shown for its own sake."
    place.markdown(as_typed(sentence + instead))


def number_line(visitor: Visitor, bisected: search_work.Bisected, shown: Shown) -> None:
    """The bisection. A click on a count shows its search."""
    line = bisection_html(bisected.bound, bisected.heuristic, bisected.result.probes, visitor.terms, shown.processors)
    components.number_line(line, lambda count: visitor.settings.update(processors=count))


def rules_menu(visitor: Visitor, shown: Shown | None = None) -> None:
    off, words = shown.without if shown else visitor["without"], visitor.words

    def describe(rule: str) -> dict[str, Any]:
        summary = as_typed(RULES[rule].summary.format(one=words.one, many=words.many))
        return {"label": f"{RULE_STYLES[rule].glyph} {RULES[rule].title}", "help": summary}

    def toggled() -> None:
        visitor["without"] = [rule for rule in OPTIONAL_RULES if not st.session_state[f"rule_{rule}"]]
        visitor["with"] = [rule for rule in OUR_RULES if st.session_state[f"rule_{rule}"]]
        if shown:
            visitor["processors"] = shown.processors

    with st.popover(f"Rules ({len(off)} off)" if off else "Rules", icon=":material/rule:", key="rules"):
        for rule in ALL_RULES:
            st.session_state[f"rule_{rule}"] = rule in chosen_rules(visitor, shown)
            st.toggle(**describe(rule), key=f"rule_{rule}", on_change=toggled, disabled=rule == "lemma-2")
        limit = bound_to("node_limit", node_limit(visitor, shown))
        st.number_input("Stop after this many placed nodes", 1, MOST_NODES, step=1000, **limit)


def watch(visitor: Visitor, shown: Shown, heading: DeltaGenerator, controls: DeltaGenerator) -> None:
    terms, rules = visitor.terms, chosen_rules(visitor, shown)
    arguments = terms, shown.processors, rules, node_limit(visitor, shown)
    searched = runner.compute("Searching", search_work.recorded_search, *arguments, quick=is_small(visitor))
    trace = searched.trace
    proven.add(terms.instance, trace)
    told = str(search_statement(trace, terms, proven.decide(terms.instance, trace.processors)))
    with heading:
        shown.headline(told)
    with controls, st.popover("Download", icon=":material/download:"):
        _offline_download(searched.payload._replace(headline=told), visitor)
        if trace.schedule:
            widgets.schedule_downloads(trace.schedule, "Schedule")
    hidden = {"lemma-4", "lemma-5"} <= rules and "lemma-4" not in searched.prunes
    components.player(searched.payload, _NOTE_HEIGHT)
    with st.container(horizontal=True, vertical_alignment="center"):
        if hidden and "lemma-5" not in searched.prunes:
            st.caption("Neither Lemma 4 nor Lemma 5 has anything to prune in this search.")
        elif hidden:
            st.caption("Lemma 4 shows no prunes: wherever it would apply, Lemma 5 got there first.", width="content")
            without = [*shown.without, "lemma-5"]
            st.button(
                "Switch Lemma 5 off",
                type="tertiary",
                icon=":material/toggle_off:",
                on_click=shown.switch_rules,
                args=(visitor, without),
            )
        elif "lemma-5" not in rules:
            st.caption("Lemma 5 is off, so the other rules have more to do.", width="content")
            without = [rule for rule in shown.without if rule != "lemma-5"]
            st.button(
                "Switch Lemma 5 on",
                type="tertiary",
                icon=":material/toggle_on:",
                on_click=shown.switch_rules,
                args=(visitor, without),
            )


def savings(visitor: Visitor, shown: Shown, heading: DeltaGenerator, controls: DeltaGenerator) -> None:
    """Every rule's saving as a bar, or one rule's in the tree."""
    views = {"all": "All rules, as bars"} | {rule: f"{RULES[rule].name}, in the tree" for rule in SWITCHABLE_RULES}
    rule = controls.selectbox(
        "Whose saving to show",
        list(views),
        format_func=views.__getitem__,
        label_visibility="collapsed",
        width=230,
        **bound_to("saves"),
    )
    if rule == "all":
        _saving_bars(visitor, shown, heading)
    else:
        _saving_tree(visitor, shown, rule, heading, controls)


def _saving_bars(visitor: Visitor, shown: Shown, heading: DeltaGenerator) -> None:
    arguments = visitor.instance, shown.processors, chosen_rules(visitor, shown), node_limit(visitor, shown)
    efforts = runner.compute("Searching with each rule switched", rule_savings, *arguments, quick=is_small(visitor))
    with heading:
        ending = ", and is then stopped unfinished" if efforts[0].unfinished else ""
        count = visitor.words.count(shown.processors)
        shown.headline(
            f"With the rules as chosen, the search on {count} places {counted(efforts[0].placed, 'node')}{ending}."
        )

    def open_tree(rule: Any) -> None:
        visitor["saves"] = rule if rule in SWITCHABLE_RULES else "all"

    clicks = widgets.on_click("savings", open_tree)
    widgets.chart(savings_chart(efforts), "savings", "Placed nodes with each rule switched", **clicks)
    st.caption(
        "Each bar is the same search with one rule switched; click it for its tree. Rules overlap: one may save "
        "nothing while another covers for it, as Lemma 5 does for Lemma 4. Lemma 2 is the test of being in time, so "
        "it stays on."
    )


def _saving_tree(visitor: Visitor, shown: Shown, rule: str, heading: DeltaGenerator, controls: DeltaGenerator) -> None:
    arguments = visitor.terms, shown.processors, chosen_rules(visitor, shown) - {rule}, rule, node_limit(visitor, shown)
    label = "Searching with the rule on and off"
    saved = runner.compute(label, search_work.recorded_saving, *arguments, quick=is_small(visitor))
    with heading:
        shown.headline(saved.payload.headline)
    with controls, st.popover("Download", icon=":material/download:"):
        _offline_download(saved.payload, visitor)
    components.player(saved.payload, _NOTE_HEIGHT)
    st.caption(
        f"A dashed ring marks a node that the rule saves, and a small {RULE_STYLES[rule].glyph} one that it prunes. "
        f"{saved.other_search}"
    )


def _offline_download(payload: Payload, visitor: Visitor) -> None:
    terms = visitor.terms
    widgets.download("This search as a page that plays offline", "-search.html", lambda: offline_page(payload, terms))
