"""The server's side of what the browser keeps; `assets/address.js` is the other.

At every run the server reports the link, a large instance and the visitor's work, and the browser stores them. A new
session starts from its link and asks nothing, so nobody waits for a browser that is not there. A browser that has
more to give speaks first. Its messages are:

- `resume`: its tab's record. The server draws an empty page, which rids both sides of the controls drawn so far.
- `piece`: the next part of the large instance, if there is one. With the last, the visitor is back.
- `again`: it missed a text that is sent only once.
- `unkept`: what it cannot store, if anything.
- `awake`: it has reconnected, and only wants a run.
"""

import json
import secrets
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode

from minproc.formats.limits import MAX_BYTES
from minproc.ui.state import links
from minproc.ui.state.visitor import MAX_STORED_CHARS, Visitor, from_link

VERSION = 1
PIECE_CHARS = 8_000_000  # Streamlit refuses a message of over 25 MB from the browser
_MAX_PACKED_CHARS = MAX_BYTES * 3 // 2
_ALWAYS_SENT_CHARS = 2_000
_UNREADABLE = "What this browser kept of your work is damaged or from a newer minproc, and was left out."
_UNKEPT = {
    "instance": "This browser cannot keep these tasks: its storage is switched off or full. A reload would lose them, "
    "so keep their file from Export.",
    "work": "This browser cannot keep your work on these tasks, such as your moves: its storage is switched off or "
    "full. A reload would lose it.",
}
_TOO_LARGE = (
    f"These tasks take over {MAX_BYTES // 10**6} MB as JSON, which is more than the browser keeps. After a reload "
    "or a lost connection you would have to load their file again."
)


@dataclass
class _ReturningVisitor:
    """A visitor on their way back."""

    record: dict[str, Any]
    query: dict[str, str]
    packed: str = ""


@dataclass
class Keeper:
    """One session's exchange with its browser."""

    session: str = field(default_factory=lambda: secrets.token_hex(8))
    inbox: list[Any] = field(default_factory=list)
    resumed: bool = False
    _returning: _ReturningVisitor | None = None
    _unkept: str = ""
    _sent: dict[str, str] = field(default_factory=dict)
    _runs: int = 0

    @property
    def fetching(self) -> bool:
        """Whether the browser is handing back what it kept, so that there is no page to draw yet."""
        return self._returning is not None

    def read_inbox(self, visitor: Visitor) -> Visitor:
        """The visitor after the browser's messages: a new one if they have just come back. Nonsense is passed over."""
        while self.inbox:
            match self.inbox.pop(0):
                case {"kind": "resume", "record": dict(record)} if not self.resumed:
                    query = dict(parse_qsl(str(record.get("query", "")), keep_blank_values=True))
                    self.resumed, self._returning = True, _ReturningVisitor(record, query)
                case {"kind": "piece", "start": start, "text": str(text), "last": last} if self._returning:
                    if start != len(self._returning.packed):
                        continue
                    self._returning.packed += text
                    if last or not text or len(self._returning.packed) > _MAX_PACKED_CHARS:
                        visitor = self._take_back(self._returning, visitor.revision + 1)
                case {"kind": "again"}:
                    self._sent.clear()
                case {"kind": "unkept", "what": str(what)} if what in ("", *_UNKEPT):
                    self._unkept = what
        return visitor

    def report(self, visitor: Visitor, page: str) -> dict[str, Any]:
        """What the browser is told at this run. A long text is in it only the first time."""
        self._runs += 1
        loaded, work, fetch = visitor.loaded, visitor.work_text, None
        if self._returning:
            wanted = self._returning.query.get("kept", "")
            fetch = {"id": wanted, "start": len(self._returning.packed), "letters": PIECE_CHARS}
        return {
            "version": VERSION,
            "session": self.session,
            "run": self._runs,
            "page": page,
            "query": visitor.missing.query if visitor.missing else links.query_string(loaded, visitor.settings),
            "link": urlencode(loaded.link),
            "missing": visitor.missing is not None,
            "resumed": self.resumed,
            "fetch": fetch,
            "instance": self._parcel("instance", loaded.link.get("kept", ""), loaded.packed),
            "work": self._parcel("work", links.digest(work.encode()), work),
            "unkept": self._unkept,
        }

    def warning(self, visitor: Visitor) -> str:
        """A sentence on what a reload would lose; empty if nothing."""
        if not visitor.loaded.fits_in_link and not visitor.loaded.packed:
            return _TOO_LARGE
        at_stake = visitor.loaded.packed if self._unkept == "instance" else visitor.work
        return _UNKEPT.get(self._unkept, "") if at_stake else ""

    def _parcel(self, name: str, digest: str, text: str) -> dict[str, str] | None:
        known = self._sent.get(name) == digest and len(text) > _ALWAYS_SENT_CHARS
        self._sent[name] = digest
        if not text:
            return None
        return {"id": digest} if known else {"id": digest, "text": text}

    def _take_back(self, returning: _ReturningVisitor, revision: int) -> Visitor:
        visitor = from_link(returning.query, returning.packed)
        visitor.revision, self._returning = revision, None
        self._sent = {"instance": visitor.loaded.link.get("kept", "")}
        try:
            visitor.work = _stored_work(returning.record, visitor)
        except (ValueError, RecursionError):
            visitor.notice = f"{visitor.notice} {_UNREADABLE}".strip()
        return visitor


def _stored_work(record: dict[str, Any], visitor: Visitor) -> dict[str, Any]:
    """The record's work if it is about the visitor's instance. Raises `ValueError` if it cannot be read."""
    text = record.get("work")
    if not text or record.get("link") != urlencode(visitor.loaded.link):
        return {}
    readable = record.get("version") == VERSION and isinstance(text, str) and len(text) <= MAX_STORED_CHARS
    if not (readable and isinstance(work := json.loads(text), dict)):
        raise ValueError("not a record of this version")
    return work
