"""The Search page's options, its number line, its player and what each rule saves."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from minproc.algorithms.search import ALL_RULES, NODE_LIMIT, OUR_RULES, choose_rules
from minproc.algorithms.search.savings import SWITCHABLE_RULES, rule_savings
from minproc.explain.prunes import RULES
from minproc.explain.searches import bisection_sentence, own_choice_sentence, search_statement, undecided_probe_sentence
from minproc.explain.terms import counted
from minproc.figures.bisection import bisection_html
from minproc.figures.savings import savings_chart
from minproc.figures.style import RULE_STYLES
from minproc.player import Payload, offline_page
from minproc.runtime.compiled import is_small
from minproc.ui import components, layout, widgets
from minproc.ui.background import proven, runner, search_work
from minproc.ui.state.settings import MAX_NODES, OPTIONAL_RULES
from minproc.ui.state.visitor import Visitor, bound_to, key_showing
from minproc.ui.widgets import as_typed

_SHORT_SEARCH_NODES = 2_000  # for a search that nobody asked for and that decides nothing


def rule_switches(visitor: Visitor, rules: frozenset[str], switched: Callable[[], object] = lambda: None) -> None:
    """A switch for each pruning rule, on for those among `rules`."""
    keys = {rule: key_showing(f"rule_{rule}", rule in rules) for rule in ALL_RULES}

    def toggled() -> None:
        visitor["without"] = [rule for rule in OPTIONAL_RULES if not st.session_state[keys[rule]]]
        visitor["with"] = [rule for rule in OUR_RULES if st.session_state[keys[rule]]]
        switched()

    st.caption("Pruning rules")
    for rule in ALL_RULES:
        label = f"{RULE_STYLES[rule].glyph} {RULES[rule].title}"
        summary = as_typed(visitor.words.fill(RULES[rule].summary))
        st.toggle(label, key=keys[rule], help=summary, on_change=toggled, disabled=rule == "lemma-2")


class SearchPage:
    """The search on screen: the visitor's count and rules, and the page's where they have chosen none.

    What the page chose by itself is not a setting, so no other view inherits it.
    """

    def __init__(self, visitor: Visitor, heading: layout.Heading, tabs: layout.Tabs) -> None:
        self.visitor, self.heading, self.tabs = visitor, heading, tabs
        self.terms, self.small = visitor.terms, is_small(len(visitor.instance))
        limit = visitor["node_limit"] or NODE_LIMIT
        self.bisected = runner.compute("Bisecting", search_work.bisection, visitor.instance, limit, quick=self.small)
        proven.add(visitor.instance, self.bisected.counts)
        self.processors, self.without, self.node_limit = visitor["processors"], visitor["without"], limit
        self.own_choice = ""  # a sentence on what the page chose by itself
        if self.processors is None:
            self._choose_search()
        self.rules = choose_rules(self.without, visitor["with"])
        self._number_line()
        self.options = tabs.options(360)
        with self.options:
            widgets.count_field("processors", self.processors)
            label = "Stop after this many nodes"
            st.number_input(label, 1, MAX_NODES, step=1000, **bound_to("node_limit", self.node_limit))
            rule_switches(visitor, self.rules, lambda: visitor.settings.update(processors=self.processors))

    def _choose_search(self) -> None:
        """The bisection's last probe, or else a search that has pruning to show."""
        visitor, bisected = self.visitor, self.bisected
        self.processors = bisected.processors
        switched_off = [] if self.without else bisected.without
        self.without = self.without or switched_off
        if bisected.lowered:
            self.own_choice = own_choice_sentence(switched_off, self.terms)
        if (visitor.link_step or 0) > _SHORT_SEARCH_NODES:
            visitor["node_limit"] = self.node_limit  # the link's step may lie beyond a short search
        if not bisected.result.probes:
            self.node_limit = visitor["node_limit"] or _SHORT_SEARCH_NODES
        elif self.tabs.chosen == "watch" and not (visitor["node_limit"] or self.without or visitor["with"]):
            # Wording every step of a probe that led nowhere would take most of the page's time.
            probe = bisected.result.probes[-1]
            if probe.outcome == "unknown" and probe.placed_nodes > _SHORT_SEARCH_NODES:
                self.node_limit, self.own_choice = _SHORT_SEARCH_NODES, undecided_probe_sentence(probe)

    def _number_line(self) -> None:
        bisected = self.bisected
        line = bisection_html(bisected.bound, bisected.heuristic, bisected.result.probes, self.terms, self.processors)
        with self.heading.beside:
            components.number_line(line, lambda count: self.visitor.settings.update(processors=count))

    def watch(self) -> None:
        terms, bisected = self.terms, self.bisected
        arguments = terms, self.processors, self.rules, self.node_limit
        searched = runner.compute("Searching", search_work.recorded_search, *arguments, quick=self.small)
        trace = searched.trace
        proven.add(terms.instance, trace)
        counts = proven.decide(terms.instance, trace.processors)
        statement = search_statement(trace, terms, counts)
        if self.own_choice or trace.outcome == "unknown":
            context = self.own_choice
        else:
            context = bisection_sentence(bisected.result, bisected.bound, bisected.heuristic, terms, counts)
        self.heading.show(*statement, context)
        self._play(searched.payload._replace(headline=str(statement)))
        if trace.schedule:
            layout.export_schedule(trace.schedule, "Its schedule")
        if {"lemma-4", "lemma-5"} <= self.rules and "lemma-5" in searched.prunes and "lemma-4" not in searched.prunes:
            self.options.caption("Wherever Lemma 4 would apply, Lemma 5 gets there first. Switch that off to see it.")

    def savings(self) -> None:
        """Every rule's saving as a bar, or one rule's in the tree."""
        views = {"all": "All rules, as bars"} | {rule: f"{RULES[rule].name}, in the tree" for rule in SWITCHABLE_RULES}
        rule = self.options.selectbox("Whose saving to show", views, format_func=views.__getitem__, **bound_to("saves"))
        if rule == "all":
            self._saving_bars()
        else:
            self.tabs.beside.button("All rules", on_click=self.visitor.settings.update, kwargs={"saves": "all"})
            self._saving_tree(rule)

    def _saving_bars(self) -> None:
        arguments = self.terms.instance, self.processors, self.rules, self.node_limit
        efforts = runner.compute("Searching with each rule switched", rule_savings, *arguments, quick=self.small)
        ending = ", and is then stopped" if efforts[0].unfinished else ""
        self.heading.show(
            f"The search with {self.terms.count(self.processors)} places {counted(efforts[0].placed, 'node')}{ending}.",
            "Each bar is that search with one pruning rule switched. Click a bar for its tree.",
            self.own_choice,
        )

        def open_tree(rule: Any) -> None:
            self.visitor["saves"] = rule if rule in SWITCHABLE_RULES else "all"

        components.chart(savings_chart(efforts), "savings", "Nodes with each pruning rule switched", clicked=open_tree)
        layout.reason(
            "Rules overlap.",
            "One may save nothing while another covers for it, as Lemma 5 does for Lemma 4.",
            "Lemma 2 is the test of being in time, so it stays on.",
        )

    def _saving_tree(self, rule: str) -> None:
        arguments = self.terms, self.processors, self.rules - {rule}, rule, self.node_limit
        label = "Searching with the rule on and off"
        saved = runner.compute(label, search_work.recorded_saving, *arguments, quick=self.small)
        marks = f"A dashed ring marks a node that it saves, and a small {RULE_STYLES[rule].glyph} one that it prunes."
        self.heading.show(saved.payload.headline, marks, saved.other_search, self.own_choice)
        self._play(saved.payload)

    def _play(self, payload: Payload) -> None:
        components.player(payload)
        label = "This search, as a page that plays offline"
        layout.export(label, "-search.html", lambda: offline_page(payload, self.terms))
