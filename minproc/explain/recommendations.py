"""A recommendation for readers who know nothing of scheduling."""

from minproc.explain.calendar import no_calendar_sentence
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms, is_or_are
from minproc.explain.verdicts import (
    Statement,
    assumed_deadline_sentence,
    own_deadlines_sentence,
    range_count,
    range_text,
)
from minproc.model.usage import usage
from minproc.studies.recommendation import Recommendation


def answer(recommendation: Recommendation, terms: Terms) -> Statement:
    """How many it takes, and whether that is proven.

    >>> from minproc import Words, sample
    >>> from minproc.studies.recommendation import recommend
    >>> str(answer(recommend(sample("bakery-morning")), Terms(sample("bakery-morning"), Words("bakers"))))
    'You need 3 bakers. Proven: no plan with 2 meets the deadlines.'
    """
    lower, count = recommendation.counts.optimum.range
    if not count:
        return Statement(f"You need no {terms.many}.", "No task takes any time.")
    if lower < count:
        doubt = f"No plan with fewer was found in the time allowed. It is proven that you need at least {lower:,}."
        return Statement(f"{terms.count(count)} {is_or_are(count)} enough, and fewer may do.", doubt)
    instance = terms.instance
    in_time = "meets the deadlines" if instance.has_deadlines else f"is done by {terms.at(instance.horizon)}"
    detail = f"Proven: no plan with {count - 1:,} {in_time}." if count > 1 else f"The plan below {in_time}."
    return Statement(f"You need {terms.count(count)}.", detail)


def notes(recommendation: Recommendation, terms: Terms) -> list[str]:
    """What the answer takes for granted, where a reader might not."""
    sentences = (
        assumed_deadline_sentence(terms),
        own_deadlines_sentence(terms),
        no_calendar_sentence(recommendation.schedule),
    )
    return [sentence for sentence in sentences if sentence]


def proof(recommendation: Recommendation, terms: Terms) -> str:
    """Why nothing beats the lower bound."""
    optimum, instance = recommendation.counts.optimum, terms.instance
    why, fewer = proof_sentence(optimum.proof, terms), optimum.lower - 1
    # A manager divides the work by the shift, so a subtler argument first says why that is not the answer.
    if optimum.proof.kind in ("prices", "tolls", "search") and instance.work <= fewer * instance.horizon:
        return f"By total work alone {terms.count(fewer)} would do, but the tasks do not fit together so well. {why}"
    return why


def workload(recommendation: Recommendation, terms: Terms) -> str:
    schedule = recommendation.schedule
    end, busy, _ = usage(schedule)
    only_for_speed = not schedule.is_nondelay and recommendation.counts.nondelay.upper == schedule.processors
    waits = " The waits serve that early end; the deadline itself can be met without any." if only_for_speed else ""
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
