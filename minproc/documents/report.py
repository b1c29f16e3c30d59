"""The report for people who make the decision. The plan comes first, and reads without its pictures."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import plotly.graph_objects as go

from minproc.documents.rendering import PRINT_WIDTH, for_print, render
from minproc.explain import recommendations
from minproc.explain import why as why_text
from minproc.explain.terms import Terms
from minproc.explain.tradeoffs import one_fewer_sentence
from minproc.figures.schedules import plan_chart
from minproc.figures.staircase import staircase
from minproc.figures.style import LETTER_WIDTH, plain
from minproc.figures.why import clash_windows, hand_off_gantt
from minproc.instances.samples import shown_name
from minproc.model import Schedule
from minproc.model.usage import time_in_use
from minproc.studies.crowding import crowding
from minproc.studies.recommendation import Recommendation
from minproc.studies.why import WhyNot

_MORE_LISTED, _FEWER_LISTED = 2, 5  # points of the staircase around today's
_MAX_ROWS_DRAWN = 16
_MAX_NAMES_LISTED = 12
_MAX_ROWS_WITH_WRAPPED_NAMES = 8


class Duty(NamedTuple):
    """A processor, the share of its time that is work, and its tasks in order. Tasks of no length have none."""

    processor: int | None
    busy: float
    tasks: list[int]


def report_page(
    recommendation: Recommendation, terms: Terms, why: WhyNot | None = None, caveats: Sequence[str] = ()
) -> str:
    """`caveats` are what the reader of the tasks' file wants said beside the answer."""
    schedule, stairs = recommendation.schedule, recommendation.trade_off
    duties = _duties(schedule)
    chart = plan_chart(schedule, terms)
    numbers = _name_bars(chart, schedule, duties)
    today = stairs.points.index(stairs.current(terms.instance))
    return render(
        "report.html",
        title=shown_name(terms.instance.name) or "Plan",
        terms=terms,
        answer=recommendations.answer(recommendation, terms),
        notes=[*recommendations.notes(recommendation, terms), *caveats],
        schedule=schedule,
        schedule_chart=for_print(chart),
        duties=duties,
        numbers=numbers,
        workload=recommendations.workload(recommendation, terms),
        proof="" if why and crowding(why) else recommendations.proof(recommendation, terms),
        why=why and _why_section(why, recommendation, terms),
        one_fewer=one_fewer_sentence(stairs, terms),
        staircase_chart=for_print(staircase(stairs, terms, near=True), 220),
        by_deadline=stairs.axis == "deadline",
        points=stairs.points[max(0, today - _MORE_LISTED) : today + _FEWER_LISTED + 1],
        never_waiting=recommendations.never_waiting(recommendation, terms),
    )


def _duties(schedule: Schedule) -> list[Duty]:
    durations, end = schedule.instance.durations, time_in_use(schedule.instance, schedule.makespan) or 1
    runs = schedule.tasks_by_processor().items()
    return [Duty(processor, sum(durations[task] for task in run) / end, run) for processor, run in runs]


def _name_bars(chart: go.Figure, schedule: Schedule, duties: list[Duty]) -> dict[int, int]:
    """Paper has no tooltips, so a bar gets its whole name or else a number. Returns the number of each such task."""
    instance = schedule.instance
    pixels = PRINT_WIDTH - chart.layout.margin.l - chart.layout.margin.r
    letters_per_tick = pixels / (time_in_use(instance, schedule.makespan) or 1) / (LETTER_WIDTH - 0.5)
    max_lines = 3 if schedule.processors <= _MAX_ROWS_WITH_WRAPPED_NAMES else 1
    texts: dict[int, str] = {}
    numbers: dict[int, int] = {}
    for task in (task for duty in duties if duty.processor is not None for task in duty.tasks):
        name, room = instance.labels[task], max(1, int(instance.durations[task] * letters_per_tick))
        lines = textwrap.wrap(name, room, break_long_words=False, break_on_hyphens=False)
        if len(name) <= len(str(len(instance))) + 2 or (len(lines) <= max_lines and max(map(len, lines)) <= room):
            texts[task] = "<br>".join(map(plain, lines))
        else:
            numbers[task] = len(numbers) + 1
            texts[task] = f"({numbers[task]})"
    chart.update_traces(text=[texts[task] for task in sorted(texts)], selector={"name": "Task", "type": "bar"})
    return numbers


def _why_section(why: WhyNot, recommendation: Recommendation, terms: Terms) -> dict[str, Any]:
    tasks = why.clash.tasks if why.clash else ()
    blame = [why_text.clash_sentence(why, terms)]
    clash_chart = rest_chart = None
    # The picture must not stand under an argument about all the tasks, which it would seem to show.
    fits_the_text = crowding(why) or recommendation.counts.optimum.proof.kind not in ("interval", "total-work")
    if 1 < len(tasks) <= _MAX_ROWS_DRAWN and fits_the_text:
        clash_chart = for_print(clash_windows(why, terms), min(420, 70 + 32 * len(tasks)))
    else:
        blame.append(why_text.names_sentence(tasks, terms, _MAX_NAMES_LISTED))
    if crowding(why):
        blame.append(why_text.clash_reason(why, terms))
    remedy = [
        why_text.hand_off_sentence(why, terms),
        why_text.names_sentence(why.hand_off, terms, _MAX_NAMES_LISTED),
        why_text.outside_help_sentence(why, terms),
        why_text.hand_off_standing(why),
    ]
    if why.hand_off and why.processors and why.schedule.processors <= _MAX_ROWS_DRAWN:
        rest_chart = for_print(hand_off_gantt(why, terms), min(320, 40 + 48 * why.schedule.processors))
    return {
        "count": terms.count(why.processors),
        "blame": " ".join(
            filter(None, [*blame, why_text.clash_windows_sentence(why, terms), why_text.clash_standing(why)])
        ),
        "clash_chart": clash_chart,
        "remedy": " ".join(filter(None, remedy)),
        "rest_chart": rest_chart,
    }
