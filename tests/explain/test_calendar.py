from datetime import datetime, timedelta

from hypothesis import given, settings
from hypothesis import strategies as st

from minproc.explain.calendar import no_calendar_sentence
from minproc.model import Instance, Schedule, Task, TimeScale

MONDAY = datetime(2031, 3, 3)


def sentence(start, duration, unit="h", deadline=500, origin=MONDAY):
    scale = TimeScale(0, unit, origin, dated=origin is not None)
    return no_calendar_sentence(Schedule(Instance([Task("A", duration, 0, deadline)], scale=scale), 1, [start], [0]))


@settings(max_examples=200, derandomize=True)
@given(st.integers(0, 200), st.integers(1, 30))
def test_the_sentence_agrees_with_the_hours_that_are_worked(start, duration):
    hours = [MONDAY + timedelta(hours=hour) for hour in range(start, start + duration)]
    said = sentence(start, duration)
    if any(hour.hour in (23, 0, 1, 2, 3) for hour in hours):
        assert said.endswith("'A' at night.")
    elif any(hour.weekday() > 4 for hour in hours):
        assert said.endswith("'A' on a weekend.")
    else:
        assert said is None


def test_fixed_times_whole_weekdays_and_plain_numbers_need_no_warning():
    assert sentence(0, 30, deadline=30) is None
    assert sentence(0, 30, origin=None) is None
    assert sentence(0, 5, unit="d") is None
    assert "weekend" in sentence(0, 6, unit="d")
