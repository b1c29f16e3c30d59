"""Files that minproc does not read, told by their content, each with what to bring instead."""

import re

from minproc.formats.syntax.quoting import quoted
from minproc.formats.syntax.safe_xml import root_of
from minproc.model import InputError

_TABLE = "a table with the columns task, duration and predecessors"
_AS_XLSX = "Save it as xlsx or CSV."
_HEAD = 20_000

_DAX = ("a Pegasus DAX workflow", f"Convert it to WfFormat JSON with WfCommons, or bring {_TABLE}.")
_ODS = ("an OpenDocument spreadsheet (.ods)", _AS_XLSX)
_FROM_PROJECT = "In Project, save it as an Excel workbook or CSV with the fields ID, Name, Duration and Predecessors."
_WEB_PAGE = ("a web page (HTML)", "Copy its table and paste the cells, or download the raw file that it shows.")
_COPY_TABLE = "Copy its table into a spreadsheet, and save that as xlsx or CSV."

_BY_START = {
    b"%PDF-": ("a PDF document", _COPY_TABLE),
    b"\x1f\x8b": ("a packed file (gzip)", "Unpack it first."),
}
_BY_ZIP_MEMBER = {
    b"application/vnd.oasis.opendocument.spreadsheet": _ODS,
    b"application/vnd.oasis.opendocument.text": ("an OpenDocument text (.odt)", _COPY_TABLE),
    b"xl/workbook.bin": ("a binary Excel workbook (.xlsb)", _AS_XLSX),
    b"word/document.xml": ("a Word document", _COPY_TABLE),
    b"Index/Document.iwa": ("an Apple Numbers or Pages document", "Export its table as xlsx or CSV."),
    b"META-INF/manifest.xml": _ODS,
}
_BY_XML_ROOT = {
    "adag": _DAX,
    "Project": ("an MS Project XML file", _FROM_PROJECT),
    "project": ("a GanttProject file (.gan)", "In GanttProject, export it as CSV."),
    "Workbook": ("an Excel 2003 XML workbook", _AS_XLSX),
    "document": ("a flat OpenDocument file (.fods)", _AS_XLSX),
    "gexf": ("a GEXF graph", "Export it as GraphML."),
    "html": _WEB_PAGE,
    "HTML": _WEB_PAGE,
}
# Other programs use these roots too.
_XML_PROOF = {"Project": "microsoft.com/project|<Tasks>", "project": "<tasks|gantt-", "document": "opendocument"}
_MERMAID = r"""(?:gantt[ \t]*+\n\s*+(?:%%|(?:title|dateFormat|axisFormat|section|excludes)[ ]|[^\n,;|:]++:)
               |(?:flowchart|graph)[ \t]++(?:TB|TD|BT|LR|RL)[ \t]*+(?:;|\n(?!\s*+\{)))"""
_BY_TEXT = {
    rf"(?x)\A(?:(?:[^|\n]*+\n)*?[ ]*+(?:```|~~~|:::)[ ]?mermaid.*+\n(?![^|]*+\|[ :]*-{{3}})"
    rf"|\s*+(?:```.*+\n)?(?:---\n(?s:.*?)\n---\n)?(?:\s*+%%.*+)*+\s*+{_MERMAID})": (
        "a Mermaid diagram",
        f"Bring {_TABLE}, or a DOT graph with a duration on each node.",
    ),
    r"(?mi)^\s?<(?:number of tasks|task times)>[ \t]*$": (
        "an assembly line balancing instance (.alb)",
        "Its stations follow one another, while processors work side by side, so the fewest of each differ. "
        f"To schedule its tasks all the same, bring {_TABLE}.",
    ),
    r"(?m)^[ \t]*+@(?:HYPERPERIOD[ \t]++[\d.]|\w++[ \t]++\d++[ \t]*+\{)": (
        "a TGFF file of task graphs",
        f"Its durations depend on the kind of processor. Choose one graph and one kind, and bring {_TABLE}.",
    ),
    r"\A\s*+\d++(?:[ \t]++\d++){1,4}\s++0(?:[ \t]++\d++){3,}+[ \t]++\[ ?-?\d": (
        "an RCPSP/max instance (ProGen/max)",
        "Its arcs are least and greatest lags between starts, which the model cannot hold. "
        f"Bring a PSPLIB .sm file, a Patterson file or {_TABLE}.",
    ),
    r"""(?m)^pegasus: ['"]?\d""": ("a Pegasus workflow in YAML", _DAX[1]),
    r"\A(?:(?:#.*|---|[ \t]*)\n)*+(?:[\w -]+:(?: [^,;\t\n]*)?\n+)*"
    r"(?:[\w -]+: *\n(?: +|- )|- )[ -]*+[\w -]+:.*\n +[ -]*+[\w -]+:\s": (
        "YAML",
        f"Convert it to a JSON list of tasks, or bring {_TABLE}.",
    ),
    r"\AERMHDR\t": ("a Primavera XER file", "Export its activities, with their predecessors, as xlsx."),
}


def refuse_binary(data: bytes) -> None:
    """Raises `InputError` if `data` is of a binary kind that is known and not read."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if b"MSProject" in data:
            raise _refusal("an MS Project file (.mpp)", _FROM_PROJECT)
        raise InputError("This is an old xls workbook, or one with a password. Save it as plain xlsx or CSV.")
    for start, kind in _BY_START.items():
        if data.startswith(start):
            raise _refusal(*kind)
    if data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" not in data:
        for member, kind in _BY_ZIP_MEMBER.items():
            if member in data:
                raise _refusal(*kind)
        if b"[Content_Types].xml" not in data and b"PK\x05\x06" in data[-_HEAD:]:
            raise _refusal("a zip archive", "Unpack it, and bring a file from it.")


def refuse_text(text: str) -> None:
    """Raises `InputError` if `text` is XML, or of another kind that is known and not read."""
    head = text[:_HEAD]
    if root := root_of(text):
        if root in _BY_XML_ROOT and re.search(_XML_PROOF.get(root, ""), head):
            raise _refusal(*_BY_XML_ROOT[root])
        raise _refusal(f"XML with the root {quoted(root)}", f"Bring GraphML or {_TABLE}.")
    for pattern, kind in _BY_TEXT.items():
        if re.search(pattern, head):
            raise _refusal(*kind)


def _refusal(what: str, instead: str) -> InputError:
    return InputError(f"This is {what}, which minproc does not read. {instead}")
