"""How results show in Jupyter: a schedule as its chart, and a comparison or a search in the player."""

import html
import sys
from typing import Any

from minproc.algorithms.result import Result
from minproc.algorithms.search import Trace
from minproc.explain.terms import Terms
from minproc.model import Schedule
from minproc.runtime import budgets
from minproc.studies.comparison import Comparison

_PLAYER_PIXELS = 720


def register() -> None:
    """Tell a running IPython how to show our types, which so need to know nothing of drawing."""
    if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
        for kind, bundle in ((Schedule, _schedule), (Result, _result), (Comparison, _comparison), (Trace, _search)):
            shell.display_formatter.mimebundle_formatter.for_type(kind, bundle)


def _schedule(schedule: Schedule) -> dict[str, Any]:
    from minproc.figures import gantt

    text = f"A schedule on {Terms(schedule.instance).count(schedule.processors)}"
    return {**gantt(schedule)._repr_mimebundle_(), "text/plain": text}


def _result(result: Result) -> dict[str, Any]:
    from minproc.explain.verdicts import result_sentence
    from minproc.figures import gantt
    from minproc.figures.style import plain

    sentence = result_sentence(result, Terms(result.schedule.instance))
    chart = gantt(result.schedule)
    chart.update_layout(
        title={"text": plain(sentence), "font_size": 15, "y": 1, "yanchor": "top", "pad_t": 8},
        margin_t=chart.layout.margin.t + 30,
        height=chart.layout.height + 30,
    )
    return {**chart._repr_mimebundle_(), "text/plain": sentence}


def _comparison(comparison: Comparison) -> dict[str, Any]:
    from minproc.explain.waiting import waiting_statement
    from minproc.player import comparison_payload, offline_page
    from minproc.runtime.control import Control

    terms = Terms(comparison.instance)
    summary = comparison.summary(Control(budgets.NOTEBOOK))
    page = offline_page(comparison_payload(comparison, terms), terms, summary)
    return _framed(page, waiting_statement(summary, terms).headline)


def _search(trace: Trace) -> dict[str, Any]:
    from minproc.player import offline_page, search_payload

    terms = Terms(trace.instance)
    payload = search_payload(trace, terms)
    return _framed(offline_page(payload, terms), payload.headline)


def _framed(page: str, headline: str) -> dict[str, Any]:
    """In a frame, the player's keys and styles stay apart from the notebook's."""
    frame = (
        f'<iframe title="{html.escape(headline)}" srcdoc="{html.escape(page)}" allow="fullscreen" '
        f'style="width: 100%; height: {_PLAYER_PIXELS}px; border: 0"></iframe>'
    )
    return {"text/html": frame, "text/plain": headline}
