"""JSON lists, calendars and typed lists, which are all read as tables."""

import pytest

from tests.formats.helpers import counts, endings, instance, places, question, reading, refusal


@pytest.mark.parametrize(
    "text",
    [
        '{"project": "x", "tasks": [{"name": "A", "time": 3, "successors": ["B"]}, {"name": "B", "time": 2}]}',
        '{"A": {"duration": 3, "deps": []}, "B": {"duration": 2, "deps": ["A"]}}',
        '{"id": "A", "duration": 3}\n{"id": "B", "duration": 2, "after": [{"id": "A", "type": "FS"}]}\n',
        '```json\n[{"id": "A", "duration": 3}, {"id": "B", "duration": 2, "after": "A"}]\n```\n',
        '[["task", "duration", "after"], ["A", 3], ["B", 2, "A"]]',
        '{"jobs": [{"id": "A", "p": 3}, {"id": "B", "p": 2}], "needs": {"B": ["A"]}}',
        '[{"id": "P", "duration": 5, "parts": [{"id": "A", "duration": 3}, {"id": "B", "duration": 2, "pred": "A"}]}]',
    ],
)
def test_a_json_list_in_any_arrangement(text):
    _, found = next(endings(text.encode()))
    assert (found.names, found.durations, found.predecessors) == (("A", "B"), (3, 2), ((), (0,)))


def test_what_stands_beside_a_json_list_binds_or_is_said():
    result = reading('{"deadline": 9, "tasks": [{"id": "A", "duration": 3}], "machines": [{"id": 1}]}')
    assert result.instance.deadline == 9
    assert "'machines'" in result.caveats[0]
    assert places(refusal('[{"id": "A", "duration": 3}, {"id": "B", "duration": "soon"}]')) == ["item 2"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Clean rooms - 2 hours\nWash linen: 45 minutes", ("Clean rooms", "Wash linen")),
        ("Today:\n- Dig (2h)\n- [ ] Pour 0h 45m", ("Dig", "Pour")),
        ("1. Уборка 2 часа\n2. Стирка 45 минут", ("Уборка", "Стирка")),
        ("Room 1 2h\nRoom 2 45 min", ("Room 1", "Room 2")),
        ("9:00-11:00 Stand up\n1 - 1:45 pm Lunch", ("Stand up", "Lunch")),
        ("Clean rooms, 2h\nWash, 45 min", ("Clean rooms", "Wash")),
    ],
)
def test_a_typed_list(text, names):
    found = instance(text)
    assert (found.names, found.durations, found.scale.unit) == (names, (120, 45), "min")


def test_a_typed_list_has_arcs_faults_and_questions_like_any_table():
    assert instance("Dig 2h\nPour 1h after Dig").predecessors == ((), (0,))
    assert places(refusal("Dig 2h\nPour\nRoof 1h")) == ["line 2"]
    assert [counts(found) for _, found in endings(b"Putzen 1,5 h\nWaschen 2,5 h")] == ["2 / 4 h / 0", "2 / 10 h / 0"]


def terms(found, name):
    task = found.tasks[found.names.index(name)]
    deadline = None if task.deadline is None else found.scale.moment(task.deadline)
    return task.duration, found.scale.moment(task.release), deadline, task.predecessors


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        *((f"Iron 45 min {word} 9am", ("08:00", "09:00", ())) for word in ("by", "until", "due", "before", "Due by")),
        *((f"Iron 45 min {word} 9:30", ("09:30", None, ())) for word in ("from", "after", "not before", "not until")),
        ("Iron 45 min at 2pm", ("14:00", "14:45", ())),
        ("Iron 45 min 10:30-12:00", ("10:30", "12:00", ())),
        ("Iron 10:30-12:00 45 min", ("10:30", "12:00", ())),
        ("Iron 10:30-11:15", ("10:30", "11:15", ())),
        ("Iron 45 min between 1 and 3pm", ("13:00", "15:00", ())),
        ("Iron by noon 45 min", ("08:00", "12:00", ())),
        ("45 min Iron by noon", ("08:00", "12:00", ())),
        ("Iron 45 min (by 9am, use starch)", ("08:00", "09:00", ())),
        ("Iron 45 min from 10am by 3pm after wash linen", ("10:00", "15:00", ("Wash linen",))),
        (
            "Iron 45 min after Fetch from van and Wash linen by 3pm",
            ("08:00", "15:00", ("Fetch from van", "Wash linen")),
        ),
    ],
)
def test_a_typed_line_says_when_its_task_may_run(line, expected):
    found = instance(f"Wash linen 2h\nFetch from van 10 min\n{line}", start="08:00")
    assert terms(found, "Iron") == (45, *expected)


@pytest.mark.parametrize(
    "remark",
    [
        *(
            "bis 9 Uhr",
            "avant 9h",
            "9時まで",
            "nach Wash linen",
            "before Wash linen",
            "entro venerdì",
            "by lunch",
            "by 9",
        ),
        *("closed from 9am", "by 9am tomorrow", "by 9am by 10am", "after Wsah linen", "在洗衣之后"),
    ],
)
def test_any_other_remark_with_a_time_or_a_task_is_asked_about(remark):
    text = f"Wash linen 2h use soap\nIron 1h {remark}\n洗衣 1h"
    assert f"'{remark}' in line 2" in str(question(text))
    assert [counts(found) for _, found in endings(text.encode())] == ["3 / 4 h / 0"]


def test_a_remark_between_commas_is_asked_about_and_free_text_is_only_said():
    assert "'by 9am' in row 1" in str(question("Lobby, 1h, by 9am\nPool, 2h, by 11am"))
    assert "'remark'" in reading("Lobby 1h use the blue mop\nPool 2h").caveats[0]


@pytest.mark.parametrize("text", ["Front hall 1h 8:00-9:30\nPool 2h 8:00-12:00", "Hall 1h, by 9:30\nPool 2h, by noon"])
def test_a_list_with_a_time_on_every_line_is_not_taken_for_columns(text):
    assert terms(instance(text, start="08:00"), "Pool")[1:3] == ("08:00", "12:00")


def test_a_time_that_stays_in_a_name_is_said():
    assert "'Lobby bis 9:00'" in reading("1h Lobby bis 9:00\n2h Pool").caveats[0]


def calendar(*events):
    body = "".join(f"BEGIN:VEVENT\n{event.replace(' / ', chr(10))}\nEND:VEVENT\n" for event in events)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{body}END:VCALENDAR\n"


def starts(found):
    return sorted(found.scale.moment(task.release)[5:] for task in found.tasks)


def test_a_series_is_asked_about_and_keeps_its_exceptions_and_its_hour_in_summer():
    rome = ";TZID=Europe/Rome:2031"
    text = calendar(
        f"UID:1 / SUMMARY:Class / DTSTART{rome}0310T090000 / DURATION:PT1H / EXDATE{rome}0317T090000"
        " / RRULE:FREQ=WEEKLY;UNTIL=20310331T070000Z",
        f"UID:1 / SUMMARY:Class / RECURRENCE-ID{rome}0324T090000 / DTSTART{rome}0325T100000 / DURATION:PT1H",
        "UID:2 / SUMMARY:Off / STATUS:CANCELLED / DTSTART:20310310T080000Z / DTEND:20310310T090000Z",
    )
    assert question(text).option == "periods"
    assert starts(instance(text, periods="first")) == ["03-10 09:00", "03-25 10:00"]
    assert starts(instance(text, periods="cycle")) == ["03-10 09:00", "03-25 10:00", "03-31 08:00"]  # in winter time


def test_a_series_without_an_end_runs_for_a_year():
    text = calendar("SUMMARY:Class / DTSTART:20310310T090000 / DURATION:PT1H / RRULE:FREQ=WEEKLY")
    assert len(instance(text, periods="cycle")) == 53


def test_events_that_last_all_day_are_asked_about():
    text = calendar(
        "SUMMARY:Fair / DTSTART;VALUE=DATE:20310303 / DTEND;VALUE=DATE:20310305",
        "SUMMARY:Talk / DTSTART:20310303T090000Z  / DTEND:20310303T100000Z",
    )
    results = {answers[0].flags: found.durations for answers, found in endings(text.encode())}
    assert results == {"--no-all-day": (60,), "--all-day": (2 * 24 * 60, 60)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (calendar("SUMMARY:A / DTSTART:soon"), "damaged"),
        (calendar("SUMMARY:A"), "damaged"),
        (calendar(), "no events"),
        (calendar("SUMMARY:A / DTSTART:20310303T090000Z")[:-9], "cut short"),
    ],
)
def test_a_calendar_at_fault_says_why(text, cause):
    assert cause in str(refusal(text))
