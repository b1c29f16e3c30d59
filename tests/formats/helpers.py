"""Short ways to read text and to catch what is wrong with it."""

from pathlib import Path

import pytest

from minproc.formats import Answer, QuestionError, ReadOptions, read_bytes
from minproc.formats.question import MissedDeadlineError
from minproc.model import InputError

TABLES = Path(__file__).parent / "tables" / "data"


def reading(content, name="", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_bytes(data, name, ReadOptions(**options))


def instance(content, name="", **options):
    return reading(content, name, **options).instance


def notes(content, name="", **options):
    return " ".join(reading(content, name, **options).notes)


def refusal(content, name="", **options):
    with pytest.raises(InputError) as caught:
        reading(content, name, **options)
    return caught.value


def question(content, name="", **options):
    error = refusal(content, name, **options)
    assert isinstance(error, QuestionError), error
    return error


def places(error):
    return [fault.place for fault in error.faults]


def counts(found):
    """Tasks, total duration with its unit, and arcs."""
    return f"{len(found)} / {found.scale.text(found.work)} {found.scale.unit}".rstrip() + f" / {found.arc_count}"


def endings(data, name="", answers=()):
    """Every series of answers to the questions about `data`, each with the instance that it leads to."""
    options = ReadOptions()
    for answer in answers:
        options = options.answered(**answer.options)
    try:
        found = read_bytes(data, name, options).instance
    except QuestionError as error:
        asked = error
    except MissedDeadlineError:
        assert any("cannot be met" in answer.label for answer in answers), "it was offered without a warning"
        return
    else:
        yield answers, found
        return
    offered = [Answer({"start": "08:00"}, "08:00")] if asked.option == "start" else asked.answers
    assert offered, asked
    assert len(answers) < 8, "the questions go round in a circle"
    for answer in offered:
        yield from endings(data, name, (*answers, answer))
