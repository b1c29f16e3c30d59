"""The shape of a lesson."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from minproc.explain.exercises import Method
from minproc.explain.terms import Terms
from minproc.player import Payload

Picture = Callable[[], go.Figure | str]  # drawn only when it is shown; a string is HTML of our own making


class Playback(NamedTuple):
    """A search in the step player. With no `step`, the player chooses where to begin."""

    caption: str
    payload: Callable[[], Payload]
    step: int | None = None


class Question(NamedTuple):
    """Something to predict from the `before` pictures; the `after` pictures, `playback` and `explanation` follow."""

    topic: str
    introduction: str
    prompt: str
    options: Sequence[str]
    answer: str
    explanation: str
    before: Mapping[str, Picture]  # by caption
    after: Mapping[str, Picture]
    opens_at: Mapping[str, Any] | None = None  # settings and a step for the full tool, beside the lesson's
    playback: Playback | None = None
    hint: str | Mapping[str, str] = ""  # after a first wrong answer; one for all, or one for each wrong option
    method: Method | None = None  # the lines to answer by
    teaches_method: bool = False  # the idea and the lines are shown before the question is asked

    def hint_after(self, option: str) -> str:
        return self.hint if isinstance(self.hint, str) else self.hint[option]


class Lesson(NamedTuple):
    title: str
    sample: str
    questions: Callable[[Terms], list[Question]]
    page: str  # where it ends, with these settings
    settings: Mapping[str, Any]
    order: Sequence[int] = (1,)  # its questions' numbers, as they are taught


def around(answer: int, say: Callable[[int], str], least: int = 0) -> tuple[list[str], str]:
    """Four neighbouring numbers to choose from, and the right one."""
    first = max(least, answer - (answer * 3 + 1) % 4)
    return [say(number) for number in range(first, first + 4)], say(answer)
