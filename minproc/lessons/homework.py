"""A homework pack: sheets and solutions to print, a key, a Moodle question bank, and each student's tasks."""

import hashlib
import io
import re
import secrets
import unicodedata
import zipfile
from collections.abc import Mapping, Sequence

from minproc.documents.rendering import render
from minproc.explain.exercises import Blank, homework_parts
from minproc.explain.terms import Terms
from minproc.formats import dumps
from minproc.formats.exports import csv_bytes
from minproc.lessons.worksheet import Worksheet, printed
from minproc.studies.exercises import Exercise

KEY_COLUMNS = ("student", "instance", "lower_bound", "mpels-nd", "mpels-iit", "optimum")
_MARKS_FOR_A_START, _MARKS_FOR_A_RESULT = 1, 4


def new_secret() -> str:
    return secrets.token_hex(6)


def numbered_students(count: int) -> list[str]:
    return [f"Student {number}" for number in range(1, count + 1)]


def homework_files(students: Sequence[str], exercises: Sequence[Exercise], secret: str) -> dict[str, bytes]:
    """The pack's files, by their paths. Only the solutions name the `secret`.

    >>> from minproc.studies.homework import set_homework
    >>> list(homework_files(["Ada"], set_homework(1, "owl"), "owl"))
    ['sheets.html', 'solutions.html', 'key.csv', 'moodle.xml', 'tasks/001-ada.json']
    """
    sheets, tasks = [], {}
    for number, (student, exercise) in enumerate(zip(students, exercises, strict=True), 1):
        terms = Terms(exercise.instance)
        sheets.append(Worksheet(student, terms, homework_parts(exercise, terms)))
        tasks[_path(number, student)] = dumps(exercise.instance, "json")
    texts = {
        "sheets.html": printed(sheets, solved=False),
        "solutions.html": printed(sheets, solved=True, note=f"The secret of this pack: {secret}"),
    }
    files = {name: text.encode(errors="replace") for name, text in texts.items()}
    return files | {"key.csv": _key(sheets, exercises, list(tasks)), "moodle.xml": _moodle(sheets, tasks)} | tasks


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # with a fixed date, so that the same files give the same bytes
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _path(number: int, student: str) -> str:
    """Safe on every file system, whatever the name."""
    letters = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode().lower()
    stem = "-".join([f"{number:03}", *re.findall(r"[a-z0-9]+", letters[:40])])
    return f"tasks/{stem}.json"


def _key(sheets: Sequence[Worksheet], exercises: Sequence[Exercise], paths: Sequence[str]) -> bytes:
    rows = []
    for sheet, exercise, path in zip(sheets, exercises, paths, strict=True):
        answers = {blank.column: blank.answer for part in sheet.parts for blank in part.blanks}
        rows.append({"student": sheet.label, "instance": path, "lower_bound": exercise.bound.value} | answers)
    columns = list(dict.fromkeys([*KEY_COLUMNS, *(column for row in rows for column in row)]))
    return csv_bytes([columns, *([row.get(column) for column in columns] for row in rows)])


def _moodle(sheets: Sequence[Worksheet], tasks: Mapping[str, bytes]) -> bytes:
    """A quiz draws a question at random, so the questions carry no student's name."""
    # A category for each pack, or a second homework's questions would be drawn for the first.
    category = f"minproc homework {hashlib.sha256(b''.join(tasks.values())).hexdigest()[:6]}"
    numbered = [sheet._replace(label=f"Exercise {number:03}") for number, sheet in enumerate(sheets, 1)]
    return render("moodle.xml", category=category, sheets=numbered, cloze=_cloze).encode()


def _cloze(blank: Blank) -> str:
    """A blank in the syntax of Moodle's Embedded answers. Options are letters, Yes or No, so they need no escaping."""
    marks = _MARKS_FOR_A_START if blank.group else _MARKS_FOR_A_RESULT
    if not blank.options:
        return f"{{{marks}:NUMERICAL:={blank.answer}:0}}"
    options = "~".join(f"={option}" if option == blank.answer else option for option in blank.options)
    return f"{{{marks}:MULTICHOICE:{options}}}"
