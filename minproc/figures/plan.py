"""A schedule's chart for readers who know nothing of scheduling."""

import plotly.graph_objects as go

from minproc.explain.terms import Terms
from minproc.figures.schedules import gantt
from minproc.model import Schedule


def plan_chart(schedule: Schedule, terms: Terms, min_height: int = 0) -> go.Figure:
    chart = gantt(schedule, terms.words)
    chart.layout.height = max(chart.layout.height, min_height)
    return chart.update_traces(name="Waiting, though a task is ready", selector={"name": "Inserted idle time"})
