"""The Answer page: the number, what follows from it, and the visitor's own plan."""

from minproc import sample, solve
from minproc.formats import schedule_csv
from tests.ui.test_compare import figures
from tests.ui.test_pages import button, open_page, ran, said, text, upload, visitor

CLINIC = sample("clinic-day")


def rota(**changes):
    """Everything at its earliest, with a nurse for each task."""
    starts = dict(zip(CLINIC.names, map(CLINIC.scale.moment, CLINIC.earliest), strict=True)) | changes
    return "Job,Nurse,Start\n" + "".join(f"{name},<b>{name[:4]},{start}\n" for name, start in starts.items())


def hand_in(app, content):
    if not app.file_uploader:
        ran(button(app, "Remove my plan").click())
    return ran(app.file_uploader(key="own_plan").set_value(("rota.csv", content.encode(), "text/csv")))


def tab(app, name):
    return said(ran(app.segmented_control(key="setting_ask").set_value(name)))


def test_a_plan_is_marked_compared_kept_and_removed():
    app = hand_in(open_page("trade_off", sample="clinic-day", ask="check"), rota(ECG="09:00"))
    assert "row 5: 'ECG' starts at 09:00, before its release at 09:15." in text(app.error)
    assert len(figures(ran(app.switch_page("pages/compare.py"))).columns) == 2

    hand_in(ran(app.switch_page("pages/trade_off.py")), rota())
    assert not app.error
    assert "That is 10 more than the optimum of 2 nurses. It is nondelay" in said(app)
    assert list(figures(ran(app.switch_page("pages/compare.py"))).iloc[:2, 0]) == ["12", "no"]

    visitor(app)["deadline"] = "20:00"
    hand_in(ran(app.switch_page("pages/trade_off.py")), schedule_csv(solve(CLINIC).schedule).decode())
    assert "That is optimal" in said(app)
    assert "That is optimal" not in said(ran(button(app, "Remove my plan").click()))


def test_a_plan_can_be_pasted():
    app = open_page("trade_off", sample="clinic-day", ask="check")
    app.text_area(key="own_plan_text").set_value(rota())
    assert "10 more than the optimum" in said(ran(button(app, "Check it").click()))


def test_a_clash_says_when_other_tasks_narrow_its_windows():
    assert "allow for other tasks" in said(open_page("trade_off"))
    assert "allow for other tasks" not in said(open_page("trade_off", sample="clinic-day"))


def test_a_question_is_answered_and_damaged_work_is_dropped():
    app = open_page("trade_off", sample="clinic-day", ask="check")
    ran(hand_in(app, "task,who,start\nECG,Ann,01/02/2026 09:15\n").button(key="own_plan_answer_0").click())
    assert "has 11 faults" in text(app.error)
    visitor(app).work["schedule"]["answers"] = {"format": "dot"}
    assert not ran(app).error


def test_the_answer_comes_first_and_each_tab_answers_its_question():
    app = open_page("trade_off", sample="clinic-day")
    assert text(app.title) == "You need 2 nurses."
    assert "Home visit and Baby clinic alone need 2 nurses." in said(app)
    assert "1 nurse can do the rest in time" in tab(app, "help")
    assert "1 nurse can do it if every deadline is later by 240 min" in tab(app, "time")
    ran(app.number_input(key="setting_fewer").set_value(0))
    assert "Infusion alone needs 1 nurse." in tab(app, "why")


def test_a_released_link_to_a_point_of_the_staircase_opens_its_plan():
    assert "With 2 build agents, the work ends at" in said(open_page("trade_off", sample="nightly-build", point="2"))


def test_a_later_overall_deadline_says_that_the_tasks_own_still_apply():
    assert "own deadlines still apply" in said(open_page("trade_off", sample="clinic-day", deadline="20:00"))


def test_what_the_reader_left_out_is_said_beside_the_answer_and_in_the_report():
    app = upload(open_page("instance"), "day.csv", "task,duration,mood\nmix,2,in good spirits\nbake,3,rather tired\n")
    (caveat,) = visitor(app).caveats
    assert "mood" in caveat
    assert caveat in said(ran(button(app, "Get the answer").click()))
    ran(button(ran(app.switch_page("pages/trade_off.py")), "Print the report").click())
    sent = "".join(str(component.proto) for component in app.get("bidi_component"))
    assert "You need 2 processors." in sent
    assert "mood" in sent.partition("You need 2 processors.")[2]
