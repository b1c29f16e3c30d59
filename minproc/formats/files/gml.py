"""GML, the Graph Modelling Language."""

import re
from itertools import product
from typing import TYPE_CHECKING

from minproc.formats.draft import Draft
from minproc.formats.interop.graphs import GROUPS, read_graph
from minproc.formats.interop.nodes import UNDIRECTED
from minproc.formats.limits import MAX_GML_WORDS, check_elements, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import error_at
from minproc.model import InputError

if TYPE_CHECKING:
    import networkx as nx

_START = re.compile(r'(?:\s*+(?:#.*+|[A-Za-z]\w*+\s++(?:"[^"]*+"|[\d.]++))){0,100}+\s*+graph\s*+\[')
_TOO_LONG = re.compile(rf'(?:[^\S\n]*+(?:"[^"\n]*+"|[\w.+-]++|\S|\n)){{{MAX_GML_WORDS + 1}}}+')
# networkx stumbles over a line break in text, and takes 1e-3 for 1 and an attribute e.
_TEXT_OR_POWER = re.compile(r'#.*+|"[^"]*+"|(?<![\w.])(\d++)(?=[eE][+-]?\d)')
_PLACE = re.compile(r" at \((\d+), \d+\)$")
_MAX_CAUSE_CHARS = 150


def looks_like(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str, name: str, options: ReadOptions) -> Reading:
    import networkx as nx

    if not (start := _START.match(text)):
        raise InputError("A GML file starts with 'graph [', and this one does not.")
    if _TOO_LONG.match(text):
        raise InputError(f"The GML has more words and lines than the limit of {MAX_GML_WORDS:,}. Bring a table.")
    text = f"{start[0]} multigraph 1 {text[start.end() :]}"  # so that an arc may be given twice
    try:
        graph = nx.parse_gml(_TEXT_OR_POWER.sub(_plain, text), label=None)
    except nx.NetworkXError as error:
        place, cause = _PLACE.search(str(error)), _PLACE.sub("", str(error))[:_MAX_CAUSE_CHARS]
        message = "The file is cut short." if "found EOF" in cause else f"This is not valid GML: {cause}."
        raise error_at(f"line {place[1]}" if place else "", message) from None
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError):
        raise InputError("This is not valid GML: each node is 'node [ id 1 ... ]', with one id.") from None
    if not graph.is_directed():
        raise InputError(f"{UNDIRECTED} If each edge runs from source to target, add 'directed 1' after 'graph ['.")
    draft = Draft()
    _dissolve_groups(graph, draft)
    return read_graph(graph, "GML", name, options, draft, ("label", "name"))


def _dissolve_groups(graph: "nx.DiGraph", draft: Draft) -> None:
    """yEd marks a group with `isGroup`, and its members with `gid`."""
    check_tasks(len(graph))
    members: dict[str, list[object]] = {}
    for node, data in graph.nodes(data=True):
        members.setdefault(str(data.pop("gid", None)), []).append(node)
    for group in [node for node, is_group in graph.nodes(data="isGroup") if is_group]:
        inside = [node for node in members.pop(str(group), []) if node in graph and node != group]
        before, after = list(graph.pred[group]), list(graph.succ[group])
        check_elements(graph.number_of_edges() + len(inside) * (len(before) + len(after)))
        graph.add_edges_from([*product(before, inside), *product(inside, after)])
        graph.remove_node(group)
        next((nodes for nodes in members.values() if group in nodes), []).extend(inside)
        draft.note(GROUPS)


def _plain(found: re.Match[str]) -> str:
    return f"{found[1]}." if found[1] else found[0].replace("\n", " ") + "\n" * found[0].count("\n")
