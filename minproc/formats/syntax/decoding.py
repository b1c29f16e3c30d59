"""Bytes to text, in the one place that knows of encodings and line ends."""

import codecs
import re

from minproc.formats.question import QuestionError
from minproc.formats.syntax.quoting import quoted
from minproc.model import InputError

_MARKS = (  # UTF-32 first: its mark starts like that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "DOS Western European",
    "mac_roman": "Macintosh",
}
_ENCODINGS = {"utf-8": "Unicode", "utf-16": "Unicode", **_CODE_PAGES}
_SAMPLE = 100_000
_WINDOW = 1_000_000  # how far from the first byte that is not UTF-8 the guess looks
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,40}encoding=["'](?!(?i:utf|us-|ascii))([\w-]{1,40})""")
_MAX_EXAMPLE_BYTES = 40
_CLEAR_LEAD = 0.1  # in how much the text looks like a language, from 0 to 1
_WORD = re.compile(rb'[^\s,;"]+')
_NOT_WESTERN = re.compile(  # what other code pages look like when read as Western
    r"[^\0-\x7f\xa0]{3}"  # runs of accents
    r"|[£¥¹³¾¿ƒ†‡ˆ‰‹›¤¦¨¯¸„‚][A-Za-zÀ-ÿ]{2}|[A-Za-z][£¥¹³¾¿ƒ†‡ˆ‰¤¦¨¯¸‚]"  # signs in words
    r"|[a-z][À-ÖØ-ÞŸŒ]"  # capitals in words
    r"|[ðþýÐÞÝšžŠŽ]|ì[a-z]"  # letters that are more often Turkish or Czech ones
)
_NOT_TEXT = "This is not a text file or an xlsx workbook. If it is packed, unpack it first."


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, with every line end a line feed, and a note if its encoding was a guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    text, notes = (_decode_as(data, known), []) if known else _guess(data)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(_NOT_TEXT)
    return text, notes


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:1000:2].count(0), data[1:1000:2].count(0)
    if max(even, odd) * 8 < min(len(data), 1000) or min(even, odd) * 4 >= max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if error.end == len(data) and error.reason in ("unexpected end of data", "truncated data"):
            raise InputError("The file is cut short in the middle of a character.") from None
        line = data.count(b"\n", 0, error.start) + 1
        raise _question(f"Line {line} is not {encoding} text.") from None
    except (LookupError, ValueError):
        raise _question(f"{quoted(encoding)} is not a known encoding.") from None


def _guess(data: bytes) -> tuple[str, list[str]]:
    try:
        return data.decode(), []
    except UnicodeDecodeError as error:
        around = data[max(0, error.start - _WINDOW) : error.start + _WINDOW]
    if b"\0" in data or len(_CONTROL.findall(around)) > 10 + len(around) // 20:
        raise InputError(_NOT_TEXT)
    if declared := _XML_ENCODING.match(data):
        return _decode_as(data, declared[1].decode()), []
    lenient = around.decode(errors="replace")
    broken = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", errors="ignore")) >= 2 * broken:
        return _decode_as(data, "utf-8"), []  # most of it is sound UTF-8, so no code page will be right
    words = (word[0] for word in _WORD.finditer(around) if not word[0].isascii())
    example = next(words)[:_MAX_EXAMPLE_BYTES]
    encoding = _code_page(b"\n".join(line for line in around.splitlines() if not line.isascii())[:_SAMPLE])
    if encoding is None:
        raise _question("The text is not UTF-8, and its encoding cannot be told.", example)
    guess = f"The encoding was guessed: {_CODE_PAGES[encoding]} ({encoding})."
    shown = quoted(example.decode(encoding, errors="replace"))
    return _decode_as(data, encoding), [f"{guess} If {shown} looks wrong, choose another."]


def _code_page(sample: bytes) -> str | None:
    # On a few names the detector is a coin toss. Western is by far the likeliest, where it looks right.
    western = sample.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample, cp_isolation=list(_CODE_PAGES), preemptive_behaviour=False))
    if len(matches) > 1 and matches[0].coherence < _CLEAR_LEAD + max(other.coherence for other in matches[1:]):
        return None
    return matches[0].encoding if matches and matches[0].encoding in _CODE_PAGES else None


def _question(cause: str, example: bytes = b"") -> QuestionError:
    """With an `example`, each choice shows it as it would read."""
    choices = [
        (name, f"{label} ({name})" + (f": {example.decode(name, errors='replace')}" if example else ""))
        for name, label in (_CODE_PAGES if example else _ENCODINGS).items()
    ]
    return QuestionError(f"{cause} Choose the encoding, or save the file as UTF-8.", "encoding", choices)
