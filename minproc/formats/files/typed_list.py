"""A list as people type one: a line a task, with a length such as `2h` or a range such as `9:00-10:30`."""

import re
from collections.abc import Iterator
from itertools import islice

from minproc.formats.limits import check_tasks
from minproc.formats.syntax.records import lines_of
from minproc.formats.tables.cells import Row, clean
from minproc.formats.tables.layout import MAX_TITLE_ROWS, Layout, layout_under
from minproc.formats.times.values import Kind, parse_cell

_BULLET = re.compile(r"(?:[-*•–·] +|\d{1,4}[.)] +)?(?:\[[ xX]?\] +)?")
_WORD = re.compile(r"(?:[^\s():：]|(?<=\d):(?=\d))+")
_AROUND = " \t:：,;-–—=()"
_AFTER = re.compile(r"(?:after|needs|depends on|requires):? (.+)", re.IGNORECASE)
_MAX_WORDS_IN_A_TIME = 6
_MAX_LINE_CHARS = 300


def looks_like(text: str) -> bool:
    """Whether most lines give one time. A further number in the same place on every line makes it a table."""
    lines = [line for _, line in islice(_lines(text), MAX_TITLE_ROWS)]
    split = [cells for line in lines if (cells := _split(line))]
    last_words = [name.rpartition(" ")[2] if " " in name else "" for name, _, _ in split]
    has_more_numbers = all(parse_cell(word).kind not in (Kind.TEXT, Kind.EMPTY) for word in last_words)
    is_table = has_more_numbers and len({len(name.split()) for name, _, _ in split}) == 1
    is_table = is_table and len({name.partition(" ")[0] for name, _, _ in split}) == len(split)  # not Room 1, Room 2
    return 2 * len(split) > len(lines) and not is_table and not all(rest[:1].isdigit() for _, _, rest in split)


def layout_of(text: str) -> Layout:
    """Lines without a time are titles at the top, or if they end in a colon; otherwise tasks that lack a duration."""
    above, body, others = list[Row](), list[Row](), list[Row]()
    for number, line in _lines(text):
        if cells := _split(line):
            body.append(Row(number, list(cells), "line"))
        else:
            (above if not body else others if line.endswith(":") else body).append(Row(number, [line], "line"))
        check_tasks(max(len(body), len(others)))
    header = ["task" if any(row.cell(0) for row in body) else "", "time", "remark"]
    remarks = [row for row in body if row.cell(2)]
    if all(_AFTER.fullmatch(row.cell(2)) for row in remarks):
        header[2] = "after" if remarks else ""
        body = [row._replace(cells=[*row.cells[:2], _AFTER.sub(r"\1", row.cell(2))]) for row in body]
    return layout_under(Row(0, header), body)._replace(above=above, others=others)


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
