"""Cells decide, and headers only help: without one header, or without all, a table reads the same or is asked about."""

import csv
import io
import random
import re

import pytest

from minproc.formats import QuestionError, ReadOptions, read_bytes
from minproc.formats.draft import Draft
from minproc.formats.files import delimited, xlsx
from minproc.formats.tables.layout import find_layout
from minproc.model import InputError
from tests.formats.helpers import TABLES, endings
from tests.formats.tables import test_shapes

NOT_TABLES = ("calendar.ics", "list.json", "list.yaml", "typed_list.txt", "painted.csv", "edge_list.csv", "job_log.swf")
FILES = {path.name: path.read_bytes() for path in sorted(TABLES.iterdir()) if path.name not in NOT_TABLES}
WRITTEN = {text: test_shapes.table(text).encode() for text in test_shapes.TABLES_OF_EVERY_SHAPE}
EVERY_TABLE = FILES | WRITTEN


def as_csv(rows):
    out = io.StringIO()
    csv.writer(out).writerows([" " * getattr(cell, "depth", 0) + cell for cell in row] for row in rows)
    return out.getvalue().encode()


def header_and_body(data):
    if data.startswith(xlsx.MAGIC):
        rows = xlsx.rows_of(data, ReadOptions(), Draft(), lambda _: True)
    else:
        rows, _ = delimited.rows_of(data.decode(), {})
    layout = find_layout(rows, {})
    return layout.header and layout.header.cells, [row.cells for row in layout.body]


def substance(found):
    """All that an answer depends on: the names may be lost with their column, as free text."""
    times = [(task.duration, task.release, task.deadline) for task in found.tasks]
    return times, found.predecessors, found.scale.decimals


def check(variant, meanings, columns):
    """`columns` are those without their header, under their new names. Only plain numbers may be lost."""
    plain = [name for name, cells in columns.items() if all(re.fullmatch(r"[\d.]*", cell) for cell in cells)]
    for options in [{}, *(options for options, _ in meanings if options)]:
        try:
            reading = read_bytes(variant, options=ReadOptions(**options))
        except QuestionError:
            continue
        except InputError as error:
            assert plain, f"{variant.decode()} is refused with {options}: {error}"  # noqa: PT017
            continue
        if substance(reading.instance) not in [substance(found) for _, found in meanings]:
            said = " ".join(reading.caveats)
            assert any(f"'{name}'" in said for name in plain), f"{variant.decode()} changed its meaning, with {options}"


@pytest.mark.parametrize("name", EVERY_TABLE)
def test_a_table_under_nonsense_reads_the_same_or_is_asked_about(name):
    header, body = header_and_body(EVERY_TABLE[name])
    if header is None:
        header = [""] * max(map(len, body))
    meanings = []
    for answers, found in endings(as_csv([header, *body])):
        options = {key: value for answer in answers for key, value in answer.options.items() if key != "columns"}
        meanings.append((options, found))
    assert meanings
    columns = [[row[at] for row in body if at < len(row)] for at in range(len(header))]
    letters = random.Random(name)
    for at in (at for at, text in enumerate(header[:16]) if text):
        word = "".join(letters.choices("bcdfgjkqvxz", k=7))
        check(as_csv([[*header[:at], word, *header[at + 1 :]], *body]), meanings, {word: columns[at]})
    check(as_csv(body), meanings, {f"column {number}": cells for number, cells in enumerate(columns, 1)})
