"""`minproc generate`."""

from pathlib import Path
from typing import Any

import click

from minproc.cli import shared
from minproc.formats import WRITE_FORMATS, dumps, losses
from minproc.instances.generators import FAMILIES, Recipe
from minproc.model import InputError


@click.command()
@click.argument("family", type=click.Choice(FAMILIES), default=Recipe.family)
@shared.recipe_options
@click.option("--spread", default=Recipe.spread, help="Windows: releases lie between 0 and this.")
@click.option("--slack", default=Recipe.slack, help="Windows: the most slack, in the task's own durations.")
@click.option("--output", "-o", type=Path, help="The file to write; by default standard output.")
@click.option("--format", type=click.Choice(list(WRITE_FORMATS)), help="By default the file's ending, or json.")
def generate(output: Path | None, format: str | None, **recipe: Any) -> None:
    """Make a random instance. The same options always give the same one."""
    format = format or (output.suffix.lower().lstrip(".") if output else "json")
    if format not in WRITE_FORMATS:
        raise InputError(f"End the file's name in one of .{', .'.join(WRITE_FORMATS)}, or give --format.")
    instance = Recipe(**recipe).build()
    for loss in losses(instance, format):
        shared.note(loss)
    if output:
        shared.save(output, dumps(instance, format))
    else:
        click.echo(dumps(instance, format), nl=False)
