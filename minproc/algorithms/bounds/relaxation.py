"""The Lagrangian relaxation of the processors: there is no limit on them, but running at some instants costs a toll.

A task pays at each instant with start < instant <= end. With all arcs, the cheapest schedule is a minimum cut (Möhring,
Schulz, Stork and Uetz, Management Science, 2003). Only a spanning forest of the arcs is kept here, which loses little
on workflows and leaves a dynamic program that takes linear time and is easy to check.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from minproc.runtime.compiled import Kernel

_ROOT = -1
_MAX_ARCS = 100_000  # to choose the forest from; more would hold up a stop


class Windows(NamedTuple):
    """Tasks that must run between `earliest` and `due`. Each row of `arcs` is a task and a successor."""

    duration: np.ndarray
    earliest: np.ndarray
    due: np.ndarray
    arcs: np.ndarray


class Forest:
    """A maximum spanning forest by Kruskal's method: an arc weighs as much as its tasks' windows overlap."""

    def __init__(self, windows: Windows) -> None:
        size = len(windows.duration)
        overlap = windows.due[windows.arcs[:, 0]] - windows.earliest[windows.arcs[:, 1]]
        heaviest = np.argsort(-overlap, kind="stable")[:_MAX_ARCS]
        self.arcs = _without_cycles(windows.arcs[heaviest].tolist(), size)
        neighbours: list[list[tuple[int, bool]]] = [[] for _ in range(size)]
        for before, after in self.arcs:
            neighbours[before].append((after, True))
            neighbours[after].append((before, False))
        rows: dict[int, tuple[int, int, bool]] = {}
        for root in range(size):
            if root in rows:
                continue
            queue = [(root, _ROOT, False)]
            for task, parent, follows in queue:
                rows[task] = task, parent, follows
                queue += [(other, task, after) for other, after in neighbours[task] if other != parent]
        # The nodes are the tasks in an order that puts children before their parents.
        self.tasks, parents, follows_parent = np.array(list(rows.values())[::-1], dtype=np.int64).T
        self.nodes = np.argsort(self.tasks)  # of each task
        self.parents = np.where(parents == _ROOT, _ROOT, self.nodes[parents])
        self.follows_parent = follows_parent.astype(bool)
        self.degrees = np.array([len(neighbours[task]) for task in self.tasks])


def _without_cycles(arcs: list[list[int]], size: int) -> list[tuple[int, int]]:
    leaders = list(range(size))  # union-find

    def leader(task: int) -> int:
        while leaders[task] != task:
            leaders[task] = leaders[leaders[task]]
            task = leaders[task]
        return task

    kept = []
    for before, after in arcs:
        if leader(before) != leader(after):
            leaders[leader(before)] = leader(after)
            kept.append((before, after))
    return kept


class Relaxation:
    """The choices of start for each node of a forest, given the instants.

    Between two instants the first possible start is the best, so a task starts at its earliest or at an instant. Node
    u has the choices from `first[u]` up to `first[u + 1]`, with those that leave its parent the most room first. So
    each choice of the parent allows a prefix of them, and `last_allowed` says where that ends.
    """

    def __init__(self, windows: Windows, forest: Forest, instants: np.ndarray) -> None:
        self.forest, self.instants = forest, instants
        duration, earliest, due = (column[forest.tasks] for column in windows[:3])
        low, high = np.searchsorted(instants, (earliest, due - duration), side="right")
        self.first, node, place = _ranges(high - low + 1)
        follows = forest.follows_parent[node]
        # Times become the number of instants that have passed by then.
        begins = np.where(follows, high[node] - place, low[node] + place)
        self._starts = np.maximum(earliest[node], np.append(0, instants)[begins])
        ends = np.searchsorted(instants, self._starts + duration[node], side="right")
        stride = 2 * len(instants) + 1
        sorted_keys = node * stride + np.where(follows, -begins, ends)

        # A node has a link for each choice of its parent.
        links = np.where(forest.parents == _ROOT, 0, np.diff(self.first)[forest.parents])
        self._first_link, child, place = _ranges(links)
        of_parent = self.first[forest.parents[child]] + place
        limits = child * stride + np.where(forest.follows_parent[child], -ends[of_parent], begins[of_parent])
        self._last_allowed = (np.searchsorted(sorted_keys, limits, side="right") - 1).astype(np.uint32)
        self._begins, self._ends = begins.astype(np.uint16), ends.astype(np.uint16)
        self._costs, self._shares, self.weights = np.zeros((3, len(node)))

    def least_cost(self, tolls: np.ndarray) -> int:
        """What the cheapest schedule pays at whole `tolls`, in whole numbers."""
        paid = np.append(0, np.cumsum(tolls))
        costs, total = paid[self._ends] - paid[self._begins], 0
        links = pairwise(self._first_link.tolist())
        for parent, (begin, end), (first_link, end_link) in zip(
            self.forest.parents.tolist(), pairwise(self.first.tolist()), links, strict=True
        ):
            costs[begin:end] = np.minimum.accumulate(costs[begin:end])
            if parent == _ROOT:
                total += int(costs[end - 1])
            else:
                costs[self.first[parent] : self.first[parent + 1]] += costs[self._last_allowed[first_link:end_link]]
        return total

    def smoothed_cost(
        self, tolls: np.ndarray, softness: float, fines: np.ndarray | float = 0.0
    ) -> tuple[float, np.ndarray]:
        """Nearly the least cost, and its gradient, which is the load at each instant. `fines` are added to the choices.

        Choices that cost within `softness` of the best share a task between them. `weights` then holds their shares.
        """
        self._costs[:] = fines
        change = np.zeros(len(tolls) + 1)
        cost = SMOOTHED_COST.for_size(len(self.forest.tasks))(
            *(np.append(0.0, np.cumsum(tolls)), softness, self._begins, self._ends),
            *(self.first, self.forest.parents, self._first_link, self._last_allowed),
            *(self._costs, self._shares, self.weights, change),
        )
        return cost, np.cumsum(change)[:-1]

    def starts_at(self, quantile: float) -> np.ndarray:
        """For each task, the time by which this much of it has started in the last smoothed schedule."""
        share = np.where(self.forest.follows_parent, 1 - quantile, quantile)
        choices = np.searchsorted(np.cumsum(self.weights), np.arange(len(share)) + share)
        return self._starts[choices][self.forest.nodes]


def _ranges(lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For ranges laid end to end: where each begins, and for each entry its range and its place in that."""
    first = np.append(0, np.cumsum(lengths))
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return first, owner, np.arange(len(owner)) - first[owner]


def _smoothed_cost(
    paid: np.ndarray,
    softness: float,
    begins: np.ndarray,
    ends: np.ndarray,
    first: np.ndarray,
    parents: np.ndarray,
    first_link: np.ndarray,
    last_allowed: np.ndarray,
    costs: np.ndarray,
    shares: np.ndarray,
    weights: np.ndarray,
    load_change: np.ndarray,
) -> float:
    """`least_cost` with the corner of each minimum rounded off by a parabola, then its derivative by the chain rule."""
    total, slope = 0.0, 0.5 / softness
    for node in range(len(parents)):
        best = np.inf
        for choice in range(first[node], first[node + 1]):
            cost = costs[choice] + paid[ends[choice]] - paid[begins[choice]]
            if cost - best >= softness:
                share = 0.0
            elif best - cost >= softness:
                share, best = 1.0, cost
            else:
                share = 0.5 + (best - cost) * slope
                best -= share * share * softness
            costs[choice], shares[choice], weights[choice] = best, share, 0.0
        if parents[node] == _ROOT:
            total += best
            weights[first[node + 1] - 1] = 1.0
        to_parent = first[parents[node]] - first_link[node]
        for link in range(first_link[node], first_link[node + 1]):
            costs[link + to_parent] += costs[last_allowed[link]]
    for node in range(len(parents) - 1, -1, -1):
        to_parent = first[parents[node]] - first_link[node]
        for link in range(first_link[node], first_link[node + 1]):
            if weights[link + to_parent]:
                weights[last_allowed[link]] += weights[link + to_parent]
        left = 0.0
        for choice in range(first[node + 1] - 1, first[node] - 1, -1):
            left += weights[choice]
            weights[choice] = weight = left * shares[choice]
            if weight:
                left -= weight
                load_change[begins[choice]] += weight
                load_change[ends[choice]] -= weight
    return total


SMOOTHED_COST = Kernel(_smoothed_cost)
