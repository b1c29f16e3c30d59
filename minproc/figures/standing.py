"""A number line of processors: what is possible above it, and where each algorithm lands below it.

It is plain HTML, so that it is on the page with the verdict, before any chart has loaded.
"""

from collections.abc import Iterator
from html import escape

from minproc.algorithms.heuristics import NONDELAY_RULES
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import Terms, capital
from minproc.explain.verdicts import range_text
from minproc.figures.style import BLUE, GREEN, GREY
from minproc.studies.comparison import AlgorithmCount, ComparisonSummary

_LINE_ROW = 3
_LONGEST_FULL_LINE = 5  # a longer line skips the counts at which nothing happens

STYLE = f"""
.mp-standing {{ display: grid; grid-template-rows: repeat(4, auto); gap: 1px 0; font-size: 13px; line-height: 16px;
  max-width: 100%; }}
.mp-standing > div {{ min-height: 18px; text-align: center; }}
.mp-standing .mp-fact {{ margin: 0 3px; padding: 0 6px; border: 1px solid var(--mp-ink); border-radius: 4px;
  background: color-mix(in srgb, var(--mp-ink) 20%, transparent); }}
.mp-standing .mp-unproven {{ border-style: dashed; background: none; }}
.mp-standing .mp-count {{ min-width: 28px; padding: 1px 0; border-bottom: 2px solid {GREY}; font-size: 16px;
  font-weight: 650; }}
.mp-standing .mp-end {{ padding: 1px 6px; }}
.mp-standing .mp-landing {{ position: relative; padding: 4px 8px 0; }}
.mp-standing .mp-landing::before {{ content: ""; position: absolute; top: -7px; left: calc(50% - 5px);
  border: 5px solid transparent; border-bottom: 6px solid; }}
"""


def standing_html(summary: ComparisonSummary, terms: Terms) -> str:
    """The picture of `summary`, for a page that has `STYLE`. An unproven count is a dashed range.

    >>> from minproc.instances.samples import sample
    >>> from minproc.studies.comparison import compare
    >>> "best nondelay: 2 to 3" in standing_html(compare(sample(), ["mpels-nd"]).summary(), Terms(sample()))
    True
    """
    optimum, nondelay = summary.counts.ranges
    facts = {"optimum": (optimum, GREEN), "best nondelay": (nondelay, BLUE)}
    landed = sorted({landing.processors for landing in summary.algorithms})
    line = list(counts_in_line(sorted({summary.bound, *optimum, *nondelay, *landed})))
    column = {count: number for number, count in enumerate(line, start=2)}
    cells = [
        _cell("mp-end", _LINE_ROW, 1, 1, "lower bound →"),
        _cell("mp-end", _LINE_ROW, len(line) + 2, len(line) + 2, escape(terms.many)),
        _cell("", 1, 1, 1, ""),  # keeps the height the same while the verdict sharpens
    ]
    for number, count in enumerate(line, start=2):
        cells.append(_cell("mp-count", _LINE_ROW, number, number, "…" if count is None else f"{count:,}"))
    for name, (span, colour) in facts.items():
        kind, text = ("mp-fact", name) if span.exact else ("mp-fact mp-unproven", f"{name}: {range_text(span)}")
        row = 1 if name == "best nondelay" and not summary.counts.saving.lower else 2
        cells.append(_cell(kind, row, column[span.lower], column[span.upper], text, colour))
    for count in landed:
        names = ", ".join(escape(_label(each)) for each in summary.algorithms if each.processors == count)
        cells.append(_cell("mp-landing", _LINE_ROW + 1, column[count], column[count], names))
    told = [f"lower bound {summary.bound:,}", *(f"{name} {range_text(span)}" for name, (span, _) in facts.items())]
    told += [f"{_label(landing)} {landing.processors:,}" for landing in summary.algorithms]
    label = escape(f"{capital(terms.many)}: {', '.join(told)}")
    return f'<div class="mp-standing" role="img" aria-label="{label}">{"".join(cells)}</div>'


def counts_in_line(marked: list[int]) -> Iterator[int | None]:
    """The counts to show between the rising `marked` ones, with None where some are skipped.

    >>> list(counts_in_line([2, 4])), list(counts_in_line([2, 3, 9]))
    ([2, 3, 4], [2, 3, None, 9])
    """
    count = marked[0]
    for following in marked:
        if following - count > 1 and marked[-1] - marked[0] >= _LONGEST_FULL_LINE:
            yield None
            count = following
        yield from range(count, following + 1)
        count = following + 1


def _label(landing: AlgorithmCount) -> str:
    name = algorithm_name(landing.algorithm)
    return f"{name} (not nondelay)" if landing.algorithm in NONDELAY_RULES and not landing.nondelay else name


def _cell(kind: str, row: int, first: int, last: int, content: str, colour: str = GREY) -> str:
    place = f"grid-area: {row} / {first} / {row + 1} / {last + 1}; --mp-ink: {colour}"
    return f'<div class="{kind}" style="{place}">{content}</div>'
