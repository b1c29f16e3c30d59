"""Excel workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.files.openpyxl_internals import restore_escapes, sheet_xml
from minproc.formats.limits import MAX_COLUMNS, MAX_ROWS, MAX_VALUES, check_bytes, too_wide
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import QuestionError
from minproc.formats.syntax.formulas import guarded
from minproc.formats.syntax.quoting import encodable, listed, quoted
from minproc.formats.tables.cells import MERGED, Broken, Row, Typed, from_file, from_value, numbered_rows
from minproc.formats.tables.grids import task_layout
from minproc.formats.tables.layout import MAX_TITLE_ROWS, is_full_header, position_of
from minproc.formats.tables.reading import collect, read_table
from minproc.formats.tables.writing import file_rows
from minproc.model import InputError, Instance

MAGIC = b"PK\x03\x04"

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*?\bhidden=["'](?:1|true)["'][^<>]*""")
_ROW_NUMBER = re.compile(rb"""\sr=["'](\d+)""")
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]")
_NOT_CALCULATED = Broken("is a formula with no saved value. Open the workbook in a spreadsheet and save it.")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BEFORE_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_ZIP_ENTRY = b"PK\x01\x02"
_MAX_PARTS = 10_000
_DAY_ZERO = datetime(1899, 12, 31)


def read(data: bytes, name: str, options: ReadOptions) -> Reading:
    draft = Draft()
    rows = rows_of(data, options, draft, lambda row: is_full_header(row, options.columns or {}))
    return read_table(task_layout(rows, options, draft), "Excel workbook", name, options, draft)


def rows_of(data: bytes, options: ReadOptions, draft: Draft, is_header: Callable[[Row], bool]) -> list[Row]:
    """The rows of the sheet that `options` names, or else of the one that has a row that `is_header`."""
    if data.count(_ZIP_ENTRY) > _MAX_PARTS:
        raise InputError(f"This is not an xlsx workbook: it has more than {_MAX_PARTS:,} parts.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            check_bytes(sum(member.file_size for member in archive.infolist()), "Unpacked, the workbook")
            _check_parts(archive)
            warnings.filterwarnings("ignore", module="openpyxl")  # on styles and other parts that it drops
            sheet = _choose_sheet(_open(data, values=True), options, draft, is_header)
            xml = sheet_xml(sheet, archive)
            restore_escapes(sheet, archive)
            formulas = _open(data, values=False)[sheet.title] if _FORMULA.search(xml) else None
            rows = collect(map(_within_limit, _rows(sheet, formulas)))
            _mark_merged(rows, xml)
            _note_hidden(rows, xml, draft)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl
        raise InputError(
            "This is not an xlsx workbook, or it is damaged or cut short. Save it again as xlsx or CSV."
        ) from error
    return rows


def _check_parts(archive: zipfile.ZipFile) -> None:
    """openpyxl builds a whole row, or a whole part, before any limit of ours could apply."""
    for part in archive.infolist():
        xml = archive.read(part)
        elements = xml.count(b"<") - xml.count(b"</")
        if part.filename.endswith(".xml") and (elements > 2 * MAX_VALUES or xml.count(b"<row") > MAX_ROWS + 1):
            raise InputError("The workbook has far more cells or rows than any table of tasks.")


def _within_limit(row: Row) -> Row:
    if len(row.cells) > MAX_COLUMNS:
        raise too_wide(row.place)
    return row


def _open(data: bytes, values: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _choose_sheet(workbook: Any, options: ReadOptions, draft: Draft, is_header: Callable[[Row], bool]) -> Any:
    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    tops = {title: list(islice(_rows(sheet), MAX_TITLE_ROWS)) for title, sheet in sheets.items()}
    filled = [title for title, top in tops.items() if top]
    if options.sheet is None:
        shown = [title for title in filled if sheets[title].sheet_state == "visible"] or filled
        candidates = _with_tables({title: tops[title] for title in shown}, is_header) or list(sheets)[:1]
        cause = "Several sheets could hold the tasks"
    else:
        position = position_of(options.sheet, list(sheets))
        candidates = [] if position is None else [list(sheets)[position]]
        cause = f"There is no sheet {quoted(options.sheet)} among"
    if len(candidates) != 1:
        titles = candidates or list(sheets)
        raise QuestionError(f"{cause}: {listed(titles)}. Choose one.", "sheet", zip(titles, titles, strict=True))
    if others := [title for title in filled if title != candidates[0]]:
        draft.note(f"The sheet {quoted(candidates[0])} was read. Other sheets were left out: {listed(others)}.")
    return sheets[candidates[0]]


def _with_tables(tops: dict[str, list[Row]], is_header: Callable[[Row], bool]) -> list[str]:
    """The sheets with a known header; failing those, with several rows of several cells; failing those, all."""
    headed = [title for title, top in tops.items() if any(map(is_header, top))]
    wide = [title for title, top in tops.items() if sum(len(row.filled) > 1 for row in top) > 1]
    return headed or wide or list(tops)


def _rows(sheet: Any, formulas: Any = None) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state too small a range, which would hide rows
    if formulas is None:
        yield from numbered_rows([*map(_text, _cells(row))] for row in sheet.iter_rows())
        return
    formulas.reset_dimensions()
    yield from numbered_rows(
        [
            _NOT_CALCULATED if source.data_type == "f" and _is_unsaved(cell) else _text(cell)
            for cell, source in zip(_cells(row), sources, strict=False)
        ]
        for row, sources in zip(sheet.iter_rows(), formulas.iter_rows(), strict=True)
    )


def _cells(row: Sequence[Any]) -> Sequence[Any]:
    """The cells up to the limit, and one more if anything stands beyond it."""
    beyond = (cell for cell in row[MAX_COLUMNS:] if cell.value is not None and _text(cell))
    return [*row[:MAX_COLUMNS], *islice(beyond, 1)]


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text).replace("\r\n", "\n").replace("\r", "\n")
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins the halves of a character


def _is_unsaved(cell: Any) -> bool:
    return cell.value is None and cell.data_type != "str"  # "str": the formula gave empty text


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Broken(f"is the spreadsheet error {value}.")
    if isinstance(value, str):
        return from_file("  " * int(cell.alignment.indent) + _unescaped(value))
    style = (cell.number_format or "").lower()
    if isinstance(value, datetime):
        if "h" not in style and value.time() == time.min:
            value = value.date()
        elif value.year <= 1900:  # 24 hours or more in a cell formatted as a time of day
            value -= _DAY_ZERO
        elif value.year == (epoch := cell.parent.parent.epoch).year:  # the same where dates count from 1904
            value -= epoch
    if isinstance(value, time | timedelta) and "s" not in style:
        # As shown: whoever typed 1:30 may have meant minutes and seconds, and the header may say so.
        return from_value(value).removesuffix(":00")
    if isinstance(value, int) and set(style) == {"0"}:  # shown as 007
        return Typed(str(value).zfill(len(style)))
    return from_value(value)


def _mark_merged(rows: list[Row], xml: bytes) -> None:
    """A value merged down over several rows is stored only in the first, which would free the others."""
    from openpyxl.utils import range_boundaries

    position = {row.number: index for index, row in enumerate(rows)}
    for reference in _MERGE.findall(xml):
        left, top, _, bottom = range_boundaries(reference.decode())
        if top not in position or not rows[position[top]].cell(left - 1):
            continue
        for index in range(position[top] + 1, len(rows)):
            row = rows[index]
            if row.number > bottom or row.cell(left - 1):
                break
            row.cells.extend([""] * (left - len(row.cells)))
            row.cells[left - 1] = MERGED


def _note_hidden(rows: list[Row], xml: bytes, draft: Draft) -> None:
    """A filter hides rows without deleting them, so the user may see fewer tasks than are read."""
    hidden = {int(number[1]) for tag in _HIDDEN_ROW.findall(xml) if (number := _ROW_NUMBER.search(tag))}
    if places := [row.place for row in rows if row.number in hidden]:
        draft.note(
            f"Rows that are hidden or filtered out were read too: {listed(places)}. Delete them to leave them out."
        )


def dumps(instance: Instance) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.active
    sheet.title = "tasks"
    header, *rows = file_rows(instance)
    sheet.append([_safe(text) for text in header])
    for cells in rows:
        times = [float(text) if text and ":" not in text else text for text in cells[1:4]]
        values = [_safe(cells[0]), *times, *map(_safe, cells[4:])]
        sheet.append([None if value == "" else value for value in values])
    for row in sheet.iter_rows():
        for cell in row:
            if cell.data_type == "e":  # a name such as #REF!
                cell.data_type = "s"
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def _safe(text: str) -> str:
    text = _BEFORE_ESCAPE.sub("_x005F_", text)
    return guarded(_NOT_IN_XML.sub(" ", encodable(text)))
