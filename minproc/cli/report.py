"""`minproc report`."""

from pathlib import Path
from typing import Any

import click

from minproc.cli import shared
from minproc.cli.why import fewer_option
from minproc.explain.recommendations import answer
from minproc.runtime import budgets
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not


@click.command()
@click.argument("file")
@click.option("--html", type=Path, metavar="OUT", required=True, help="The file to write.")
@fewer_option
@shared.problem_options
@click.option(
    "--time-limit",
    type=shared.SECONDS,
    default=budgets.DEFAULT_LIMIT,
    help="Seconds each for the answer, the trade-off, never waiting and why not fewer.",
)
@shared.word_options
@shared.reading_options
def report(file: str, html: Path, processors: int | None, time_limit: float, **given: Any) -> None:
    """Write a report without jargon: one HTML file that works offline and prints well."""
    from minproc.documents.report import report_page  # plotly is slow to import

    shared.check_output(html, [file])
    terms, caveats = shared.load(file, given)
    why = None
    seconds = None if time_limit == budgets.DEFAULT_LIMIT else time_limit
    with shared.terminal_control(file) as control:
        recommendation = recommend(terms.instance, time_limit, control)
        while why is None and (processors is not None or recommendation.schedule.processors > 1):
            fewer = recommendation.schedule.processors - 1 if processors is None else processors
            why = why_not(terms.instance, fewer, recommendation.counts.optimum.lower, seconds, control)
            recommendation = recommendation.including(*why.findings)
            if processors is None and why.outcome == "feasible":
                why = None  # it has found a better plan, so the question is about one fewer again
    shared.save(html, report_page(recommendation, terms, why, caveats))
    said = [str(answer(recommendation, terms)), *shared.with_calendar(caveats, recommendation.schedule)]
    click.echo(f"{' '.join(said)} The report is in {html}.")
