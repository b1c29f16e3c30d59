"""The most that one processor can collect when tasks have prices, and the route by which it does.

This is the pricing step of column generation, a longest path by dynamic programming over Pareto fronts.
Both searches keep only the times at which the best total rises. So they are exact in time, and their cost follows
the size of the prices, never that of the times.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from minproc.runtime.compiled import Kernel

Route = tuple[int, ...]  # the kinds of task that one processor runs, in order

_MAX_NODES = 2_000_000


class PricedRoute(NamedTuple):
    total: int
    route: Route


class Kinds:
    """The tasks that take time, without their arcs. Those of equal duration and window are one kind."""

    def __init__(self, duration: np.ndarray, opens: np.ndarray, closes: np.ndarray) -> None:
        self.tasks, self._earliest = len(duration), opens
        self.busy = np.flatnonzero(duration)
        rows = np.column_stack((duration, opens, closes))[self.busy]
        rows, first, self.of_busy, self.demand = np.unique(
            rows, axis=0, return_index=True, return_inverse=True, return_counts=True
        )
        self._examples = self.busy[first]
        self.duration, self.opens, self.closes = (column.copy() for column in rows.T)  # the shortest first
        self.repeats = (self.closes - self.opens) // self.duration  # how often each fits in its window
        self.span = int(self.closes.max() - self.opens.min())
        self._rows: list[list[int]] = rows.tolist()

    def __len__(self) -> int:
        return len(self.duration)

    def by_task(self, prices: np.ndarray) -> np.ndarray:
        spread = np.zeros(self.tasks, dtype=np.int64)
        spread[self.busy] = prices[self.of_busy]
        return spread

    def by_kind(self, prices: np.ndarray) -> np.ndarray:
        """The greatest price among each kind's tasks: a processor could collect that one every time anyway."""
        gathered = np.zeros(len(self), dtype=np.int64)
        np.maximum.at(gathered, self.of_busy, prices[self.busy])
        return gathered

    def kinds_of(self, tasks: Iterable[int]) -> Route:
        return tuple(self.of_busy[np.searchsorted(self.busy, list(tasks))].tolist())

    def tasks_of(self, route: Route) -> list[int]:
        """A task of each kind on the route."""
        return self._examples[list(route)].tolist()

    def fitted(self, route: Route, demand: list[int] | None = None) -> Route:
        """The route without the tasks that would end late, or that exceed `demand`."""
        kept: list[int] = []
        taken: dict[int, int] = {}
        now = 0
        for kind in route:
            duration, opens, closes = self._rows[kind]
            end = max(now, opens) + duration
            if end <= closes and (demand is None or taken.get(kind, 0) < demand[kind]):
                kept.append(kind)
                taken[kind], now = taken.get(kind, 0) + 1, end
        return tuple(kept)

    def starts(self, routes: Iterable[Route]) -> np.ndarray:
        """Each task's start, from routes that hold every task just once."""
        waiting: list[list[int]] = [[] for _ in self._rows]
        for task, kind in zip(self.busy[::-1].tolist(), self.of_busy[::-1].tolist(), strict=True):
            waiting[kind].append(task)
        starts = self._earliest.copy()  # which suits a task of no duration
        for route in routes:
            now = 0
            for kind in route:
                duration, opens, _ = self._rows[kind]
                starts[waiting[kind].pop()] = now = max(now, opens)
                now += duration
        return starts

    def best_route(self, prices: np.ndarray, limit: int) -> PricedRoute:
        """The best route, on which tasks may repeat; or the first found that collects more than `limit`."""
        priced = np.flatnonzero(prices)
        states = np.zeros((4, min(limit, self.span) + 2), dtype=np.int64)
        columns = (column[priced] for column in (self.duration, self.opens, self.closes, prices))
        state = BEST_ROUTE.for_size(self.tasks)(*columns, limit, np.zeros(len(priced), dtype=np.int64), states)
        return PricedRoute(int(states[1, state]), _route(priced, states[2], states[3], state))

    def best_route_in_order(self, prices: np.ndarray, demand: np.ndarray, order: np.ndarray, limit: int) -> PricedRoute:
        """The best route that keeps to `order` and to `demand`. Totals far beyond `limit` may be missed."""
        items = np.repeat(order, np.minimum(demand, self.repeats)[order] * (prices[order] > 0))
        width = min(limit, self.span) + 2
        fronts = np.zeros((2, 3, width), dtype=np.int64)
        nodes = np.empty((2, min(_MAX_NODES, width * len(items)) + width + 1), dtype=np.int32)
        columns = (column[items] for column in (self.duration, self.opens, self.closes, prices))
        total, node = IN_ORDER.for_size(self.tasks)(*columns, fronts, nodes)
        return PricedRoute(int(total), _route(items, nodes[0], nodes[1], node))


def _route(kinds: np.ndarray, last: np.ndarray, before: np.ndarray, node: int) -> Route:
    backward = []
    while node:
        backward.append(int(kinds[last[node]]))
        node = before[node]
    return tuple(backward[::-1])


def _best_route(
    duration: np.ndarray,
    opens: np.ndarray,
    closes: np.ndarray,
    price: np.ndarray,
    limit: int,
    follows: np.ndarray,
    states: np.ndarray,
) -> int:
    """Fill `states` with ever later times and greater totals. Returns the last."""
    times, totals, last, before = states[0], states[1], states[2], states[3]
    top = 0
    while totals[top] <= limit:
        soonest, greatest, chosen = 1 << 62, 0, -1
        for kind in range(len(duration)):
            # The first state after which this kind sets a record, unless a later one costs it no time.
            state = follows[kind]
            while totals[state] + price[kind] <= totals[top] or (state < top and times[state + 1] <= opens[kind]):
                state += 1
            follows[kind] = state
            end, total = max(times[state], opens[kind]) + duration[kind], totals[state] + price[kind]
            if end <= closes[kind] and (end < soonest or (end == soonest and total > greatest)):
                soonest, greatest, chosen = end, total, kind
        if chosen < 0:
            break
        top += 1
        times[top], totals[top], last[top], before[top] = soonest, greatest, chosen, follows[chosen]
    return top


def _in_order(
    duration: np.ndarray,
    opens: np.ndarray,
    closes: np.ndarray,
    price: np.ndarray,
    fronts: np.ndarray,
    nodes: np.ndarray,
) -> tuple[int, int]:
    """Merge the routes without each item and those that end with it. Returns the best total and its last node.

    A front has rows of times, totals and nodes; `nodes` has rows of items and the nodes before.
    """
    old, new, width = fronts[0], fronts[1], fronts.shape[2]
    size, used = 1, 1
    for item in range(len(duration)):
        if used + width > nodes.shape[1]:
            break
        without, after, kept = 0, 0, 0
        while after + 1 < size and old[0, after + 1] <= opens[item]:
            after += 1
        while kept < width:
            end = max(old[0, after], opens[item]) + duration[item] if after < size else 1 << 62
            if without < size and (end > closes[item] or old[0, without] <= end):
                end, total, node = old[0, without], old[1, without], old[2, without]
                without += 1
            elif end <= closes[item]:
                total, node = old[1, after] + price[item], used
                nodes[0, used], nodes[1, used] = item, old[2, after]
                after += 1
            else:
                break
            if not kept or total > new[1, kept - 1]:
                if kept and new[0, kept - 1] == end:
                    kept -= 1
                new[0, kept], new[1, kept], new[2, kept] = end, total, node
                kept += 1
                if node == used:
                    used += 1
        old, new, size = new, old, kept
    return old[1, size - 1], old[2, size - 1]


BEST_ROUTE = Kernel(_best_route)
IN_ORDER = Kernel(_in_order)
