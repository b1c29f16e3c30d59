"""One visitor's instance, settings and work. They live in the session, and the browser keeps a copy."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar
from urllib.parse import urlencode

import streamlit as st

from minproc.explain.terms import Terms, Words
from minproc.instances.samples import samples, shown_name
from minproc.model import InputError, Instance
from minproc.ui.state import links
from minproc.ui.state.links import Loaded
from minproc.ui.state.settings import SETTINGS

T = TypeVar("T")

MAX_STORED_CHARS = 2_000_000  # of all work as JSON; browsers give a tab about 5 million
CAVEATS = "notes on the file"
_UNDO_STEPS = 30
_UNDO_SIZE = 200_000  # tasks and arcs; the last step is kept whatever its size


class Missing(NamedTuple):
    """A link whose instance is not at hand. It stays in the address until the visitor goes on to another."""

    query: str
    reason: str
    may_be_kept: bool  # links of the first release name no copy


@dataclass
class Visitor:
    loaded: Loaded
    settings: dict[str, Any]
    link_step: int | None = None
    notice: str = ""  # shown once, at the top of the next page
    missing: Missing | None = None
    work: dict[str, Any] = field(default_factory=dict)  # see `keep`
    history: list[tuple[Loaded, dict[str, Any], dict[str, Any]]] = field(default_factory=list)
    revision: int = 0  # counts changes of instance, so that views of the old one can start afresh
    sees_own_tasks: bool = True  # False on a page with instances of its own, where the tasks' word does not apply
    _shaped: tuple[Loaded, tuple[str, bool], Instance] | None = None

    def __getitem__(self, name: str) -> Any:
        return self.settings.get(name, SETTINGS[name].default)

    def __setitem__(self, name: str, value: Any) -> None:
        self.settings[name] = value

    @property
    def instance(self) -> Instance:
        """The loaded instance under the visitor's deadline, as its windows version if they chose that."""
        shape = self["deadline"], self["windows"]
        if self._shaped is None or self._shaped[0] is not self.loaded or self._shaped[1] != shape:
            instance = self.loaded.instance.with_deadline(shape[0]) if shape[0] else self.loaded.instance
            self._shaped = self.loaded, shape, instance.windows_version() if shape[1] else instance
        return self._shaped[2]

    @property
    def words(self) -> Words:
        if self["call"]:
            return Words(self["call"], self["call_one"], self["unit"])
        return Words(self._workers if self.sees_own_tasks else "", unit=self["unit"])

    @property
    def _workers(self) -> str:
        """The word for processors that came with the tasks, if any."""
        sample = samples().get(self.loaded.link.get("sample", ""))
        return sample.workers if sample else str(self["workers"])

    @property
    def title(self) -> str:
        return shown_name(self.loaded.instance.name) or "Your tasks"

    @property
    def caveats(self) -> list[str]:
        """What the reader of the tasks' file wants said beside any answer."""
        return self.kept(CAVEATS, lambda sentences: list(map(str, sentences))) or []

    def set_deadline(self, text: str) -> None:
        """Set the overall deadline, or say why that cannot be."""
        try:
            self.loaded.instance.with_deadline(text.strip() or None)
        except InputError as error:
            self.notice = f"{error} The deadline stays as it was."
        else:
            self["deadline"] = text.strip()

    @property
    def terms(self) -> Terms:
        return Terms(self.instance, self.words)

    @property
    def work_text(self) -> str:
        """All that `keep` was given, as JSON; empty if nothing."""
        return _as_json(self.work) if self.work else ""

    def keep(self, name: str, value: Any) -> None:
        """Keep `value`, which must go into JSON, with the loaded instance; None drops it. `kept` gives it back.

        It outlasts a reload and a lost session. Loading another instance puts it aside, and `undo` brings it back.
        Raises `InputError`, and changes nothing, if all work together would exceed `MAX_STORED_CHARS`.

        >>> visitor = Visitor(links.from_sample(), {})
        >>> visitor.keep("marked", (3, 1))
        >>> visitor.kept("marked", sorted)
        [1, 3]
        """
        work = {key: each for key, each in (self.work | {name: value}).items() if each is not None}
        if len(text := _as_json(work)) > MAX_STORED_CHARS:
            raise InputError(f"This is too much to keep with the tasks: the limit is {MAX_STORED_CHARS:,} letters.")
        self.work = json.loads(text)  # so that it has the same types before a reload as after

    def kept(self, name: str, read: Callable[[Any], T]) -> T | None:
        """`read` of what `keep` was given under `name`, or None.

        The value may have come from the browser, so `read` must check it like an upload. If that raises `InputError`,
        `ValueError`, `TypeError` or `LookupError`, the value is dropped and the visitor is told.
        """
        if name not in self.work:
            return None
        try:
            return read(self.work[name])
        except (InputError, ValueError, TypeError, LookupError):
            del self.work[name]
            self.notice = f"What this browser kept of your {name} does not fit the tasks, and was left out."
            return None

    def load(self, loaded: Loaded, **settings: Any) -> None:
        """Switch to another instance, with these settings for it. `undo` brings this one back."""
        own = {name: self.settings.pop(name) for name in list(self.settings) if SETTINGS[name].of_instance}
        own |= {name: self[name] for name in settings if not SETTINGS[name].of_instance}
        self.history.append((self.loaded, own, self.work))
        while len(self.history) > 1 and (len(self.history) > _UNDO_STEPS or self._history_size() > _UNDO_SIZE):
            del self.history[0]
        self._switch(loaded, settings, {})

    def load_sample(self, name: str) -> None:
        """A sample that has its own word for a processor is told in that word, not in the one for the last tasks."""
        self.load(links.from_sample(name), **({"call": "", "call_one": ""} if samples()[name].workers else {}))

    def load_edited(self, instance: Instance, **settings: Any) -> None:
        """`load` a changed copy of the loaded instance, under a name that says so."""
        name, caveats = self.title.removesuffix(" (edited)"), self.caveats
        self.load(links.from_instance(replace(instance, name=f"{name} (edited)")), workers=self._workers, **settings)
        self.keep(CAVEATS, caveats or None)

    def undo(self) -> None:
        if self.history:
            self.settings = {name: value for name, value in self.settings.items() if not SETTINGS[name].of_instance}
            self._switch(*self.history.pop())

    def _switch(self, loaded: Loaded, settings: dict[str, Any], work: dict[str, Any]) -> None:
        self.loaded, self.work, self.link_step, self.missing = loaded, work, None, None
        self.settings |= settings
        self.revision += 1

    def _history_size(self) -> int:
        return sum(len(loaded.instance) + loaded.instance.arc_count for loaded, *_ in self.history)


def _as_json(work: dict[str, Any]) -> str:
    return json.dumps(work, separators=(",", ":"))


def from_link(query: Mapping[str, str], packed: str = "") -> Visitor:
    """The visitor that a link leads to; `packed` is as for `links.parse`. A link that fails gives the default sample.

    >>> from_link({"sample": "clinic-day", "call": "nurses"})["call"]
    'nurses'
    """
    instead = "The default sample is shown instead."
    try:
        return Visitor(*links.parse(query, packed))
    except links.NotAtHandError as error:
        link = urlencode({name: text for name, text in query.items() if name != "step"}, safe=",:")
        return Visitor(links.from_sample(), {}, missing=Missing(link, f"{error} {instead}", "kept" in query))
    except InputError as error:
        return Visitor(links.from_sample(), {}, notice=f"{error} {instead}")


def current() -> Visitor:
    """The visitor of this session; a new one begins where their link says."""
    if "visitor" not in st.session_state:
        st.session_state["visitor"] = from_link(st.query_params.to_dict())
    visitor: Visitor = st.session_state["visitor"]
    return visitor


def keep_notice() -> None:
    """Call this before a run that the visitor did not ask for, so that the last notice stays on the page."""
    st.session_state["unprompted_run"] = True


def key_showing(name: str, value: Any) -> str:
    """The key for a widget that must show `value`: `name` at first, and a new one whenever the widget holds another.

    A widget in a closed menu is not told of a new value, and the browser would send its old one as the visitor's
    choice. Under a new key the browser has no old one.
    """
    renewals: dict[str, int] = st.session_state.setdefault("renewed_keys", {})
    key = f"{name}-{renewals[name]}" if name in renewals else name
    if st.session_state.get(key, value) != value:
        renewals[name] = renewals.get(name, 0) + 1
        key = f"{name}-{renewals[name]}"
    # Set at every run: a widget that the browser draws late, as in a popover, sees only the latest run.
    st.session_state[key] = value
    return key


def bound_to(name: str, shown: Any = None, then: Callable[[], None] | None = None) -> dict[str, Any]:
    """Arguments that tie a widget to a setting. `shown` stands in while the setting is None; `then` follows a change.

    The setting is the one copy that counts, so it outlives the widget and the page.
    """
    visitor = current()
    key = key_showing(f"setting_{name}", shown if visitor[name] is None else visitor[name])

    def take() -> None:
        if isinstance(value := st.session_state[key], str):
            try:
                SETTINGS[name].parse(value)
            except ValueError:  # a closed menu sent an option's label from before it was reworded
                return
        visitor[name] = value
        if then:
            then()

    return {"key": key, "on_change": take}
