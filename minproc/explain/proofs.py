"""The proof of a bound, in plain words."""

from itertools import pairwise

from minproc.algorithms.bounds.interval import Bound
from minproc.explain.terms import Terms, capital, counted, listed
from minproc.explain.verdicts import bound_sentence
from minproc.model.proof import Proof
from minproc.model.proof_checker import windows

_MAX_NAMED = 8
_MAX_LEVELS = 4
_BY_WHAT = "by how hard they are to fit in"
_SEARCHES = {
    "stages": "The tasks come in stages that wait for one another. By adding up the time that each stage needs, the",
    "pigeonhole": "Tasks cannot be split. By counting how many must run one after another, the",
}


def proof_sentence(proof: Proof, terms: Terms) -> str:
    """Why nothing beats the bound of `proof`, which is about `terms.instance`. It takes one to three sentences.

    >>> from minproc import Instance, Task, solve
    >>> shift = Instance([Task(name, 3) for name in "ABCDE"], deadline=8)
    >>> print(proof_sentence(solve(shift).proof, Terms(shift)))  # doctest: +NORMALIZE_WHITESPACE
    5 tasks take 3 units or more, so long that no processor can do more than 2 of them in time.
    So 2 processors can do only 4 of them, and it takes at least 3.
    """
    if proof.kind == "search":
        sooner = "" if proof.processors is None else f" that ends before {terms.at(proof.bound)}"
        ruled_out = f"computer has ruled out every possible schedule with {terms.count(proof.too_few)}{sooner}."
        return f"{_SEARCHES.get(proof.by, 'The')} {ruled_out}"
    if proof.kind == "critical-path":
        one_by_one = "" if len(proof.chain) == 1 else " must run one after another, and"
        return f"{terms.tasks(proof.chain)}{one_by_one} cannot end before {terms.at(proof.bound)}."
    if proof.kind == "prices":
        return _prices(proof, terms)
    if proof.kind == "tolls":
        return _tolls(proof, terms)
    start, end = (proof.start, proof.end) if proof.kind == "interval" else (0, proof.horizon)
    if proof.processors is None:
        return bound_sentence(Bound(0, proof.bound, start, end, proof.work), terms)
    return (
        f"To finish by {terms.at(proof.horizon)}, the tasks must do {terms.amount(proof.work)} of work between "
        f"{terms.at(start)} and {terms.at(end)}. {terms.count(proof.processors)} can do only "
        f"{terms.amount(proof.processors * (end - start), in_hours=False)} in that time, "
        f"so {_conclusion(proof, terms)}"
    )


def _conclusion(proof: Proof, terms: Terms) -> str:
    if proof.processors is None:
        return f"it takes at least {proof.bound:,}."
    step = proof.bound - proof.horizon
    multiples = "" if step == 1 else f" (all times are multiples of {terms.span(step)})"
    return f"the work cannot end before {terms.at(proof.bound)}{multiples}."


def _tolls(proof: Proof, terms: Terms) -> str:
    times = [proof.start + number * proof.step for number, toll in enumerate(proof.tolls) if toll]
    total = sum(proof.tolls)
    moments = f"{len(times):,} moments between {terms.at(min(times))} and {terms.at(max(times))}"
    if len(times) <= _MAX_LEVELS:
        moments = listed([terms.at(time) for time in times])
    in_time = "" if proof.processors is None else f" to end by {terms.at(proof.horizon)}"
    placed = f"However the tasks are placed{in_time}"
    few, limit = terms.count(proof.too_few), proof.too_few * total
    if total == len(times):
        return (
            f"Count the tasks that are running just before {moments}, and add up the counts. {placed}, that makes at "
            f"least {proof.least:,}. With {few} it can be only {limit:,}, so {_conclusion(proof, terms)}"
        )
    return (
        f"Charge each task a toll for running just before {moments}, where the tolls come to {total:,}. {placed}, they "
        f"pay at least {proof.least:,}. With {few} they can pay only {limit:,}, so {_conclusion(proof, terms)}"
    )


def _prices(proof: Proof, terms: Terms) -> str:
    priced = [task for task, price in enumerate(proof.prices) if price]
    in_time = "in time" if proof.processors is None else f"in time for an end by {terms.at(proof.horizon)}"
    if max(proof.prices) == 1:
        limit = f"no {terms.one} can do more than {proof.most:,} of them {in_time}"
        opening, verb, what = _counted_tasks(proof, priced, limit, terms), "do", " of them"
    else:
        limit = f"no set of tasks that one {terms.one} can do {in_time} scores more than {proof.most:,}"
        opening = f"{_points(proof, priced, terms)} That makes {sum(proof.prices):,} points, but {limit}."
        verb, what = "cover", " of the points"
    all_together = f"{terms.count(proof.too_few)} can {verb} only {proof.too_few * proof.most:,}{what}"
    return f"{opening} So {all_together}, and {_conclusion(proof, terms)}"


def _counted_tasks(proof: Proof, priced: list[int], limit: str, terms: Terms) -> str:
    tasks = counted(len(priced), "task")
    if levels := _levels_by_duration(proof, terms):
        ((_, shortest),) = levels
        spans = windows(terms.instance, proof.horizon)
        room = max(spans[task].closes for task in priced) - min(spans[task].opens for task in priced)
        if (proof.most + 1) * shortest > room:
            return f"{tasks} take {terms.amount(shortest)} or more, so long that {limit}."
        if len(priced) > _MAX_NAMED:
            return f"{tasks} take {terms.amount(shortest)} or more, and {limit}."
    return f"Take these {tasks}: {terms.tasks(priced, _MAX_NAMED)}. {capital(limit)}."


def _points(proof: Proof, priced: list[int], terms: Terms) -> str:
    prices = proof.prices
    falling = sorted({prices[task] for task in priced}, reverse=True)
    tasks_at = {price: [task for task in priced if prices[task] == price] for price in falling}
    levels = _levels_by_duration(proof, terms)
    if len(priced) <= _MAX_NAMED:
        whom = [terms.tasks(tasks, _MAX_NAMED) for tasks in tasks_at.values()]
    elif 0 < len(levels) <= _MAX_LEVELS:
        whom = [
            f"the {counted(len(tasks_at[price]), 'other task' if rank else 'task')} of {terms.amount(shortest)} or more"
            for rank, (price, shortest) in enumerate(levels)
        ]
    else:
        return f"The computer scored {len(priced):,} tasks {_BY_WHAT}, with up to {max(prices):,} points each."
    shares = (
        f"{counted(price, 'point')} {'for' if len(tasks_at[price]) == 1 else 'each for'} {tasks}"
        for price, tasks in zip(falling, whom, strict=True)
    )
    return f"Score the tasks {_BY_WHAT}: {'; '.join(shares)}."


def _levels_by_duration(proof: Proof, terms: Terms) -> list[tuple[int, int]]:
    """Each price, the highest first, and the least duration that earns it. Empty unless duration alone decides."""
    pairs = sorted(set(zip(terms.instance.durations, proof.prices, strict=True)), reverse=True)
    if any(longer[0] == shorter[0] or longer[1] < shorter[1] for longer, shorter in pairwise(pairs)):
        return []
    return list({price: duration for duration, price in pairs if price}.items())
