"""`minproc why`."""

import json
from typing import Any

import click

from minproc.cli import shared
from minproc.explain import why as sentences
from minproc.explain.terms import Terms
from minproc.model.limits import MAX_TASKS
from minproc.studies.why import WhyNot, why_not

fewer_option = click.option(
    "--processors",
    type=click.IntRange(0, MAX_TASKS),
    metavar="M",
    help="Say why not this many; by default, one fewer than needed.",
)


@click.command()
@click.argument("file")
@fewer_option
@shared.problem_options
@click.option("--time-limit", type=shared.SECONDS, metavar="S", help="Seconds; 1.6 for up to 30 tasks, 8 for more.")
@shared.json_option
@shared.word_options
@shared.reading_options
def why(file: str, processors: int | None, time_limit: float | None, as_json: bool, **given: Any) -> None:
    """Say why fewer processors will not do: the tasks that clash, and the fewest to hand off."""
    terms, from_file = shared.load(file, given)
    with shared.terminal_control(file) as control:
        found = why_not(terms.instance, processors, 0, time_limit, control)
    caveats = shared.with_calendar(from_file, found.schedule)
    if as_json:
        click.echo(json.dumps({"file": file, **found.to_dict(), "caveats": caveats}))
    else:
        click.echo("\n".join([_as_text(file, found, terms), *caveats]))


def _as_text(file: str, found: WhyNot, terms: Terms) -> str:
    instance, schedule = terms.instance, found.schedule
    moment = instance.scale.moment
    lines = [
        f"{file}: Why not {terms.count(found.processors)}?",
        sentences.clash_sentence(found, terms),
        sentences.clash_reason(found, terms),
        sentences.clash_windows_sentence(found, terms),
        sentences.clash_standing(found),
    ]
    for task in found.clash.tasks if found.clash else ():
        window = f"{moment(instance.earliest[task])} and {moment(instance.latest[task] + instance.durations[task])}"
        lines.append(f"  {instance.labels[task]}: {terms.span(instance.durations[task])}, between {window}")
    lines += [
        sentences.hand_off_sentence(found, terms),
        sentences.outside_help_sentence(found, terms),
        sentences.hand_off_standing(found),
    ]
    if not found.settled:
        lines.append("A longer --time-limit may settle what is open.")
    if found.hand_off:
        in_order = sorted(found.hand_off, key=schedule.starts.__getitem__)
        lines.append(f"  Handed off: {shared.with_times(in_order, schedule, terms)}")
    lines += shared.schedule_lines(schedule, found.processors, terms)
    return "\n".join(filter(None, lines))
