"""Names that Babel itself writes are read back."""

from datetime import date, datetime

import pytest
from babel import Locale
from babel.dates import format_date
from babel.units import format_unit

from tests.formats.helpers import instance

LANGUAGES = [
    "ar",
    "cs",
    "de",
    "el",
    "es",
    "fi",
    "fr",
    "he",
    "hi",
    "hu",
    "id",
    "it",
    "ja",
    "ko",
    "pl",
    "pt",
    "ru",
    "tr",
    "zh",
]


@pytest.mark.parametrize("language", LANGUAGES)
def test_weekdays_need_no_header(language):
    names = Locale(language).days["format"]["wide"]
    found = instance("".join(f"t{day};{names[day]};09:00-10:00\n" for day in range(7)))
    assert found.earliest == tuple(24 * 60 * day for day in range(7))


@pytest.mark.parametrize("language", LANGUAGES)
def test_units(language):
    lengths = (format_unit(5, f"duration-{unit}", locale=language) for unit in ("hour", "minute"))
    assert instance("task;duration\nA;{}\nB;{}\n".format(*lengths)).durations == (300, 5)


@pytest.mark.parametrize("language", sorted(set(LANGUAGES) - {"ar", "he"}))
def test_long_dates(language):
    written = format_date(date(2031, 11, 3), "long", language)
    assert instance(f"task;duration (h);release\nA;1;{written}\n").scale.origin == datetime(2031, 11, 3)
