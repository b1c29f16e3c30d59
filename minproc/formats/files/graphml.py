"""GraphML, as networkx, igraph, Gephi and yEd write it."""

import re
from collections import Counter
from itertools import product
from xml.etree.ElementTree import Element, tostring

from minproc.formats.draft import Draft
from minproc.formats.interop.graphs import GROUPS, read_graph
from minproc.formats.interop.nodes import UNDIRECTED
from minproc.formats.limits import check_elements, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax import safe_xml
from minproc.formats.syntax.quoting import listed, quoted
from minproc.model import InputError

_SPACE = "{http://graphml.graphdrawing.org/xmlns}"
_GRAPH, _NODE, _EDGE, _KEY, _DATA = (_SPACE + tag for tag in ("graph", "node", "edge", "key", "data"))
_GENERATED_ID = re.compile(r"n\d+(::n\d+)*")


def looks_like(text: str) -> bool:
    return safe_xml.root_of(text) == "graphml"


def read(text: str, name: str, options: ReadOptions) -> Reading:
    import networkx as nx

    if not looks_like(text):
        raise InputError("A GraphML file is XML that starts with <graphml>, and this one does not.")
    draft, root = Draft(), safe_xml.parse(text)
    own_space = root.tag.removesuffix("graphml")
    for element in root.iter():  # older and handwritten files have another namespace, or none
        if "}" not in (tag := element.tag.removeprefix(own_space)):
            element.tag = _SPACE + tag
    if len(graphs := root.findall(_GRAPH)) != 1:
        raise InputError(f"The file holds {len(graphs):,} graphs. Keep one graph a file.")
    defaults = _plain_keys(root)
    _flatten(graphs[0], draft)
    try:
        graph = nx.parse_graphml(tostring(root, encoding="unicode"), force_multigraph=True)
    except nx.NetworkXError as error:
        raise InputError(f"This is not GraphML that can be read: {quoted(error)}.") from None
    for _, data in graph.nodes(data=True):
        data.update(defaults | {key: value for key, value in data.items() if str(value or "").strip()})
    generated = all(map(_GENERATED_ID.fullmatch, graph))
    return read_graph(graph, "GraphML", name, options, draft, ("name", "label") if generated else ())


def _plain_keys(root: Element) -> dict[str, str]:
    """Makes every value text, to be read exactly, and gives the nodes' defaults, which networkx does not apply."""
    defaults = {}
    for key in root.findall(_KEY):
        name = key.get("attr.name") or key.get("id", "")
        key.attrib = {"id": key.get("id", ""), "for": key.get("for", "all"), "attr.name": name, "attr.type": "string"}
        if key.get("for") in ("node", "all") and (default := (key.findtext(_SPACE + "default") or "").strip()):
            defaults[name] = default
        del key[:]
    return defaults


def _flatten(graph: Element, draft: Draft) -> None:
    """Lifts the nodes out of their groups, most of which networkx would pass over. A group's arc binds its nodes."""
    nodes = list(graph.iter(_NODE))
    members = {node.get("id"): [one for one in node.iter(_NODE) if one.find(_GRAPH) is None] for node in nodes}
    tasks = [node for node in nodes if node.find(_GRAPH) is None]
    check_tasks(len(tasks))
    if None in members:
        raise InputError("A node has no id.")
    if repeated := [name for name, count in Counter(node.get("id") for node in nodes).items() if count > 1]:
        raise InputError(f"More than one node has the id {listed(repeated)}.")
    if next(graph.iter(_SPACE + "hyperedge"), None) is not None:
        raise InputError("A hyperedge does not say which task comes first. Use plain edges.")
    arcs = _arcs(graph, members)
    if len(tasks) < len(nodes):
        draft.note(GROUPS)
    for task in tasks:
        task.attrib, task[:] = {"id": task.attrib["id"]}, task.findall(_DATA)
    graph.set("edgedefault", "directed")
    graph[:] = [*graph.findall(_DATA), *tasks, *arcs]


def _arcs(graph: Element, members: dict[str | None, list[Element]]) -> list[Element]:
    arcs: list[Element] = []
    for part in graph.iter(_GRAPH):
        default = part.get("edgedefault", graph.get("edgedefault")) != "undirected"
        for edge in part.findall(_EDGE):
            if edge.get("directed", str(default).lower()) not in ("true", "1"):
                raise InputError(f'{UNDIRECTED} Save it with edgedefault="directed".')
            if unknown := [end or "" for end in (edge.get("source"), edge.get("target")) if end not in members]:
                raise InputError(f"An edge names {listed(unknown)}, which is not among the nodes.")
            tails, heads = members[edge.get("source")], members[edge.get("target")]
            check_elements(len(arcs) + len(tails) * len(heads))
            for tail, head in product(tails, heads):
                arcs.append(Element(_EDGE, source=tail.attrib["id"], target=head.attrib["id"]))
            if tails and heads:
                arcs[-1].extend(edge.findall(_DATA))
    return arcs
