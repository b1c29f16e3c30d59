"""What a data frame or a graph carries beside its tasks: the name, unit, clock and overall deadline."""

from typing import Any

from minproc.formats.draft import Draft
from minproc.formats.files import native
from minproc.model import Instance

OWN_KEY = "minproc"  # one key of our own, since other programs give `start` and `unit` other meanings


def attributes_of(instance: Instance) -> dict[str, Any]:
    """Plain values, so that they survive node-link JSON and Parquet."""
    settings = native.scale_settings(instance.scale)
    if instance.deadline is not None:
        settings["deadline"] = instance.scale.number(instance.deadline)
    return {"name": instance.name, OWN_KEY: settings}


def read_attributes(attributes: dict[Any, Any], draft: Draft) -> None:
    """Gives `draft` the scale and the overall deadline that `attributes_of` wrote."""
    if "deadline" in attributes:
        draft.note("The graph's own 'deadline' was left out. Set the overall deadline separately.")
    settings = attributes[OWN_KEY] if isinstance(attributes.get(OWN_KEY), dict) else {}
    draft.deadline = draft.number(settings.get("deadline"), "overall deadline", "")
    draft.scale = native.read_scale(settings)
