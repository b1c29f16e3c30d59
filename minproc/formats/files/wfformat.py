"""WfFormat, the JSON in which WfCommons publishes runs of scientific workflows."""

import re
from decimal import Decimal
from typing import Any

from minproc.formats.draft import Draft, Entry
from minproc.formats.limits import check_tasks
from minproc.formats.options import Reading
from minproc.formats.syntax import strict_json
from minproc.formats.syntax.numbers import BadValueError, decimals_needed, exact_number
from minproc.formats.syntax.quoting import listed, quoted
from minproc.model import InputError, TimeScale
from minproc.model.limits import MAX_TICKS

_Task = dict[str, Any]
_ROUNDED_PLACES = 6
_DIGITS = re.compile(r"\d+\.\d+", re.ASCII)


def read(document: dict[str, Any], name: str) -> Reading:
    draft = Draft(TimeScale(unit="s"))
    workflow = _member(document, "workflow")
    if "specification" in workflow:  # from version 1.5, tasks go by id, and their runs are listed apart
        tasks = strict_json.objects(_member(workflow, "specification").get("tasks"), "specification.tasks")
        if "execution" not in workflow:
            raise InputError('The workflow has no "execution" part, so its tasks have no running times.')
        runs = strict_json.objects(_member(workflow, "execution").get("tasks"), "execution.tasks")
        key = "id"
    else:
        tasks = runs = strict_json.objects(workflow.get("tasks", workflow.get("jobs")), "workflow.tasks")
        key = _key_in_use(tasks)
    check_tasks(len(tasks))
    names = [strict_json.name_of(task.get(key)) for task in tasks]
    ordered = tasks if runs is tasks else _runs_of(names, runs, draft)
    parents = _parents(tasks, names, draft)
    runtimes = _rounded([run.get("runtimeInSeconds", run.get("runtime")) for run in ordered], draft)
    for number, (runtime, task_name) in enumerate(zip(runtimes, names, strict=True), 1):
        place = f"task {number}"
        if runtime is None:
            draft.fault(place, f"Task {quoted(task_name)} has no running time.")
        duration = draft.number(runtime, "running time", place)
        draft.add(Entry(place, task_name, duration, predecessors=tuple(parents[task_name])))
    draft.note("Files, communication costs and machines were left out.")
    if any(run.get("coreCount", run.get("cores")) not in (None, 1) for run in runs):
        draft.caveat("Core counts were left out: each task takes one processor.")
    version = strict_json.name_of(document.get("schemaVersion"))[:10]
    return draft.reading(f"WfFormat {version}".strip(), name)


def _rounded(runtimes: list[Any], draft: Draft) -> list[Any]:
    """Measured times come with all the digits of a float. They are rounded only if they cannot be held exactly."""
    runtimes = [Decimal(time) if isinstance(time, str) and _DIGITS.fullmatch(time) else time for time in runtimes]
    numbers = [time for time in runtimes if type(time) in (int, Decimal) and 0 <= time <= MAX_TICKS]
    total = sum(numbers)
    try:
        places = max((decimals_needed(exact_number(time)) or 0 for time in numbers), default=0)
        if not places or total * 10**places <= MAX_TICKS:
            return runtimes
    except BadValueError:
        pass
    places = next((places for places in range(_ROUNDED_PLACES, 0, -1) if total * 10**places < MAX_TICKS), 0)
    draft.note(f"Running times were rounded to {places} decimal places.")
    return [round(time, places) if type(time) is Decimal and 0 <= time <= MAX_TICKS else time for time in runtimes]


def _member(owner: dict[str, Any], key: str) -> dict[str, Any]:
    if not isinstance(owner[key], dict):
        raise InputError(f'"{key}" must be an object: {{...}}.')
    return owner[key]


def _key_in_use(tasks: list[_Task]) -> str:
    """Older versions refer to tasks by name, but some of their writers used the id."""
    wanted = {parent for task in tasks for parent in strict_json.names_of(task.get("parents")) or ()}

    def fits(key: str) -> bool:
        names = {strict_json.name_of(task.get(key)) for task in tasks}
        return len(names - {""}) == len(tasks) and wanted <= names

    return "id" if fits("id") and not fits("name") else "name"


def _runs_of(names: list[str], runs: list[_Task], draft: Draft) -> list[_Task]:
    run_of, known = {}, set(names)
    for run in runs:
        name = strict_json.name_of(run.get("id"))
        if name in run_of:
            draft.fault("", f"Task {quoted(name)} has more than one running time.")
        run_of[name] = run
    if unknown := [name for name in run_of if name not in known]:
        draft.fault("", f"The execution has tasks that the specification lacks: {listed(unknown)}.")
    return [run_of.get(name, {}) for name in names]


def _parents(tasks: list[_Task], names: list[str], draft: Draft) -> dict[str, list[str]]:
    """An arc counts whichever of its two ends declares it."""
    parents: dict[str, dict[str, None]] = {name: {} for name in names}
    for side in ("parents", "children"):
        for number, (task, name) in enumerate(zip(tasks, names, strict=True), 1):
            others = strict_json.names_of(task.get(side))
            if others is None:
                draft.fault(f"task {number}", f"The {side} of {quoted(name)} must be a list of names.")
            elif side == "parents":
                parents[name].update(dict.fromkeys(others))
            elif unknown := [child for child in others if child not in parents]:
                draft.fault(f"task {number}", f"Task {quoted(name)} has unknown children: {listed(unknown)}.")
            else:
                for child in others:
                    parents[child][name] = None
    return {name: list(before) for name, before in parents.items()}
