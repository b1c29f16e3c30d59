"""A different exercise for each student of a class, fixed by a secret."""

import hashlib
import itertools
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace

from minproc.formats.class_list import MAX_STUDENTS
from minproc.model import InputError
from minproc.runtime.control import Control, Progress
from minproc.studies.exercises import Exercise, candidates, check_request, has_property

# Between them, every way in which the lower bound, the two heuristics and the optimum can differ.
DEFAULT_MIX = ("iit-wins", "nondelay-wins", "all-miss", "bound-not-tight")
# Counted in instances, not seconds, so that the same secret gives the same exercises on any machine.
_DRAWS_BEFORE_SUBSTITUTING = 150
_DRAWS_BEFORE_GIVING_UP = 20_000


def set_homework(
    count: int,
    secret: str,
    properties: Sequence[str] = (),
    graph: bool = False,
    size: int = 6,
    control: Control | None = None,
) -> list[Exercise] | None:
    """`count` different exercises, shared evenly among the `properties`; None if `control` stops the work.

    Each has a proven `optimum`. A greater `count` adds exercises, and leaves the earlier ones as they were.
    With no `properties` they are a mix, in which a property that is rare among such tasks gives way to another.
    Raises `InputError` if one of the given `properties` does not turn up.

    >>> len({exercise.instance.tasks for exercise in set_homework(3, "owl")})
    3
    """
    control = control or Control()
    wanted = sorted(set(properties)) or DEFAULT_MIX
    for shows in wanted:
        check_request(shows, size)
    stock = _Stock(candidates(_number(secret), graph, size), wanted)
    exercises: list[Exercise] = []
    for number, shows in enumerate(itertools.islice(_shuffled_rounds(wanted, secret), count), 1):
        for _ in range(_DRAWS_BEFORE_GIVING_UP if properties else _DRAWS_BEFORE_SUBSTITUTING):
            if control.should_stop():
                return None
            if stock.by_property[shows]:
                break
            stock.draw()
        if properties and not stock.by_property[shows]:
            raise InputError(
                f"Too few exercises of {size} tasks{' with a graph' if graph else ''} have the property '{shows}': "
                f"none was found for student {number}. Try more tasks, or another property."
            )
        found = stock.take(shows)
        exercises.append(Exercise(replace(found.instance, name=f"homework-{number}"), found.shows))
        control.report(Progress(f"{number} of {count}", number / count))
    return exercises


class _Stock:
    """Exercises that nobody has yet. The search for one property turns up the others on its way."""

    def __init__(self, supply: Iterator[Exercise], properties: Sequence[str]) -> None:
        self._supply = supply
        self._seen: set[tuple[tuple[int, int, int], ...]] = set()
        self.by_property: dict[str, deque[Exercise]] = {shows: deque() for shows in properties}
        self._plain: deque[Exercise] = deque(maxlen=MAX_STUDENTS)

    def draw(self) -> None:
        """Look at one more instance, and file it under the scarcest property that it has."""
        exercise = next(self._supply)
        instance = exercise.instance
        windows = tuple(sorted(zip(instance.durations, instance.earliest, instance.latest, strict=True)))
        if windows in self._seen:  # the same exercise, perhaps under other names
            return
        self._seen.add(windows)
        for shows in sorted(self.by_property, key=lambda shows: len(self.by_property[shows])):
            if has_property(exercise, shows) and (found := Exercise(instance, shows)).optimum:
                self.by_property[shows].append(found)
                return
        if exercise.optimum:
            self._plain.append(exercise)

    def take(self, shows: str) -> Exercise:
        """One with that property, or else with the commonest, or else with none."""
        return (self.by_property[shows] or max(self.by_property.values(), key=len) or self._plain).popleft()


def _number(*words: object) -> int:
    return int.from_bytes(hashlib.sha256(repr(words).encode(errors="backslashreplace")).digest()[:16])


def _shuffled_rounds(properties: Sequence[str], secret: str) -> Iterator[str]:
    """Each property once a round, in an order that a student's place in the list does not give away."""
    for turn in itertools.count(1):
        yield from sorted(properties, key=lambda shows: _number(secret, turn, shows))
