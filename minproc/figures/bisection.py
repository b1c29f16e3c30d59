"""The bisection on the number line: where it starts, and how each probe ends."""

from collections.abc import Sequence
from itertools import pairwise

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

    def stop_at(count: int) -> Stop:
        text, labels = f"{count:,}", ["lower bound"] if count == bound else []
        if count == heuristic:
            text, labels = f"{text} ✓", [*labels, "MPELS/IIT's count"]
        elif count in probed:
            turn, glyph, outcome = probed[count]
            text, labels = f"{text} {glyph}", [*labels, f"probe {turn}: {outcome}"]
        return Stop(text, labels, None if chosen is None else count, count == chosen)

    marked = sorted({bound, heuristic, *probed, chosen or bound})
    stops = [stop_at(marked[0])]
    for before, count in pairwise(marked):
        if count - before > 2 and marked[-1] - marked[0] >= _MAX_FULL_LINE:
            stops += [Stop("…"), stop_at(count)]
        else:
            stops += map(stop_at, range(before + 1, count + 1))
    return line_html(stops, f"The bisection over the number of {terms.many}")
