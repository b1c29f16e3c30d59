"""The kinds of task that names show, and the colour of each task: its own, its kind's, or that of its slack."""

import re
from collections import Counter
from statistics import median_low
from typing import NamedTuple

from minproc.explain.terms import Terms
from minproc.figures.style import task_colour
from minproc.model import Instance

MAX_OWN_COLOURS = 16  # more tasks than this are confetti
# None is near the orange of a wait.
_KIND_COLOURS = ("#9FC5E8", "#94D8C2", "#C7B6E6", "#F6B8C4", "#C8DC85", "#F3E3A1", "#CDEBF9")
_OTHER_KINDS = "#C5CAD3"
_NO_SLACK, _LITTLE_SLACK, _MORE_SLACK = "#6FA3D8", "#A6C8EA", "#D0DFEE"
_SERIAL_NUMBERS = re.compile(r"(?:[\W_]+(?:ID)?\d+)+\W*$|\d+$")
_SCOPED = re.compile(r"(?:[A-Z]\w+\.){2,}([A-Z]\w+_\d+)")
_DOUBLED_WORD = re.compile(r"([^\W_]+)_\1(?:_|$)")


class Colouring(NamedTuple):
    colours: list[str]  # of each task
    legend: dict[str, str]  # what each colour means; empty where each task has its own


def kinds(instance: Instance) -> dict[str, list[int]]:
    """The tasks of each kind, the kind with the most work first. Empty unless the names show two kinds that recur.

    >>> from minproc.model import Task
    >>> kinds(Instance((Task("map_ID01", 1), Task("map_ID02", 1), Task("map_ID03", 1), Task("merge_ID04", 5))))
    {'merge': [3], 'map': [0, 1, 2]}
    """
    stems = [_stem(task.label or task.name) for task in instance.tasks]
    first_words = [re.split(r"[\s_]", stem)[0] for stem in stems]
    for names in (stems, first_words):
        if all(names) and 2 <= len(set(names)) <= 0.6 * len(names):
            groups: dict[str, list[int]] = {}
            work: Counter[str] = Counter()
            for task, name in enumerate(names):
                groups.setdefault(name, []).append(task)
                work[name] += instance.durations[task]
            return {name: groups[name] for name, _ in work.most_common()}
    return {}


def _stem(name: str) -> str:
    if doubled := _DOUBLED_WORD.match(name):  # Pegasus writes the program and then the job: map_map_lane1_ID07
        return doubled[1]
    return _SERIAL_NUMBERS.sub("", unscoped(name)[:200]).strip()


def unscoped(name: str) -> str:
    """A long name without the scopes before it, which Nextflow writes. A picture has no room for them.

    >>> unscoped("NFCORE_MAG.MAG.BINNING.MAXBIN2_53"), unscoped("1.2.3")
    ('MAXBIN2_53', '1.2.3')
    """
    scoped = _SCOPED.fullmatch(name)
    return scoped[1] if scoped else name


def colouring(terms: Terms) -> Colouring:
    """A few tasks each keep their own colour. Many are coloured by kind, or else by slack."""
    instance = terms.instance
    if len(instance) <= MAX_OWN_COLOURS:
        return Colouring(list(map(task_colour, range(len(instance)))), {})
    groups = kinds(instance)
    return _by_kind(groups, len(instance)) if groups else _by_slack(terms)


def _by_kind(groups: dict[str, list[int]], tasks: int) -> Colouring:
    colours, legend = [_OTHER_KINDS] * tasks, {}
    for colour, (name, members) in zip(_KIND_COLOURS, groups.items(), strict=False):
        legend[colour] = name
        for task in members:
            colours[task] = colour
    if others := list(groups)[len(_KIND_COLOURS) :]:
        legend[_OTHER_KINDS] = f"{len(others):,} other kinds" if len(others) > 1 else others[0]
    return Colouring(colours, legend)


def _by_slack(terms: Terms) -> Colouring:
    slacks = [latest - first for first, latest in zip(terms.instance.earliest, terms.instance.latest, strict=True)]
    little = median_low([slack for slack in slacks if slack] or [0])
    colours = [_NO_SLACK] * len(slacks)
    for task, slack in enumerate(slacks):
        if slack:
            colours[task] = _MORE_SLACK if slack > little else _LITTLE_SLACK
    meanings = {_NO_SLACK: "No slack", _LITTLE_SLACK: f"Slack up to {terms.span(little)}", _MORE_SLACK: "More slack"}
    return Colouring(colours, {colour: text for colour, text in meanings.items() if colour in colours})
