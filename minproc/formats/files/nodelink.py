"""Node-link JSON, as networkx writes it."""

from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.interop.nodes import UNDIRECTED, Graph, GraphNode, note_arc_attributes, read_nodes
from minproc.formats.limits import check_arcs, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax import strict_json
from minproc.formats.syntax.quoting import quoted
from minproc.model import InputError

_ENDS = ("source", "target")


def read(document: dict[str, Any], name: str, options: ReadOptions) -> Reading:
    draft = Draft()
    if "directed" not in document:
        draft.note("Each arc was read as running from its source to its target.")
    elif document["directed"] is not True:
        raise InputError(f"{UNDIRECTED} Save a DiGraph.")
    keys = [key for key in ("edges", "links") if key in document]
    if len(keys) != 1:
        raise InputError('A node-link graph needs one list of arcs, "edges" or "links", even if it is empty.')
    items, arcs = strict_json.objects(document["nodes"], "nodes"), strict_json.objects(document[keys[0]], keys[0])
    check_tasks(len(items))
    check_arcs(len(arcs))
    id_key = "id" if any("id" in item for item in items) else "name"
    nodes = [
        GraphNode(f"node {number}", _name(item.pop(id_key, None)), item, []) for number, item in enumerate(items, 1)
    ]
    named = {node.name: node for node in nodes}
    if arcs and _refers_to_positions(arcs, nodes):
        draft.note("Arcs were read as giving the positions of their nodes, from 0.")
        named = {str(position): node for position, node in enumerate(nodes)}
    for number, arc in enumerate(arcs, 1):
        source, target = _name(arc.get("source")), _name(arc.get("target"))
        if source in named and target in named:
            named[target].predecessors.append(named[source].name)
        else:
            end = "target" if source in named else "source"
            draft.fault(f"arc {number}", f"The {end} {quoted(_name(arc.get(end)))} is not among the nodes.")
    note_arc_attributes((key for arc in arcs for key in arc if key not in (*_ENDS, "key")), draft)
    return read_nodes(Graph(nodes, document.get("graph")), "node-link JSON", name, options, draft)


def _name(value: Any) -> str:
    """A node that was a tuple arrives as a list."""
    return str(tuple(value)) if isinstance(value, list) else strict_json.name_of(value)


def _refers_to_positions(arcs: list[dict[str, Any]], nodes: list[GraphNode]) -> bool:
    """Whether arcs surely hold positions, as those of networkx 1 and d3 do."""
    if any(node.name.lstrip("-").isdigit() for node in nodes):
        return False
    return all(type(arc.get(end)) is int for arc in arcs for end in _ENDS)
