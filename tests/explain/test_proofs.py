"""Each sentence is read back as a stranger would read it, and its argument is worked again from the instance."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from click.testing import CliRunner

from minproc import Instance, NoScheduleError, Task, Words, generate, solve, write
from minproc.cli import main
from minproc.documents.report import report_page
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms
from minproc.model.proof import Proof
from minproc.studies.recommendation import recommend
from tests.support.instances import small_instance
from tests.support.proofs import crowded_shift, most_tick_by_tick


def number(pattern, text):
    return int(re.search(pattern.replace("#", r"(\d[\d,]*)"), text)[1].replace(",", ""))


def named(text, instance):
    return [instance.names.index(word) for word in re.findall(r"\w+", text) if word in instance.names]


def prices_told(sentence, instance):
    """The form of the sentence, and the prices that it gives; None where it does not spell them out."""
    if "or more," in sentence:
        prices = [int(duration >= number("take # unit", sentence)) for duration in instance.durations]
        assert sum(prices) == number("^# tasks", sentence)
        return "long", prices
    if sentence.startswith("Take these"):
        prices = [int(task in named(sentence, instance)) for task in range(len(instance))]
        assert sum(prices) == number("these # tasks", sentence)
        return "named", prices
    if not sentence.startswith("Score"):
        return "fine", None
    prices = [0] * len(instance)
    for share in sentence.split(". ")[0].split(": ")[1].split("; "):
        tasks = named(share, instance)
        if "or more" in share:
            shortest = number("of # unit", share)
            tasks = [task for task, time in enumerate(instance.durations) if time >= shortest and not prices[task]]
            assert len(tasks) == number("for the #", share)
        for task in tasks:
            prices[task] = number("# point", share)
    assert sum(prices) == number("makes # points", sentence)
    return "points by length" if "or more" in sentence else "points by name", prices


def rework(result, instance):
    """Assert that the sentence's own figures prove the result's bound. Returns the sentence's form."""
    sentence = proof_sentence(result.proof, Terms(instance))
    if result.proof.kind == "critical-path":
        chain = [instance.tasks[task] for task in named(sentence, instance)]
        if "more" not in sentence:
            assert all(before.name in after.predecessors for before, after in pairwise(chain))
            assert chain[0].release + sum(task.duration for task in chain) == number("before #", sentence)
        assert number("before #", sentence) == instance.earliest_end == result.bound
        return "chain"
    if result.objective == "makespan":
        too_few, horizon = result.processors, number("by #", sentence)
        step = number("multiples of #", sentence) if "multiples" in sentence else 1
        assert all(task.duration % step == task.release % step == 0 for task in instance.tasks)
        assert number("before #", sentence) == horizon + step == result.bound
        instance = replace(instance, deadline=horizon)
    else:
        too_few = number("at least #", sentence) - 1
        assert too_few == result.bound - 1
    assert number("# processors? can", sentence) == too_few
    if result.proof.kind != "prices":
        start, end = number("etween #", sentence), number(r"etween \d+ and #", sentence)
        spans = zip(instance.durations, instance.earliest, instance.latest, strict=True)
        work = sum(
            min(max(0, min(at + time, end) - max(at, start)) for at in range(first, last + 1))
            for time, first, last in spans
        )
        assert number("must do #", sentence) == work > too_few * (end - start) == number("only #", sentence)
        return "work"
    form, prices = prices_told(sentence, instance)
    if prices is None:
        prices = result.proof.prices
        told = [number(pattern, sentence) for pattern in ("scored # tasks", "up to #", "makes # points")]
        assert told == [sum(map(bool, prices)), max(prices), sum(prices)]
    most = number("more than #", sentence)
    assert most_tick_by_tick(instance, prices) == most
    assert sum(prices) > too_few * most == number("only #", sentence)
    if "so long that" in sentence:
        long = [task for task, price in enumerate(prices) if price]
        room = max(instance.latest[task] + instance.durations[task] for task in long)
        assert (most + 1) * number("take # unit", sentence) > room - min(instance.earliest[task] for task in long)
    return form


def test_every_form_of_sentence_proves_what_it_says():
    forms = Counter()
    shifts = [crowded_shift(seed, tasks) for seed in range(16) for tasks in (6, 13)]
    questions = [
        *((instance, None) for instance in shifts),
        *((Instance([replace(task, deadline=None) for task in instance.tasks]), 4) for instance in shifts[:24:2]),
        *((small_instance(seed), processors) for seed in range(40) for processors in (None, 2)),
        (generate("windows", 100, seed=5, min_duration=5, max_duration=100, spread=100, slack=3), None),
        *((Instance([Task(f"t{time}", time) for time in range(34, 41)], 100), count) for count in (None, 4)),
        (Instance([Task(name, 34 + (name == "G")) for name in "ABCDEFG"]), 3),
        (Instance([*(Task(name, 34, 0, 100) for name in "ABCDE"), Task("F", 40, 100, 200)]), None),
        (Instance([Task(f"t{number}", 70 if number < 4 else 40) for number in range(9)], 100), None),
        (Instance([Task(name, 10) for name in "ABC"]), 2),
    ]
    for instance, processors in questions:
        try:
            result = solve(instance, processors=processors, time_limit=1000)
        except NoScheduleError:
            continue
        if result.proof.checkable and result.proof.too_few > 0:
            forms[rework(result, instance), result.objective] += 1
    assert {form for form, _ in forms} == {
        "chain",
        "work",
        "long",
        "named",
        "points by name",
        "points by length",
        "fine",
    }
    assert forms["long", "makespan"]
    assert forms["work", "makespan"]


def test_tasks_are_called_long_only_if_their_length_is_the_cause():
    # Each must be running at time 4, though two would fit one after the other between 0 and 9.
    instance = Instance([Task("A", 3, 2, 6), Task("B", 3, 3, 7), Task("C", 5, 0, 9)])
    sentence = proof_sentence(Proof("prices", 3, 9, prices=(1, 1, 1), most=1), Terms(instance))
    assert sentence.startswith("Take these 3 tasks: A, B and C. No processor can do more than 1 of them in time.")


def test_a_search_is_not_dressed_up_as_an_argument():
    terms = Terms(small_instance(0), Words("nurses"))
    for by in ("bb", "cp-sat", "stages", "pigeonhole"):
        count, time = Proof("search", 3, 9, by=by), Proof("search", 10, 9, 2, by=by)
        ruled_out = "computer has ruled out every possible schedule with 2 nurses"
        assert proof_sentence(count, terms).endswith(f"{ruled_out}.")
        assert proof_sentence(time, terms).endswith(f"{ruled_out} that ends before 10.")


def test_the_command_line_and_the_report_tell_the_prices(tmp_path):
    instance = Instance([Task(f"t{number}", 3) for number in range(7)], deadline=8)
    told = "7 tasks take 3 units or more, so long that no nurse can do more than 2 of them in time."
    write(instance, file := tmp_path / "shift.json")
    assert told in CliRunner().invoke(main, ["solve", str(file), "--call", "nurses"]).output
    assert "cannot confirm it" in CliRunner().invoke(main, ["solve", str(file), "--algorithm", "bb"]).output
    lead = "By total work alone 3 nurses would do, but the tasks do not fit together so well."
    assert instance.work <= 3 * instance.horizon
    assert f"{lead} {told}" in report_page(recommend(instance), Terms(instance, Words("nurses")))
