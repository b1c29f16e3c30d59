"""Graphviz DOT: a directed graph with a duration or a weight on each node."""

import re
from dataclasses import dataclass, field

from minproc.formats.draft import Draft
from minproc.formats.interop.nodes import UNDIRECTED, Graph, GraphNode, note_arc_attributes, read_nodes
from minproc.formats.limits import MAX_COLUMNS, check_arcs, check_nesting, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax.dot_tokens import GAP, Token, syntax_error, tokens
from minproc.formats.syntax.quoting import quoted

_START = re.compile(
    rf'{GAP}(?:strict\s++)?(?:di)?graph\b{GAP}(?:"[^"]*+"|[^\s{{]++)?{GAP}\{{',
    re.IGNORECASE,
)
_UNDIRECTED = f"{UNDIRECTED} Use 'digraph' and '->'."
_MAX_IDLE_TOKENS = 150_000  # in a row, with no new node, arc or attribute


def looks_like(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, name: str, options: ReadOptions) -> Reading:
    check_arcs(text.count("->"))
    parser = _Parser(text)
    parser.graph()
    draft = Draft()
    note_arc_attributes(parser.arc_keys, draft)
    if parser.has_hidden_arcs:
        draft.note("Arcs that are drawn invisible, reversed or without a head count as written.")
    return read_nodes(Graph(list(parser.nodes.values()), parser.graph_attributes), "DOT", name, options, draft)


@dataclass
class _Scope:
    """The graph or a subgraph. One with a name can be opened again."""

    depth: int = 0
    defaults: dict[str, str] = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    named: dict[str, "_Scope"] = field(default_factory=dict)
    parent: "_Scope | None" = None

    def node_defaults(self) -> dict[str, str]:
        return (self.parent.node_defaults() if self.parent else {}) | self.defaults


class _Parser:
    """Recursive descent, with a method for each rule of the grammar."""

    def __init__(self, text: str) -> None:
        self._tokens = tokens(text)
        self._next = next(self._tokens)
        self._arcs = 0
        self._idle = 0
        self.nodes: dict[str, GraphNode] = {}
        self.arc_keys: dict[str, str] = {}
        self.graph_attributes: dict[str, str] = {}
        self.has_hidden_arcs = False

    def graph(self) -> None:
        self._take("strict")
        if self._next.kind == "graph":
            raise syntax_error(_UNDIRECTED, self._next.line)
        self._expect("digraph")
        if self._next.kind == "id":
            self._id()
        self._block(_Scope())
        self._take(";")
        if self._next.kind != "end":
            raise syntax_error("More follows the graph's closing brace. Keep one graph a file.", self._next.line)

    def _block(self, scope: _Scope) -> None:
        self._expect("{")
        while not self._take("}"):
            if not self._take(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        if self._take("node"):
            self._update(scope.defaults, self._attributes())
        elif self._take("edge"):
            self._arc_attributes()
        elif self._take("graph"):
            self.graph_attributes |= self._attributes()
        elif self._next.kind in ("subgraph", "{"):
            line = self._next.line
            self._arcs_or_attributes(self._subgraph(scope), line, scope)
        else:
            first = self._id()
            if self._take("="):
                self.graph_attributes[first.text] = self._id().text
            else:
                self._arcs_or_attributes(self._node_list(first, scope), first.line, scope)

    def _arcs_or_attributes(self, names: dict[str, None], line: int, scope: _Scope) -> None:
        if self._next.kind == "--":
            raise syntax_error(_UNDIRECTED, self._next.line)
        if self._next.kind == "->":
            self._arcs_from(names, scope)
        elif attributes := self._attributes():
            for name in names:
                if not self.nodes[name].attributes:  # a fault in its times will be on this line
                    self.nodes[name] = self.nodes[name]._replace(place=f"line {line}")
                self._update(self.nodes[name].attributes, attributes)

    def _arcs_from(self, tails: dict[str, None], scope: _Scope) -> None:
        while self._take("->"):
            is_group = self._next.kind in ("subgraph", "{")
            heads = self._subgraph(scope) if is_group else self._node_list(self._id(), scope)
            self._arcs += len(tails) * len(heads)
            check_arcs(self._arcs)
            if tails and heads:
                self._idle = 0
                for head in heads:
                    self.nodes[head].predecessors.extend(tails)
            tails = heads
        self._arc_attributes()

    def _arc_attributes(self) -> None:
        if attributes := self._attributes():
            self._update(self.arc_keys, attributes)
            drawn = attributes.get("dir", "forward") == "forward" and "invis" not in attributes.get("style", "")
            self.has_hidden_arcs |= not drawn

    def _subgraph(self, scope: _Scope) -> dict[str, None]:
        check_nesting(scope.depth + 2)
        inner = _Scope(scope.depth + 1, parent=scope)
        if self._take("subgraph") and self._next.kind == "id":
            inner = scope.named.setdefault(self._id().text, inner)
        self._block(inner)
        return inner.members

    def _node_list(self, first: Token, scope: _Scope) -> dict[str, None]:
        names = {self._node(first, scope): None}
        while self._take(","):
            names[self._node(self._id(), scope)] = None
        return names

    def _node(self, token: Token, scope: _Scope) -> str:
        name = token.text
        while self._take(":"):  # a port says only where an arc is drawn
            self._id()
        if name not in self.nodes:
            check_tasks(len(self.nodes) + 1)
            self._idle = 0
            self.nodes[name] = GraphNode(f"line {token.line}", name, scope.node_defaults(), [])
        holder: _Scope | None = scope
        while holder and name not in holder.members:
            holder.members[name] = None
            holder = holder.parent
        return name

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._take("["):
            while not self._take("]"):
                key = self._id().text
                self._expect("=")
                attributes[key] = self._id().text
                self._take(",")
                self._take(";")
        return attributes

    def _update(self, attributes: dict[str, str], more: dict[str, str]) -> None:
        self._idle = self._idle + 1 if more.items() <= attributes.items() else 0
        attributes.update(more)
        if len(attributes) > MAX_COLUMNS:
            raise syntax_error(f"There are more attributes than the limit of {MAX_COLUMNS:,}.", self._next.line)

    def _id(self) -> Token:
        token = self._expect("id")
        if self._next.kind != "+":
            return token
        parts = [token.text]
        while self._take("+"):
            parts.append(self._expect("id").text)
        return token._replace(text="".join(parts))

    def _take(self, kind: str) -> bool:
        if self._next.kind != kind:
            return False
        self._idle += 1
        if self._idle > _MAX_IDLE_TOKENS:
            message = f"{_MAX_IDLE_TOKENS:,} words and signs in a row add nothing to the graph."
            raise syntax_error(message, self._next.line)
        self._next = next(self._tokens)
        return True

    def _expect(self, kind: str) -> Token:
        token = self._next
        if self._take(kind):
            return token
        if token.kind == "end":
            raise syntax_error("The file ends before the graph's closing brace, so it is cut short.", token.line)
        expected = "a name or a value" if kind == "id" else quoted(kind)
        raise syntax_error(f"Expected {expected}, but found {quoted(token.text)}.", token.line)
