"""An instance and its settings as a query string, and back."""

import base64
import hashlib
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple
from urllib.parse import urlencode

from minproc.formats import ReadOptions, dumps, read_bytes
from minproc.formats.limits import MAX_BYTES
from minproc.instances.generators import Recipe
from minproc.instances.samples import DEFAULT_SAMPLE, STORY_SAMPLE, sample, samples
from minproc.model import InputError, Instance
from minproc.ui.state.settings import SETTINGS, spell

MAX_DATA_CHARS = 6_000  # letters; servers and proxies commonly refuse an address over 8 KB
_MAX_UNPACKED_BYTES = 2_000_000
_HOPELESS_SIZE = 20_000  # tasks and arcs
# A released link that has one of these and names no tasks is about `DEFAULT_SAMPLE`, and must stay so.
_ABOUT_DEFAULT_SAMPLE = frozenset(
    "step deadline windows call call_one unit show task from to zoom drag implied algorithms priority restart view "  # noqa: SIM905
    "never_wait_on mode saves processors without with node_limit play_on point fewer whole seconds".split()
)


class Loaded(NamedTuple):
    """An instance as it was loaded, and the part of a link that loads it again."""

    instance: Instance
    link: Mapping[str, str]
    understood: tuple[str, ...] = ()  # how its file was read
    packed: str = ""  # for the browser to keep, if the instance does not fit in the link

    @property
    def fits_in_link(self) -> bool:
        return "large" not in self.link


class NotAtHandError(InputError):
    """A link names an instance that is too large to be in it, and no sound copy came with it."""


def digest(content: bytes) -> str:
    """A short name for `content` that no other content has.

    >>> digest(b"")
    'e3b0c44298fc1c149afbf4c8'
    """
    return hashlib.sha256(content).hexdigest()[:24]


def from_sample(name: str = STORY_SAMPLE) -> Loaded:
    return Loaded(sample(name), {"sample": name})


def from_recipe(recipe: Recipe) -> Loaded:
    """Every field is spelled out, the family last: a link that is cut short must not pass for another."""
    given = reversed(asdict(recipe).items())
    return Loaded(recipe.build(), {"recipe": ",".join(f"{name}:{value}" for name, value in given)})


def from_instance(instance: Instance, understood: tuple[str, ...] = ()) -> Loaded:
    saved = dumps(instance, "json")
    large = {"large": instance.name[:80] or "instance"}
    if len(saved) > MAX_BYTES:  # it could not be read back
        return Loaded(instance, large, understood)
    may_fit = len(instance) + instance.arc_count < _HOPELESS_SIZE and len(saved) <= _MAX_UNPACKED_BYTES
    packed = base64.urlsafe_b64encode(zlib.compress(saved, 9 if may_fit else 1)).decode().rstrip("=")
    if may_fit and len(packed) <= MAX_DATA_CHARS:
        return Loaded(instance, {"data": packed}, understood)
    return Loaded(instance, large | {"kept": digest(saved)}, understood, packed)


def query_string(loaded: Loaded, settings: Mapping[str, Any]) -> str:
    changed = {name: spell(value) for name, value in settings.items() if value != SETTINGS[name].default}
    return urlencode(changed | dict(loaded.link), safe=",:")


def parse(query: Mapping[str, str], packed: str = "") -> tuple[Loaded, dict[str, Any], int | None]:
    """The instance, the settings and the step counted from 0. Names that are not ours are passed over.

    `packed` is the browser's copy of an instance that is too large for the link. Raises `NotAtHandError` if that is
    needed and is absent or unsound, and `InputError` if the link is damaged.
    """
    settings = {}
    for name, text in query.items():
        if name in SETTINGS:
            try:
                settings[name] = SETTINGS[name].parse(text)
            except ValueError:
                raise InputError(f"This link is damaged: its setting '{name}' cannot be '{text[:40]}'.") from None
    step = query.get("step", "1")
    if not (step.isascii() and step.isdigit() and len(step) < 10):
        raise InputError("This link is damaged: its step is not a number.")
    large = _large(query, packed) if "large" in query else None
    try:
        loaded = large or _loaded(query)
        if settings.get("deadline"):
            loaded.instance.with_deadline(settings["deadline"])
    except InputError as error:
        raise InputError(f"This link is damaged. {error.faults[0]}") from None
    return loaded, settings, max(0, int(step) - 1) if "step" in query else None


def _large(query: Mapping[str, str], packed: str) -> Loaded:
    name, cause = query["large"][:80], "this browser has no copy of it"
    if packed:
        cause = "this browser's copy of it is damaged"
        try:
            saved = _unpack(packed, MAX_BYTES)
            if digest(saved) == query.get("kept"):
                return Loaded(_read(saved), {"large": name, "kept": query["kept"]}, packed=packed)
        except InputError as error:
            cause = f"this browser's copy of it cannot be read ({error.faults[0].message.rstrip('.')})"
    raise NotAtHandError(f"'{name}' has too many tasks for a link, and {cause}. Upload its file on the Tasks page.")


def _loaded(query: Mapping[str, str]) -> Loaded:
    if "data" in query:
        return Loaded(_read(_unpack(query["data"], _MAX_UNPACKED_BYTES)), {"data": query["data"]})
    if "recipe" in query:
        kinds = {name: type(value) for name, value in asdict(Recipe()).items()}
        try:
            pairs = (part.split(":") for part in query["recipe"].split(","))
            given = {name: kinds[name](value) for name, value in pairs}
        except (ValueError, KeyError):
            given = {}
        if "family" not in given:
            raise InputError("Its generator settings are cut short or altered.")
        return from_recipe(Recipe(**given))
    name = query.get("sample", STORY_SAMPLE if _ABOUT_DEFAULT_SAMPLE.isdisjoint(query) else DEFAULT_SAMPLE)
    if name not in samples():
        raise InputError(f"There is no sample '{name[:80]}'.")
    return from_sample(name)


def _unpack(data: str, max_bytes: int) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        saved = unpacker.decompress(base64.urlsafe_b64decode(data + "=" * (-len(data) % 4)), max_bytes)
    except (ValueError, zlib.error):
        saved = b""
    if not unpacker.eof:
        raise InputError("The instance in it is cut short or altered.")
    return saved


def _read(saved: bytes) -> Instance:
    return read_bytes(saved, "", ReadOptions(format="json")).instance
