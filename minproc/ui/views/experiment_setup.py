"""What the Experiments page runs."""

from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from minproc.algorithms.heuristics.own_rules import Rule
from minproc.explain.own_rules import algorithm_name
from minproc.formats.reading import ACCEPTED
from minproc.instances.generators import FAMILIES, MAX_GENERATED_TIME, Recipe
from minproc.model import InputError
from minproc.runtime import budgets
from minproc.runtime.control import Control, Progress
from minproc.runtime.workers import cores
from minproc.studies.comparison import BESTS
from minproc.studies.experiments import running, tables
from minproc.studies.experiments.running import Coverage, Plan, Source, Upload
from minproc.ui.background.dispatcher import PartlyFailedError, Parts
from minproc.ui.state.settings import MAX_NODES, MAX_RUNS, MAX_SEED, SETTINGS, SLACKS, SPREADS, spell
from minproc.ui.state.visitor import Visitor
from minproc.ui.views import algorithm_picker
from minproc.ui.views.instance_picker import family_name

_FIELDS = ("family", "size", "count", "first_seed", "shortest", "longest", "density", "slacks", "spreads")
_PLAN_FIELDS = ("run", "run_restart", "run_nodes", "run_seconds")
GRAPH_PRESET = {"family": "random", "size": 60, "count": 50, "shortest": 1, "longest": 10, "density": 0.1}
_QUICK_TASKS, _QUICK_NODES = 100, 1000
_MAX_UPLOADED_BYTES = 100 * 2**20


class Findings(NamedTuple):
    """An experiment's rows, with what every visitor's page would otherwise work out from them again."""

    rows: pd.DataFrame
    coverage: Coverage
    duels: pd.DataFrame | None
    prices: pd.DataFrame | None


def run_all(sources: list[Source], plan: Plan, control: Control) -> Findings:
    """The experiment's results, reported as they grow. Raises `PartlyFailedError` if we failed on any source."""
    reported, next_at = 0, 0.0

    def report(progress: Progress) -> None:
        nonlocal reported, next_at
        item = None
        if len(progress.item) > reported and control.elapsed >= next_at:
            reported, item = len(progress.item), _findings(running.as_table(progress.item), len(sources))
            next_at = control.elapsed + min(5.0, 0.5 + control.elapsed / 10)
        control.report(progress._replace(item=item))

    small = all(isinstance(source, Recipe) and source.size <= _QUICK_TASKS for source in sources)
    brief = plan.solver_seconds <= budgets.QUICK_EXPERIMENT_RUN or not set(BESTS) & set(plan.names)
    ours = not any(isinstance(algorithm, Rule) for algorithm in plan.algorithms)
    quick = small and brief and ours and plan.node_limit <= _QUICK_NODES
    rows = running.run_experiment(sources, plan, Parts(quick), max(2, cores()), replace(control, progress=report))
    results = _findings(rows, len(sources))
    if results.coverage.failed and not running.rule_failure(rows):
        raise PartlyFailedError("Part of this run failed on the server, so its results are incomplete.", results)
    return results


def _findings(rows: pd.DataFrame, sources: int) -> Findings:
    covered = running.coverage(rows, sources)
    if not covered.solved:
        return Findings(rows, covered, None, None)
    return Findings(rows, covered, tables.duels(rows), tables.prices(rows))


def _seconds(visitor: Visitor) -> int:
    """The opening set must finish soon. A link that names its own algorithms and no limit gets the usual one."""
    usual = budgets.QUICK_EXPERIMENT_RUN if visitor["run"] == SETTINGS["run"].default else int(budgets.DEFAULT_LIMIT)
    return int(visitor["run_seconds"] or usual)


def add_to_run(visitor: Visitor, algorithms: tuple[str, ...]) -> None:
    visitor["run_seconds"] = _seconds(visitor)
    visitor["run"] = list(dict.fromkeys([*visitor["run"], *algorithms]))


def chosen(visitor: Visitor) -> tuple[list[Source], Plan]:
    plan = Plan(
        algorithm_picker.named_in(visitor, "run"),
        restart=visitor["run_restart"],
        node_limit=visitor["run_nodes"],
        solver_seconds=_seconds(visitor),
    )
    if not plan.algorithms:
        raise InputError("Choose at least one algorithm under 'Set up a run'.")
    if uploaded := st.session_state.get("experiment_files"):
        return uploaded, plan
    recipe = Recipe(visitor["family"], visitor["size"], visitor["first_seed"], visitor["shortest"], visitor["longest"])
    recipe = replace(recipe, density=visitor["density"])
    return [*running.family_grid(recipe, visitor["count"], visitor["slacks"], visitor["spreads"])], plan


def use_preset(visitor: Visitor, preset: dict[str, Any]) -> None:
    for name in _FIELDS:
        visitor[name] = preset.get(name, SETTINGS[name].default)
    st.session_state.pop("experiment_files", None)


def set_up(visitor: Visitor) -> None:
    """A form, so that nothing runs until the visitor says so."""
    algorithm_picker.named_in(visitor, "run")

    # A field keeps its own value, so it gets a new key when its setting is changed from elsewhere.
    keys = {name: f"experiment_{name}_{spell(visitor[name])}" for name in (*_FIELDS, *_PLAN_FIELDS)}

    def field(name: str, argument: str = "value") -> dict[str, Any]:
        return {"key": keys[name], argument: FAMILIES.index(visitor[name]) if argument == "index" else visitor[name]}

    def submit(files: bool) -> None:
        given = [*st.session_state["experiment_upload"], *st.session_state["experiment_folder"]] if files else []
        if files and not given:
            visitor.notice = "Choose some files or a folder first."
        elif sum(file.size for file in given) > _MAX_UPLOADED_BYTES:
            visitor.notice = "These files come to over 100 MB. Run `minproc experiment` on their folder instead."
        else:
            visitor.settings |= {name: st.session_state[key] for name, key in keys.items()}
            st.session_state["experiment_files"] = [Upload(file.name, file.getvalue()) for file in given]
            st.session_state["experiment_set_up"] = False

    menu = st.popover("Set up a run", type="primary", key="experiment_set_up", on_change="rerun")
    # Not drawn until it is wanted, and from then on always, so that closing the menu loses no entry.
    if not (menu.open or st.session_state.get("experiment_form_seen")):
        return
    st.session_state["experiment_form_seen"] = True
    with menu, st.form("experiment", border=False, width=660), st.container(gap="xsmall"):
        st.pills(
            "Algorithms",
            algorithm_picker.offered(),
            format_func=algorithm_name,
            selection_mode="multi",
            **field("run", "default"),
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("Nodes a BB/IIT probe (the paper: 20,000)", 1, MAX_NODES, step=1000, **field("run_nodes"))
            st.number_input(
                "Seconds for each Best", 1, budgets.MAX_ON_PAGE, _seconds(visitor), key=keys["run_seconds"], width=170
            )
            st.toggle("Restart the heuristics", **field("run_restart"))
        generated, files = st.tabs(["A generated family", "Files or a folder"])
        with generated, st.container(gap="xsmall"):
            with st.container(horizontal=True):
                st.selectbox("Family", FAMILIES, format_func=family_name, **field("family", "index"))
                st.number_input("Tasks", 1, 1000, width=110, **field("size"))
                about = "With release times and deadlines: this many for each pair of slack and spread."
                st.number_input("Instances", 1, MAX_RUNS, width=110, help=about, **field("count"))
                st.number_input("First seed", 0, MAX_SEED, width=110, **field("first_seed"))
            with st.container(horizontal=True):
                st.number_input("Shortest duration", 0, MAX_GENERATED_TIME, **field("shortest"))
                st.number_input("Longest duration", 0, MAX_GENERATED_TIME, **field("longest"))
                st.number_input("Density (graphs)", 0.0, 1.0, step=0.05, **field("density"))
            with st.container(horizontal=True):
                st.pills("Most slack, in durations", SLACKS, selection_mode="multi", **field("slacks", "default"))
                st.pills("Spread of releases", SPREADS, selection_mode="multi", **field("spreads", "default"))
            st.form_submit_button("Run the family", type="primary", on_click=submit, args=(False,))
        with files:
            with st.container(horizontal=True):
                st.file_uploader("Files", accept_multiple_files=True, key="experiment_upload", help=ACCEPTED)
                st.file_uploader("A folder", accept_multiple_files="directory", key="experiment_folder")
            st.form_submit_button("Run the files", type="primary", on_click=submit, args=(True,))
