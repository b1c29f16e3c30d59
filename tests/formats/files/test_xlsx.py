import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.utils.datetime import MAC_EPOCH

from minproc.formats import dumps
from minproc.model import Instance, Task
from tests.formats.helpers import instance, notes, places, question, refusal

HEADER = ["task", "duration", "release", "deadline"]


def workbook(adjust=None, **sheets):
    book, out = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if adjust:
        adjust(book.worksheets[0])
    book.save(out)
    return out.getvalue()


def with_xml_changed(data, old, new):
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as target,
    ):
        assert old in source.read("xl/worksheets/sheet1.xml")
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return out.getvalue()


@pytest.mark.parametrize(
    ("row", "typed"),
    [
        ([7, 0.1 + 0.2, 1.234, 9.0], "7,0.3,1.234,9"),
        (["A", time(1, 30), time(8), timedelta(hours=26)], "A,1:30,08:00,26:00"),
        (
            ["A", timedelta(hours=25), datetime(2026, 3, 2, 8), date(2026, 3, 4)],
            "A,25:00,2026-03-02 08:00,2026-03-04",
        ),
        (["A", datetime(1900, 1, 1, 1, 30)], "A,25:30"),
    ],
)
def test_cells_read_like_the_text_that_they_show(row, typed):
    assert instance(workbook(plan=[["Title"], [], HEADER, row])) == instance(f"{','.join(HEADER)}\n{typed}\n")


def test_a_number_shown_with_leading_zeros_keeps_them():
    data = workbook(lambda sheet: setattr(sheet["A2"], "number_format", "000"), plan=[HEADER, [7, 1]])
    assert instance(data).names == ("007",)


def test_a_time_cell_under_a_header_of_minutes_and_seconds_is_read_as_shown():
    rows = [["task", "duration (mm:ss)"], ["A", time(1, 30)]]
    found = instance(workbook(lambda sheet: setattr(sheet["B2"], "number_format", "h:mm"), plan=rows))
    assert (found.work, found.scale.unit) == (90, "s")


def test_a_formula_counts_by_its_saved_value_and_is_a_fault_without_one():
    data = workbook(plan=[HEADER, ["A", 1, 0, "=2+3"]])
    assert "row 2: The deadline is a formula with no saved value" in str(refusal(data))
    empty = b"<v />" if b"<v />" in zipfile.ZipFile(io.BytesIO(data)).read("xl/worksheets/sheet1.xml") else b"<v></v>"
    assert instance(with_xml_changed(data, empty, b"<v>5</v>")).horizon == 5


def test_errors_and_merged_cells_are_not_taken_for_empty_ones():
    rows = [HEADER, ["A", 1, 2, 9], ["B", 1, None, 9], ["C", 1, 0, "#N/A"]]
    assert places(refusal(workbook(lambda sheet: sheet.merge_cells("C2:C3"), plan=rows))) == [
        "row 3",
        "row 4",
    ]


def test_rows_beyond_the_stated_range_are_read():
    data = with_xml_changed(workbook(plan=[HEADER, ["A", 1], ["B", 2]]), b"A1:D3", b"A1:B2")
    assert instance(data).names == ("A", "B")


def test_the_sheet_with_the_tasks_is_found_or_asked_for():
    one, two = [HEADER, ["A", 1]], [HEADER, ["B", 2]]
    assert "'about'" in notes(workbook(about=[["Read me"]], plan=one))
    both = workbook(monday=one, tuesday=two)
    assert [choice.value for choice in question(both).choices] == ["monday", "tuesday"]
    assert instance(both, sheet="Tuesday").tasks == instance(both, sheet=2).tasks == (Task("B", 2),)
    assert question(both, sheet="friday").option == "sheet"


def test_a_workbook_that_is_cut_short_old_or_too_large_unpacked_is_refused():
    data = workbook(plan=[HEADER, ["A", 1]])
    assert "cut short" in str(refusal(data[:-100]))
    assert "old xls" in str(refusal(b"\xd0\xcf\x11\xe0" + bytes(100)))
    assert "50 MB" in str(refusal(with_xml_changed(data, b"<sheetData>", b"<sheetData>" + b" " * 50_000_000)))


def test_a_column_beyond_the_limit_is_refused_unless_it_is_only_formatted_or_on_another_sheet():
    wide = [["task", "duration", *[None] * 998, "deadline"], ["A", 1, *[None] * 998, 5]]
    assert "row 1: The table has more columns than the limit of 1,000" in str(refusal(workbook(plan=wide)))
    assert instance(workbook(plan=[[row[0], *row[1:999], row[-1]] for row in wide])).horizon == 5
    formatted = workbook(lambda sheet: setattr(sheet.cell(1, 1200), "number_format", "0"), plan=[HEADER, ["A", 1]])
    assert len(instance(formatted)) == len(instance(workbook(plan=[HEADER, ["A", 1]], other=[[1] * 1200]))) == 1


def test_escaped_characters_are_decoded_and_text_that_looks_like_one_is_kept():
    rows = [["task", "duration", "pred"], ["A_x000D_", 1], ["B_x005F_x0041_", 1, "A_x000D_\n"]]
    assert instance(workbook(plan=rows)).tasks == (Task("A", 1), Task("B_x0041_", 1, predecessors="A"))
    odd = Instance((Task("a_x000D_b", 1),))
    assert instance(dumps(odd, "xlsx")) == odd


@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
def test_hours_past_24_are_read_where_dates_count_from_1904(style):
    def adjust(sheet):
        sheet.parent.epoch, sheet["D2"].number_format = MAC_EPOCH, style

    found = instance(workbook(adjust, plan=[HEADER, ["A", time(1), time(8), 26 / 24]]))
    assert found == instance("task,duration,release,deadline\nA,1:00,08:00,26:00\n")


def test_openpyxl_still_has_the_private_parts_that_we_use():
    sheet = load_workbook(io.BytesIO(workbook(plan=[HEADER])), read_only=True).active
    for part in ("_worksheet_path", "_shared_strings"):
        assert hasattr(sheet, part), f"openpyxl has changed {part}: mend formats/files/openpyxl_internals.py"
