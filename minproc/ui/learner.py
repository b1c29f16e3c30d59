"""The part of Learn that runs in the browser, and its style sheet."""

from pathlib import Path

import streamlit as st

from minproc.player.scripts import bundle
from minproc.ui.state.progress import lesson_progress

_ASSETS = Path(__file__).with_name("assets")
_SCRIPT = bundle(_ASSETS / "learner.js")
_LEARNER = st.components.v2.component("minproc_learner", js=_SCRIPT, isolate_styles=False)
STYLE = f"<style>{(_ASSETS / 'learn.css').read_text(encoding='utf-8')}</style>"


def follow(view: str, answers: int) -> None:
    """Have the browser keep the lessons' progress. It scrolls up for a new `view`, and to the marking of an answer."""
    progress = lesson_progress()

    def receive() -> None:
        progress.take_in(st.session_state["learner"].get("kept"))
        st.session_state["unprompted_run"] = True

    data = {"finished": sorted(progress.finished), "resets": progress.resets, "view": view, "answers": answers}
    _LEARNER(key="learner", data=data, on_kept_change=receive)
