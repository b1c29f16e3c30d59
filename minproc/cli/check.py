"""`minproc check`."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from minproc.cli import shared
from minproc.explain.checks import check_lines
from minproc.explain.terms import Terms
from minproc.formats import QuestionError
from minproc.formats.limits import MAX_BYTES
from minproc.formats.reading import file_bytes
from minproc.formats.schedules.given import Given
from minproc.formats.schedules.reading import read_schedule
from minproc.model import Fault, InputError
from minproc.runtime import budgets
from minproc.studies import checking

DOES_NOT_HOLD = 1


@click.command()
@click.argument("file")
@click.argument("schedule")
@shared.problem_options
@click.option("--schedule-sheet", metavar="SHEET", help="The schedule's sheet in a workbook, by name or number.")
@click.option(
    "--time-limit", type=shared.SECONDS, default=budgets.DEFAULT_LIMIT, metavar="S", help="Seconds for the optimum."
)
@shared.json_option
@shared.word_options
@shared.reading_options
def check(file: str, schedule: str, time_limit: float, as_json: bool, **given: Any) -> None:
    """Check a schedule for the tasks in FILE. Exits with 0 if it holds, 1 if it does not, and 2 for bad input.

    SCHEDULE is a line of solve --json, a schedule saved by the dashboard, or a table of task, processor and start
    in CSV or Excel; - is standard input. Give the same --deadline and --windows as it was made with.
    """
    terms, _ = shared.load(file, given, repeat_caveats=True)
    with shared.about(schedule):
        handed_in = _read(schedule, file, terms, given)
    for note in handed_in.notes:
        shared.note(f"{schedule}: {note}")
    with shared.terminal_control(file) as control:
        checked = checking.check(terms.instance, handed_in, time_limit, control)
    if as_json:
        click.echo(json.dumps({"file": file, "schedule": schedule, **checked.to_dict()}))
    else:
        click.echo(f"{schedule}: " + "\n".join(check_lines(checked, terms)))
    if checked.faults:
        raise SystemExit(DOES_NOT_HOLD)


def _read(schedule: str, file: str, terms: Terms, given: dict[str, Any]) -> Given:
    data = sys.stdin.buffer.read(MAX_BYTES + 1) if schedule == "-" else file_bytes(Path(schedule))
    options = replace(shared.read_options(given), sheet=given["schedule_sheet"], columns=None)
    try:
        return read_schedule(data, terms.instance, options, file, terms.one)
    except QuestionError as question:
        if question.option == "sheet":  # --sheet is the tasks' own
            raise InputError([*question.faults, Fault("Answer with --schedule-sheet SHEET")]) from None
        raise
