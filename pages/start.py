"""Start: what this is, three ways in, and the point in one picture."""

import plotly.graph_objects as go
import streamlit as st

from minproc.explain.point import the_point
from minproc.explain.terms import Terms, Words
from minproc.figures import gantt
from minproc.instances.samples import STORY_SAMPLE, samples
from minproc.ui import components, navigation, shell, widgets
from minproc.ui.background.cache import shared
from minproc.ui.state import links

TICK_MILLISECONDS = 20 * 60_000  # so that the time in the example's sentence is on the axis


def example_charts(terms: Terms) -> list[go.Figure]:
    schedules = [plan.schedule for plan in shared(the_point, terms).plans]
    rows = max(schedule.processors for schedule in schedules)
    look = {"height": 280, "showlegend": False, "margin_b": 28, "xaxis_dtick": TICK_MILLISECONDS}
    return [gantt(schedule, terms.words, rows).update_layout(look) for schedule in schedules]


with shell.page("start") as visitor:
    with st.container(key="welcome", gap="xsmall"):
        widgets.headline("How few people or machines finish your tasks on time?")
        st.caption("minproc finds the number, proves it, and shows every step of the reasoning.")
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Use my own tasks", type="primary"):
                navigation.go_to("instance", bring="upload")
            if st.button("Explore this example"):
                if visitor.loaded != links.from_sample(STORY_SAMPLE):
                    was = visitor.title
                    visitor.load_sample(STORY_SAMPLE)
                    visitor.notice = f"The example is loaded. Undo, in the menu of tasks above, brings back '{was}'."
                navigation.go_to("trade_off")
            if st.button("Learn the method"):
                navigation.go_to("learn")

    story = samples()[STORY_SAMPLE]
    terms = Terms(story.instance, Words(story.workers))
    example, charts = shared(the_point, terms), shared(example_charts, terms)
    with st.container(key="example", border=True, gap="xsmall"):
        st.caption(f"Example: a bakery has {len(story.instance)} tasks this morning, each with its own deadline.")
        st.header(widgets.as_typed(example.headline), anchor=False)
        for column, plan, chart in zip(st.columns(2, gap="medium"), example.plans, charts, strict=True):
            with column, st.container(gap="xsmall"):
                widgets.say("", plan.title)
                components.chart(chart, widgets.file_stem(plan.title.lower()), plan.title)
                widgets.note(plan.reason)
