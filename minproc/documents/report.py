"""The report for people who make the decision."""

from minproc.documents.rendering import for_print, render
from minproc.documents.why_section import why_section
from minproc.explain import recommendations
from minproc.explain.terms import Terms
from minproc.explain.tradeoffs import one_fewer_sentence
from minproc.explain.verdicts import assumed_deadline_sentence
from minproc.figures import gantt
from minproc.figures.staircase import staircase
from minproc.model import Schedule
from minproc.model.usage import time_in_use
from minproc.studies.recommendation import Recommendation
from minproc.studies.why import WhyNot

_PLAIN_LEGEND = {"Forced": "Nothing is ready to do", "Inserted": "Idle, though a task is ready"}
_MORE_LISTED, _FEWER_LISTED = 2, 5  # points of the staircase around today's


def report_page(recommendation: Recommendation, terms: Terms, why: WhyNot | None = None) -> str:
    schedule, stairs = recommendation.schedule, recommendation.trade_off
    chart = gantt(schedule, terms.words)
    for start, name in _PLAIN_LEGEND.items():
        chart.update_traces(name=name, selector=lambda trace, start=start: (trace.name or "").startswith(start))
    # Paper has no tooltips, so where names do not fit their bars, the bars get numbers that the list explains.
    labels = [label for trace in chart.select_traces({"name": "Task", "type": "bar"}) for label in trace.text]
    numbered = sum(not label or "…" in label for label in labels) > len(labels) / 3
    numbered &= max(map(len, terms.instance.labels)) > len(str(len(terms.instance)))
    if numbered:
        numbers = [str(task + 1) for task, processor in enumerate(schedule.assigned) if processor is not None]
        chart.update_traces(text=numbers, textangle=0, selector={"name": "Task"})
    steps = staircase(stairs, terms, near=True)
    steps.update_traces(name="Fewer is impossible", selector={"name": "Proven lower bound"})
    today = stairs.points.index(stairs.current(terms.instance))
    return render(
        "report.html",
        title=terms.instance.name or "Schedule",
        terms=terms,
        answer=recommendations.answer(recommendation, terms),
        assumed=assumed_deadline_sentence(terms),
        proof=recommendations.proof(recommendation, terms),
        workload=recommendations.workload(recommendation, terms),
        never_waiting=recommendations.never_waiting(recommendation, terms),
        one_fewer=one_fewer_sentence(stairs, terms),
        schedule_chart=for_print(chart),
        staircase_chart=for_print(steps, 300),
        by_deadline=stairs.axis == "deadline",
        points=stairs.points[max(0, today - _MORE_LISTED) : today + _FEWER_LISTED + 1],
        why=why and why_section(why, stairs, terms),
        numbered=numbered,
        duties=_duties(schedule),
        schedule=schedule,
    )


def _duties(schedule: Schedule) -> list[tuple[int | None, float, list[int]]]:
    """Each processor, the share of its time that is work, and its tasks in order; then tasks that take none."""
    runs = schedule.tasks_by_processor().items()
    durations, end = schedule.instance.durations, time_in_use(schedule.instance, schedule.makespan) or 1
    return [(on, sum(durations[task] for task in run) / end, run) for on, run in runs]
