"""A recommendation for readers who know nothing of scheduling."""

from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms, counted
from minproc.explain.verdicts import range_count, range_text
from minproc.model.usage import usage
from minproc.studies.recommendation import Recommendation


def answer(recommendation: Recommendation, terms: Terms) -> str:
    count = recommendation.schedule.processors
    verb = "is" if count == 1 else "are"
    needed = "needed" if count == recommendation.counts.optimum.lower else "enough"
    return f"{terms.count(count)} {verb} {needed} to finish {counted(len(terms.instance), 'task')} in time."


def proof(recommendation: Recommendation, terms: Terms) -> str:
    optimum = recommendation.counts.optimum
    proven, count = optimum.range
    why = proof_sentence(optimum.proof, terms)
    instance, fewer = terms.instance, proven - 1
    # A manager divides the work by the shift, so a subtler argument first says why that is not the answer.
    if optimum.proof.kind in ("prices", "tolls", "search") and instance.work <= fewer * instance.horizon:
        why = f"By total work alone {terms.count(fewer)} would do, but the tasks do not fit together so well. {why}"
    if count == proven:
        return f"The need for {terms.count(count)} is proven. {why}"
    return (
        f"It is not proven that {count:,} is the least. No schedule with fewer was found in the time allowed, "
        f"and none can have fewer than {proven:,}. {why}"
    )


def workload(recommendation: Recommendation, terms: Terms) -> str:
    schedule = recommendation.schedule
    end, busy, _ = usage(schedule)
    only_for_speed = not schedule.is_nondelay and recommendation.counts.nondelay.upper == schedule.processors
    waits = " The waits serve that early end; the deadline itself can be met without any." * only_for_speed
    return (
        f"The tasks come to {terms.amount(terms.instance.work)} of work, and the last one ends at "
        f"{terms.at(schedule.makespan)}. From {terms.at(0)} to {terms.at(end)}, "
        f"{busy:.0%} of {terms.one} time is spent on tasks.{waits}"
    )


def never_waiting(recommendation: Recommendation, terms: Terms) -> str:
    """What the best plan needs in which nobody waits, and so what waiting saves."""
    counts = recommendation.counts
    opening = f"A plan that never waits lets no {terms.one} stand idle while a task is ready."
    needs = f"The best such plan needs {range_count(counts.nondelay.range, terms)}"
    if not counts.saving.upper:
        return f"{opening} {needs} too, so waiting saves none."
    doubt = "" if counts.settled else " A longer search might settle these figures."
    return f"{opening} {needs}, so waiting for a more urgent task saves {range_text(counts.saving)}.{doubt}"
