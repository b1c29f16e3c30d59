"""The pruning rules. Each looks at one child of an open node, and returns its evidence or None."""

from collections.abc import Callable, Iterable

from minproc.algorithms.partial import Placement
from minproc.algorithms.search.records import (
    Contender,
    MissedStart,
    NeitherOrder,
    OutOfOrder,
    Overload,
    Prune,
    SameMiss,
    WaitOverBudget,
)
from minproc.algorithms.search.state import Fork, SearchState
from minproc.model import InputError

PruningRule = Callable[[SearchState, Fork, Placement], Prune | None]


def definition_2(state: SearchState, fork: Fork, child: Placement) -> WaitOverBudget | None:
    """Before placing: the wait for the child exceeds the idle time that is left."""
    wait = child.start - fork.now
    return WaitOverBudget(wait, state.idle_budget, len(state.free_at)) if wait > state.idle_budget else None


def lemma_3(state: SearchState, fork: Fork, child: Placement) -> SameMiss | None:
    """Before placing: an earlier sibling delayed a task, and this child would end too late for it as well."""
    end = child.start + state.duration[child.task]
    for sibling, miss in fork.delays.values():
        if end > miss.latest and child.task != miss.delayed:
            sibling_end = sibling.start + state.duration[sibling.task]
            return SameMiss(sibling.task, sibling_end, miss.delayed, miss.latest, end, state.other_free(fork))
    return None


def start_order(state: SearchState, fork: Fork, child: Placement) -> OutOfOrder | None:
    """Before placing (ours, not the paper's): starts never fall along a path; equal starts go by urgency.

    A skipped child may well lead to a schedule, but then so does a path that keeps this order.
    """
    if not state.placements:
        return None
    previous = state.placements[-1]
    if (child.start, state.rank[child.task]) < (previous.start, state.rank[previous.task]):
        return OutOfOrder(previous.task, previous.start)
    return None


def lemma_2(state: SearchState, fork: Fork, child: Placement) -> MissedStart | None:
    """After placing: no processor is free in time for the most urgent task that is left."""
    if state.complete:
        return None
    urgent = state.available[0]  # a task is more urgent than its successors, so the most urgent is available
    first_free = min(state.free_at)
    return MissedStart(urgent, state.latest[urgent], first_free) if state.latest[urgent] < first_free else None


def lemma_4(state: SearchState, fork: Fork, child: Placement) -> NeitherOrder | None:
    """After placing, against the parent: the child and the task it delayed fit in neither order."""
    clash = neither_order(state, fork, child)
    # The paper leaves this condition out, and so prunes nodes where the child could run elsewhere.
    return clash if clash and (clash.other_free is None or clash.other_free > clash.first.latest) else None


def neither_order(state: SearchState, fork: Fork, child: Placement) -> NeitherOrder | None:
    """Lemma 4 as printed: it looks at one processor only, so it is no rule by itself."""
    miss = lemma_2(state, fork, child)
    if miss is None:
        return None
    first, second = (
        Contender(task, start, start + state.duration[task], state.latest[task])
        for task, _, start, _ in (child, state.child(fork, miss.delayed))
    )
    if second.end <= first.latest:
        return None
    return NeitherOrder(first, second, fork.processor, state.other_free(fork))


def lemma_5(state: SearchState, fork: Fork, child: Placement) -> Overload | None:
    """After placing: in some interval, more work is forced than the processors have time for."""
    return state.energy.overload(state)


# Each group is tried in this order. A new rule goes at the end of its group, and is off unless it is asked for.
SKIP_CHILD: dict[str, PruningRule] = {"definition-2": definition_2, "lemma-3": lemma_3, "start-order": start_order}
PRUNE_CHILD: dict[str, PruningRule] = {"lemma-2": lemma_2, "lemma-5": lemma_5}
PRUNE_PARENT: dict[str, PruningRule] = {"lemma-4": lemma_4}

PRUNING_RULES = SKIP_CHILD | PRUNE_CHILD | PRUNE_PARENT
ALL_RULES = tuple(sorted(PRUNING_RULES))
PAPER_RULES = frozenset({"definition-2", "lemma-2", "lemma-3", "lemma-4", "lemma-5"})
OUR_RULES = tuple(rule for rule in ALL_RULES if rule not in PAPER_RULES)


def choose_rules(without: Iterable[str] = (), extra: Iterable[str] = ()) -> frozenset[str]:
    """The paper's rules, less `without`, plus `extra`."""
    off, on = ({names} if isinstance(names, str) else set(names) for names in (without, extra))
    if unknown := sorted((off | on).difference(ALL_RULES)):
        raise InputError(f"There is no rule '{unknown[0]}'. The rules are {', '.join(ALL_RULES)}.")
    if "lemma-2" in off:
        raise InputError("Lemma 2 cannot be switched off: it is the test that a schedule is still in time.")
    return (PAPER_RULES | on) - off
