"""The links of docs/teaching.md open, and what it says of them is true."""

import re
from urllib.parse import parse_qsl

import pytest

from minproc import sample, solve
from minproc.algorithms.heuristics import PAPER_HEURISTICS
from minproc.instances.samples import DASHBOARD
from minproc.ui.state.settings import spell
from tests.support.instances import fewest_processors
from tests.ui.test_pages import open_page, visitor

GUIDE = (DASHBOARD / "docs" / "teaching.md").read_text(encoding="utf-8")
LINKS = dict.fromkeys(re.findall(r"\]\(http://localhost:8501/(\w+)\?([^)]+)\)", GUIDE))


@pytest.mark.parametrize(("page", "query"), LINKS)
def test_a_link_opens_what_it_names(page, query):
    asked = dict(parse_qsl(query))
    app = open_page(page, **asked)
    assert (len(app.title), list(app.error), list(app.warning)) == (1, [], [])
    opened = visitor(app).loaded.link | {name: spell(value) for name, value in visitor(app).settings.items()}
    assert {name: opened[name] for name in asked} == asked


def test_the_minutes_add_up_and_the_counts_are_right():
    assert len(re.findall(r"\]\(http", GUIDE)) == GUIDE.count("](http://localhost:8501/") > len(LINKS) > 0
    sessions = re.findall(r"## A \w+ of (\d+) minutes(.*?)(?=## )", GUIDE, re.DOTALL)
    assert [sum(map(int, re.findall(r"\n\| (\d+) \|", table))) for _, table in sessions] == [45, 90]
    assert [minutes for minutes, _ in sessions] == ["45", "90"]
    bakery, missed = sample("bakery-morning"), sample("all-heuristics-miss")
    assert (len(bakery), solve(bakery).processors) == (8, 3)
    assert ({solve(missed, name).processors for name in PAPER_HEURISTICS}, fewest_processors(missed)) == ({3}, 2)
