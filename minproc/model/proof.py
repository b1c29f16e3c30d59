"""The proof of a lower bound, and its form in JSON."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from minproc.model.errors import InputError
from minproc.model.instance import Instance
from minproc.model.timescale import decimal_places, exact

Kind = Literal["total-work", "interval", "critical-path", "prices", "tolls", "search"]

_TIMES = {"total-work": ("work",), "interval": ("start", "end", "work"), "tolls": ("start", "step")}


@dataclass(frozen=True)
class Proof:
    """Why nothing beats `bound`. Times are ticks, and tasks are positions in the instance.

    Without `processors`: it takes at least `bound` processors to finish by `horizon`.
    With them: they cannot finish by `horizon`, and the next time at which a schedule can end is at least `bound`.
    """

    kind: Kind
    bound: int
    horizon: int
    processors: int | None = None
    work: int = 0  # total-work: all of it; interval: what must be done between `start` and `end`
    start: int = 0
    end: int = 0
    chain: tuple[int, ...] = ()  # critical-path: each task waits for the one before
    prices: tuple[int, ...] = field(default=(), repr=False)  # prices: one for each task
    most: int = 0  # prices: no processor can collect more
    step: int = 0
    tolls: tuple[int, ...] = field(default=(), repr=False)  # tolls: the amounts at `start` and each `step` after it
    arcs: tuple[tuple[int, int], ...] = field(default=(), repr=False)  # tolls: the arcs that count, a forest
    least: int = 0  # tolls: no schedule pays less
    by: str = ""  # search: the method that has to be trusted

    @property
    def too_few(self) -> int:
        """The processors that cannot finish by `horizon`."""
        return self.bound - 1 if self.processors is None else self.processors

    @property
    def checkable(self) -> bool:
        """False for a proof that rests on a search, which leaves nothing to check."""
        return self.kind != "search"

    @property
    def method(self) -> str:
        """The kind or, for a search, the method behind it: a result's `proven_by`."""
        return self.kind if self.checkable else self.by

    def to_dict(self, instance: Instance) -> dict[str, Any]:
        """The `proof` of `minproc solve --json`, in the names and units of `instance`."""
        scale = instance.scale
        data: dict[str, Any] = {"kind": self.kind, "checkable": self.checkable, "bound": self.bound}
        if self.processors is not None:
            data |= {"bound": scale.number(self.bound), "processors": self.processors}
        data |= {name: scale.number(getattr(self, name)) for name in ("horizon", *_TIMES.get(self.kind, ()))}
        if self.kind == "interval" and scale.origin is not None:
            data |= {"start_clock": scale.moment(self.start), "end_clock": scale.moment(self.end)}
        if self.kind == "critical-path":
            data["tasks"] = [instance.names[task] for task in self.chain]
        elif self.kind == "prices":
            data |= {"prices": dict(zip(instance.names, self.prices, strict=True)), "most": self.most}
        elif self.kind == "tolls":
            data["tolls"] = list(self.tolls)
            data["arcs"] = [[instance.names[task] for task in arc] for arc in self.arcs]
            data["least"] = self.least
        elif self.kind == "search":
            data["by"] = self.by
        return data


def read_proof(data: object, instance: Instance) -> Proof:
    """The proof that `Proof.to_dict` wrote as `data`, about `instance`. Whether it holds is for `proof_faults` to say.

    A task with no price has the price 0. Raises `InputError` if a key is missing or holds the wrong kind of value,
    a task is unknown, or a time is finer than the instance's ticks.

    >>> from minproc.model import Task
    >>> read_proof({"kind": "total-work", "bound": 1, "horizon": 2, "work": 2}, Instance([Task("A", 2)])).work
    2
    """
    if not isinstance(data, Mapping) or data.get("kind") not in get_args(Kind):
        raise InputError(f"A proof is an object whose 'kind' is one of {', '.join(get_args(Kind))}.")
    kind, decimals = data["kind"], instance.scale.decimals
    parts: dict[str, Any] = {key: _whole(data.get(key), key, decimals) for key in ("horizon", *_TIMES.get(kind, ()))}
    if data.get("processors") is not None:
        parts["processors"] = _whole(data["processors"], "processors")
    parts["bound"] = _whole(data.get("bound"), "bound", decimals if "processors" in parts else 0)
    if kind == "critical-path":
        if not isinstance(data.get("tasks"), list):
            raise InputError("The proof needs a list of task names for 'tasks'.")
        parts["chain"] = tuple(_positions(data["tasks"], "tasks", instance))
    elif kind == "prices":
        if not isinstance(data.get("prices"), dict):
            raise InputError("The proof needs an object of task names for 'prices'.")
        prices = [0] * len(instance)
        for task in _positions(data["prices"], "prices", instance):
            name = instance.names[task]
            prices[task] = _whole(data["prices"][name], f"prices: {name}")
        parts |= {"prices": tuple(prices), "most": _whole(data.get("most"), "most")}
    elif kind == "tolls":
        parts |= _read_tolls(data, instance)
    elif kind == "search":
        parts["by"] = str(data.get("by", ""))
    return Proof(kind, **parts)


def _whole(value: object, key: str, decimals: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"The proof needs a number for '{key}'.")
    try:
        number = exact(value)
    except InputError as error:
        raise InputError(f"The proof's '{key}': {error}") from None
    if decimal_places(number) > decimals:
        wanted = f"have at most {decimals} decimal places, as the tasks do" if decimals else "be a whole number"
        raise InputError(f"The proof's '{key}' is {value}, but must {wanted}.")
    return int(number.scaleb(decimals))


def _read_tolls(data: Mapping[str, Any], instance: Instance) -> dict[str, Any]:
    tolls, arcs = data.get("tolls"), data.get("arcs")
    if not isinstance(tolls, list):
        raise InputError("The proof needs a list of whole numbers for 'tolls'.")
    if not isinstance(arcs, list) or not all(isinstance(arc, list) and len(arc) == 2 for arc in arcs):
        raise InputError("The proof needs a list of pairs of task names for 'arcs'.")
    ends = _positions([name for arc in arcs for name in arc], "arcs", instance)
    return {
        "tolls": tuple(_whole(amount, "tolls") for amount in tolls),
        "arcs": tuple(zip(ends[::2], ends[1::2], strict=True)),
        "least": _whole(data.get("least"), "least"),
    }


def _positions(names: Collection[Any], key: str, instance: Instance) -> list[int]:
    position = {name: task for task, name in enumerate(instance.names)}
    for name in names:
        if not isinstance(name, str) or name not in position:
            raise InputError(f"The proof's '{key}' names '{name}', which is not a task.")
    return [position[name] for name in names]
