"""How far a student's answers have got, and what they missed on the way."""

from collections import Counter
from collections.abc import Iterable

from minproc.studies.practice.choosing import HIDDEN_BY_LEMMA_5, SKILLS, Practice, PracticeStep
from minproc.studies.practice.heuristics import Choice
from minproc.studies.practice.nodes import NodeStep

GO_ON = "go-on"  # leaves a pruned node, whose evidence stays in view until then
_MAX_FOCUS = 3


class PracticeAttempt:
    """`moves` marked afresh, so that nothing from the browser passes as right. Moves that do not apply are left out.

    >>> from minproc.runtime.control import Control
    >>> from minproc.studies.practice import find_practice
    >>> practice = find_practice("mpels-nd", [], 1, False, 6, Control())
    >>> attempt = PracticeAttempt(practice, ["open", practice.steps[0].answer])
    >>> attempt.index, attempt.at_first_try, attempt.next_focus()
    (1, [False], ['open'])
    """

    def __init__(self, practice: Practice, moves: Iterable[Choice] = ()) -> None:
        self.practice = practice
        self.moves: list[Choice] = []
        self.tries: list[list[Choice]] = []  # of each step that is done; the last try is the right one
        self.wrong: list[Choice] = []  # at the present step
        self.paused = False
        for move in moves:
            if self._make(move):
                self.moves.append(move)

    def _make(self, move: Choice) -> bool:
        if self.paused:
            self.paused = move != GO_ON
            return not self.paused
        step = self.step
        if step is None or move not in step.options or move in self.wrong:
            return False
        if step.is_right(move):
            self.tries.append([*self.wrong, move])
            self.wrong, self.paused = [], isinstance(step, NodeStep) and bool(step.applying)
        else:
            self.wrong.append(move)
        return True

    @property
    def index(self) -> int:
        """How many steps are done."""
        return len(self.tries)

    @property
    def step(self) -> PracticeStep | None:
        """The one to answer next; None at the end."""
        return self.practice.steps[self.index] if self.index < len(self.practice.steps) else None

    @property
    def at_first_try(self) -> list[bool]:
        return [len(tries) == 1 for tries in self.tries]

    def missed(self) -> list[str]:
        """The skills behind the first wrong answer of each step, the most often missed first."""
        steps = zip(self.practice.steps, self.tries, strict=False)
        counts = Counter(step.skill_missed(tries[0]) for step, tries in steps if len(tries) > 1)
        return [skill for skill, _ in counts.most_common()]

    def next_focus(self) -> list[str]:
        """What to practise next: what was missed, or else what these tasks did not call for."""
        unseen = [skill for skill in SKILLS[self.practice.method] if skill not in self.practice.skills]
        focus = (self.missed() or unseen)[:_MAX_FOCUS]
        return [skill for skill in focus if skill not in HIDDEN_BY_LEMMA_5] if "lemma-5" in focus else focus
