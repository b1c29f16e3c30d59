"""Four ways to read an experiment's results, each of which can open an instance."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from minproc.explain.experiments import STANDINGS_TITLE, below_nondelay_sentence, price_text
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import ALGORITHM_NAMES, counted, listed
from minproc.figures.advantage import advantage_map, price_map
from minproc.instances.generators import Recipe
from minproc.studies.comparison import BESTS
from minproc.studies.experiments import tables
from minproc.studies.experiments.running import Plan, Source, load
from minproc.ui import components, widgets
from minproc.ui.background.cache import shared
from minproc.ui.state import links
from minproc.ui.state.visitor import Visitor
from minproc.ui.views.experiment_setup import GRAPH_PRESET, add_to_run, use_preset
from minproc.ui.views.instance_picker import family_name
from minproc.ui.widgets import as_typed

DUEL = ("mpels-nd", "mpels-iit")


def describe(sources: list[Source], plan: Plan, rows: pd.DataFrame) -> str:
    first = sources[0]
    what = counted(len(sources), "file")
    if isinstance(first, Recipe):
        family = family_name(first.family).lower()
        what = f"{counted(len(sources), 'generated instance')} of {counted(first.size, 'task')} ({family})"
    if (solved := rows.loc[rows["error"].isna(), "source"].nunique()) < len(sources):
        what = f"{solved:,} of {what}"
    both = ", each graph also as its windows version" if rows["windows"].any() else ""
    limit = f"; BB/IIT stops a probe at {counted(plan.node_limit, 'node')}" if "bb" in plan.algorithms else ""
    if solvers := [ALGORITHM_NAMES[name] for name in plan.names if name in BESTS]:
        limit += f"; {listed(solvers)} {'gets' if len(solvers) == 1 else 'get'} {plan.solver_seconds:g} s an instance"
    return f"{what}{both}{limit}."


def _open(sources: list[Source], plan: Plan, row: pd.Series, view: str = "rules") -> None:
    source = sources[int(row["source"])]
    loaded = links.from_recipe(source) if isinstance(source, Recipe) else links.from_instance(load(source))
    others = [name for name in plan.names if name not in ALGORITHM_NAMES]
    algorithms = [*DUEL, *others] if set(DUEL) <= set(plan.names) else list(plan.names)
    shown: dict[str, Any] = {"algorithms": algorithms, "priority": None, "restart": plan.restart, "view": view}
    widgets.open_on("compare", loaded, windows=bool(row["windows"]), **shown)


def price(visitor: Visitor, sources: list[Source], plan: Plan, prices: pd.DataFrame | None) -> None:
    """The map of what never waiting costs."""
    if prices is None:
        _offer(visitor, BESTS)
        return
    about = f"Each cell gives the mean of the best nondelay count less the optimum, in {visitor.words.many}."
    if (prices["low"] < prices["high"]).any():
        about += " A range is not yet proven."
    figure = shared(price_map, prices, visitor.words)
    if (cell := _clicked(visitor, sources, prices, figure, "price", about)) is not None:
        _open(sources, plan, tables.typical(cell, "low"), "best")


def duel(visitor: Visitor, sources: list[Source], plan: Plan, duels: pd.DataFrame | None) -> None:
    """The map of MPELS/IIT against MPELS/ND."""
    if duels is None:
        _offer(visitor, DUEL)
        return
    about = "Each cell gives the mean saving of MPELS/IIT over MPELS/ND: a race of two rules, not the worth of waiting."
    figure = shared(advantage_map, duels, visitor.words)
    if (cell := _clicked(visitor, sources, duels, figure, "advantage", about)) is not None:
        _open(sources, plan, tables.typical(cell))


def _offer(visitor: Visitor, algorithms: tuple[str, ...]) -> None:
    st.info(f"This map needs a run with {listed([ALGORITHM_NAMES[name] for name in algorithms])}.")
    st.button("Add them to this run", on_click=add_to_run, args=(visitor, algorithms))


def _clicked(
    visitor: Visitor, sources: list[Source], table: pd.DataFrame, figure: go.Figure, name: str, about: str
) -> pd.DataFrame | None:
    """Draw a map of `table`. Returns the rows of the cell that was clicked."""
    alt = f"A map over slack and spread. {about}"
    components.chart(figure, name, alt, clicked=lambda cell: st.session_state.update(cell=cell))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(as_typed(f"{about} Click a cell to open a typical instance of it."), width="stretch")
        windows = isinstance(sources[0], Recipe) and sources[0].family == "windows"
        label = "Does it hold for task graphs?" if windows else "Try scattered releases"
        st.button(label, on_click=use_preset, args=(visitor, GRAPH_PRESET if windows else {}))
    if (cell := st.session_state.pop("cell", None)) is None:
        return None
    slack, spread = divmod(cell, len(tables.SPREAD_EDGES))
    return table[(table["slack_band"] == slack) & (table["spread_band"] == spread)]


def paper_tables(sources: list[Source], plan: Plan, rows: pd.DataFrame) -> None:
    title = "Table 1. Mean relative error of the heuristics: the excess over the lower bound, divided by it"
    shown = {title: (tables.relative_errors(rows), "%.3f")}
    for number, algorithm in (("Table 2. ", "mpels-iit"), ("Table 3. ", "bb"), ("", "best")):
        if algorithm in plan.algorithms:
            title = f"{number}{ALGORITHM_NAMES[algorithm]}: per cent of instances, each in the first class that fits"
            shown[title] = tables.quality_classes(rows, algorithm), "%.1f"
    for title, (table, digits) in shown.items():
        st.markdown(f"**{as_typed(title)}**")
        numbers = {name: st.column_config.NumberColumn(format=digits) for name in table.columns[3:]}
        row = _pick_row(table, title, numbers)
        if row is not None and row["From"] == "this run":
            instances = tables.by_instance(rows)
            alike = instances if row["Tasks"] == "all" else instances[instances["tasks"] == int(row["Tasks"])]
            _open(sources, plan, alike.iloc[0])
    st.caption(
        "The paper's figures are for the Standard Task Graph Set, and for a printed bound that amounts to LB1. "
        "To run that set, upload its folders. Tick a row of this run to open one of its instances."
    )


def instance_rows(
    visitor: Visitor, sources: list[Source], plan: Plan, rows: pd.DataFrame, prices: pd.DataFrame | None
) -> None:
    if (standings := tables.standings(rows)) is not None:
        st.markdown(f"**{as_typed(STANDINGS_TITLE)}**")
        standings["Algorithm"] = standings["Algorithm"].map(algorithm_name)
        st.dataframe(standings, hide_index=True, alt="Each algorithm's means")
    table = tables.by_instance(rows)
    if prices is not None:
        table["price of never waiting"] = list(map(price_text, prices["low"], prices["high"]))
    about = "Tick a row to open its instance on Compare."
    if len(below := tables.below_best_nondelay(rows)):
        cases = list(below["algorithm"]), list(below["waited"])
        about += f" {below_nondelay_sentence(*cases, plan.restart, visitor.words)}"
    st.caption(as_typed(about))
    names: dict[str, str | None] = {name: algorithm_name(name) for name in plan.names}
    names |= {"source": None, "windows": "windows version", "lower_bound": "lower bound"}
    if (row := _pick_row(table, "instances", names)) is not None:
        _open(sources, plan, row)


def _pick_row(table: pd.DataFrame, name: str, columns: dict[str, Any]) -> pd.Series | None:
    picked = st.dataframe(
        table,
        hide_index=True,
        column_config=columns,
        placeholder="",
        on_select="rerun",
        selection_mode="single-row",
        key=f"rows_{name}",
        alt=as_typed(name),
    )
    return table.iloc[picked.selection.rows[0]] if picked.selection.rows else None
