"""The sample instances, and where the dashboard's files lie."""

import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from minproc.formats import read
from minproc.model import InputError, Instance

_PACKAGE = Path(__file__).resolve().parents[1]
# An installed copy carries the dashboard inside the package; a checkout has it alongside.
DASHBOARD = _PACKAGE / "_dashboard" if (_PACKAGE / "_dashboard").is_dir() else _PACKAGE.parent

DEFAULT_SAMPLE = "waiting-saves-a-processor"  # of `sample()`, and of links that name no tasks
STORY_SAMPLE = "bakery-morning"  # what the dashboard opens with
# In the picker's order. Two names say that waiting costs a processor, which it never does; their titles do not.
_TITLES = {
    STORY_SAMPLE: "Bakery morning",
    "clinic-day": "Clinic day",
    "nightly-build": "Nightly build",
    DEFAULT_SAMPLE: "Waiting saves a processor",
    "waiting-costs-a-processor": "A wait at the wrong moment",
    "one-more-makes-nondelay-fail": "Anomaly: one more makes never waiting fail",
    "nondelay-rule-leaves-idle-time": "A processor opened late",
    "all-heuristics-miss": "All heuristics miss",
    "crowded-interval": "A crowded interval",
    "bound-is-not-tight": "The lower bound is too low",
    "every-rule-fires": "Every pruning rule fires",
    "bisection-in-two-probes": "Bisection in two searches",
    "printed-lemma-4-fails": "Lemma 4 fails as printed",
    "graph-waiting-saves-a-processor": "Graph: waiting saves a processor",
    "graph-waiting-costs-a-processor": "Graph: a wait at the wrong moment",
    "graph-all-heuristics-miss": "Graph: all heuristics miss",
    "graph-bound-is-not-tight": "Graph: the lower bound is too low",
    "graph-every-rule-fires": "Graph: every pruning rule fires",
}
_WORKERS = {STORY_SAMPLE: "bakers", "clinic-day": "nurses", "nightly-build": "build agents"}


class Sample(NamedTuple):
    instance: Instance
    title: str
    description: str
    workers: str  # its word for processors; empty if it has none


@cache
def samples() -> dict[str, Sample]:
    """Every sample by name. Links hold these names, so a sample is never renamed or changed."""
    paths = {path.stem: path for path in (DASHBOARD / "sample_instances").glob("*.json")}
    found = {}
    for name in (*_TITLES, *sorted(paths.keys() - _TITLES.keys())):
        description = json.loads(paths[name].read_bytes()).get("description", "")
        found[name] = Sample(read(paths[name]), shown_name(name), description, _WORKERS.get(name, ""))
    return found


def shown_name(name: str) -> str:
    """An instance's name for people to read: a sample's title, or else the name as it is.

    >>> shown_name("clinic-day"), shown_name("rota")
    ('Clinic day', 'rota')
    """
    return _TITLES.get(name, name)


def sample(name: str = DEFAULT_SAMPLE) -> Instance:
    """The instance called `name` in `sample_instances/`. An unknown name raises `InputError`, which lists them.

    >>> len(sample("nightly-build"))
    15
    """
    if name not in samples():
        raise InputError(f"There is no sample '{name}'. The samples are {', '.join(samples())}.")
    return samples()[name].instance
