"""Files to instances and back, for the dashboard, the command line and Python alike."""

from minproc.formats.exports import schedule_csv, schedule_json, table_csv
from minproc.formats.interop.frames import from_pandas, from_text_frame, to_pandas, to_text_frame
from minproc.formats.interop.graphs import from_networkx, to_networkx
from minproc.formats.options import ANSWERS, ROLES, Preview, Reading, ReadOptions
from minproc.formats.question import Answer, QuestionError, TableError
from minproc.formats.reading import read, read_bytes, read_path
from minproc.formats.registry import READ_FORMATS, WRITE_FORMATS
from minproc.formats.writing import dumps, losses, template, write

__all__ = [
    "ANSWERS",
    "READ_FORMATS",
    "ROLES",
    "WRITE_FORMATS",
    "Answer",
    "Preview",
    "QuestionError",
    "ReadOptions",
    "Reading",
    "TableError",
    "dumps",
    "from_networkx",
    "from_pandas",
    "from_text_frame",
    "losses",
    "read",
    "read_bytes",
    "read_path",
    "schedule_csv",
    "schedule_json",
    "table_csv",
    "template",
    "to_networkx",
    "to_pandas",
    "to_text_frame",
    "write",
]
