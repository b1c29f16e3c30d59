"""A number line of processors. It is plain HTML, so that it is on the page before any chart has loaded."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from minproc.explain.terms import Terms, capital
from minproc.explain.verdicts import range_text
from minproc.figures.style import BLUE, GREY
from minproc.studies.comparison import ComparisonSummary
from minproc.studies.counts import Range

STYLE = f"""
.mp-line {{ display: flex; max-width: 100%; overflow-x: auto; color: inherit; }}
.mp-line > * {{ display: grid; grid-template-rows: 24px auto; align-content: start; flex: none; min-width: 28px;
  margin: 0; padding: 0; font: inherit; color: inherit; text-align: center; white-space: nowrap; background: none;
  border: 0; }}
.mp-line b {{ padding: 0 10px; font-size: 16px; line-height: 22px; border-bottom: 2px solid {GREY}66; }}
.mp-line small {{ padding: 1px 10px 0; font-size: 12px; line-height: 14px; opacity: 0.8; }}
.mp-line > button {{ cursor: pointer; }}
.mp-line > button:hover b {{ border-color: {GREY}; }}
.mp-line > button:focus-visible {{ outline: 2px solid; outline-offset: -2px; }}
.mp-line > button[aria-pressed=true] b {{ border-bottom: 3px solid {BLUE}; }}
"""


class Stop(NamedTuple):
    """A place on the line, with what is known of it. If it `picks` a count, it is a button that carries that count."""

    text: str
    labels: Sequence[str] = ()
    picks: int | None = None
    chosen: bool = False


def line_html(stops: Sequence[Stop], about: str) -> str:
    """For a page that has `STYLE`."""
    parts = []
    for stop in stops:
        inside = f"<b>{escape(stop.text)}</b> <small>{'<br>'.join(map(escape, stop.labels))}</small>"
        if stop.picks is None:
            parts.append(f"<div>{inside}</div>")
        else:
            state = f'data-count="{stop.picks}" aria-pressed="{str(stop.chosen).lower()}"'
            parts.append(f'<button type="button" {state}>{inside}</button>')
    return f'<div class="mp-line" role="group" aria-label="{escape(about)}">{"".join(parts)}</div>'


def counts_html(summary: ComparisonSummary, terms: Terms) -> str:
    """The lower bound, the optimum and the best nondelay count. An unproven count is a range.

    >>> from minproc import compare, sample
    >>> "<b>2 to 3</b> <small>optimum" in counts_html(compare(sample(), ["mpels-nd"]).summary(), Terms(sample()))
    True
    """
    optimum, nondelay = summary.counts.ranges
    labels: dict[Range, list[str]] = {}
    if summary.bound < optimum.lower:
        labels[Range(summary.bound, summary.bound)] = ["lower bound"]
    labels[optimum] = ["optimum"]
    labels.setdefault(nondelay, []).append("never waiting")
    return line_html([Stop(range_text(counts), names) for counts, names in labels.items()], capital(terms.many))
