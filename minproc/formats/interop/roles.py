"""Which attribute of a graph's nodes holds what. One that could change the answer is never dropped without asking."""

import re
from collections.abc import Mapping, Sequence

from minproc.formats.options import Assigned
from minproc.formats.question import Answer, QuestionError
from minproc.formats.syntax.quoting import listed, quoted
from minproc.formats.tables.headers import LOOSE, Header, hinted_roles, understand
from minproc.formats.times.clock import parse_clock
from minproc.formats.times.units import unit_named
from minproc.model import InputError

Values = Mapping[str, Mapping[str, str]]  # by attribute, then by node; none is empty

TIMES = ("duration", "release", "deadline")
# Durations in graphs but not in tables, ranked among the headers. Beside a processing time, a weight is
# the task's importance.
_WEIGHTS = {"weight": 1.5, "cost": 4, "size": 5}
_LIKE_A_DURATION = re.compile(r"time|\bdur|exec|\bcomp(ut\w*)?\b|\bwork|\bload|effort|cycles|flop|^(c|ci|x?label)$")
_AMOUNT = re.compile(r"\d[\d.,:]*+(?:[eE][+-]?\d++)? ?([^\W\d]*+)")
_PROCESSOR = re.compile(r"proc(essor)?|machine|core|cpu", re.IGNORECASE)
_SEPARATORS = re.compile(r"""[\s,;'"\[\]()]++""")


def find_roles(values: Values, arcs: Mapping[str, Sequence[str]], assigned: Assigned) -> dict[str, str]:
    """The attribute for each role that has one. `arcs` holds every node's predecessors.

    Raises `QuestionError` where an attribute is in doubt. Naming the duration confirms all the rest.
    """
    roles = {role: key for role, given in assigned.items() if (key := _as_assigned(role, given, values))}
    for role in TIMES:
        ranks = {key: rank for key in values if key not in roles.values() and (rank := _rank(key, role)) is not None}
        if ranks and role not in assigned:
            roles[role] = min(ranks, key=ranks.__getitem__)
    if not arcs or ("duration" in roles and assigned.get("duration")):
        return roles
    unused = {key: cells for key, cells in values.items() if key not in roles.values()}
    chosen = roles.get("duration")
    rivals = _other_durations(chosen, values, unused)
    if not chosen and not rivals:
        found = f" They have {listed(values)}." if values else ""
        raise InputError(f"No node has a duration. Give each one a 'duration' or a 'weight'.{found}")
    doubts = _other_doubts(roles, unused, arcs, assigned)
    if not doubts and not rivals:
        return roles
    candidates = [*rivals, chosen] if chosen else rivals
    answers = [Answer({"columns": {"duration": key}}, f"{quoted(key)} is the duration") for key in candidates]
    if not chosen:
        cause = [f"No attribute is called 'duration' or 'weight'. The duration could be {listed(rivals)}."]
    else:
        cause = [f"Each of {listed(candidates)} could be the duration."] if rivals else []
    raise _question(" ".join(cause + doubts), values, roles, [] if doubts else answers)


def names_in(cell: str, names: Mapping[str, object]) -> list[str]:
    """The nodes that an attribute lists."""
    return [cell] if cell in names else [name for name in _SEPARATORS.split(cell) if name]


def _as_assigned(role: str, given: str | int | None, values: Values) -> str | None:
    by_name = {key.casefold(): key for key in values}
    key = by_name.get(str(given).casefold()) or {str(at): key for at, key in enumerate(values, 1)}.get(str(given))
    if given and not key and role in TIMES:
        raise _question(f"No node has the attribute {quoted(given)}.", values, {})
    return key if given else None


def _rank(key: str, role: str) -> float | None:
    if role == "duration" and key.lower() in _WEIGHTS:
        return _WEIGHTS[key.lower()]
    return understand(key).rank if understand(key).role == role and understand(key).rank < LOOSE else None


def _other_durations(chosen: str | None, values: Values, unused: Values) -> list[str]:
    if chosen is None:
        return [key for key, cells in values.items() if _are_amounts(cells)]
    if len(chosen) > 2 and understand(chosen).role == "duration" and understand(chosen).rank <= 1:
        return []  # a word that means nothing else
    return [key for key, cells in unused.items() if _is_rival(understand(key), cells, values[chosen])]


def _is_rival(header: Header, cells: Mapping[str, str], durations: Mapping[str, str]) -> bool:
    is_meant = _LIKE_A_DURATION.search(header.words) or (header.role == "duration" and header.rank < LOOSE)
    if not is_meant or hinted_roles(header) or "comm" in header.words:
        return False
    if "label" in header.words and _is_numbering(cells):
        return False
    return len(cells) >= len(durations) and cells != durations and _are_amounts(cells)


def _other_doubts(
    roles: Mapping[str, str], unused: Values, arcs: Mapping[str, Sequence[str]], assigned: Assigned
) -> list[str]:
    doubts = []
    is_schedule = any(map(_PROCESSOR.fullmatch, unused))  # then starts and ends are a result, and bind nothing
    for key, cells in unused.items():
        header = understand(key)
        open_roles = [role for role in hinted_roles(header) if role not in roles and role not in assigned]
        if "predecessors" in open_roles and _adds_arcs(cells, arcs):
            doubts.append(f"{quoted(key)} names nodes: it may hold predecessors, or may have to be left out.")
        elif (key == "T" or "period" in header.words.split()) and _are_amounts(cells):
            doubts.append(f"{quoted(key)} may be a period. Name the duration to read each node as one job.")
        elif not is_schedule and (_are_amounts(cells) or all(map(parse_clock, cells.values()))):
            open_times = [role for role in open_roles if role in TIMES]
            doubts += [f"{quoted(key)} may be the {role}, or may have to be left out." for role in open_times]
    return doubts


def _adds_arcs(cells: Mapping[str, str], arcs: Mapping[str, Sequence[str]]) -> bool:
    return any(arcs.keys() & (set(names_in(cell, arcs)) - {*arcs[node]}) for node, cell in cells.items())


def _are_amounts(cells: Mapping[str, str]) -> bool:
    amounts = map(_AMOUNT.fullmatch, cells.values())
    return bool(cells) and all(amount and (not amount[1] or unit_named(amount[1])) for amount in amounts)


def _is_numbering(cells: Mapping[str, str]) -> bool:
    numberings = ({*map(str, range(first, first + len(cells)))} for first in (0, 1))
    return all(node == cell for node, cell in cells.items()) or set(cells.values()) in numberings


def _question(doubts: str, values: Values, roles: Mapping[str, str], answers: Sequence[Answer] = ()) -> QuestionError:
    message = f"{doubts} Say which attribute of the nodes holds what."
    return QuestionError(message, "columns", [(key, key) for key in values], values, roles, answers)
