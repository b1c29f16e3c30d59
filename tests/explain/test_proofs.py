"""Each sentence is read back as a stranger would read it, and its argument is worked again from the instance."""

import random
import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

from click.testing import CliRunner

from minproc import Instance, NoScheduleError, Task, TimeScale, Words, generate, solve, write
from minproc.cli import main
from minproc.documents.report import report_page
from minproc.explain.proofs import proof_sentence
from minproc.explain.terms import Terms
from minproc.explain.why import clash_reason
from minproc.model.proof import Proof
from minproc.studies.recommendation import recommend
from minproc.studies.why import why_not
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
        assert ("one after another" in sentence) == (len(chain) > 1)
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


def test_any_prices_are_told_so_that_they_can_be_read_back():
    forms = Counter()
    for seed in range(300):
        rng = random.Random(seed)
        shapes = [(rng.randint(2, 7), rng.randint(1, 3), rng.randint(10, 13)) for _ in range(rng.choice([4, 8, 9, 14]))]
        instance = Instance([Task(f"t{number}", *shape) for number, shape in enumerate(shapes)])
        shortest, top = rng.randint(2, 5), rng.choice([1, 1, 4, 5])
        prices = [min(top, max(0, time + 1 - shortest)) for time in instance.durations]
        if seed % 3 == 0:
            prices[0] = rng.randint(0, top)
        priced = [task for task, price in zip(instance.tasks, prices, strict=True) if price]
        if len(priced) < 2:
            continue
        most = most_tick_by_tick(instance, prices)
        sentence = proof_sentence(
            Proof("prices", 2, instance.horizon, prices=tuple(prices), most=most), Terms(instance)
        )
        pairs = list(product(zip(instance.durations, prices, strict=True), repeat=2))
        by_length = all(price >= other for (time, price), (less, other) in pairs if time >= less)
        few = len(priced) <= 8
        if max(prices) == 1:
            room = max(task.deadline for task in priced) - min(task.release for task in priced)
            too_long = by_length and (most + 1) * min(task.duration for task in priced) > room
            assert ("so long that" in sentence) == too_long
            expected = "long" if too_long or (by_length and not few) else "named"
        else:
            simple = by_length and len(set(prices) - {0}) <= 4
            expected = "points by name" if few else "points by length" if simple else "fine"
        forms[expected] += 1
        if expected == "named" and not few:
            assert f"these {len(priced)} tasks" in sentence
        else:
            assert prices_told(sentence, instance) == (expected, None if expected == "fine" else prices)
        for price, each in re.findall(r"(\d+) points? (each )?for", sentence):
            assert bool(each) == (prices.count(int(price)) > 1)
        if expected == "points by length":
            assert ["other" in share for share in sentence.split("; ")][:2] in ([False], [False, True])
    assert len(forms) == 5


def test_many_tolls_are_told_by_their_first_and_last_moment():
    for tolls, moments in (((0, 1, 1, 1, 1), "3, 5, 7 and 9"), ((0, 1, 1, 1, 1, 1, 0), "5 moments between 3 and 11")):
        told = proof_sentence(Proof("tolls", 2, 13, start=1, step=2, tolls=tolls, least=9), Terms(small_instance(0)))
        assert f"just before {moments}, and add up the counts. However the tasks are placed, that" in told


def test_of_two_amounts_that_are_compared_only_the_first_is_rounded_to_hours():
    instance = Instance([Task("A", 601), Task("B", 600)], scale=TimeScale(unit="min"))
    by_work = Proof("total-work", 1201, 1200, 1, work=1201)
    crowded = instance.with_deadline(1200)
    for told in (
        proof_sentence(by_work, Terms(instance)),
        proof_sentence(replace(by_work, bound=2, processors=None), Terms(crowded)),
        clash_reason(why_not(crowded, 1, time_limit=1000), Terms(crowded)),
    ):
        assert re.search(r"1201 min \(about 20 h\).* only 1200 min in that time", told)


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
