import csv
import io
import zipfile
from itertools import count
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from minproc import sample, trace
from minproc.cli import main
from minproc.explain.glossary import glossary, parts
from minproc.explain.searches import steps
from minproc.explain.terms import Terms, Words
from minproc.lessons import COURSE, LESSONS
from minproc.runtime.control import Control
from minproc.studies.exercises import find_exercise
from minproc.studies.practice import find_practice
from minproc.ui import widgets
from minproc.ui.background import computations
from minproc.ui.state.settings import LAST_LESSON
from tests.explain.test_decisions import mpels_iit, mpels_nd, steps_of
from tests.support.oracle import Tasks
from tests.ui.test_pages import button, open_page, ran, said, text, visitor


def press(app, label):
    return ran(next(found for found in app.button if text([SimpleNamespace(value=found.label)]) == label).click())


def question_at(number, asked):
    return LESSONS[number].questions(Terms(sample(LESSONS[number].sample)))[asked - 1]


def test_the_lessons_lead_from_the_problem_to_practice():
    app = open_page("learn")
    assert COURSE[-1][0] == LAST_LESSON
    for place in COURSE:
        question = question_at(*place)
        assert (visitor(app)["lesson"], visitor(app)["question"]) == place
        assert question.introduction in said(app)
        app = press(app, "Try it") if question.teaches_method else app
        assert question.explanation not in said(app)
        assert f"Right: {question.answer}." in said(press(app, question.answer))
        (onward,) = (found for found in app.button if found.proto.type == "primary")
        app = ran(onward.click())
    assert text(app.title) == "Practise MPELS/ND: step 1"
    assert len(app.session_state["lesson_progress"].finished) == len(COURSE)


def test_the_first_releases_link_to_its_first_lesson_still_opens_it():
    assert text(open_page("learn", sample="waiting-saves-a-processor").title) == "Lesson 1: Time windows"


def test_a_wrong_answer_gets_a_hint_and_a_second_try_and_then_the_search_opens_at_that_prune():
    question, app = question_at(5, 5), open_page("learn", lesson="5", question="5", sample="clinic-day")
    first, second, _ = (option for option in question.options if option != question.answer)
    hinted = said(press(app, first))
    assert (question.hint in hinted, question.explanation in hinted) == (True, False)
    assert f"The answer is: {question.answer}." in said(press(app, second))
    assert visitor(press(app, "Open it on Search")).instance == sample("every-rule-fires")
    searched = trace(sample("every-rule-fires"), 2, without=visitor(app)["without"])
    step = list(steps(searched))[app.session_state["link_show"][1]]
    assert (step.kind, searched.nodes[step.node].pruned_by) == ("prune", "lemma-4")


def test_a_student_runs_a_heuristic_and_is_offered_what_they_missed():
    app = open_page("learn", part="practice", method="mpels-iit")
    instance = find_practice("mpels-iit", [], 1, False, 6, Control()).instance
    slipped, decisions = False, list(steps_of(instance, mpels_iit))
    for board, kind, task, *_ in decisions:
        if kind == "wait for rival" and not slipped:
            slipped, eager = True, mpels_nd(board)[1]
            hinted = said(press(app, f"Start {eager}"))
            assert (
                f"nondelay choice, which MPELS/ND would make. Look at what becomes ready at {board.start[task]}."
                in hinted
            )
            assert "That breaks line" in said(press(app, f"Open P{len(board.free_at) + 1}"))
        verb = task and ("Wait for" if board.start[task] > board.now else "Start")
        press(app, f"{verb} {task}" if task else f"Open P{len(board.free_at) + 1}")
    assert f"{len(decisions) - 1} of {len(decisions)} steps right at first try" in said(app)
    assert f"MPELS/IIT uses {len(board.free_at)} processors" in said(app)
    press(app, "Practise that")
    assert (visitor(app)["focus"], visitor(app)["seed"], text(app.title)[-6:]) == (["wait"], 2, "step 1")


@pytest.mark.parametrize(
    "kept", [7, {"of": 1}, {"of": ["mpels-nd", [], "iit-wins", 1, False, 6], "moves": [[], 9.5, 99]}]
)
def test_damaged_moves_from_the_browser_begin_the_practice_again(kept):
    app = open_page("learn", part="practice")
    visitor(app).work["practice"] = kept
    assert text(ran(app).title) == "Practise MPELS/ND: step 1"


def test_an_exercises_question_can_be_done_step_by_step_on_its_tasks():
    app = open_page("learn", part="exercises", property="nondelay-wins", seed="3")
    ran(app.button_group(key="exercise_nondelay-wins_3_6_False").set_value(3))
    press(app, "Do it step by step")
    for board, _, task, *_ in steps_of(find_exercise("nondelay-wins", 3).instance, mpels_nd):
        press(app, f"{'Wait for' if board.start[task] > board.now else 'Start'} {task}")
    assert visitor(press(app, "Back to the exercise"))["part"] == "exercises"


def test_the_download_is_the_commands_pack_and_a_bad_list_is_refused(monkeypatch, tmp_path):
    offered = []
    monkeypatch.setattr(widgets, "download", lambda label, _, content, *rest: offered.append((label, content)))
    monkeypatch.setattr("minproc.ui.views.homework_views._FIRST_COUNT", 1)
    app = open_page("learn", part="homework")
    app.text_input(key="homework_secret").set_value("owl")
    assert "line 3: 'Ann' is on line 1 too" in text(ran(app.text_area[0].set_value("Ann\n*Bo*\nAnn")).error)
    ran(app.file_uploader[0].set_value(("class.csv", b"Name,Group\n*Bo*,1\nAnn,2\n", "text/csv")))
    assert "The tasks of *Bo*" in said(app)
    label, content = offered[-1]
    pack = zipfile.ZipFile(io.BytesIO(content()))
    assert label == "Download homework for 2 students"
    assert [row["student"] for row in csv.DictReader(io.StringIO(pack.read("key.csv").decode()))] == ["*Bo*", "Ann"]
    (names := tmp_path / "class.txt").write_text("*Bo*\nAnn")
    CliRunner().invoke(main, ["homework", "--students", str(names), "--secret", "owl", "--out", str(tmp_path)])
    assert all(pack.read(name) == (tmp_path / name).read_bytes() for name in pack.namelist())
    assert "owl" not in str(visitor(app).settings)


def test_an_exercise_is_marked_before_its_answer_shows():
    tasks = Tasks(find_exercise("waiting-needed", 1).instance)
    app = open_page("learn", part="exercises", property="waiting-needed")

    def check(values):
        for field, value in zip((field for field in app.number_input if field.form_id), values, strict=False):
            field.set_value(value)
        return ran(button(app, "Check").click())

    right = [*tasks.earliest.values(), *tasks.latest.values()]
    assert "Right so far, with 2 still to fill in." in said(check(right[:-2]))
    assert "Look again at:** Latest start of F " in said(check([*right[:-1], right[-1] + 1]))
    assert "**Right.**" in said(check(right))
    answer = f"F: earliest start {tasks.earliest['F']}, latest start {tasks.latest['F']}."
    assert answer not in text(app.markdown)
    shown = next(toggle for toggle in app.toggle if toggle.label == "Show the answer")
    assert answer in text(ran(shown.set_value(True)).markdown)


def test_a_busy_server_finds_the_same_exercise(monkeypatch):
    unhurried = find_exercise("lemma-3", 1, control=Control())
    monkeypatch.setattr("minproc.runtime.control.time", SimpleNamespace(perf_counter=count(1e12, 60).__next__))
    assert computations.exercise("lemma-3", 1, False, 6, Control()) == unhurried


def test_a_question_number_from_another_lesson_gives_the_first():
    app = open_page("learn", lesson="8", question="5")
    assert "Does never waiting finish in time on 2 processors?" in text(app.markdown)
    visitor(app)["question"] = 2
    assert visitor(ran(ran(app).radio(key="setting_lesson").set_value(7)))["question"] == 1


def test_abbreviations_are_spelled_out_in_the_glossary():
    meanings = " ".join(meaning for _, _, meaning in glossary(Words()))
    assert all(f"{short} stands for" in meanings for short in ("MPELS", "SPELS", "MPRD", "MPPC"))
    assert "MPELS stands for minimum processors" in dict(parts("Run MPELS/IIT.", Words()))["MPELS/IIT"]


def test_the_marking_beneath_a_new_question_says_that_it_is_of_the_previous_step():
    app = open_page("learn", part="practice")
    board, _, task, *_ = next(steps_of(find_practice("mpels-nd", [], 1, False, 6, Control()).instance, mpels_nd))
    press(app, f"{'Wait for' if board.start[task] > board.now else 'Start'} {task}")
    assert (text(app.title)[-6:], "**Previous step: right.**" in said(app)) == ("step 2", True)
