"""Patterson's format: the counts, the capacities, then each job's duration, demands and successors.

A job may run over several lines. The `psplib` package reads only from a path, with no limits and no places.
"""

import re
from collections.abc import Iterator
from itertools import islice

from minproc.formats.draft import Draft
from minproc.formats.interop.projects import ProjectJob, add_jobs
from minproc.formats.limits import MAX_VALUES, check_arcs, check_tasks
from minproc.formats.options import Reading, ReadOptions
from minproc.formats.question import error_at
from minproc.formats.syntax.numbers import is_count
from minproc.formats.syntax.quoting import quoted
from minproc.model import InputError

# A third count is of stocks, which each job both takes from and adds to.
_HEADER = re.compile(r"\s*+(\d{1,9})[ \t]++(\d{1,3})(?:[ \t]++(\d{1,3}))?[ \t]*+\n", re.ASCII)
_WORD = re.compile(r"\S++")
_HEAD = 20_000
_DUMMIES = 2


def looks_like(text: str) -> bool:
    """An STG file may also start with two numbers, but goes on with lines that are numbered."""
    if not (header := _HEADER.match(text)):
        return False
    _, resources, stocks = map(int, header.groups("0"))
    lines = [line.split() for line in text[header.end() : header.end() + _HEAD].split("\n") if line.strip()]
    if resources + stocks and (not lines or len(lines.pop(0)) != resources + stocks):
        return False
    first = [word for line in lines for word in line][: resources + 2]
    if not stocks and first[:-1] == ["0"] * (resources + 1) and first[-1] != "0":
        return True  # the entry dummy
    if len(lines) < 2 or all(line[0] == str(number) for number, line in enumerate(lines[1:], 2)):
        return False
    try:
        return all(0 < one <= int(header[1]) for job in _parse(text)[0] for one in job.successors)
    except InputError:
        return False


def read(text: str, name: str, _: ReadOptions) -> Reading:
    draft = Draft()
    add_jobs(*_parse(text), draft)
    return draft.reading("Patterson", name)


def _parse(text: str) -> tuple[list[ProjectJob], bool]:
    """The jobs, and whether there are resources."""
    if not (header := _HEADER.match(text)):
        raise InputError("A Patterson file starts with a line of two numbers: how many jobs, and how many resources.")
    count, resources, stocks = map(int, header.groups("0"))
    check_tasks(count - _DUMMIES)
    demands = resources + 2 * stocks
    if count * demands > MAX_VALUES:
        raise InputError(f"There are more demands for resources than the limit of {MAX_VALUES:,}.")
    numbers = _numbers(text, header.end())

    def take(how_many: int, what: str) -> list[tuple[int, int]]:
        if len(taken := list(islice(numbers, how_many))) < how_many:
            raise InputError(f"The file ends within {what}, of {count:,} jobs, so it seems to be cut short.")
        return taken

    take(resources + stocks, "the capacities")
    jobs, arcs = [], 0
    for number in range(1, count + 1):
        (line, duration), *_, (_, stated) = take(demands + 2, f"job {number}")
        if stated > count:
            raise error_at(f"line {line}", f"Job {number} counts {stated:,} successors among {count:,} jobs.")
        arcs += stated
        check_arcs(arcs - _DUMMIES * count)
        jobs.append(ProjectJob(f"line {line}", number, duration, [one for _, one in take(stated, f"job {number}")]))
    if more := next(numbers, None):
        raise error_at(f"line {more[0]}", f"More follows the {count:,} jobs that the first line counts.")
    return jobs, bool(demands)


def _numbers(text: str, start: int) -> Iterator[tuple[int, int]]:
    """Each number after its line's."""
    line, counted = 1, 0
    for word in _WORD.finditer(text, start):
        line, counted = line + text.count("\n", counted, word.start()), word.start()
        if not is_count(word[0]):
            raise error_at(f"line {line}", f"Expected a whole number, but found {quoted(word[0])}.")
        yield line, int(word[0])
