"""Every file format. One entry here gives it detection, `--format`, the uploader's help and any export."""

from collections.abc import Callable
from typing import Any, NamedTuple

from minproc.formats.files import delimited, dot, gml, graphml, ical, json_kinds, native, patterson, psplib, stg, xlsx
from minproc.formats.options import Reading, ReadOptions
from minproc.model import Instance


class Format(NamedTuple):
    description: str
    read: Callable[[Any, str, ReadOptions], Reading]  # takes the text and the file's stem
    looks_like: Callable[[str], bool] | None = None
    write: Callable[[Instance], bytes] | None = None
    endings: tuple[str, ...] = ()  # besides its name
    magic: bytes = b""  # how a binary format starts; its `read` takes bytes
    is_bare_numbers: bool = False  # a file that only looks like it may be a table


# The first that a text looks like reads it. What looks like none is a table.
FORMATS = {
    "json": Format(
        "JSON (a list of tasks, minproc, WfFormat or node-link)", json_kinds.read, json_kinds.looks_like, native.dumps
    ),
    "csv": Format("table or list in text", delimited.read, write=delimited.dumps, endings=("tsv",)),
    "ics": Format("iCalendar", ical.read, ical.looks_like, endings=("ical",)),
    "dot": Format("Graphviz DOT", dot.read, dot.looks_like, endings=("gv",)),
    "graphml": Format("GraphML", graphml.read, graphml.looks_like),
    "gml": Format("GML", gml.read, gml.looks_like),
    "psplib": Format("PSPLIB project", psplib.read, psplib.looks_like, endings=("sm", "mm")),
    "patterson": Format(
        "Patterson project", patterson.read, patterson.looks_like, endings=("rcp",), is_bare_numbers=True
    ),
    "stg": Format("Standard Task Graph", stg.read, stg.looks_like, stg.dumps, is_bare_numbers=True),
    "xlsx": Format("Excel workbook", xlsx.read, write=xlsx.dumps, endings=("xlsm",), magic=xlsx.MAGIC),
}
READ_FORMATS = {name: format.description for name, format in FORMATS.items()}
WRITE_FORMATS = tuple(name for name, format in FORMATS.items() if format.write)


def format_named(word: str) -> Format | None:
    """By its name, or by a file's ending."""
    word = word.lower().lstrip(".")
    return next((format for name, format in FORMATS.items() if word in (name, *format.endings)), None)
