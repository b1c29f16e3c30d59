"""The lesson in which one more processor makes never waiting fail."""

from itertools import count

from minproc.algorithms.nondelay import NondelayTrace, trace_nondelay
from minproc.algorithms.search.records import MissedStart
from minproc.explain.nondelay_searches import outcome_sentence
from minproc.explain.terms import Terms
from minproc.figures.marks import Scene, schedule_marks
from minproc.lessons.lesson import Picture, Playback, Question, around
from minproc.lessons.pictures import scene_chart, windows_picture
from minproc.model import Schedule
from minproc.player.nondelay_payload import nondelay_payload

_OPTIONS = ("Yes, whatever is chosen", "Only with the right choices", "No, whatever is chosen")


def one_more(terms: Terms) -> list[Question]:
    """Raises `ValueError` unless never waiting works, fails on one more by a late task, then works with no queue."""
    searches = (trace_nondelay(terms.instance, processors, overloads=False) for processors in count(1))
    fewest = next(tried.schedule for tried in searches if tried.schedule)
    failing = next(searches)
    miss = failing.nodes[-1].prune
    if failing.outcome != "infeasible" or not isinstance(miss, MissedStart):
        raise ValueError("This instance shows no anomaly.")
    again = next(tried.schedule for tried in searches if tried.schedule)
    if tuple(again.starts) != tuple(terms.instance.earliest):
        raise ValueError("Where never waiting works again, some task still queues.")
    return [_does_it_still_work(fewest, failing, miss, terms), _when_does_it_work_again(fewest, again, terms)]


def _picture(title: str, schedule: Schedule, terms: Terms) -> dict[str, Picture]:
    scene, caption = Scene(schedule_marks(schedule), []), f"{title} on {terms.count(schedule.processors)}"
    return {caption: lambda: scene_chart(scene, schedule.processors, terms)}


def _does_it_still_work(fewest: Schedule, failing: NondelayTrace, miss: MissedStart, terms: Terms) -> Question:
    last_on = {placement.processor: placement for placement in failing.path(len(failing.nodes) - 1)}
    blockers, late = terms.tasks(sorted(placement.task for placement in last_on.values())), terms.task(miss.delayed)
    return Question(
        "One more",
        f"These tasks fit on {terms.count(fewest.processors)} without any waiting. Now one more {terms.one} joins, "
        f"and still no {terms.one} may rest while a task is ready.",
        f"Does never waiting finish in time on {terms.count(failing.processors)}?",
        _OPTIONS,
        _OPTIONS[-1],
        f"{outcome_sentence(failing, terms)} {blockers} start before {late} does, and no {terms.one} is free again "
        f"until {terms.at(miss.first_free)}, but {late} must start by {terms.at(miss.latest)}. On "
        f"{fewest.processors:,}, {late} got its turn at {terms.at(fewest.starts[miss.delayed])}.",
        windows_picture(terms) | _picture("Never waiting", fewest, terms),
        _picture("Never waiting", fewest, terms),
        {"never_wait_on": failing.processors},
        Playback("Step back and forth through the search", lambda: nondelay_payload(failing, terms)),
        hint=f"The new {terms.one} may not rest either. What is running when {late} becomes ready?",
    )


def _when_does_it_work_again(fewest: Schedule, again: Schedule, terms: Terms) -> Question:
    works, fails = fewest.processors, fewest.processors + 1
    resting = Schedule(terms.instance, fails, fewest.starts, fewest.assigned)
    return Question(
        "And then",
        f"Never waiting works on {terms.count(works)} and fails on {fails:,}. That is called an anomaly: more help, "
        "and a worse result.",
        "What is the next number on which never waiting works?",
        *around(again.processors, terms.count, least=fails + 1),
        f"On {again.processors:,}, every task starts as soon as it is ready. "
        f"The failure on {fails:,} said nothing about {works:,}, so the best nondelay count cannot be found by "
        f"bisection. If waiting is allowed, there is no anomaly: the new {terms.one} can simply rest.",
        windows_picture(terms),
        _picture("Never waiting", again, terms) | _picture("With waiting allowed,", resting, terms),
        {"never_wait_on": again.processors},
        hint=f"Try one number after another. When is some {terms.one} free in time for the urgent task?",
    )
