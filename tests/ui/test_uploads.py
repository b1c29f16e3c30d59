"""A file that needs answers, on the Instance page."""

import pytest

from minproc.ui.state.file_import import FileImport
from tests.formats.helpers import TABLES, counts, endings
from tests.formats.tables.test_questions import ASKED
from tests.ui.test_pages import button, open_page, opened, ran, said, text, upload, visitor


def upload_table(name, app=None):
    return upload(app or open_page("instance"), name, (TABLES / name).read_text())


def roles(app):
    return {box.label.removeprefix("Role of "): box for box in app.selectbox if box.label.startswith("Role of ")}


@pytest.mark.parametrize("name", ASKED)
def test_every_answer_on_offer_leads_to_an_instance(name):
    data = (TABLES / name).read_bytes()
    file = FileImport(name, data)
    for answers, found in endings(data):
        for number, answer in enumerate(answers):
            assert answer in file.asked[number].answers or file.asked[number].question.option == "start"
            file.answer(number, answer)
        assert file.reading.instance == found


def test_the_tasks_follow_each_answer_and_load_only_when_asked_to():
    app = upload_table("unknown_pred_header.csv")
    assert [box.value for box in roles(app).values()] == ["task", "duration", "ignore"]
    assert button(app, "Use these tasks").disabled
    for choice, role, first in ((0, "predecessors", ""), (1, "successors", "B; C")):
        app = ran(app.radio(key="answer_0").set_value(choice))
        assert roles(app)["Must follow"].value == role
        assert app.dataframe[0].value["comes after"][0] == first
    assert visitor(app).instance == visitor(open_page("instance")).instance
    assert visitor(ran(button(app, "Use these tasks").click())).instance.predecessors[0] == (1, 2)


def test_one_answer_may_lead_to_another_question_and_be_taken_back():
    app = ran(upload_table("two_column_clock.csv").radio(key="answer_0").set_value(1))
    assert app.text_input(key="words_1").label.startswith("When does the day start")
    app = ran(app.text_input(key="words_1").set_value("08:00"))
    assert "have no unit" in text(app.warning)
    app = ran(ran(app.radio(key="answer_0").set_value(0)).radio(key="answer_1").set_value(2))
    assert counts(visitor(ran(button(app, "Use these tasks").click())).instance) == "5 / 1740 s / 0"


def test_roles_are_chosen_above_the_columns_and_can_be_changed_after_loading():
    app = upload(open_page("instance"), "odd.csv", "1,0,5\n2,1,3\n")
    app = ran(roles(app)["column 2"].select("duration"))
    app = ran(roles(app)["column 3"].select("duration"))
    assert [box.value for box in roles(app).values()] == ["ignore", "ignore", "duration"]
    app = ran(button(app, "Use these tasks").click())
    assert not roles(app), "how it was read stays closed until it is asked for"
    app = ran(roles(opened(app, "how_it_was_read"))["column 2"].select("release"))
    assert (visitor(app).instance.durations, visitor(app).instance.earliest) == ((5, 3), (0, 1))


def test_a_graphs_attributes_get_their_roles_in_the_same_way():
    file = FileImport("job.dot", b'digraph { a [label="12", p=1]; b [label="30", p=2]; a -> b }')
    file.answer(0, file.asked[0].answers[0])
    assert file.reading.instance.work == 42
    file.assign(file.preview.headers.index("p"), "duration")
    assert file.reading.instance.work == 3


def test_a_file_without_a_deadline_is_offered_one_and_a_shorter_day():
    app = upload_table("day_and_hours.csv")
    assert (text(app.title), "No deadline is given" in said(app)) == ("5 tasks to finish by 72 h.", True)
    app = ran(opened(app, "how_it_was_read").number_input(key="day_hours").set_value(8))
    assert "too early" in text(ran(app.text_input(key="offered_deadline").set_value("20")).warning)
    app = ran(app.text_input(key="offered_deadline").set_value("40"))
    assert text(app.title) == "5 tasks to finish by 40 h."
    assert "offered_deadline" not in [field.key for field in upload_table("text_above.txt", app).text_input]


def test_what_was_left_out_is_said_without_opening_anything():
    app = upload(open_page("instance"), "list.txt", "Lobby 1h use the blue mop\nPool 2h\n")
    assert "takes no account of these columns" in text(app.caption)
