"""Each lesson's answer and the numbers that lead to it, worked out from the sample's tasks."""

import re
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from minproc import Instance, Task, generate, sample, solve, trace
from minproc.algorithms.nondelay import trace_nondelay
from minproc.explain.exercises import parts
from minproc.explain.pseudocode import heuristic_code
from minproc.explain.searches import steps
from minproc.explain.terms import Terms
from minproc.lessons import COURSE, LESSONS, anomaly, pruning, searching
from minproc.studies.exercises import find_exercise
from tests.explain.test_decisions import mpels_iit, mpels_nd, passed_over, spels_iit, steps_of
from tests.support.instances import can_complete, fewest_processors
from tests.support.nondelay import nondelay_schedules, works_without_waiting
from tests.support.oracle import Board, Tasks, facts, idle_by_tick
from tests.support.replay import crowded_instance


def lesson(number, instance=None):
    """Other tasks than the lesson's own tell apart numbers that happen to be equal there."""
    instance = instance or sample(LESSONS[number].sample)
    return instance, LESSONS[number].questions(Terms(instance))


def plainly(text):
    """The oracle's facts, for a sample without a clock."""
    return facts(re.sub(r"00:0?(\d+)| min", lambda found: found[1] or "", text))


def board_in(picture, instance):
    """The partial schedule that a student sees."""
    (bars,) = [part for part in picture().data if part.name == "Task"] or [None]
    board = Board.after(instance, 2, bars.text if bars else ())
    assert not bars or list(bars.base) == list(board.starts.values())
    return board


@pytest.mark.parametrize("number", range(len(LESSONS)))
def test_the_answer_is_one_of_distinct_options(number):
    for question in lesson(number)[1]:
        assert question.options.count(question.answer) == 1
        assert not any(option.startswith(("-", "0 processors")) for option in question.options)
        hints = [question.hint_after(option) for option in question.options if option != question.answer]
        assert all(hint and not re.search(rf"\b{re.escape(question.answer)}\b", hint) for hint in hints)
    assert sorted(LESSONS[number].order) == list(range(1, len(lesson(number)[1]) + 1))


@pytest.mark.parametrize("number", range(len(LESSONS)))
def test_a_picture_shows_every_task_and_the_processors_that_the_text_names(number):
    instance, questions = lesson(number)
    for question in questions:
        charts = [chart for picture in question.before.values() if not isinstance(chart := picture(), str)]
        drawn = " ".join(chart.to_json() for chart in charts)
        named = re.findall(r"\bP\d\b", f"{question.introduction} {question.prompt}")
        assert all(re.search(rf'["> ]{name}\b', drawn) for name in (*instance.names, *named))


@pytest.mark.parametrize("other", [None, crowded_instance(0), crowded_instance(1)])
def test_the_problem(other):
    instance, (question,) = lesson(0, other)
    tasks = Tasks(instance)
    running = [
        [name for name in tasks.names if 0 <= time - tasks.earliest[name] < tasks.duration[name]]
        for time in range(tasks.horizon)
    ]
    most = max(running, key=len)
    assert question.answer == f"{len(most)} processors"
    assert facts(question.explanation) == f"{running.index(most)} {' '.join(most)} {fewest_processors(instance)}"
    (bars,) = (part for part in next(iter(question.before.values()))().data if part.name == "Task")
    assert dict(zip(bars.text, bars.base, strict=True)) == tasks.earliest
    (bars,) = (part for part in [*question.after.values()][-1]().data if part.name == "Task")
    assert (sorted(bars.text), len(set(bars.y))) == (sorted(tasks.names), fewest_processors(instance))


def anomaly_with(*more):
    """The sample of the last lesson, and more tasks, each with its duration, release and deadline."""
    tasks = [Task(name, *times) for name, times in zip("XY", more, strict=False)]
    return Instance([*sample("one-more-makes-nondelay-fail").tasks, *tasks])


@pytest.mark.parametrize(
    ("number", "instance", "refusal"),
    [
        (0, sample("bisection-in-two-probes"), "moving them"),  # no schedule meets its lower bound
        (0, Instance([Task("A", 1), Task("B", 1)]), "moving them"),
        (7, crowded_instance(0), "another way"),
        (8, crowded_instance(0), "no anomaly"),
        (8, anomaly_with((1, 4, 9)), "still queues"),
    ],
)
def test_a_lesson_refuses_tasks_of_which_its_words_would_be_false(number, instance, refusal):
    with pytest.raises(ValueError, match=refusal):
        lesson(number, instance)


@pytest.mark.parametrize("fault", [{"outcome": "unknown"}, {"nodes": trace_nondelay(anomaly_with(), 1).nodes}])
def test_an_anomaly_is_taught_only_from_a_finished_search_that_ends_at_a_late_task(fault, monkeypatch):
    def spoiled(*arguments, **options):
        searched = trace_nondelay(*arguments, **options)
        return searched if searched.schedule else replace(searched, **fault)

    monkeypatch.setattr(anomaly, "trace_nondelay", spoiled)
    with pytest.raises(ValueError, match="no anomaly"):
        lesson(8)


def test_each_heuristic_is_taught_in_the_worksheets_words_before_it_is_asked_about():
    taught = {}
    for number, asked in COURSE:
        instance, questions = lesson(number)
        question = questions[asked - 1]
        named = set(re.findall(r"[MS]PELS/\w+", question.prompt))
        if question.teaches_method:
            (name,) = set(re.findall(r"[MS]PELS/\w+", question.introduction))
            taught[name] = question.method.lines
            assert list(question.method.lines) == heuristic_code(name.lower().replace("/", "-"), False, Terms(instance))
        assert named <= set(taught)
    exercise = find_exercise("all-miss", 1)
    on_paper = [part.method.lines for part in parts(exercise, Terms(exercise.instance)) if part.room == "grid"]
    assert list(taught.values()) == on_paper


def test_the_decisions_that_teach_the_heuristics():
    instance, (_, eager, patient) = lesson(2)
    board = board_in(*eager.before.values(), instance)
    assert board_in(*patient.before.values(), instance).starts == board.starts
    assert (eager.answer, patient.answer) == (f"Start {mpels_nd(board)[1]}", f"Wait for {mpels_iit(board)[1]}")
    assert [facts(each.explanation) for each in (eager, patient)] == [
        plainly(each(board)[3]) for each in (mpels_nd, mpels_iit)
    ]
    assert patient.hint_after(eager.answer).startswith("That is the nondelay choice")
    instance, (_, question) = lesson(3)
    board, _, task, row, said = next(step for step in steps_of(instance, spels_iit) if step[3] != step[0].first_free)
    assert facts(question.prompt) == f"{task} {board.tasks.latest[task]}"
    assert (question.answer, facts(question.explanation)) == (f"P{row + 1}", plainly(said))


# B's successor with the earlier latest start has the later earliest start.
FORK = [("A", 1, ""), ("E", 1, "A"), ("B", 1, "A"), ("C", 1, "B"), ("D", 4, "BF"), ("F", 3, ""), ("G", 9, "")]


@pytest.mark.parametrize(
    "other", [None, Instance([Task(name, time, 0, None, tuple(after)) for name, time, after in FORK])]
)
def test_the_latest_start(other):
    instance, (question,) = lesson(1, other)
    tasks, task = Tasks(instance), facts(question.prompt)
    *path, length = facts(question.introduction).split()
    assert sum(map(tasks.duration.get, path)) == int(length) == tasks.horizon
    assert all(before in tasks.given[after].predecessors for before, after in pairwise(path))
    first, last = tasks.earliest[task], tasks.latest[task]
    assert question.answer == str(last)
    chain = [task]
    while after := [name for name in tasks.names if chain[0] in tasks.given[name].predecessors]:
        chain.insert(0, min(after, key=tasks.latest.get))
    ends = [str(tasks.horizon), *(f"{name} {tasks.latest[name]}" for name in chain)]
    sums = (
        f"{name} {end} − {tasks.duration[name]} = {tasks.latest[name]}" for name, end in zip(chain, ends, strict=False)
    )
    assert facts(question.explanation) == f"{' '.join(sums)} {task} {first} {last - first}"
    assert last > first


def duel(instance):
    """Each heuristic's count and first opening, and the first wait of the one that waits."""
    runs = [list(steps_of(instance, choose)) for choose in (mpels_nd, mpels_iit)]
    openings = [next((plainly(said) for _, _, task, _, said in run if not task), "") for run in runs]
    wait = next(plainly(said) for board, _, task, row, said in runs[1] if task and passed_over(board, task, row))
    return *(len(run[-1][0].free_at) for run in runs), *openings, wait


def test_waiting_pays():
    instance, (question, *_) = lesson(2)
    eager, patient, opening, _, wait = duel(instance)
    assert (facts(question.introduction), question.answer) == (str(eager), f"{patient} processors")
    assert facts(question.explanation) == f"{patient} {eager} {opening} {wait} {patient}"
    assert question.explanation.endswith("it fails.")
    assert not works_without_waiting(instance, patient)


def test_the_second_race():
    instance, (question, _) = lesson(3)
    eager, patient, _, opening, wait = duel(instance)
    row, length = int(wait.split()[0][1:]) - 1, int(wait.split()[1])
    kinds = idle_by_tick(instance, solve(instance, "mpels-iit").schedule)
    forced, inserted = ([kinds[row, time] for time in range(length)].count(kind) for kind in ("forced", "inserted"))
    assert (facts(question.introduction), facts(question.prompt)) == (f"{wait} {forced} {inserted}", str(eager))
    assert board_in(*question.before.values(), instance).starts[wait.split()[2]] == length
    (hatched,) = (part for part in [*question.after.values()][1]().data if part.name.startswith("Inserted"))
    assert (row, forced, inserted) in zip(hatched.y, hatched.base, hatched.x, strict=True)
    assert (question.answer, patient > eager) == ("More", True)
    assert facts(question.explanation) == f"{opening} {eager} {patient}"


@pytest.mark.parametrize(
    ("instance", "answer"),
    [
        (generate("windows", 12, seed=1, spread=100, slack=1.0), "Just as many"),
        (generate("windows", 16, seed=137, spread=200, slack=1.5), "Fewer"),
    ],
)
def test_the_answer_on_waiting_follows_the_counts(instance, answer):
    eager, patient = (solve(instance, name).processors for name in ("mpels-nd", "mpels-iit"))
    assert lesson(3, instance)[1][0].answer == answer == ["Just as many", "Fewer"][eager - patient]


@pytest.mark.parametrize("number", [2, 3])
def test_the_two_schedules_have_the_same_rows(number):
    instance, (question, *_) = lesson(number)
    assert {picture().layout.yaxis.range for picture in question.after.values()} == {
        (max(duel(instance)[:2]) - 0.5, -0.5)
    }


def test_the_crowded_interval():
    instance, (question,) = lesson(4)
    board, (start, end) = Board.after(instance, 1), map(int, facts(question.prompt).split())
    work, horizon = board.tasks.work, board.tasks.horizon
    assert facts(question.introduction) == f"{work} {horizon} {-(-work // horizon)}"
    assert question.answer == str(board.work(start, end))
    (band,) = next(iter(question.before.values()))().layout.shapes
    assert (band.x0, band.x1) == (start, end)
    shares = [f"{share} {name}" for name in board.tasks.names if (share := board.share(name, start, end))]
    assert facts(question.explanation).startswith(f"{' '.join(shares)} {start} {end} {question.answer}")
    crowding = [board.work(*interval) / (interval[1] - interval[0]) for interval in combinations(range(horizon + 1), 2)]
    assert board.work(start, end) / (end - start) == max(crowding)


@pytest.mark.parametrize("index", range(6))
def test_a_rules_question_can_be_answered_from_its_picture(index):
    instance, questions = lesson(5)
    if index == len(questions):  # Lemma 4 again, where the two orders end at different times
        instance = crowded_instance(5)
        questions = [*questions, pruning._first_prune("lemma-4", Terms(instance))]
    question = questions[index]
    board, asked = board_in(*question.before.values(), instance), facts(question.prompt).split()
    tasks, late = board.tasks, None
    assert facts(question.introduction).split()[0] == "2"
    assert ("switched off" in question.introduction) == bool(question.opens_at["without"])
    match question.topic, asked:
        case "Lemma 2", [placed, late]:
            assert placed == list(board.starts)[-1]
        case "Lemma 3", [failed, late, task, again]:
            assert (again, board.then(failed).late(late) > 0) == (late, True)
            assert f"{failed} already failed" in question.explanation
            board = board.then(task)
        case "Lemma 4", [late, other, task, again]:
            assert (task, again, board.then(late).late(other) > 0) == (other, late, True)
            board = board.then(task)
        case "Definition 2", _:
            assert asked == facts(f"{tasks.horizon} 2 × {tasks.horizon} {tasks.work}").split()
            assert question.answer == str(board.budget)
        case _, [start, end]:
            assert question.answer == str(board.work(int(start), int(end)))
            band = next(iter(question.before.values()))().layout.shapes[-1]
            assert (band.x0, band.x1) == (int(start), int(end))
        case _:
            pytest.fail(question.prompt)
    if late:
        assert question.answer == str(board.late(late))
        sum_shown = f"{board.start[late]} − {tasks.latest[late]} = {board.late(late)}"
        assert facts(question.explanation).endswith(sum_shown)
        assert re.findall(r"[Nn]o processor is (?:then )?free before (\d+)", question.explanation) == [str(board.now)]
        (picture,) = question.after.values()
        assert f"Too late by {question.answer}" in picture().layout.yaxis2.ticktext
    searched = trace(instance, 2, without=question.opens_at["without"])
    step = list(steps(searched))[question.opens_at["step"]]
    assert (step.kind, searched.nodes[step.node].pruned_by) == ("prune", question.topic.lower().replace(" ", "-"))


@pytest.mark.parametrize("other", [None, crowded_instance(90)])
def test_the_printed_lemma_gives_up_a_schedule_that_can_be_finished(other):
    instance, (question,) = lesson(6, other)
    board = board_in(*question.before.values(), instance)
    one, two = re.findall(r"\b[A-H]\b", question.introduction)[:2]
    end, latest = board.end, board.tasks.latest
    said = f"{one} P{board.first_free + 1} {end[one]} {two} {latest[two]} {two} {end[two]} {one} {latest[one]} 4"
    assert facts(question.introduction) == said
    assert min(end[one] - latest[two], end[two] - latest[one]) > 0
    assert (facts(question.prompt), facts(question.explanation)) == ("2", f"{board.other_free} {one} {one}")
    placed = {instance.names.index(task): start for task, start in board.starts.items()}
    assert (question.answer, can_complete(instance, 2, placed, board.free_at)) == ("Yes, it can", True)
    assert board.then(two).late(one) <= 0
    lanes = next(iter(question.after.values()))().layout.yaxis2.ticktext
    assert lanes == (f"{one} first", f"Too late by {board.then(one).late(two)}", f"{two} first", "In time elsewhere")


def test_released_links_keep_their_lessons_and_questions():
    released = {
        1: ("graph-waiting-saves-a-processor", ["How late can"]),
        2: ("waiting-saves-a-processor", ["How many processors are needed by MPELS/IIT"]),
        3: ("waiting-costs-a-processor", ["How many does MPELS/IIT need?"]),
        4: ("crowded-interval", ["How much work"]),
        5: (
            "every-rule-fires",
            ["has just been placed", "next made", "idle time is left", "How much work", "next makes"],
        ),
        6: ("printed-lemma-4-fails", ["Can it be finished"]),
        7: ("bisection-in-two-probes", ["probe first", "What does the search do", "What is now known"]),
        8: ("one-more-makes-nondelay-fail", ["finish in time", "the next number"]),
    }
    for number, (name, prompts) in released.items():
        assert LESSONS[number].sample == name
        assert all(prompt in lesson(number)[1][at].prompt for at, prompt in enumerate(prompts))


def test_the_bisection():
    instance, (probe, _, conclusion) = lesson(7)
    board, optimum = Board.after(instance, 1), fewest_processors(instance)
    intervals = combinations(range(board.tasks.horizon + 1), 2)
    bound = max(-(-board.work(start, end) // (end - start)) for start, end in intervals)
    heuristic = len(list(steps_of(instance, mpels_iit))[-1][0].free_at)
    halfway = -(-(bound - 1 + heuristic) // 2)
    assert (facts(probe.introduction), probe.answer) == (f"{bound} {heuristic}", f"{halfway} processors")
    assert facts(probe.explanation) == f"{bound - 1} {heuristic} {halfway} {halfway} {len(instance)} {bound}"
    assert (halfway, bound) == (optimum, optimum - 1)
    assert (facts(conclusion.introduction), conclusion.answer) == (f"{bound} {optimum}", f"{optimum} is optimal")
    assert facts(conclusion.explanation) == f"{bound} {bound} {optimum}"
    lines = [next(iter(pictures.values()))() for each in (probe, conclusion) for pictures in (each.before, each.after)]
    first, second = (str(optimum), "enough"), (str(bound), "too few")
    probed = [re.findall(r"<b>(\d+) .</b> <small>[^/]*probe \d: ([a-z ]+)", line) for line in lines]
    assert probed == [[], [first], [first], [second, first]]
    played = conclusion.playback.payload()
    assert (conclusion.playback.step, "not enough" in played.headline) == (played.steps - 1, True)


def test_the_first_backtrack():
    instance, (_, question, _) = lesson(7)
    processors, *placed, tried = facts(question.introduction).split()

    def alive(board):
        children = (board.then(task) for task in board.available)
        return [
            child
            for child in children
            if child.budget >= 0 and child.late(child.left[0]) <= 0 and not child.overloaded()
        ]

    boards = [Board.after(instance, int(processors))]
    while children := alive(boards[-1]):
        boards.append(children[0])
    assert (placed, int(tried)) == (list(boards[-1].starts), len(boards[-1].available))
    last, siblings = placed[-1], boards[-2].available
    assert question.answer == f"It takes {last} back"
    assert facts(question.explanation) == f"{last} {last} {siblings[siblings.index(last) + 1]} {last}"
    content = question.playback.payload().unpacked()
    kind, node, *_ = content["steps"][question.playback.step]
    assert (kind, instance.names[content["nodes"][node][1]]) == ("backtrack", last)


def test_a_backtrack_is_taught_only_if_it_takes_one_task_back():
    def backs_up_twice_at_first(searched):
        backtracks = [at for at, step in enumerate(steps(searched)) if step.kind == "backtrack"]
        return len(backtracks) > 1 and backtracks[1] == backtracks[0] + 1

    searches = (trace(crowded_instance(seed), 2, without=["lemma-4", "lemma-5"]) for seed in range(40))
    searched = next(each for each in searches if backs_up_twice_at_first(each))
    with pytest.raises(ValueError, match="more than one task"):
        searching._first_backtrack(searched, Terms(searched.instance))


@pytest.mark.parametrize("more", [[(5, 1, 10)], [(5, 2, 15), (5, 1, 14)]])
def test_the_anomalys_counts_and_blockers_follow_the_tasks(more):
    instance, (first, second) = lesson(8, anomaly_with(*more))
    works, again, *_ = (count for count in range(1, 6) if works_without_waiting(instance, count))
    assert (facts(first.introduction), facts(first.prompt)) == (str(works), str(works + 1))
    assert (facts(second.introduction), second.answer) == (f"{works} {works + 1}", f"{again} processors")
    assert min(int(option.split()[0]) for option in second.options) > works + 1
    blockers = re.search(r"([A-Z, and]+) start before", first.explanation)[1]
    assert len(re.findall("[A-Z]", blockers)) == works + 1


def test_one_more_processor_makes_never_waiting_fail():
    instance, (first, second) = lesson(8)
    tasks = Tasks(instance)
    works, again, *_ = (count for count in range(1, len(instance) + 1) if works_without_waiting(instance, count))
    fails = works + 1
    assert (facts(first.introduction), facts(first.prompt)) == (str(works), str(fails))
    assert (first.answer, again > fails) == ("No, whatever is chosen", True)
    board = Board.after(instance, fails)
    while board.late(late := board.left[0]) <= 0:
        board = board.then(min(board.left, key=board.start.get))
    blockers = " ".join(
        sorted(name for name, start in board.starts.items() if start + tasks.duration[name] >= board.now)
    )
    (turn,) = {starts[late] for starts in nondelay_schedules(instance, works)}
    said = f"{fails} {blockers} {late} {board.now} {late} {tasks.latest[late]} {works} {late} {turn}"
    assert facts(first.explanation) == said
    assert (facts(second.introduction), second.answer) == (f"{works} {fails}", f"{again} processors")
    (starts,) = {tuple(sorted(starts.items())) for starts in nondelay_schedules(instance, again)}
    assert dict(starts) == tasks.earliest
    assert facts(second.explanation) == f"{again} {fails} {works}"
