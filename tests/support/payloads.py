"""What the player shows at a step, read back from the traces in a payload."""

import html
from typing import NamedTuple

from minproc.figures.marks import MARK_STYLES
from minproc.figures.progress_graph import STATES

_KINDS = {style["name"]: kind for kind, style in MARK_STYLES.items()}


class Drawn(NamedTuple):
    kind: str  # "across" for a line or band
    row: int | None
    start: int
    end: int
    task: int | None
    text: str


class View(NamedTuple):
    sentence: str
    marks: list[Drawn]  # with the panel closed
    lanes: list[str]
    chips: list[str]
    windows: list[Drawn]
    window_lanes: list[str]
    graph: dict[int, str]
    rings: dict[str, int]
    lit: str
    answers: dict[str, str]

    def of(self, *kinds):
        return [mark for mark in self.marks if mark.kind in kinds]


class Reader:
    def __init__(self, payload):
        self.content = content = payload.unpacked()
        self.sheet = sheet = content["sheet"]
        self.drawn = {}
        for layer in sheet["layers"]:
            kind = "across" if layer["part"] == "annotations" else _KINDS.get(layer["style"].get("name"))
            columns = layer["columns"]
            for point, mark in enumerate(layer["members"] if kind else ()):
                task = columns["customdata"][point] if "customdata" in columns else None
                text = html.unescape(columns["text"][point]) if kind == "across" else ""
                place = (sheet[part][mark] for part in ("rows", "starts", "ends"))
                self.drawn[mark] = Drawn(kind, *place, task, text)

    def scene(self, number):
        marks, lanes = self.sheet["scenes"][number]
        return [self.drawn[mark] for mark in marks], [html.unescape(self.sheet["labels"][at]) for at in lanes]

    def search(self, step):
        content = self.content
        _, node, caption, evidence, _, trail, rings, _ = content["steps"][step]
        path = [content["nodes"][node]]
        while path[0][0] >= 0:
            path.insert(0, content["nodes"][path[0][0]])
        marks, lanes = self.scene(evidence)
        marks += [self.drawn[mark] for record in path for mark in record[4]] + [
            self.drawn[mark] for mark in path[-1][5]
        ]
        graph = [mark for record in path for mark in record[7]]
        sentence = content["captions"][caption][1]
        return self._view(sentence, marks, lanes, [], path[-1][6], graph, rings, content["trails"][trail])

    def comparison(self, step, side=0):
        own = self.content["sides"][side]
        decision = own["steps"][min(step, len(own["steps"]) - 1)]
        marks, graph = (
            [mark for mark, first, last in own[part] if first <= step <= last] for part in ("marks", "graph")
        )
        marks = [self.drawn[mark] for mark in marks] + self.scene(decision["scene"])[0]
        chips = [decision["count"], *(chip["text"] for chip in decision["chips"])]
        rest = (decision["windows"], graph, decision["rings"], decision["trail"])
        return self._view(decision["sentence"], marks, [], chips, *rest)

    def _view(self, sentence, marks, lanes, chips, windows, graph, rings, trail):
        states = {mark // len(STATES): STATES[mark % len(STATES)] for mark in graph}
        ringed = {STATES[mark % len(STATES)]: mark // len(STATES) for mark in rings}
        return View(sentence, marks, lanes, chips, *self.scene(windows), states, ringed, trail[0], dict(trail[1]))
