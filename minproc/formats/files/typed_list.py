"""A list as people type one: a line a task, with a length such as `2h` or a range such as `9:00-10:30`."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from minproc.formats.draft import Draft
from minproc.formats.files import remarks
from minproc.formats.limits import check_tasks
from minproc.formats.syntax.quoting import listed
from minproc.formats.syntax.records import lines_of
from minproc.formats.tables.cells import Row, clean
from minproc.formats.tables.layout import MAX_TITLE_ROWS, Layout, layout_under
from minproc.formats.times.clock import DAY
from minproc.formats.times.values import Kind, parse_cell

_BULLET = re.compile(r"(?:[-*•–·] +|\d{1,4}[.)] +)?(?:\[[ xX]?\] +)?")
_WORD = re.compile(r"(?:[^\s():：]|(?<=\d):(?=\d))+")
_AROUND = " \t:：,;-–—=()"
_CLOCK = re.compile(r"\d(:\d\d| ?[ap]m\b| Uhr|[時点시])", re.IGNORECASE)
_HEADERS = ("task", "time", "release", "deadline", "after", "remark")
_MAX_WORDS_IN_A_TIME = 6
_MAX_LINE_CHARS = 300


def looks_like(text: str) -> bool:
    """Whether most lines give one time. A further number in the same place on every line makes it a table."""
    lines = [line for _, line in islice(_lines(text), MAX_TITLE_ROWS)]
    split = [cells for line in lines if (cells := _split(line))]
    names, rests = [name for name, _, _ in split], [rest for _, _, rest in split]
    last_words = [name.rpartition(" ")[2] if " " in name else "" for name in names]
    is_ragged = len({len(name.split()) for name in names}) > 1
    begin_alike = len({name.partition(" ")[0] for name in names}) < len(names)  # Room 1, Room 2
    has_numbers_before = all(parse_cell(word).kind not in (Kind.TEXT, Kind.EMPTY) for word in last_words)
    are_windows = is_ragged and all(parse_cell(rest).kind is Kind.RANGE for rest in rests)
    has_numbers_after = all(rest[:1].isdigit() for rest in rests) and not are_windows
    is_table = has_numbers_after or (has_numbers_before and not is_ragged and not begin_alike)
    return 2 * len(split) > len(lines) and not is_table


def has_remarks_after_commas(rows: Sequence[Row]) -> bool:
    """In `Lobby 1h, by 9am`, the comma parts no columns."""
    parted = [row for row in rows[:MAX_TITLE_ROWS] if len(row.cells) > 1]
    return all((cells := _split(row.cell(0))) and cells[0] and remarks.opens_a_term(row.cell(1)) for row in parted)


def layout_of(text: str, draft: Draft) -> Layout:
    """Lines without a time are titles at the top, or if they end in a colon; otherwise tasks that lack a duration."""
    above, body, others = list[Row](), list[Row](), list[Row]()
    for number, line in _lines(text):
        if cells := _split(line):
            body.append(Row(number, list(cells), "line"))
        elif not body:
            above.append(Row(number, [line], "line"))
        else:
            (others if line.endswith(":") else body).append(Row(number, [line], "line"))
        check_tasks(max(len(body), len(others)))
    lines, unclear = _named_cells(body)
    used = [key for key in _HEADERS if key == "time" or any(one.get(key) for one in lines)]
    rows = [row._replace(cells=[one.get(key, "") for key in used]) for row, one in zip(body, lines, strict=True)]
    layout = layout_under(Row(0, used), rows)
    # A time that stays in a name, as in `1h Lobby bis 9:00`, could be taken for a deadline that was kept.
    if timed := [line["task"] for line in lines if _CLOCK.search(line["task"])]:
        draft.caveat(f"The answer takes no account of the times in these names: {listed(timed)}.")
    return layout._replace(above=above, others=others, unclear=[rows[at] for at in unclear])


def _named_cells(body: list[Row]) -> tuple[list[dict[str, str]], list[int]]:
    """Each line's cells by their header, and the lines whose remark was not understood but may bind the task."""
    names = [row.cell(0) for row in body]
    reader = remarks.RemarkReader([*names, *(remarks.name_and_terms(name)[0] for name in names)])
    lines = [_cells(row, reader) for row in body]
    if any(parse_cell(line["time"]).kind is Kind.LENGTH for line in lines):
        for line in lines:  # among lengths, a range is a window that its task fills
            if ends := remarks.times_of_day(parse_cell(line["time"])):
                line.update(remarks.window(*ends), time=remarks.with_colons((ends[1] - ends[0]) % DAY))
    return lines, [at for at, line in enumerate(lines) if reader.may_bind(line["remark"])]


def _cells(row: Row, reader: remarks.RemarkReader) -> dict[str, str]:
    name, time, remark = row.cell(0), row.cell(1), row.cell(2)
    if parse_cell(time).kind is Kind.RANGE and parse_cell(remark).kind is Kind.LENGTH:
        time, remark = remark, time
    length = parse_cell(time)
    terms, rest = reader.read(remark, length)
    short_name, ending = remarks.name_and_terms(name)
    in_name, unread = reader.read(ending, length)
    if in_name and not unread and terms.keys().isdisjoint(in_name):
        name, terms = short_name, terms | in_name
    return {"task": name, "time": time, **terms, "remark": rest}


def _lines(text: str) -> Iterator[tuple[int, str]]:
    cleaned = (clean(line) for line in lines_of(text))
    return ((number, _BULLET.sub("", line, count=1)) for number, line in enumerate(cleaned, 1) if line)


def _split(line: str) -> tuple[str, str, str] | None:
    """The name, the time and the rest. The time is the first run of words that is one, at its longest."""
    words = list(_WORD.finditer(line)) if len(line) <= _MAX_LINE_CHARS else []
    for first, word in enumerate(words):
        for last in reversed(words[first : first + _MAX_WORDS_IN_A_TIME]):
            time = line[word.start() : last.end()].rstrip(",;")
            if _is_time(time):
                before, after = line[: word.start()].strip(_AROUND), line[last.end() :].strip(_AROUND)
                return (before, time, after) if before else (after, time, "")
    return None


def _is_time(text: str) -> bool:
    cell = parse_cell(text)
    is_plain = len({term.unit for term in cell.terms}) == len(cell.terms) and not re.match(r"\d+ \d|-", text)
    return cell.kind is Kind.RANGE or (cell.kind is Kind.LENGTH and is_plain)
