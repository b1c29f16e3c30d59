"""The students' names: one to a line, or in a table with a header, as course platforms export it."""

import csv
import re
import unicodedata
from collections.abc import Sequence

from minproc.formats.question import error_at
from minproc.formats.syntax.decoding import decode
from minproc.formats.syntax.quoting import quoted
from minproc.model import Fault, InputError

MAX_STUDENTS = 500
MAX_LIST_BYTES = 1_000_000
_MAX_NAME_LENGTH = 120
_WHOLE_NAME = ("name", "names", "fullname", "studentname", "student", "students")
_FIRST_NAME = ("firstname", "givenname", "forename")
_LAST_NAME = ("lastname", "surname", "familyname")
_IDENTIFIER = ("idnumber", "studentid", "studentnumber", "id", "username", "emailaddress", "email")

Entry = tuple[int, str, str]  # the line, the name, and what tells the student from a namesake


def read_class_list(data: bytes) -> tuple[list[str], list[str]]:
    """The names in their order, and notes on how they were read. Raises `InputError` with every faulty line.

    >>> read_class_list(b"First name,Last name,Group\\nAda,Lovelace,2\\n")[0]
    ['Ada Lovelace']
    """
    if len(data) > MAX_LIST_BYTES:
        raise InputError(f"This is too large for a class list: the limit is {MAX_LIST_BYTES // 10**6} MB.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise InputError("A class list must be text. Save it as CSV, or with one name on each line.")
    try:
        text, notes = decode(data)
    except InputError:
        raise InputError("This cannot be read as text. Save it as UTF-8, with one name on each line.") from None
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;"')]
    entries = _from_table(lines)
    if entries is None:
        entries = [(number, _whole_line(line), "") for number, line in lines]
    if not entries:
        raise InputError("The class list has no names. Write one name on each line.")
    if len(entries) > MAX_STUDENTS:
        raise InputError(f"The class list has {len(entries):,} names, and the limit is {MAX_STUDENTS}. Split it.")
    return _checked(entries), [note.replace("choose another", "save the list as UTF-8") for note in notes]


def _cells(line: str, separator: str) -> list[str]:
    return [" ".join(cell.split()) for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]


def _whole_line(line: str) -> str:
    """Commas stay, as in 'Lovelace, Ada'. The quotes that a spreadsheet puts round such a name go."""
    line = " ".join(line.split()).rstrip(",; ")
    return _cells(line, ",")[0] if re.fullmatch(r'"(?:[^"]|"")*"', line) else line


def _from_table(lines: Sequence[tuple[int, str]]) -> list[Entry] | None:
    """None unless the first line is a header with a column of names."""
    if not lines:
        return None
    separator = max(",;\t", key=lines[0][1].count)
    headers = [re.sub(r"[\W_]", "", cell.lower()) for cell in _cells(lines[0][1], separator)]

    def column(spellings: Sequence[str]) -> list[int]:
        return [headers.index(spelling) for spelling in spellings if spelling in headers][:1]

    first, last, whole = column(_FIRST_NAME), column(_LAST_NAME), column(_WHOLE_NAME)
    name_columns = (first or whole) + (last or whole) if first or last else whole
    if not name_columns:
        return None
    if len(headers) == 1:
        return [(number, _whole_line(line), "") for number, line in lines[1:]]
    entries = []
    for number, line in lines[1:]:
        cells = _cells(line, separator)
        if any(cells[len(headers) :]):
            cause = f"The line has more cells than the header. Put quotes round a name that holds {separator!r}."
            raise error_at(f"line {number}", cause)
        cells += [""] * len(headers)
        name = " ".join(cells[at] for at in name_columns).strip()
        entries.append((number, name, "".join(cells[at] for at in column(_IDENTIFIER))))
    return entries


def _checked(entries: Sequence[Entry]) -> list[str]:
    names, faults = [], []
    first_line: dict[str, int] = {}
    folded = [name.casefold() for _, name, _ in entries]
    for number, name, identifier in entries:
        if name and identifier and folded.count(name.casefold()) > 1:
            name = f"{name} ({identifier})"
        earlier = first_line.setdefault(unicodedata.normalize("NFC", name).casefold(), number)
        if fault := _fault_of(name, earlier if earlier != number else None):
            faults.append(Fault(fault, f"line {number}"))
        names.append(name)
    if faults:
        raise InputError(faults)
    return names


def _fault_of(name: str, also_on: int | None) -> str:
    if not name:
        return "The name is missing."
    if len(name) > _MAX_NAME_LENGTH:
        return f"This is too long for a name: the limit is {_MAX_NAME_LENGTH} characters. Write one on each line."
    if any(unicodedata.category(letter) == "Cc" for letter in name):
        return "The name holds a control character. Type it again."
    if also_on:
        return f"{quoted(name)} is on line {also_on} too. Remove one, or add something that tells them apart."
    return ""
