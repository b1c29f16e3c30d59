"""What the loaded tasks are, in a sentence or two."""

from minproc.explain.terms import Terms, counted

_KINDS = {
    "MPRD": "Each has a time window, and none waits for another (MPRD).",
    "MPPC": "Some must wait for others, and none has a time of its own (MPPC).",
    "mixed": "Some must wait for others, and each has a time window.",
}


def tasks_headline(terms: Terms) -> str:
    """How many tasks there are, and by when.

    >>> from minproc import sample
    >>> tasks_headline(Terms(sample("bakery-morning")))
    '8 tasks to finish by 08:00.'
    """
    return f"{counted(len(terms.instance), 'task')} to finish by {terms.at(terms.instance.horizon)}."


def tasks_detail(terms: Terms) -> str:
    instance = terms.instance
    work = f"That is {terms.amount(instance.work)} of work."
    if instance.deadline is None and not instance.has_deadlines:
        work += " No deadline is given, so the soonest possible end is taken."
    return f"{work} {_KINDS[instance.kind]}" if instance.arc_count or instance.has_deadlines else work
