"""The names of weekdays, months and units of time in every language that Babel knows."""

import pickle
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

_UNITS = {"second": "s", "minute": "min", "hour": "h", "day": "d", "week": "weeks", "month": "months"}
_ENGLISH_WORDS = ("time", "timer", "men", "man", "date", "sat", "sum")  # which are units in other languages
_UNITS_OF_A_FULL_LANGUAGE = 100
_MIN_SHORTENED, _FIRST_IDEOGRAPH = 5, "\u3000"
_WITHOUT_REGION = re.compile(r"([a-z]{2,3})(_[A-Z][a-z]{3})?")
_ACCENTS = re.compile("[\u0300-\u036f'’]")


def is_name(kind: str, word: str) -> bool:
    """Whether any language has `word` among its "days", "months" or "units"."""
    return _folded(word) in _names()[kind]


def meanings(kind: str, words: Iterable[str]) -> dict[str, Any]:
    """What `words` mean in the language that has most of them. Where several have as many, the majority decides.

    >>> meanings("days", ["ma", "di", "Kim"]), meanings("days", ["lu", "ma", "me"])
    ({'ma': 0, 'di': 1}, {'lu': 0, 'ma': 1, 'me': 2})
    """
    by_language: dict[str, dict[str, Any]] = defaultdict(dict)
    for word in words:
        for language, meaning in _names()[kind].get(_folded(word), {}).items():
            by_language[language][word] = meaning
    votes = Counter(tuple(found.items()) for found in by_language.values())
    return dict(max(votes, key=lambda found: (len(found), votes[found]), default=()))


def _folded(word: str) -> str:
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", word.casefold())).strip(" .")


@cache
def _names() -> dict[str, dict[str, dict[str, Any]]]:
    """Meanings by kind, name and language. It takes over half a second, so callers try English first."""
    from babel import localedata

    names: dict[str, dict[str, dict[str, Any]]] = {"days": {}, "months": {}, "units": {}}
    for locale in sorted(localedata.locale_identifiers()):
        if language := _WITHOUT_REGION.fullmatch(locale):
            # Babel's own loader would keep every language in memory for good: 150 MB.
            data = pickle.loads(Path(localedata.resolve_locale_filename(locale)).read_bytes())
            for kind, name, meaning in (*_calendar_names(data), *_unit_names(data)):
                word = _folded(name)
                if word and not word.isdigit() and not (word.isascii() and len(word) == 1):
                    names[kind].setdefault(word, {}).setdefault(language[1], meaning)
    return names


def _calendar_names(data: dict[str, Any]) -> Iterator[tuple[str, str, int]]:
    # The short forms of languages that Babel barely knows would match too many people's names.
    is_well_known = len(data.get("unit_patterns", ())) > _UNITS_OF_A_FULL_LANGUAGE
    for kind in ("days", "months"):
        for widths in data.get(kind, {}).values():
            for width, names in widths.items():
                are_distinct = isinstance(names, dict) and len(set(names.values())) == len(names)
                if are_distinct and (width == "wide" or is_well_known):
                    yield from ((kind, name.removeprefix("de "), number) for number, name in names.items())
                if are_distinct and is_well_known and (kind, width) == ("days", "wide"):
                    yield from _shortened(names)


def _shortened(days: dict[int, str]) -> Iterator[tuple[str, str, int]]:
    """People cut names short in their own ways: Miérc, Segunda, 月曜."""
    cuts = [
        (name[:length], number)
        for number, name in days.items()
        for length in range(_MIN_SHORTENED if name < _FIRST_IDEOGRAPH else 2, len(name) + 1)
    ]
    counts = Counter(cut for cut, _ in cuts)
    return (("days", cut, number) for cut, number in cuts if counts[cut] == 1)


def _unit_names(data: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    for english, unit in _UNITS.items():
        widths = data.get("unit_patterns", {}).get(f"duration-{english}", {}).values()
        patterns = [pattern for forms in widths for form, pattern in forms.items() if form != "per"]
        for pattern in (*patterns, *data.get("unit_display_names", {}).get(f"duration-{english}", {}).values()):
            if (name := pattern.replace("{0}", "").strip()) not in _ENGLISH_WORDS:
                yield "units", name, unit
