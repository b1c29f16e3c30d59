"""A clash on its time windows, and the schedule that a hand-off leaves."""

import plotly.graph_objects as go

from minproc.explain.terms import Terms
from minproc.figures.frame import Frame
from minproc.figures.marks import Scene, schedule_marks
from minproc.figures.schedules import draw
from minproc.figures.style import FAINT, GREY, LETTER_WIDTH, figure
from minproc.figures.windows import MAX_ROWS, TaskRows
from minproc.studies.crowding import crowding
from minproc.studies.why import WhyNot

OUTSIDE = "Outside help"


def clash_windows(why: WhyNot, terms: Terms) -> go.Figure:
    """The tasks of `why.clash`, which must exist, each in its window. Of more than 300, the longest are shown.

    Where a part of their time is the reason, it is shaded, and each task keeps as far out of it as its window allows.
    """
    assert why.clash
    instance, reason = terms.instance, crowding(why)
    earliest, latest, duration = instance.earliest, instance.latest, instance.durations
    rows = TaskRows(terms, sorted(why.clash.tasks, key=lambda task: -duration[task])[:MAX_ROWS])
    starts = {task: earliest[task] for task in rows.tasks}
    first, last = min(starts.values()), min(rows.axis.end, max(latest[task] + duration[task] for task in starts))
    name, shapes = "Task, at its earliest", []
    if reason and reason.others and (reason.start > first or reason.end < last):
        shapes = [rows.axis.band(reason.start, reason.end)]
        if reason.work < sum(duration[task] for task in reason.others):
            name = "Task, dodging the shaded time"
            for task in starts:
                if reason.end - latest[task] < earliest[task] + duration[task] - reason.start:
                    starts[task] = latest[task]
    traces = [rows.outlines("When it may run"), rows.task_bars(name, list(starts.values())), *rows.keys()]
    return figure(traces, rows.layout() | {"xaxis": rows.axis.layout(first, last), "shapes": shapes})


def hand_off_gantt(why: WhyNot, terms: Terms) -> go.Figure:
    """The schedule of the rest and, shaded below it, when the tasks that are handed off are done."""
    schedule, ours = why.schedule, why.processors
    frame = Frame(terms, schedule.processors, schedule.makespan)
    marks = [mark for mark in schedule_marks(schedule) if mark.kind != "inserted"]
    chart = draw(Scene(marks, []), frame)
    if schedule.processors > ours:
        labelled = [row for row in frame.labelled_rows if row + frame.labelled_rows.step <= ours]
        chart.layout.yaxis.update(
            tickvals=[*labelled, (ours + schedule.processors - 1) / 2],
            ticktext=[*map(frame.row_label, labelled), OUTSIDE],
        )
        chart.update_layout(margin_l=max(chart.layout.margin.l, LETTER_WIDTH * (len(OUTSIDE) + 2)))
        outline = {"color": GREY, "width": 1, "dash": "dash"}
        place = {"xref": "paper", "x0": 0, "x1": 1, "y0": ours - 0.5, "y1": schedule.processors - 0.5}
        chart.add_shape(type="rect", layer="below", fillcolor=FAINT, line=outline, **place)
    return chart
