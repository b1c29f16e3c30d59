"""Experiments: what waiting is worth on many instances at once, the heuristics' duel, and the paper's tables."""

import streamlit as st

from minproc.explain.experiments import price_sentence, score_sentence
from minproc.explain.terms import counted
from minproc.formats import table_csv
from minproc.instances.generators import Recipe
from minproc.studies.experiments import tables
from minproc.studies.experiments.running import rule_failure
from minproc.ui import layout, shell, widgets
from minproc.ui.background import runner
from minproc.ui.views import experiment_setup, experiment_views

VIEWS = {
    "price": "What waiting is worth",
    "map": "MPELS/IIT against MPELS/ND",
    "tables": "The paper's tables",
    "rows": "Every instance",
}

with shell.page("experiments") as visitor:
    heading = layout.Heading()
    tabs = layout.Tabs("results", VIEWS, "price" if "best-nondelay" in visitor["run"] else "map")
    view = tabs.chosen
    with heading.beside:
        experiment_setup.set_up(visitor)
    sources, plan = experiment_setup.chosen(visitor)
    rows, covered, duels, prices = runner.compute(
        "Running the experiment", experiment_setup.run_all, sources, plan, fans_out=True
    )
    whole, finished = not (covered.not_run or covered.failed), covered.solved > 0
    label, stem = ("The results", "experiment") if whole else ("The results so far", "experiment-incomplete")
    layout.export(f"{label}, as CSV", ".csv", lambda: table_csv(rows), stem)
    if prices is not None and (view != "map" or duels is None):
        headline = price_sentence(*tables.price_score(prices), visitor.words)
    elif duels is not None:
        headline = score_sentence(*tables.score(duels), visitor.words)
    else:
        headline = f"This run has {counted(len(rows) - covered.bad - covered.failed, 'result')}."
    heading.show(headline, experiment_views.describe(sources, plan, rows))
    if failure := rule_failure(rows):
        widgets.show_error(failure, "The run ended early, since a rule failed.")
    elif covered.bad or covered.failed:
        failed = rows[rows["error"].notna()]
        what = counted(len(failed), "instance" if isinstance(sources[0], Recipe) else "file")
        with st.expander(f"{what} could not be run", not finished):
            st.dataframe(failed[["instance", "error"]], hide_index=True, alt="What went wrong with each")
    if finished and view == "price":
        experiment_views.price(visitor, sources, plan, prices)
    elif finished and view == "map":
        experiment_views.duel(visitor, sources, plan, duels)
    elif finished and view == "tables":
        experiment_views.paper_tables(sources, plan, rows)
    elif finished:
        experiment_views.instance_rows(visitor, sources, plan, rows, prices)
