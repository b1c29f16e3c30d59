"""Which kind of JSON a file holds: minproc's own, WfFormat, a node-link graph or a list of tasks."""

import re

from minproc.formats.files import json_list, native, nodelink, wfformat
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax import strict_json
from minproc.model import InputError
from minproc.model.limits import MAX_TASKS

_START = re.compile(r'\s*+(?:(?:\[\s*+)?\{\s*+["}]|\[\s*+(?:\[|[\d.]++\s*+[,\]](?!.*[^\W\d])))')
_MARKS = ('"minproc', '"workflow"', '"nodes"')
_MAX_OBJECTS_IN_A_LIST = 20 * MAX_TASKS


def looks_like(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, name: str, options: ReadOptions) -> Reading:
    if text.count("{") + text.count("[") <= _MAX_OBJECTS_IN_A_LIST or any(mark in text for mark in _MARKS):
        documents = strict_json.parse_lines(text)
        document = documents[0] if len(documents) == 1 else documents
        members = document if isinstance(document, dict) else {}
        if members.get("format") == "minproc":
            return native.read(members, name)
        if members.get("format") == "minproc-schedule" or members.keys() >= {"schedule", "processors"}:
            raise InputError("This file holds a schedule. Open the instance that it was made for.")
        if isinstance(members.get("workflow"), dict):
            return wfformat.read(members, name)
        if "nodes" in members:
            return nodelink.read(members, name, options)
        if reading := json_list.read(document, name, options):
            return reading
    raise InputError(
        'This JSON is none of the kinds that minproc reads: a list of tasks, its own, with "format": "minproc", '
        'WfFormat, with a "workflow", or node-link, with "nodes".'
    )
