"""XML text to elements, with no entities, nothing fetched, and bounded size and depth."""

import io
import re
from xml.etree.ElementTree import Element, ParseError

from minproc.formats.limits import check_elements, check_nesting
from minproc.formats.question import error_at
from minproc.model import InputError

_ROOT = re.compile(
    r"""\s*+(?P<prolog>(?:(?:<\?.*?\?>|<!--.*?-->|<!(?i:DOCTYPE)[^\[>]*+(?:\[.*?\]\s*+)?>)\s*+)*+)
    <(?:[\w.-]++:)?(?P<name>[\w.-]++)(?P<attribute>\s++[\w:.-]++\s*+=)?""",
    re.VERBOSE | re.DOTALL,
)
_HEAD = 100_000
_ATTRIBUTES_EACH = 4


def root_of(text: str) -> str:
    """The name of the outermost element; empty if `text` is not XML, as a table headed `<task>` is not."""
    root = _ROOT.match(text, 0, _HEAD)
    is_xml = root and (root["prolog"] or root["attribute"] or "</" in text[:_HEAD] or "/>" in text[:_HEAD])
    return root["name"] if root and is_xml else ""


def parse(text: str) -> Element:
    """The outermost element. Raises `InputError` for XML that is broken, too large or declares entities."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    check_elements(max(text.count("<") - text.count("</"), text.count("=") // _ATTRIBUTES_EACH))
    depth = 0
    try:
        events = iterparse(io.StringIO(text.lstrip()), ("start", "end"))
        for event, _ in events:
            depth += 1 if event == "start" else -1
            check_nesting(depth)
    except DefusedXmlException:
        raise InputError("The XML declares entities, which are not read, for safety. Save it without them.") from None
    except ParseError as error:
        cause = str(error).rpartition(": line")[0]
        cut = " The file may be cut short." if cause.startswith(("no element", "unclosed")) else ""
        raise error_at(f"line {error.position[0]}", f"This is not valid XML: {cause}.{cut}") from None
    return events.root
