"""A list of tasks in JSON, read as a table with a column for each key."""

from collections.abc import Iterator
from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.limits import MAX_COLUMNS, check_cells, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.syntax.quoting import quoted
from minproc.formats.tables.cells import Row, from_value
from minproc.formats.tables.grids import task_layout
from minproc.formats.tables.layout import Layout, header_score, layout_under
from minproc.formats.tables.lists import joined
from minproc.formats.tables.reading import read_table

_Item = dict[str, Any]


def read(document: Any, name: str, options: ReadOptions) -> Reading | None:
    """None if `document` holds no list. It may be the list, have it under a key, or map names to tasks."""
    draft = Draft(usual_mark=".")
    if isinstance(document, list) and not any(isinstance(item, dict) for item in document):
        check_tasks(len(document) - 1)
        cells = ([*map(_text, _as_list(item))] for item in document)
        layout = task_layout([Row(at, row, "item") for at, row in enumerate(cells, 1) if any(row)], options, draft)
    elif found := max(_lists(document, {}), key=lambda found: _score(found[0]), default=None):
        layout = _layout(*found, draft)
    else:
        return None
    return read_table(layout, "JSON list", name, options, draft)


def _layout(items: list[_Item], beside: _Item, draft: Draft) -> Layout:
    nested = list(_with_subtasks(items, 1))
    check_tasks(len(nested))
    has_levels, above = len(nested) > len(items), list[Row]()
    items = [dict(_flattened(item, "")) | ({"outline level": level} if has_levels else {}) for level, item in nested]
    for number, (key, value) in enumerate(beside.items(), 1):
        if not isinstance(value, list | dict):
            above.append(Row(number, [key, _text(value)], "key"))
        elif value and not _add_pairs(key, value, items):
            draft.caveat(f"The answer takes no account of {quoted(key)}, which stands beside the tasks.")
        elif _are_objects(value) and len(value[0]) > 2:
            draft.caveat(f"Of each link in {quoted(key)}, only its two tasks count: not its kind or its lag.")
    keys = list(dict.fromkeys(key for item in items for key in item))
    check_cells(len(keys) * len(items), 0)
    rows = [Row(number, [_text(item.get(key)) for key in keys], "item") for number, item in enumerate(items, 1)]
    return layout_under(Row(0, keys), [row for row in rows if row.filled])._replace(above=above)


def _lists(value: Any, beside: _Item) -> Iterator[tuple[list[_Item], _Item]]:
    """Whatever in `value` could be the tasks, each with the other members of the objects around it."""
    if _are_objects(value):
        yield value, beside
    elif isinstance(value, dict) and value:
        if all(isinstance(item, dict) for item in value.values()):
            yield [{"key": key} | item if "key" not in item else item for key, item in value.items()], beside
        elif not any(isinstance(item, list | dict) for item in value.values()):
            yield [{"task": key, "value": item} for key, item in value.items()], beside
        for key, member in value.items() if len(value) <= MAX_COLUMNS else ():
            if isinstance(member, list | dict):
                yield from _lists(member, beside | {other: one for other, one in value.items() if other != key})


def _score(items: list[_Item]) -> tuple[int, int]:
    return header_score(Row(0, list(items[0])), {}), len(items)


def _with_subtasks(items: list[_Item], level: int) -> Iterator[tuple[int, _Item]]:
    """Each task, then those in it. They are told from the tasks that it only refers to by having most of its keys."""
    for item in items:
        needed = max(2, len(item) / 2)
        inner = [key for key, value in item.items() if _are_objects(value) and len(value[0].keys() & item) >= needed]
        yield level, {key: value for key, value in item.items() if key not in inner}
        for key in inner:
            yield from _with_subtasks(item[key], level + 1)


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _are_objects(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _flattened(item: _Item, prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in item.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key} ")
        else:
            yield prefix + key, value


def _add_pairs(key: str, value: Any, items: list[_Item]) -> bool:
    """If `value` pairs tasks, as a list of arcs does, they become a column. Its direction is then asked about."""
    named = {_text(one): item for item in reversed(items) for one in list(item.values())[:2]}
    if isinstance(value, dict):
        pairs = [[name, other] for name, some in value.items() for other in _as_list(some)]
    else:
        pairs = [_ends(pair) if isinstance(pair, dict) else pair for pair in value]
    are_arcs = all(isinstance(two, list) and len(two) == 2 and {*map(_text, two)} <= named.keys() for two in pairs)
    if not pairs or not are_arcs:
        return False
    for first, second in pairs:
        named[_text(first)].setdefault(f"paired in {key}", []).append(second)
    return True


def _ends(arc: _Item) -> list[Any]:
    return [value for key, value in arc.items() if len(arc) == 2 or key in ("source", "from", "target", "to")]


def _text(value: Any) -> str:
    if isinstance(value, list):
        return joined([_text(item) for item in value])
    if isinstance(value, dict):  # a task in a list, such as {"id": "A", "lag": 2}
        return " ".join(map(_text, value.values()))
    return from_value(value)
