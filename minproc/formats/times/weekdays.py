"""Cells that name days of the week: one, several or a range, in any language."""

import re
from collections.abc import Iterable

from minproc.formats.times import languages
from minproc.formats.times.units import unit_in_any_language

_MAX_CHARS = 60
_LAST_LETTER = "\u2fff"  # beyond it, one character is a word, as in 月水金
_NUMBERS = {
    name: number
    for number, names in enumerate(("m mo", "t tu di", "w we mi", "r th do", "f fr", "s sa", "u su so"))
    for name in names.split()
}
_ENGLISH = re.compile(  # with the letters of timetables, as in MWF and TTh
    r"(?i:\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|wed|thu(?:rs?)?|fri|sat|sun)\b)"
    r"|M[oi]?|T[uhH]?|We?|R|Fr?|S[auo]?|U|D[io]"
)
_ENGLISH_LIST = re.compile(rf"(?:(?:{_ENGLISH.pattern})(?: and | to |[-–/,;&+. ])*)+")
_THROUGH = re.compile(r" ?[-–~〜](?!feira) ?| (?:to|bis|a|à|al|au) ")
_AND = re.compile(r" ?[/,;&+、，・] ?| (?:and|und|et|y|e|en|i|и) ")
_LETTERS = re.compile(r"[^\W\d_]+")
_SMALL_NUMBER = re.compile(r"(?<!\d)\d\d?(?!\d)")
_SHORT_WORDS = re.compile(
    "day|tag|dia|dag|mon|tue|wed|thu|fri|sat|sun|jan|feb|mar|apr|ma[yi]|ju[nl]|aug|sep|oct|nov|dec"
)
_DAY_AND_MONTH = re.compile(r"\d\d?[./]\d\d?\.?")


def weekdays(cells: Iterable[str]) -> dict[str, list[int]]:
    """The days, from 0 for Monday, of those `cells` that name some. All are read in one language.

    >>> list(weekdays(["Tuesday", "Mon/Wed", "Wed-Fri", "TTh", "Month"]).values())
    [[1], [0, 2], [2, 3, 4], [1, 3]]
    >>> list(weekdays(["Lunedi", "mar-gio"]).values())
    [[0], [1, 2, 3]]
    """
    texts = [cell for cell in dict.fromkeys(cells) if len(cell) <= _MAX_CHARS and _LETTERS.search(cell)]
    english = {
        text: _days(text, [_NUMBERS[name[:2].lower()] for name in _ENGLISH.findall(text)])
        for text in texts
        if _ENGLISH_LIST.fullmatch(text)
    }
    if len(english) == len(texts):
        return english
    names = {text: _names_in(text) for text in texts}
    numbers = languages.meanings("days", dict.fromkeys(name for some in names.values() for name in some))
    other = {
        text: _days(text, [numbers[name] for name in some]) for text, some in names.items() if numbers.keys() >= {*some}
    }
    return max(english, other, key=len)


def _names_in(text: str) -> list[str]:
    for names in ([text], _THROUGH.split(text), _AND.split(text), text.split(), list(text)):
        if all(languages.is_name("days", name) and (len(name) > 1 or name > _LAST_LETTER) for name in names):
            return names
    return [text]


def _days(text: str, named: list[int]) -> list[int]:
    if len(named) == 2 and _THROUGH.search(text):
        return [(named[0] + later) % 7 for later in range((named[1] - named[0]) % 7 + 1)]
    return list(dict.fromkeys(named))


def is_spelled_out(text: str) -> bool:
    """Whether a day's name could be nothing else, as M and Tu could."""
    return len(text) > 2 or not text.isascii()


def mentions_a_day(text: str) -> bool:
    """Whether `text` is like `Day 2`, `Mon 3rd`, `3 March` or `3/4`."""
    if len(text) > _MAX_CHARS or not _SMALL_NUMBER.search(text):
        return False
    return bool(_DAY_AND_MONTH.fullmatch(text)) or any(map(_is_calendar_word, _LETTERS.findall(text)))


def _is_calendar_word(word: str) -> bool:
    if word.isascii() and len(word) < 4:  # Bus, Set and Lab are short for a day or a month somewhere
        return bool(_SHORT_WORDS.fullmatch(word.lower()))
    return languages.is_name("days", word) or languages.is_name("months", word) or unit_in_any_language(word) == "d"
