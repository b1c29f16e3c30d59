"""Every use of openpyxl's private parts. Its read-only mode, the only one that streams, offers no other way."""

from typing import Any
from zipfile import ZipFile

_STRINGS = "xl/sharedStrings.xml"


def sheet_xml(sheet: Any, archive: ZipFile) -> bytes:
    """The XML, which alone shows merged cells and hidden rows."""
    return archive.read(sheet._worksheet_path)


def restore_escapes(sheet: Any, archive: ZipFile) -> None:
    """openpyxl strips the mark that tells the text `_x000D_` from the character that it would stand for."""
    from openpyxl.cell.text import Text
    from openpyxl.xml.functions import fromstring

    if _STRINGS in archive.namelist() and b"x005F_" in (xml := archive.read(_STRINGS)):
        sheet._shared_strings = [Text.from_tree(item).content for item in fromstring(xml)]
