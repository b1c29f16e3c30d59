"""The inner loop of the annealing: exchange tasks between two processors, and see how much overlap is left.

These are the CROSS exchange and 2-opt* of vehicle routing. The state is a table with a row for each task, and for both
ends of each processor. A move copies a stretch of two processors' sequences, whose first and last rows stay put.
"""

import numpy as np

from minproc.runtime.compiled import Kernel

DURATION, EARLIEST, LATEST, START, PREVIOUS, NEXT = range(6)  # the columns of the table
NO_ROW = -1
ALL_THE_REST = -1  # as a number of tasks to exchange
_BEHIND, _AHEAD = 4, 6  # how far a stretch reaches, so that a move costs no more on long sequences
_MAX_ROWS = 2 * (_BEHIND + 1 + _AHEAD)


def _try_moves(moves: np.ndarray, table: np.ndarray, arcs: np.ndarray, overlap: int) -> int:
    """Make each move that adds no more overlap than it is allowed. Returns the total overlap, at once if that is 0.

    A move is a task, another task, how many tasks to take from there on at each, and the allowance.
    """
    # The two stretches, one after the other, before and after the move; and the starts to go back to.
    old, new, saved = np.empty(_MAX_ROWS, np.int64), np.empty(_MAX_ROWS, np.int64), np.empty(_MAX_ROWS, np.int64)
    for move in range(len(moves)):
        task, other, allowance = moves[move, 0], moves[move, 1], moves[move, 4]
        if not table[task, DURATION]:  # it is on no processor, but may be in its neighbours' way
            first, last = _free_window(table, arcs, task)
            table[task, START] = first if move % 2 else last
            continue
        at, middle = _copy_stretch(table, task, old, 0)
        other_at, end = _copy_stretch(table, other, old, middle)
        if _share_a_row(old, middle, end):
            new_middle = end = _append(old, 0, middle, new, 0)
            if at > 1:
                new[at - 1], new[at] = new[at], new[at - 1]
        else:
            new_middle = _exchange(old, at, moves[move, 2], middle, other_at, moves[move, 3], end, new)
        before = _overlap(table, old, 0, middle) + _overlap(table, old, middle, end)
        if _least_overlap(table, new, 0, new_middle) + _least_overlap(table, new, new_middle, end) > before + allowance:
            continue
        for place in range(end):
            saved[place] = table[new[place], START]
        _justify(table, arcs, new, new_middle, end, move % 2 == 0)
        after = _overlap(table, new, 0, new_middle) + _overlap(table, new, new_middle, end)
        # Exchanging two tails of one processor would cut off a loop. That is slow to tell, so it is asked last.
        swaps_tails = moves[move, 2] == ALL_THE_REST and middle < end
        if after > before + allowance or (swaps_tails and _last_row(table, task) == _last_row(table, other)):
            for place in range(end):
                table[new[place], START] = saved[place]
            continue
        _link(table, new, 0, new_middle)
        _link(table, new, new_middle, end)
        overlap += after - before
        if not overlap:
            break
    return overlap


def _copy_stretch(table: np.ndarray, task: int, rows: np.ndarray, begin: int) -> tuple[int, int]:
    """Copy the sequence around `task` into `rows`. Returns the task's place there, and where the copy ends."""
    at = end = begin
    while at < begin + _BEHIND and table[task, PREVIOUS] != NO_ROW:
        task = table[task, PREVIOUS]
        at += 1
    while end <= at + _AHEAD and task != NO_ROW:
        rows[end] = task
        task = table[task, NEXT]
        end += 1
    return at, end


def _share_a_row(rows: np.ndarray, middle: int, end: int) -> bool:
    """If two stretches meet, one holds the other's first row."""
    shared = False
    for place in range(end):
        shared |= rows[place] == rows[middle if place < middle else 0]
    return shared


def _exchange(
    old: np.ndarray, at: int, count: int, middle: int, other_at: int, other_count: int, end: int, new: np.ndarray
) -> int:
    """Fill `new` with both stretches after the exchange. Returns where the second begins."""
    until, other_until = middle, end
    if count != ALL_THE_REST:
        until, other_until = min(at + count, middle - 1), min(other_at + other_count, end - 1)
    filled = _append(old, 0, at, new, 0)
    filled = _append(old, other_at, other_until, new, filled)
    new_middle = _append(old, until, middle, new, filled)
    filled = _append(old, middle, other_at, new, new_middle)
    filled = _append(old, at, until, new, filled)
    _append(old, other_until, end, new, filled)
    return new_middle


def _append(source: np.ndarray, begin: int, end: int, target: np.ndarray, filled: int) -> int:
    for place in range(begin, end):
        target[filled] = source[place]
        filled += 1
    return filled


def _link(table: np.ndarray, rows: np.ndarray, begin: int, end: int) -> None:
    for place in range(begin + 1, end):
        table[rows[place], PREVIOUS], table[rows[place - 1], NEXT] = rows[place - 1], rows[place]


def _last_row(table: np.ndarray, row: int) -> int:
    while table[row, NEXT] != NO_ROW:
        row = table[row, NEXT]
    return row


def _end_of(table: np.ndarray, row: int) -> int:
    return table[row, START] + table[row, DURATION]


def _overlap(table: np.ndarray, rows: np.ndarray, begin: int, end: int) -> int:
    total = 0
    for place in range(begin + 1, end):
        total += max(0, _end_of(table, rows[place - 1]) - table[rows[place], START])
    return total


def _least_overlap(table: np.ndarray, rows: np.ndarray, begin: int, end: int) -> int:
    """The overlap if the arcs were in nobody's way. It is quick, and rejects most moves."""
    if begin == end:
        return 0
    total, free = 0, _end_of(table, rows[begin])
    for place in range(begin + 1, end - 1):
        task = rows[place]
        start = min(max(free, table[task, EARLIEST]), table[task, LATEST])
        total += max(0, free - start)
        free = start + table[task, DURATION]
    return total + max(0, free - table[rows[end - 1], START])


def _justify(table: np.ndarray, arcs: np.ndarray, rows: np.ndarray, middle: int, end: int, early: bool) -> None:
    """Push the tasks one way and back, ending `early` or late. Doing both at times passes slack along the arcs."""
    for forward in (not early, early):
        for step in range(1, end - 1):
            place = step if forward else end - 1 - step
            if middle - 1 <= place <= middle:
                continue
            task = rows[place]
            first, last = _free_window(table, arcs, task)
            if forward:
                wanted = _end_of(table, rows[place - 1])
            else:
                wanted = table[rows[place + 1], START] - table[task, DURATION]
            table[task, START] = min(max(wanted, first), last)


def _free_window(table: np.ndarray, arcs: np.ndarray, task: int) -> tuple[int, int]:
    """The first and last start that the task can have while all others stay put. See `arc_lists` for `arcs`."""
    first, last = table[task, EARLIEST], table[task, LATEST]
    for arc in range(arcs[2 * task], arcs[2 * task + 1]):
        first = max(first, _end_of(table, arcs[arc]))
    for arc in range(arcs[2 * task + 1], arcs[2 * task + 2]):
        last = min(last, table[arcs[arc], START] - table[task, DURATION])
    return first, last


def arc_lists(arcs: np.ndarray, tasks: int) -> np.ndarray:
    """One array, in which entries 2u to 2u + 2 say where task u's predecessors, then its successors, begin and end."""
    owners = np.concatenate((2 * arcs[:, 1], 2 * arcs[:, 0] + 1))
    order = np.argsort(owners, kind="stable")
    offsets = np.searchsorted(owners[order], np.arange(2 * tasks + 1))
    return np.concatenate((offsets + len(offsets), arcs.T.ravel()[order]))


TRY_MOVES = Kernel(
    _try_moves,
    *(_copy_stretch, _share_a_row, _exchange, _append, _link, _last_row),
    *(_end_of, _overlap, _least_overlap, _justify, _free_window),
)
