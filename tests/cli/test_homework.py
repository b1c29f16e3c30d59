"""A homework pack, read as its users would, and its answers worked out again from each student's tasks."""

import csv
import html
import io
import re
import zipfile
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import minproc
from minproc.cli import main
from minproc.formats.class_list import read_class_list
from minproc.lessons.homework import zipped
from minproc.model import InputError
from minproc.runtime.control import Control
from minproc.studies import homework
from tests.algorithms.search.test_rules import tree_below
from tests.explain.test_decisions import mpels_iit, mpels_nd, steps_of
from tests.support.instances import fewest_processors
from tests.support.nondelay import fewest_without_waiting
from tests.support.oracle import Board

NAMES = ["Zoë O'Neil", "<script>alert(1)</script>", "=1+1", "../../x", "{1:NUMERICAL:=7}]]>", "李雷", "韩梅梅", "A, B"]


def run(*arguments):
    return CliRunner().invoke(main, ["homework", *map(str, arguments)])


def pack(folder, *arguments):
    result = run("--out", folder, *arguments)
    assert result.exit_code == 0, result.output
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")}


def key_of(files):
    return list(csv.DictReader(io.StringIO(files["key.csv"].decode("utf-8-sig"))))


def true_answers(instance):
    board = Board.after(instance, 1)
    tasks, intervals = board.tasks, combinations(range(board.tasks.horizon + 1), 2)
    bound = max(-(-board.work(start, end) // (end - start)) for start, end in intervals)
    runs = {"mpels-nd": steps_of(instance, mpels_nd), "mpels-iit": steps_of(instance, mpels_iit)}
    return (
        {"lower_bound": bound, "bound_by_interval": bound, "bound_by_work": -(-tasks.work // tasks.horizon)}
        | {name: len(list(steps)[-1][0].free_at) for name, steps in runs.items()}
        | {"optimum": fewest_processors(instance)}
        | {f"earliest_{name}": time for name, time in tasks.earliest.items()}
        | {f"latest_{name}": time for name, time in tasks.latest.items()}
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("homework")


@pytest.fixture(scope="module")
def files(folder):
    (folder / "class.txt").write_text("\n".join(NAMES), encoding="utf-8")
    return pack(folder / "pack", "--students", folder / "class.txt", "--secret", "barn-owl")


def test_the_key_is_right_and_the_answers_differ(folder, files):
    key = key_of(files)
    assert list(key[0])[:6] == ["student", "instance", "lower_bound", "mpels-nd", "mpels-iit", "optimum"]
    assert [row.pop("student") for row in key] == [name.replace("=1+1", "'=1+1") for name in NAMES]
    instances = [minproc.read(folder / "pack" / row.pop("instance")) for row in key]
    assert len({instance.tasks for instance in instances}) == len(NAMES) == len(files) - 4
    answers = [{column: int(cell) for column, cell in row.items()} for row in key]
    assert answers == list(map(true_answers, instances))
    for one, other in combinations(("lower_bound", "mpels-nd", "mpels-iit", "optimum"), 2):
        assert any(row[one] != row[other] for row in answers)


def test_the_sheets_ask_the_same_of_everybody_and_give_nothing_away(files):
    sheets, solutions = files["sheets.html"].decode(), files["solutions.html"].decode()
    for page in (sheets, solutions):
        assert list(map(html.unescape, re.findall("<h1>(.*)</h1>", page))) == NAMES
        assert "<script" not in page
    articles = re.findall("<article>.*?</article>", sheets, re.DOTALL)
    assert len({tuple(re.findall("<h2>.*|<li>.*", article)) for article in articles}) == 1
    handed_out = "".join(content.decode() for name, content in files.items() if name.endswith(".json")) + sheets
    assert not re.search(f"(?i)barn-owl|seed|<a |<strong>|{'|'.join(homework.DEFAULT_MIX)}", handed_out)
    assert "barn-owl" in solutions


def test_the_solutions_draw_each_heuristics_schedule(folder, files):
    articles = re.findall("<article>.*?</article>", files["solutions.html"].decode(), re.DOTALL)
    for article, row in zip(articles, key_of(files), strict=True):
        instance = minproc.read(folder / "pack" / row["instance"])
        for grid, choose in zip(
            re.findall('(?s)<svg class="grid".*?</svg>', article), (mpels_nd, mpels_iit), strict=False
        ):
            chart = ElementTree.fromstring(grid)
            ticks = [float(text.get("x")) for text in chart.iter("text") if text.text.isdigit()]
            rows = [float(text.get("y")) for text in chart.iterfind("text[@class='row']")]
            drawn = {}
            for bar, name in pairwise(chart):
                if name.get("class") == "task":
                    ends = float(bar.get("x")), float(bar.get("x")) + float(bar.get("width"))
                    times = (round((x - ticks[0]) / (ticks[1] - ticks[0])) for x in ends)
                    drawn[name.text] = rows.index(float(name.get("y"))), *times
            expected = {}
            for board, _, task, processor, _ in steps_of(instance, choose):
                if task:
                    start = board.then(task, processor).starts[task]
                    expected[task] = processor, start, start + board.tasks.duration[task]
            assert drawn == expected


def moodle_answers(files):
    """For each question, what each of its embedded answers takes as right."""
    assert files["moodle.xml"].startswith(b"<?xml ")  # Moodle wants it on the very first line
    category, *questions = ElementTree.fromstring(files["moodle.xml"])
    assert (category.get("type"), category.findtext("category/text")[:13]) == ("category", "$course$/top/")
    assert len({question.findtext("name/text") for question in questions}) == len(questions)
    for question in questions:
        assert (question.get("type"), question.find("questiontext").get("format")) == ("cloze", "html")
        text = question.findtext("questiontext/text")
        fields = re.findall(r"\{\d+:(?:NUMERICAL:=(\d+):0|MULTICHOICE:(?:\w+~)*=(\w+)(?:~\w+)*)\}", text)
        assert len(fields) == text.count("{") == text.count("}")
        yield ["".join(field) for field in fields]


def test_moodle_marks_by_the_key(files):
    starts = [f"{kind}_{task}" for task in "ABCDEF" for kind in ("earliest", "latest")]
    columns = [*starts, "bound_by_work", "bound_by_interval", "mpels-nd", "mpels-iit", "optimum"]
    assert list(moodle_answers(files)) == [[row[column] for column in columns] for row in key_of(files)]


def test_a_property_adds_its_questions_to_the_key_and_to_moodle(tmp_path):
    properties = ["--property", "waiting-needed", "--property", "lemma-4"]
    files = pack(tmp_path, "--count", 4, "--tasks", 5, "--secret", "owl", *properties)
    key = key_of(files)
    assert sorted(bool(row["first_pruned"]) for row in key) == [False, False, True, True]
    for row, marked in zip(key, moodle_answers(files), strict=True):
        instance = minproc.read(tmp_path / row["instance"])
        true = true_answers(instance)
        assert {column: int(row[column]) for column in true} == true
        if row["first_pruned"]:
            root, rules = [[], None], {"definition-2", "lemma-2", "lemma-3", "lemma-4"}
            nodes = list(tree_below(Board.after(instance, true["lower_bound"]), root, rules))
            assert row["first_pruned"] in [path[-1] for path, rule in nodes if rule == "lemma-4"]
            assert row["schedule_on_bound"] == ("Yes" if true["optimum"] == true["lower_bound"] else "No")
            assert marked[-3:] == [row["schedule_on_bound"], row["first_pruned"], row["optimum"]]
        else:
            saves = str(fewest_without_waiting(instance) - true["optimum"])
            assert marked[-3:] == ["No", "Yes", saves]
            assert [row[column] for column in ("nondelay_on_bound", "waiting_needed", "waiting_saves")] == marked[-3:]


def test_graphs_too_small_for_the_mix_still_give_everybody_an_exercise(tmp_path):
    files = pack(tmp_path, "--count", 2, "--graph", "--tasks", 4, "--secret", "owl")
    for row in key_of(files):
        instance = minproc.read(tmp_path / row["instance"])
        assert (len(instance), bool(instance.arc_count)) == (4, True)
        assert int(row["optimum"]) == fewest_processors(instance)
    assert files["sheets.html"].count(b'aria-label="The graph"') == 2


def test_the_secret_fixes_the_pack_and_a_late_student_changes_nothing(tmp_path, folder, files):
    assert pack(tmp_path / "again", "--students", folder / "class.txt", "--secret", "barn-owl") == files
    assert {name: zipfile.ZipFile(io.BytesIO(zipped(files))).read(name) for name in files} == files
    tasks = [files[row["instance"]] for row in key_of(files)]
    for secret in ("barn-owl", "other"):
        fewer = pack(tmp_path / secret, "--count", 2, "--secret", secret)
        assert ([fewer[row["instance"]] for row in key_of(fewer)] == tasks[:2]) == (secret == "barn-owl")


def test_without_a_secret_one_is_made_and_no_pack_is_lost(tmp_path):
    secret = run("--count", 1, "--out", tmp_path / "first").output.split()[-1]
    again = pack(tmp_path / "again", "--count", 1, "--secret", secret)
    assert "holds a pack already" in run("--count", 1, "--out", tmp_path / "first").output
    assert (tmp_path / "first" / "sheets.html").read_bytes() == again["sheets.html"]


def test_a_search_that_is_stopped_or_finds_nothing_says_so(monkeypatch):
    assert homework.set_homework(2, "owl", control=Control(stop=lambda: True)) is None
    monkeypatch.setattr(homework, "_DRAWS_BEFORE_GIVING_UP", 20)
    with pytest.raises(InputError, match="4 tasks with a graph have the property 'bound-not-tight'"):
        homework.set_homework(1, "owl", ["bound-not-tight"], graph=True, size=4)


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ('Lovelace, Ada\r\n\r\n"Hopper, Grace"\r\n'.encode("utf-16"), ["Lovelace, Ada", "Hopper, Grace"]),
        ("Name\nRenée  Müller\n".encode("cp1252"), ["Renée Müller"]),
        (b'\xef\xbb\xbfID;Full name\n1;"Lee; Ann"\n;\n', ["Lee; Ann"]),
        (b"First name,Surname,Email address\nAl,Li,a@x\nAl,Li,b@x\nBo,,c@x", ["Al Li (a@x)", "Al Li (b@x)", "Bo"]),
    ],
)
def test_class_lists_as_people_save_them(content, names):
    assert read_class_list(content)[0] == names


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "has no names"),
        (b"Name\n", "has no names"),
        (b"Ann\nBo\nann\n", "line 3: 'ann' is on line 1 too"),
        (b"Name,Group\n,2\n", "line 2: The name is missing"),
        (b"Name,Group\nLee, Ann,2\n", "line 2: The line has more cells"),
        (b"Ann\n" + b"x" * 200, "line 2: This is too long"),
        (b"A\x07nn\n", "line 1: The name holds a control character"),
        (b"PK\x03\x04", "Save it as CSV"),
        (bytes(range(256)), "cannot be read as text"),
        (b"x\n" * 501, "the limit is 500"),
        (None, "cannot be read: No such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_class_list_is_refused_with_its_place_and_cause(tmp_path, content, message):
    if content is not None:
        (tmp_path / "class.csv").write_bytes(content)
    result = run("--students", tmp_path / "class.csv", "--out", tmp_path / "pack")
    assert (result.exit_code, (tmp_path / "pack").exists()) == (2, False)
    assert "class.csv" in result.output
    assert message in result.output


def test_bad_arguments_are_refused(tmp_path):
    (tmp_path / "key.csv").write_text("Ann")
    assert "either --count or --students" in run("--out", tmp_path).output
    assert "cannot be made" in run("--count", 1, "--out", tmp_path / "key.csv").output
    assert "also an input" in run("--students", tmp_path / "key.csv", "--out", tmp_path, "--secret", "owl").output
