"""The bisection on the number line: where it starts, and how each probe ends."""

from collections.abc import Iterator, Sequence

from minproc.algorithms.result import Probe
from minproc.explain.terms import Terms
from minproc.figures.number_line import Stop, line_html

_OUTCOMES = {"feasible": ("✓", "enough"), "infeasible": ("✗", "too few"), "unknown": ("?", "stopped")}
_MAX_FULL_LINE = 5  # a longer line skips the counts at which nothing happens


def bisection_html(bound: int, heuristic: int, probes: Sequence[Probe], terms: Terms, chosen: int | None = None) -> str:
    """The line from the lower `bound` to the `heuristic`'s count, for a page that has `number_line.STYLE`.

    `probes` come in the order in which they were made. With a `chosen` count, every count is a button.

    >>> from minproc.instances.samples import sample
    >>> line = bisection_html(3, 5, [Probe(4, 9, "feasible", 7), Probe(3, 9, "unknown", 50)], Terms(sample()))
    >>> "<b>3 ?</b> <small>lower bound<br>probe 2: stopped</small>" in line
    True
    """
    probed = {probe.processors: (turn, *_OUTCOMES[probe.outcome]) for turn, probe in enumerate(probes, start=1)}
    stops = []
    for count in _counts_in_line(sorted({bound, heuristic, *probed, chosen or bound})):
        if count is None:
            stops.append(Stop("…"))
            continue
        text, labels = f"{count:,}", ["lower bound"] if count == bound else []
        if count == heuristic:
            text, labels = f"{text} ✓", [*labels, "MPELS/IIT's count"]
        elif count in probed:
            turn, glyph, outcome = probed[count]
            text, labels = f"{text} {glyph}", [*labels, f"probe {turn}: {outcome}"]
        stops.append(Stop(text, labels, None if chosen is None else count, count == chosen))
    return line_html(stops, f"The bisection over the number of {terms.many}")


def _counts_in_line(marked: list[int]) -> Iterator[int | None]:
    """The counts to show between the rising `marked` ones, with None where some are skipped.

    >>> list(_counts_in_line([2, 4])), list(_counts_in_line([2, 3, 9]))
    ([2, 3, 4], [2, 3, None, 9])
    """
    count = marked[0]
    for following in marked:
        if following - count > 1 and marked[-1] - marked[0] >= _MAX_FULL_LINE:
            yield None
            count = following
        yield from range(count, following + 1)
        count = following + 1
