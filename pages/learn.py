"""Learn: guided lessons, practice, homework for a class, and a glossary."""

import streamlit as st

from minproc.ui import components, layout, shell
from minproc.ui.views import exercise_views, homework_views, learn_views, practice_views

VIEWS = {
    "lessons": learn_views.lesson,
    "practice": practice_views.practice,
    "exercises": exercise_views.exercise,
    "homework": homework_views.homework,
    "glossary": learn_views.glossary,
}

with shell.page("learn") as visitor:
    st.html(components.LEARN_STYLE)
    learn_views.choose_first_lesson(visitor)
    heading = layout.Heading()
    practising = "exercises" if visitor["part"] == "exercises" else "practice"  # the two share a tab
    titles = {"lessons": "Lessons", practising: "Practice", "homework": "Homework", "glossary": "Glossary"}
    tabs = layout.Tabs("part", titles)
    VIEWS[tabs.chosen](visitor, heading, tabs)
