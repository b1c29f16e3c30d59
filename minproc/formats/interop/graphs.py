"""Instances from and to networkx."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from minproc.formats.draft import Draft
from minproc.formats.interop import attributes
from minproc.formats.interop.nodes import UNDIRECTED, Graph, GraphNode, note_arc_attributes, read_nodes
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.model import InputError, Instance

if TYPE_CHECKING:
    import networkx as nx

GROUPS = "Groups are not tasks. An arc of a group binds every task in it."


def from_networkx(
    graph: "nx.DiGraph",
    *,
    duration: str | None = None,
    release: str | None = None,
    deadline: str | None = None,
    unit: str | None = None,
    start: str | None = None,
) -> Instance:
    """The instance with a task for each node of the directed `graph`, named `str(node)`.

    `duration`, `release` and `deadline` name the node attributes that hold them, where those are not the usual ones,
    such as `duration` or `weight`. `unit` is that of bare numbers, and `start` the clock time at which work can begin.
    Attributes of edges are left out. Bad input raises `InputError`, and an attribute in doubt its subclass
    `QuestionError`, which naming the `duration` settles.

    >>> import networkx
    >>> graph = networkx.DiGraph([("mix", "bake")])
    >>> networkx.set_node_attributes(graph, {"mix": 2, "bake": 5}, "minutes")
    >>> from_networkx(graph, duration="minutes").horizon
    7
    """
    if not graph.is_directed():
        raise InputError(f"{UNDIRECTED} Use a DiGraph.")
    given = {"duration": duration, "release": release, "deadline": deadline}
    options = ReadOptions(columns={role: key for role, key in given.items() if key is not None}, unit=unit, start=start)
    return read_graph(graph, "networkx graph", str(graph.name), options, Draft()).instance


def read_graph(
    graph: "nx.DiGraph", format_name: str, name: str, options: ReadOptions, draft: Draft, naming: Sequence[str] = ()
) -> Reading:
    """The instance in a directed graph. The first attribute of `naming` that tells all nodes apart names them."""
    check_tasks(len(graph))
    nodes = [
        GraphNode("", str(node), {str(key): value for key, value in data.items()}, [*map(str, graph.pred[node])])
        for node, data in graph.nodes(data=True)
    ]
    note_arc_attributes((str(key) for *_, data in graph.edges(data=True) for key in data if key != "id"), draft)
    return read_nodes(Graph(nodes, graph.graph, naming), format_name, name, options, draft)


def to_networkx(instance: Instance) -> "nx.DiGraph":
    """`instance` as a directed graph, which `from_networkx` turns back. Any instance will do, so nothing is raised.

    Each task is a node, with its `duration`, `release` and any `deadline` in the user's units.

    >>> import minproc
    >>> to_networkx(minproc.sample()).nodes["C"]
    {'duration': 4, 'release': 5, 'deadline': 9}
    """
    import networkx as nx

    graph, number = nx.DiGraph(**attributes.attributes_of(instance)), instance.scale.number
    for task in instance.tasks:
        due = {} if task.deadline is None else {"deadline": number(task.deadline)}
        label = {"label": task.label} if task.label else {}
        graph.add_node(task.name, duration=number(task.duration), release=number(task.release), **due, **label)
    graph.add_edges_from((before, task.name) for task in instance.tasks for before in task.predecessors)
    return graph
