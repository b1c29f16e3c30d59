"""Which questions of the lessons a visitor has finished. `assets/learner.js` keeps them in the browser.

They belong to no instance and outlast the tab, so they have a record of their own, apart from `Visitor.keep`.
"""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

_MAX_ENTRIES = 200
_MAX_ENTRY_LENGTH = 8


@dataclass
class LessonProgress:
    finished: set[str] = field(default_factory=set)  # each as "lesson.question"
    resets: int = 0  # a rise tells the browser to forget too

    def has(self, lesson: int, question: int) -> bool:
        return f"{lesson}.{question}" in self.finished

    def finish(self, lesson: int, question: int) -> None:
        self.finished.add(f"{lesson}.{question}")

    def take_in(self, kept: Any) -> None:
        """Add what the browser kept. Nonsense is passed over."""
        if isinstance(kept, list):
            entries = kept[:_MAX_ENTRIES]
            self.finished |= {entry for entry in entries if isinstance(entry, str) and len(entry) <= _MAX_ENTRY_LENGTH}

    def reset(self) -> None:
        self.finished.clear()
        self.resets += 1


def lesson_progress() -> LessonProgress:
    progress: LessonProgress = st.session_state.setdefault("lesson_progress", LessonProgress())
    return progress
