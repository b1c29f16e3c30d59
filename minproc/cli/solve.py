"""`minproc solve`."""

import json
import sys
from contextlib import redirect_stdout
from typing import Any

import click

from minproc.algorithms import solving
from minproc.algorithms.result import Result
from minproc.cli import rules, shared
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms
from minproc.explain.verdicts import assumed_deadline_sentence, provenance_sentence, result_sentence
from minproc.model import InputError

_UNCHECKED = "That proof rests on the solver's search, so the proof checker cannot confirm it."


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--algorithm", metavar="NAME", help=f"{rules.ALGORITHM_HELP} By default best.")
@rules.option
@shared.restart_option
@shared.problem_options
@click.option("--processors", type=shared.PROCESSORS, metavar="M", help="Find the least makespan on this many.")
@click.option("--time-limit", type=shared.SECONDS, metavar="S", help="Seconds a file; 10 for best and best-nondelay.")
@shared.node_limit_option
@shared.json_option
@shared.word_options
@shared.reading_options
def solve(files: tuple[str, ...], algorithm: str | None, as_json: bool, **given: Any) -> None:
    """Find the fewest processors for each file. Ctrl-C keeps the best schedule so far."""
    own = rules.read(given)
    (chosen,) = rules.algorithms([algorithm or "best"], own)
    if own and not algorithm:
        shared.note(f"this runs best. For a rule of yours, add --algorithm {' or '.join(own)}.")
    settings = {name: given[name] for name in ("restart", "processors", "time_limit", "node_limit")}
    failed = False
    with shared.stoppable() as stopped:
        for file in files:
            try:
                terms, from_file = shared.load(file, given)
                # What a user's rule prints must not get into the answer.
                with shared.about(file), shared.progress_bar(file) as progress, redirect_stdout(sys.stderr):
                    result = solving.solve(terms.instance, chosen, stop=stopped, progress=progress, **settings)
            except InputError as error:
                shared.complain(error)
                failed = True
                continue
            caveats = shared.with_calendar(from_file, result.schedule)
            if as_json:
                click.echo(json.dumps({"file": file, **result.to_dict(), "caveats": caveats}))
            else:
                click.echo(_as_text(file, result, terms, caveats))
            if stopped():
                break
    if failed:
        raise SystemExit(shared.BAD_INPUT)


def _as_text(file: str, result: Result, terms: Terms, caveats: list[str]) -> str:
    lines = [f"{file}: {result_sentence(result, terms)}", provenance_sentence(result)]
    lines.append(proof_sentence(result.proof, terms) if result.proof.checkable else _UNCHECKED)
    if result.objective == "processors" and (assumed := assumed_deadline_sentence(terms)):
        lines.append(f"{assumed} Set the time with --deadline.")
    return "\n".join([*lines, *caveats, *shared.schedule_lines(result.schedule, result.processors, terms)])
