"""Everything that can be wrong with an instance, found at once and told by task."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from minproc.model import precedence
from minproc.model.errors import Fault, InputError
from minproc.model.limits import MAX_ARCS, MAX_TASKS, MAX_TICKS

if TYPE_CHECKING:
    from minproc.model.instance import Instance

_MAX_NAMES_LISTED = 12
_MAX_CHAINS_TRACED = 100  # tracing one is linear, so tracing all of them would be quadratic


def validate(instance: "Instance") -> None:
    """Raise `InputError` unless enough processors could finish `instance` in time."""
    if faults := [*_size_faults(instance)] or [*_type_faults(instance)]:
        raise InputError(faults)
    faults = [*_name_faults(instance), *_cycle_faults(instance)]
    sound_graph = not faults
    faults += _sign_faults(instance)
    if too_large := [*_magnitude_faults(instance)]:
        raise InputError(faults + too_large)
    faults += _window_faults(instance, follow_arcs=sound_graph and not faults)
    if faults:
        raise InputError(sorted(faults, key=lambda fault: -1 if fault.task is None else fault.task))


def _size_faults(instance: "Instance") -> Iterator[Fault]:
    if not instance.tasks:
        yield Fault("There are no tasks.")
    if len(instance) > MAX_TASKS:
        yield Fault(f"There are {len(instance):,} tasks; the limit is {MAX_TASKS:,}.")
    if instance.arc_count > MAX_ARCS:
        yield Fault(f"There are {instance.arc_count:,} arcs; the limit is {MAX_ARCS:,}.")


def _type_faults(instance: "Instance") -> Iterator[Fault]:
    advice = "as a Python int. For decimal times use minproc.from_pandas or Instance.with_deadline."
    if not isinstance(instance.deadline, int | None):
        yield Fault(f"Give the overall deadline {advice}")
    for index, task in enumerate(instance.tasks):
        if not isinstance(task.name, str) or not task.name.strip():
            yield Fault(f"Task number {index + 1} has no name.", task=index)
        if not isinstance(task.label, str):
            yield Fault(f"The label of task '{task.name}' must be text.", task=index)
        if not all(isinstance(time, int) for time in (task.duration, task.release, task.deadline or 0)):
            yield Fault(f"Give each time of task '{task.name}' {advice}", task=index)


def _name_faults(instance: "Instance") -> Iterator[Fault]:
    known: set[str] = set()
    for index, name in enumerate(instance.names):
        if name in known:
            yield Fault(f"The name '{name}' is repeated. Give each task its own name.", task=index)
        known.add(name)
    for index, task in enumerate(instance.tasks):
        if not known.issuperset(task.predecessors):
            unknown = [f"'{name}'" for name in task.predecessors if name not in known]
            listed = ", ".join(unknown[:_MAX_NAMES_LISTED])
            noun = "an unknown predecessor" if len(unknown) == 1 else f"{len(unknown):,} unknown predecessors"
            yield Fault(f"Task '{task.name}' has {noun}: {listed}.", task=index)


def _cycle_faults(instance: "Instance") -> Iterator[Fault]:
    for cycle in precedence.cycles(instance.predecessors, instance.order):
        chain = _chain_text(instance, [*cycle, cycle[0]], limit=50)
        yield Fault(f"There is a cycle, so none of its tasks can start: {chain}.", task=cycle[0])


def _sign_faults(instance: "Instance") -> Iterator[Fault]:
    for index, task in enumerate(instance.tasks):
        for what, time in (("duration", task.duration), ("release time", task.release)):
            if -MAX_TICKS <= time < 0:
                value = instance.scale.text(time)
                yield Fault(f"Task '{task.name}' has a negative {what}, {value}.", task=index)


def _magnitude_faults(instance: "Instance") -> Iterator[Fault]:
    limit = f"the limit of {instance.scale.text(MAX_TICKS)}. Use a larger unit or fewer decimal places."
    too_large = [
        Fault(f"A time of task '{task.name}' is beyond {limit}", task=index)
        for index, task in enumerate(instance.tasks)
        if max(abs(task.duration), abs(task.release), abs(task.deadline or 0)) > MAX_TICKS
    ]
    yield from too_large
    if abs(instance.deadline or 0) > MAX_TICKS:
        yield Fault(f"The overall deadline is beyond {limit}")
    elif not too_large:
        one_by_one = max(task.release for task in instance.tasks) + instance.work
        if one_by_one > MAX_TICKS:
            yield Fault(f"Run one after another, the tasks would end beyond {limit}")
        else:  # raises if a clock time is off the calendar
            instance.scale.moment(max(one_by_one, instance.deadline or 0))
            instance.scale.moment(max(task.deadline or 0 for task in instance.tasks))


def _window_faults(instance: "Instance", follow_arcs: bool) -> Iterator[Fault]:
    moment, text = instance.scale.moment, instance.scale.text
    unit = f" {instance.scale.unit}".rstrip()
    traced = 0
    for index, task in enumerate(instance.tasks):
        start = instance.earliest[index] if follow_arcs else task.release
        if task.deadline is None or task.duration < 0 or start + task.duration <= task.deadline:
            continue
        why = f"it is released at {moment(start)}"
        if start > task.release:
            traced += 1
            why = f"its predecessors hold it until {moment(start)}"
            if traced <= _MAX_CHAINS_TRACED:
                why += f" (the chain {_chain_text(instance, instance.chain_to(index))})"
        yield Fault(
            f"Task '{instance.labels[index]}' cannot meet its deadline of {moment(task.deadline)}, however many "
            f"processors there are: {why} and takes {text(task.duration)}{unit}.",
            task=index,
        )
    if follow_arcs and instance.earliest_end > instance.horizon:
        path = instance.critical_path
        last = instance.labels[path[-1]]
        chain = f" (the chain {_chain_text(instance, path)})" if len(path) > 1 else ""
        yield Fault(
            f"The overall deadline of {moment(instance.horizon)} is too early, however many processors there "
            f"are: task '{last}' cannot end before {moment(instance.earliest_end)}{chain}."
        )


def _chain_text(instance: "Instance", chain: Sequence[int], limit: int = _MAX_NAMES_LISTED) -> str:
    names = [instance.labels[task] for task in chain]
    if len(names) > limit:
        names[limit // 2 : -(limit // 2)] = [f"({len(names) - limit:,} more)"]
    return " -> ".join(names)
