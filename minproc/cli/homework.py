"""`minproc homework`."""

from pathlib import Path

import click

from minproc.cli import shared
from minproc.explain.terms import counted
from minproc.formats.class_list import MAX_LIST_BYTES, MAX_STUDENTS, read_class_list
from minproc.model import InputError
from minproc.studies.exercises import PROPERTIES, SIZES
from minproc.studies.homework import set_homework

_PACK_FILES = ("sheets.html", "solutions.html", "key.csv", "moodle.xml")


@click.command()
@click.option("--count", type=click.IntRange(1, MAX_STUDENTS), metavar="N", help="The number of students.")
@click.option("--students", metavar="FILE", help="A class list: a name on each line, or CSV with a column of names.")
@click.option("--out", type=Path, metavar="FOLDER", required=True, help="The folder to write to.")
@click.option(
    "--property",
    "properties",
    type=click.Choice(list(PROPERTIES)),
    metavar="P",
    multiple=True,
    help=f"What the exercises show; by default a mix. Repeat it for several: {', '.join(PROPERTIES)}.",
)
@click.option("--tasks", type=click.IntRange(SIZES[0], SIZES[-1]), default=6, metavar="N", help="Tasks in an exercise.")
@click.option("--graph", is_flag=True, help="Arcs in place of release times and deadlines.")
@click.option("--secret", metavar="WORD", help="The same secret gives the same pack. By default a new one is made.")
def homework(
    count: int | None,
    students: str | None,
    out: Path,
    properties: tuple[str, ...],
    tasks: int,
    graph: bool,
    secret: str | None,
) -> None:
    """Write a different exercise for each student: sheets, solutions, a key and a Moodle question bank."""
    from minproc.lessons.homework import homework_files, new_secret, numbered_students  # plotly is slow to import

    if (count is None) == (students is None):
        raise click.UsageError("Give either --count or --students.")
    names = numbered_students(count or 0) if students is None else _read_names(students)
    if secret is None and (out / "key.csv").is_file():
        raise InputError(
            f"{out} holds a pack already, which a new secret would replace with other exercises. Name another folder, "
            "or give a --secret."
        )
    _prepare(out, students)
    secret = secret or new_secret()
    with shared.terminal_control("Exercises") as control:
        exercises = set_homework(len(names), secret, properties, graph=graph, size=tasks, control=control)
    if exercises is None:
        raise click.Abort
    files = homework_files(names, exercises, secret)
    for path, content in files.items():
        shared.save(out / path, content)
    click.echo(f"Homework for {counted(len(names), 'student')} is in {out}. Hand out sheets.html, and keep the rest.")
    click.echo(f"The secret, which gives the same pack again: {secret}")
    if others := [path for path in (out / "tasks").glob("*.json") if f"tasks/{path.name}" not in files]:
        shared.note(f"{out / 'tasks'} also holds {counted(len(others), 'file')} from before.")


def _read_names(file: str) -> list[str]:
    with shared.about(file):
        try:
            with Path(file).open("rb") as opened:
                names, notes = read_class_list(opened.read(MAX_LIST_BYTES + 1))
        except OSError as error:
            raise InputError(f"The class list cannot be read: {error.strerror}.") from None
    for note in notes:
        shared.note(f"{file}: {note}")
    return names


def _prepare(folder: Path, class_list: str | None) -> None:
    """Make the folder, and refuse before the long work what could not be written."""
    try:
        (folder / "tasks").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be made: {error.strerror}.") from None
    for name in _PACK_FILES:
        shared.check_output(folder / name, [class_list] if class_list else [])
