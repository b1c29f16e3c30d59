"""Nodes with attributes, and arcs between them, to an instance: DOT, GraphML, GML, node-link JSON and networkx."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from minproc.formats.draft import Draft, Entry
from minproc.formats.interop.attributes import OWN_KEY, read_attributes
from minproc.formats.interop.roles import TIMES, Values, find_roles, names_in
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax.numbers import BadValueError, exact_number
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.cells import from_value
from minproc.formats.tables.headers import understand
from minproc.formats.times.cell_reader import CellReader
from minproc.formats.times.origin import Spot
from minproc.formats.times.timeline import TIME_NAMES, read_times
from minproc.formats.times.values import Cell, parse_cell

UNDIRECTED = "An undirected graph does not say which task comes first."

_ONLY_DRAWN = frozenset(
    {"color", "fillcolor", "fontcolor", "fontname", "fontsize", "height", "pos", "shape", "style", "width"}
    | {"graphics", "LabelGraphics", "shape_type", "x", "y"}
)


class GraphNode(NamedTuple):
    place: str
    name: str
    attributes: dict[str, Any]
    predecessors: list[str]


class Graph(NamedTuple):
    nodes: Sequence[GraphNode]
    attributes: Any  # its own
    naming: Sequence[str] = ()  # attributes to name the tasks by, where the ids are only the file's numbering


def read_nodes(graph: Graph, format_name: str, name: str, options: ReadOptions, draft: Draft) -> Reading:
    """The instance with a task for each node. Raises `InputError`, or `QuestionError` about an attribute."""
    check_tasks(len(graph.nodes))
    draft.usual_mark = "."
    own = dict(graph.attributes) if isinstance(graph.attributes, dict) else {}
    nodes = _task_nodes(graph.nodes, own, draft)
    _read_own_attributes(own, draft)
    values, clashes = _values(nodes, {str(key) for key in (options.columns or {}).values()})
    arcs = {node.name: node.predecessors for node in nodes}
    roles = find_roles(values, arcs, options.columns or {})
    cells = _time_cells(nodes, values, clashes, roles, draft)
    headers = {role: understand(roles[role]) for role in TIMES if role in roles}
    reader = CellReader(cells.values(), options, draft)
    times = read_times(cells, [node.place for node in nodes], headers, reader, draft)
    named_by = _naming_attribute(graph, len(nodes), values, roles, draft)
    names = {node: text.replace("\n", " ") for node, text in values.get(named_by, {}).items()}
    more = values.get(roles.get("predecessors", ""), {})
    # Other programs' labels hold anything that is to be drawn.
    labels = values.pop("label", {}) if OWN_KEY in own and "label" not in roles.values() else {}
    for task, node in enumerate(nodes):
        before = tuple(names.get(one, one) for one in (*node.predecessors, *names_in(more.get(node.name, ""), arcs)))
        duration, release, deadline = (times.get(Spot(task, role)) for role in TIMES)
        task_name, label = names.get(node.name, node.name), labels.get(node.name, "")
        draft.add(Entry(node.place, task_name, duration, release, deadline, before, label))
    if nodes and roles["duration"].casefold() not in ("duration", "weight"):
        draft.note(f"Durations were taken from {quoted(roles['duration'])}.")
    if left_out := [key for key in values if values[key] and key not in (named_by, *roles.values())]:
        draft.caveat(f"Node attributes that were left out: {listed(left_out)}.")
    reading = draft.reading(format_name, name)
    return replace(reading, columns=roles, headers=tuple(values)) if options.columns else reading


def _time_cells(
    nodes: Sequence[GraphNode], values: Values, clashes: set[tuple[str, str]], roles: Mapping[str, str], draft: Draft
) -> dict[Spot, Cell]:
    keys, cells = {role: roles[role] for role in TIMES if role in roles}, {}
    for task, node in enumerate(nodes):
        for role, key in keys.items():
            if (key, node.name) in clashes:
                draft.fault(node.place, f"Node {quoted(node.name)} has more than one {TIME_NAMES[role]}.")
            elif node.name in values[key]:
                cells[Spot(task, role)] = parse_cell(values[key][node.name])
            elif role == "duration":
                draft.fault(node.place, f"Node {quoted(node.name)} has no {quoted(key)}.")
    return cells


def _naming_attribute(graph: Graph, count: int, values: Values, roles: Mapping[str, str], draft: Draft) -> str:
    keys = [roles["task"]] if "task" in roles else [key for key in graph.naming if key not in roles.values()]
    named_by = next((key for key in keys if len(set(values.get(key, {}).values())) == count), "")
    if "task" in roles and not named_by:
        draft.note(f"Tasks go by their ids, since not every node has a {quoted(roles['task'])} of its own.")
    return named_by


def note_arc_attributes(keys: Iterable[str], draft: Draft) -> None:
    if left_out := [key for key in dict.fromkeys(keys) if key not in _ONLY_DRAWN]:
        draft.note(f"Communication costs and other attributes of arcs were left out: {listed(left_out)}.")


def _values(nodes: Sequence[GraphNode], wanted: set[str]) -> tuple[dict[str, dict[str, str]], set[tuple[str, str]]]:
    """Each attribute's text by node, whatever its letter case, and where one node gives it two values."""
    spelling: dict[str, str] = {}
    values: dict[str, dict[str, str]] = {}
    clashes = set()
    for node in nodes:
        for written, value in node.attributes.items():
            if written in _ONLY_DRAWN and written not in wanted:
                continue
            key = spelling.setdefault(written.casefold(), written)
            cells = values.setdefault(key, {})
            if (text := from_value(value)) and cells.setdefault(node.name, text) != text:
                clashes.add((key, node.name))
    return values, clashes


def _task_nodes(nodes: Sequence[GraphNode], own: dict[Any, Any], draft: Draft) -> Sequence[GraphNode]:
    """Real-time graphs keep their deadline and period on a node that is no task. That deadline goes into `own`."""
    records = [node for node in nodes if node.attributes.keys() - _ONLY_DRAWN == {"D", "T"} and not node.predecessors]
    if len(records) == 1 < len(nodes) and not any(records[0].name in node.predecessors for node in nodes):
        nodes = [node for node in nodes if node is not records[0]]
        own["deadline"] = records[0].attributes["D"]
        draft.note(f"Node {quoted(records[0].name)} is no task: it holds the graph's deadline and period.")
    return nodes


def _read_own_attributes(own: dict[Any, Any], draft: Draft) -> None:
    key, deadline = next((key for key in own if str(key).casefold() == "deadline"), None), None
    with suppress(BadValueError):
        deadline = exact_number(own.get(key))
        del own[key]
    read_attributes(own, draft)
    if deadline is not None and draft.deadline is None:
        draft.note("The graph's own deadline was taken as the overall deadline.")
        draft.deadline = deadline
