"""CSV, TSV and text pasted from a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from minproc.formats.draft import Draft
from minproc.formats.exports import csv_bytes
from minproc.formats.files import typed_list
from minproc.formats.options import Assigned, Reading, ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.quoting import quoted
from minproc.formats.syntax.records import records
from minproc.formats.tables.cells import Row, from_file, numbered_rows
from minproc.formats.tables.grids import task_layout
from minproc.formats.tables.layout import MAX_TITLE_ROWS, Layout, header_score, is_full_header, is_header
from minproc.formats.tables.reading import collect, read_table
from minproc.formats.tables.writing import file_rows
from minproc.model import Instance

_FORMATS = {
    "\t": "tab-separated table",
    ";": "CSV with semicolons",
    ",": "CSV",
    "|": "table with bars",
    " ": "table with spaces",
}
_DECLARED = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*(?=\n)', re.IGNORECASE)
_WIDE_GAP = "  "  # between columns whose headers hold single spaces
_GAP = re.compile(r"(?<=\S)  ++(?=\S)")
_SEMICOLON_COMMENTS = re.compile(r"\A(?:;.*\n)+(?=[^;]*+\Z)")  # as above the job logs of supercomputers
_NUMBER = re.compile(r"-?\d[\d.:]*")
_NAME_AND_NUMBER = re.compile(r".*\S +\d[\d.:]*")
_SAMPLE = 50_000


def rows_of(text: str, assigned: Assigned) -> tuple[list[Row], str]:
    """The rows that hold anything, and what separates their cells."""
    text = _SEMICOLON_COMMENTS.sub(lambda comments: "\n" * comments[0].count("\n"), text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _find_separator(text[:_SAMPLE], assigned)
    mark = separator
    if separator == _WIDE_GAP:
        text, mark, separator = _GAP.sub("\t", text), "\t", " "
    rows = collect(numbered_rows([cell and from_file(cell) for cell in row] for row in records(text, mark)))
    if separator == " " and len(rows) > 1 and rows[0].cells[0] == "#" and len(rows[0].filled) > len(rows[1].filled):
        del rows[0].cells[0]  # a header that is written as a comment
    return rows, separator


def read(text: str, name: str, options: ReadOptions) -> Reading:
    draft = Draft()
    rows, separator = rows_of(text, options.columns or {})
    if _is_typed_list(text, rows, separator, options):
        return read_table(typed_list.layout_of(text, draft), "typed list", name, options, draft)
    if len(rows) > 1 and all(len(row.cells) == 1 and _NAME_AND_NUMBER.fullmatch(row.cells[0]) for row in rows):
        rows, separator = [row._replace(cells=row.cells[0].rsplit(None, 1)) for row in rows], " "
    layout = task_layout(rows, options, draft)._replace(hides_gaps=separator == " ")
    if name and separator not in " \t" and not text.endswith("\n") and rows[-1] not in layout.others:
        _check_last_row(rows, draft)
    if separator == ",":
        draft.usual_mark = "."
        _check_decimal_commas(layout, draft)
    return read_table(layout, _FORMATS[separator], name, options, draft)


def _is_typed_list(text: str, rows: Sequence[Row], separator: str, options: ReadOptions) -> bool:
    is_split = separator != " " and 2 * sum(len(row.cells) > 1 for row in rows) > len(rows)
    is_split = is_split and not (separator == "," and typed_list.has_remarks_after_commas(rows))
    if is_split and (separator != "," or re.search(r"\D,|,\D", text)):
        return False
    if _are_headed(rows[:MAX_TITLE_ROWS], options.columns or {}) or not typed_list.looks_like(text):
        return False
    if is_split and options.decimal is None:
        choices = ((",", "a decimal mark"), (".", "it parts the name from the time"))
        example = next(",".join(row.cells) for row in rows if len(row.cells) > 1)
        raise QuestionError(f"What is the comma in {quoted(example)}?", "decimal", choices)
    return not is_split or options.decimal == ","


def _find_separator(sample: str, assigned: Assigned) -> str:
    """The separator that brings out a header, or failing that, the most rows of one width."""
    rows = {separator: _split_rows(sample, separator) for separator in _FORMATS}
    spaced = rows.pop(" ")
    scores = {mark: max((header_score(row, assigned) for row in rows[mark]), default=0) for mark in rows}
    if max(scores.values()) > 1:
        return max(scores, key=scores.__getitem__)
    alike = {mark: max(Counter(len(row.cells) for row in rows[mark]).values(), default=0) for mark in rows}
    # Spaces also split titles, names and lists, so they count only if they give a header, or nothing else splits.
    gapped = _split_rows(_GAP.sub("\t", sample), "\t")
    if 2 * len(gapped) > len(spaced) and _are_headed(gapped, assigned) and _hold_spaces(gapped):
        return _WIDE_GAP
    if any(is_full_header(row, assigned) and set("".join(row.cells)).isdisjoint(rows) for row in spaced):
        return " "
    if _are_spaced(spaced, max(alike.values()), max(map(len, rows.values())), assigned):
        return " "
    if 2 * max(alike.values()) < len(gapped) and _line_up(gapped):
        return _WIDE_GAP
    return max(alike, key=alike.__getitem__) if any(alike.values()) else ","


def _are_spaced(spaced: Sequence[Row], alike: int, split: int, assigned: Assigned) -> bool:
    """Another separator has `split` so many rows, and so many `alike`. It may only stand in some rows' lists."""
    if 2 * alike < len(spaced):
        return _are_headed(spaced, assigned) or _line_up(spaced)
    return split < len(spaced) - 1 and _line_up(spaced)


def _are_headed(rows: Sequence[Row], assigned: Assigned) -> bool:
    return len(rows) > 1 and any(is_header(row, assigned) for row in rows)


def _hold_spaces(rows: Sequence[Row]) -> bool:
    """Whether a header or a name has a space in it."""
    return any(" " in cell for cell in (*rows[0].cells, *(row.cells[0] for row in rows)))


def _line_up(rows: Sequence[Row]) -> bool:
    """Whether, below the first, all rows have a number in the same place, or have one width and end in a digit."""
    body = [row.filled for row in rows[1:] or rows if not row.filled[0].startswith("#")]
    if len(set(map(len, body))) == 1 and all(cells[-1][0].isdigit() for cells in body):
        return True
    return any(all(map(_NUMBER.fullmatch, column)) for column in list(zip(*body, strict=False))[1:])


def _split_rows(sample: str, separator: str) -> list[Row]:
    split = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    rows = numbered_rows([*map(from_file, record)] for record in split)
    return [row for row in islice(rows, MAX_TITLE_ROWS) if len(row.cells) > 1]


def _check_decimal_commas(layout: Layout, draft: Draft) -> None:
    """`1,5` without quotes pushes the row's cells one on. If the last was empty, only its comma shows."""
    width = len(layout.header.cells if layout.header else layout.headers)
    longer = [row for row in layout.body if len(row.cells) > width]
    for row in longer if len(longer) < len(layout.body) else ():
        splits = [",".join(pair) for pair in pairwise(row.cells[1:width]) if all(map(str.isdigit, pair))]
        if splits and not any(row.cells[width:]):
            draft.fault(
                row.place,
                f"The row has a comma too many. If {quoted(splits[0])} is one number, write it with a point; "
                "otherwise remove the last comma.",
            )


def _check_last_row(rows: Sequence[Row], draft: Draft) -> None:
    widths = {len(row.cells) for row in rows[:-1] if len(row.filled) > 1}
    if len(rows) > 2 and len(widths) == 1 and len(rows[-1].cells) < widths.pop():
        draft.fault(
            rows[-1].place,
            "The file stops in the middle of this row, so it seems to be cut short. "
            "If it is whole, end the row with a line break.",
        )


def dumps(instance: Instance) -> bytes:
    return csv_bytes(file_rows(instance))
