"""An experiment's outcome in a sentence."""

from collections.abc import Sequence
from math import ceil, floor

from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Words, counted, is_or_are, listed

STANDINGS_TITLE = "Each algorithm, best first. Fewest on: the instances where no other here needs fewer"


def price_sentence(needed: int, needless: int, still_open: int, words: Words) -> str:
    """On how many instances the best nondelay schedule is proven worse than the optimum, and as good.

    >>> price_sentence(5, 3, 1, Words())
    'Of 9 instances, waiting saves processors on 5 and is not needed on 3; 1 is still open.'
    """
    rest = f"; {still_open:,} {is_or_are(still_open)} still open" if still_open else ""
    return (
        f"Of {counted(needed + needless + still_open, 'instance')}, waiting saves {words.many} on {needed:,} and is "
        f"not needed on {needless:,}{rest}."
    )


def price_text(low: int, high: int, instances: int = 1) -> str:
    """The mean price of `instances` whose prices add up to between `low` and `high`. A range is rounded outwards.

    >>> price_text(1, 2), price_text(2, 2, 3), price_text(2, 4, 3)
    ('1 to 2', '0.67', '0.66 to 1.34')
    """
    if low == high:
        return f"{round(low / instances, 2):g}"
    return f"{floor(100 * low / instances) / 100:g} to {ceil(100 * high / instances) / 100:g}"


def below_nondelay_sentence(algorithms: Sequence[str], waited: Sequence[bool], restart: bool, words: Words) -> str:
    """Why a nondelay heuristic can need fewer than Best nondelay. Each case has an algorithm and a `waited`."""
    names = listed([algorithm_name(name) for name in dict.fromkeys(algorithms)])
    sentences = [f"In {counted(len(algorithms), 'case')}, {names} got by with fewer {words.many} than Best nondelay."]
    if not restart:
        sentences.append(
            f"Without the restart, a heuristic adds {words.many} part-way. Those have stood idle while tasks were "
            f"ready, so its schedule {'waits' if all(waited) else 'may wait'} after all."
        )
    if not all(waited):
        sentences.append("Where Best nondelay ran out of time, it may have missed a schedule.")
    return " ".join(sentences)


def score_sentence(wins: int, ties: int, losses: int, words: Words) -> str:
    """The duel of two heuristics, which says nothing of what waiting is worth.

    >>> score_sentence(5, 3, 1, Words())
    'Of 9 instances, MPELS/IIT needs fewer processors than MPELS/ND on 5, as many on 3, and more on 1.'
    """
    return (
        f"Of {counted(wins + ties + losses, 'instance')}, MPELS/IIT needs fewer {words.many} than MPELS/ND on "
        f"{wins:,}, as many on {ties:,}, and more on {losses:,}."
    )
