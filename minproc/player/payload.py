"""What Python hands to the player. It lives only as long as a page does, so it needs no format version.

assets/payload.js describes every part.
"""

import base64
import gzip
import hashlib
import json
from collections.abc import Iterable
from typing import Any, NamedTuple

from minproc.algorithms.replay import Replay
from minproc.explain import glossary
from minproc.explain.terms import Terms
from minproc.figures.frame import Frame
from minproc.figures.kinds import unscoped
from minproc.figures.progress_graph import MAX_GRAPH_TASKS, graph_mark, progress_graph
from minproc.figures.style import BLUE, GREEN, GREY, INK
from minproc.instances.samples import shown_name
from minproc.model import Instance
from minproc.player.sheet import Sheet

_HARD_TERMS = ("latest start", "inserted idle time", "idle budget", "nondelay")


class Payload(NamedTuple):
    headline: str
    packed: str  # JSON, gzipped, in base64: small to keep, and inert inside a page
    steps: int

    @property
    def identity(self) -> str:
        return hashlib.sha256(self.packed.encode()).hexdigest()[:16]

    def unpacked(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(gzip.decompress(base64.b64decode(self.packed)))
        return content


def has_graph(instance: Instance) -> bool:
    """Whether the player can show the instance as a graph."""
    return instance.arc_count > 0 and len(instance) <= MAX_GRAPH_TASKS


def graph_changes(replay: Replay) -> list[int]:
    """The graph's marks for the tasks whose state the last placement changed; with none, those that do not wait."""
    change = replay.change()
    placed = [placement.task for placement in replay.placements[-1:]] + [task for task, _ in change.instants]
    return [graph_mark("placed", task) for task in placed] + [graph_mark("ready", task) for task in change.candidates]


def glossary_of(texts: Iterable[str], terms: Terms) -> dict[str, str]:
    """The meaning of each of the hardest terms that `texts` use. The player underlines them where they stand."""
    found = {term for text in texts for term in _HARD_TERMS if term in text}
    pieces = (piece for term in _HARD_TERMS if term in found for piece in glossary.parts(term, terms.words))
    return {term: meaning for term, meaning in pieces if meaning}


def pack(headline: str, sheet: Sheet, frame: Frame, steps: int, content: dict[str, Any]) -> Payload:
    terms = frame.terms
    tasks = range(len(terms.instance))
    common = sheet.packed(frame) | {
        "name": shown_name(terms.instance.name) or "minproc",
        "stepCount": steps,
        "tasks": {"names": [unscoped(terms.task(task)) for task in tasks], "colours": frame.colouring.colours},
        "graph": progress_graph(terms) if has_graph(terms.instance) else None,
        "palette": {"path": BLUE, "solution": GREEN, "plain": GREY, "ink": INK},
    }
    text = json.dumps(common | content, separators=(",", ":"), check_circular=False)
    return Payload(headline, base64.b64encode(gzip.compress(text.encode(), 3, mtime=0)).decode(), steps)
