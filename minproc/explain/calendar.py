"""The warning that a schedule uses nights or weekends, which the model takes for working time."""

from datetime import datetime, time, timedelta

from minproc.model import Schedule

_NIGHT_BEGINS, _NIGHT_LASTS = time(23), timedelta(hours=5)  # a baker's 04:00 is morning
_SATURDAY = 5


def no_calendar_sentence(schedule: Schedule) -> str | None:
    """The sentence for a schedule that puts work at night or on a weekend; None for any other.

    Tasks at fixed times do not count, since the user put them there. Nor do the nights of a plan in whole days.
    """
    instance, scale = schedule.instance, schedule.instance.scale
    if scale.origin is None:
        return None
    for task in sorted(range(len(instance)), key=schedule.starts.__getitem__):
        given = instance.tasks[task]
        if not given.duration or given.deadline == given.release + given.duration:
            continue
        start, end = scale.clock(schedule.starts[task]), scale.clock(schedule.ends[task])
        if scale.unit != "d" and _touches_a_night(start, end):
            when = "at night"
        elif scale.dated and _touches_a_weekend(start, end):
            when = "on a weekend"
        else:
            continue
        return (
            "There is no calendar: nights and weekends count as working time, "
            f"and this schedule has work on '{instance.labels[task]}' {when}."
        )
    return None


def _touches_a_night(start: datetime, end: datetime) -> bool:
    since_nightfall = (start - datetime.combine(start, _NIGHT_BEGINS, start.tzinfo)) % timedelta(days=1)
    return since_nightfall < _NIGHT_LASTS or since_nightfall + (end - start) > timedelta(days=1)


def _touches_a_weekend(start: datetime, end: datetime) -> bool:
    since_monday = start - datetime.combine(start, time(), start.tzinfo) + timedelta(days=start.weekday())
    return since_monday + (end - start) > timedelta(days=_SATURDAY)
