import json

import pytest

from minproc import InputError, sample
from minproc.ui.state import keeping, links
from minproc.ui.state.keeping import Keeper
from minproc.ui.state.visitor import MAX_STORED_CHARS, Visitor, from_link
from tests.support.instances import too_large_for_a_link
from tests.ui.test_pages import button, open_page, ran, text, visitor

LARGE = links.from_instance(too_large_for_a_link("wordy"))


def record_of(before):
    """What the browser stores of a report."""
    report = Keeper().report(before, "search")
    work = report["work"]["text"] if report["work"] else ""
    return {"version": report["version"], "query": report["query"], "link": report["link"], "work": work}


def comes_back(record, packed=""):
    keeper, back = Keeper(), from_link({})
    keeper.inbox.append({"kind": "resume", "record": record})
    back = keeper.read_inbox(back)
    while fetch := keeper.report(back, "search")["fetch"]:
        start, end = fetch["start"], fetch["start"] + fetch["letters"]
        piece = {"kind": "piece", "start": start, "text": packed[start:end], "last": end >= len(packed)}
        keeper.inbox += [piece, piece]  # one that comes twice must count once
        back = keeper.read_inbox(back)
    return back


def working_on(loaded):
    before = Visitor(loaded, {"call": "ovens"})
    before.keep("marks", {"on": [1, "é"]})
    return before


@pytest.mark.parametrize("loaded", [links.from_sample("clinic-day"), links.from_instance(sample()), LARGE])
def test_a_visitor_comes_back_whole(loaded, monkeypatch):
    monkeypatch.setattr(keeping, "PIECE_CHARS", 1000)
    back = comes_back(record_of(working_on(loaded)), loaded.packed)
    assert (back.loaded, back.instance.name) == (loaded, loaded.instance.name)
    assert (back.settings, back.kept("marks", dict)) == ({"call": "ovens"}, {"on": [1, "é"]})
    assert (back.notice, back.missing) == ("", None)


def test_a_record_of_version_1_still_opens():
    link = "sample=every-rule-fires"
    work = '{"moves":{"game":["",false,2],"choices":[4,0]}}'
    app = open_page("search")
    record = {"version": 1, "query": f"mode=play&{link}", "link": link, "work": work}
    app.session_state["visitor"] = comes_back(record)
    assert {"E", "A", "D"} & {each.label for each in ran(app).button} == {"D"}


def test_a_link_wins_over_the_work_on_another_instance():
    back = comes_back(record_of(working_on(LARGE)) | {"query": "sample=clinic-day"})
    assert (back.instance, back.work, back.notice) == (sample("clinic-day"), {}, "")


@pytest.mark.parametrize(
    "damage",
    [{"version": 2}, {"work": "{"}, {"work": "[1]"}, {"work": 7}, {"work": "[" * 100_000}, "too long"],
    ids=range(6),
)
def test_unreadable_work_is_said_and_costs_nothing_else(damage):
    if damage == "too long":
        damage = {"work": json.dumps({"marks": "x" * MAX_STORED_CHARS})}
    back = comes_back(record_of(working_on(LARGE)) | damage, LARGE.packed)
    assert (back.loaded, back["call"], back.work) == (LARGE, "ovens", {})
    assert "damaged or from a newer minproc" in back.notice


@pytest.mark.parametrize(
    ("packed", "words"),
    [
        ("", "has no copy"),
        (LARGE.packed[:-50], "cut short"),
        ("é", "cut short"),
        (links.from_instance(too_large_for_a_link("other")).packed, "damaged"),
    ],
    ids=range(4),
)
def test_an_unsound_copy_is_said_and_the_address_stays(packed, words):
    record = record_of(working_on(LARGE))
    back = comes_back(record, packed)
    assert words in back.missing.reason
    assert Keeper().report(back, "search")["query"] == record["query"]
    back.load(links.from_sample("clinic-day"))
    assert Keeper().report(back, "search")["query"] == "sample=clinic-day"


def test_nonsense_and_late_messages_change_nothing():
    keeper, before = Keeper(), working_on(LARGE)
    keeper.inbox += [None, [], {"kind": "resume", "record": 3}, {"kind": "unkept", "what": []}]
    keeper.inbox.append({"kind": "piece", "start": 0, "text": "", "last": True})
    assert keeper.read_inbox(before) is before
    keeper.resumed = True
    keeper.inbox.append({"kind": "resume", "record": {"query": ""}})
    assert keeper.read_inbox(before) is before
    assert not keeper.fetching


def test_long_texts_are_sent_once_and_again_only_on_request():
    keeper, before = Keeper(), working_on(LARGE)
    before.keep("schedule", list(range(5000)))

    def long_texts():
        report = json.dumps(keeper.report(keeper.read_inbox(before), "search"))
        return LARGE.packed in report, "4998,4999" in report

    assert [long_texts(), long_texts()] == [(True, True), (False, False)]
    before.keep("marks", None)
    assert long_texts() == (False, True)
    keeper.inbox.append({"kind": "again"})
    assert [long_texts(), long_texts()] == [(True, True), (False, False)]


def test_an_instance_that_could_not_be_read_back_is_said_to_be_unkept(monkeypatch):
    monkeypatch.setattr(links, "MAX_BYTES", 1000)
    assert "more than the browser keeps" in Keeper().warning(Visitor(links.from_instance(LARGE.instance), {}))
    assert not Keeper().warning(Visitor(LARGE, {}))


def test_work_is_bounded_and_stays_with_its_instance():
    before = working_on(LARGE)
    with pytest.raises(InputError, match="too much to keep"):
        before.keep("more", "x" * MAX_STORED_CHARS)
    before.load(links.from_sample())
    assert before.work == {}
    before.undo()
    assert list(before.work) == ["marks"]


def test_a_visitor_without_a_browser_is_told_at_once_and_can_go_on():
    app = open_page("instance", **LARGE.link)
    assert "They open if this browser has kept them" in text(app.markdown)
    app = ran(button(app, "Go on with the sample").click())
    assert (len(app.title), len(app.warning)) == (1, 0)


def test_a_large_link_of_the_first_release_gives_the_sample_and_a_lasting_message():
    app = ran(open_page("instance", large="wordy"))
    assert app.title
    assert "'wordy' has too many tasks for a link" in text(app.warning)


def test_moves_that_nobody_could_have_made_are_dropped_with_a_word():
    app = open_page("search", sample="every-rule-fires", mode="play")
    for choices in ([4, 4], [-1], [99], [4.0], [True], "E", None):
        visitor(app).keep("moves", {"game": ["", False, 2], "choices": choices})
        assert "your moves does not fit the tasks" in text(ran(app).warning), choices
        assert "Start again" not in [each.label for each in app.button]
