import re
from collections import Counter

from minproc import Instance, Task, Words, generate, sample
from minproc.algorithms.heuristics import run_heuristic
from minproc.explain.terms import Terms
from minproc.explain.waiting import waiting_statement
from minproc.figures.number_line import counts_html
from minproc.instances.samples import samples
from minproc.runtime.control import Control
from minproc.studies.comparison import BESTS, ComparisonSummary, compare
from tests.support.counts import made_up_counts
from tests.support.instances import can_complete, fewest_processors
from tests.support.nondelay import fewest_without_waiting, first_late_if_started, tempting_instance, waits_of

DUEL = ["mpels-nd", "mpels-iit"]


def a_wait_was_fatal(instance, optimum):
    """By brute force: MPELS/IIT's first placement that cannot be completed left a task waiting that could start."""
    placed, free_at = {}, [0] * optimum
    for decision in run_heuristic(instance, "mpels-iit").decisions:
        task, processor, start, _ = decision.placement
        sooner = [
            other
            for other in range(len(instance))
            if other not in placed and instance.durations[other] and instance.earliest[other] < start
        ]
        waited = start > free_at[processor] and bool(sooner)
        placed[task], free_at[processor] = start, start + instance.durations[task]
        if not can_complete(instance, optimum, placed, free_at):
            return waited
    return False


def test_every_clause_of_the_verdict_holds_by_brute_force():
    seen = Counter()
    for seed in (*range(140), 2328):  # on the last, MPELS/ND gains by opening a processor late
        windows = generate("windows", 7, seed=seed, spread=6, max_duration=5)
        instance = tempting_instance(seed, 7) if seed % 2 else windows
        optimum, nondelay = fewest_processors(instance), fewest_without_waiting(instance)
        compared = compare(instance, [*DUEL, *BESTS])
        eager, patient = (run.schedule.processors for run in compared.runs.values())
        summary, best = compared.summary(Control()), compared.schedules["best"]
        assert summary.counts.ranges == ((optimum, optimum), (nondelay, nondelay))
        assert compared.schedules["best-nondelay"].is_nondelay
        assert best.is_nondelay == (optimum == nondelay)
        assert all(first_late_if_started(best, *wait) for wait in waits_of(best))
        headline, detail = waiting_statement(summary, Terms(instance))
        sentence = f"{headline} {detail}"
        assert len(headline) < 80
        poor = "".join(re.findall(r"([^.]*) (?:chose badly|fell short)", detail))
        claims = {
            "needed": (f"never waits can do this with {optimum}" in sentence, nondelay > optimum),
            "price": (f"Waiting saves {nondelay - optimum} processor" in sentence, nondelay > optimum),
            "needless": (f"not needed: the optimum is {optimum} " in sentence, 0 < nondelay == optimum),
            "eager": ("MPELS/ND" in poor, eager > nondelay),
            "cheated": (f"MPELS/ND got by with {eager} only by waiting" in sentence, eager < nondelay),
            "patient": ("MPELS/IIT" in sentence, patient > optimum),
        }
        for claim, (said, true) in claims.items():
            assert said == true, (seed, claim, sentence)
            seen[claim] += said
        if "MPELS/ND" in "".join(re.findall(r"([^.]*) chose badly", detail)):
            assert compared.runs["mpels-nd"].decisions[0].processors == nondelay  # it had enough, and failed
        if "wrong moment" in sentence:
            assert a_wait_was_fatal(instance, optimum), seed
            seen["blamed"] += 1
        assert "cost" not in sentence
    assert len(seen) == 7
    assert min(seen.values()) > 0, seen


def test_what_is_not_proven_is_shown_as_ranges():
    assert waiting_statement(compare(sample(), DUEL).summary(), Terms(sample())) == (
        "It is still open whether waiting saves any processors.",
        "The optimum is 2 processors, and never waiting takes 2 to 3.",
    )
    wide = ComparisonSummary(4, made_up_counts((4, 5), (6, 8)), ())
    assert waiting_statement(wide, Terms(sample(), Words("nurses"))) == (
        "Waiting saves 1 to 4 nurses: no plan that never waits can do this with 5.",
        "The optimum is 4 to 5 nurses, and never waiting takes 6 to 8.",
    )
    for count, too_few in ((7, "5 or 6"), (9, "5 to 8")):
        costly = ComparisonSummary(4, made_up_counts((5, 5), (count, count)), ())
        assert str(waiting_statement(costly, Terms(sample()))).endswith(f"can do this with {too_few}.")


def test_the_quick_steps_settle_every_sample_and_its_title_is_true():
    for name, (instance, title, *_) in samples().items():
        counts = compare(instance).summary(Control()).counts
        assert counts.settled, name
        assert "costs" not in title
        if "saves a processor" in title:
            assert counts.saving == (1, 1)


def test_tasks_of_no_length_have_a_verdict():
    instance = Instance([Task("A", 0)])
    summary = compare(instance, [*DUEL, *BESTS]).summary(Control())
    assert str(waiting_statement(summary, Terms(instance))) == "No task takes any time, so no processor is needed."


def test_the_number_line_puts_each_label_at_its_count():
    def stops(bound, optimum, nondelay):
        summary = ComparisonSummary(bound, made_up_counts(optimum, nondelay), ())
        line = counts_html(summary, Terms(sample(), Words("<i>s")))
        assert "<i>" not in line
        return re.findall(r"<b>(.*?)</b> <small>(.*?)</small>", line)

    assert stops(3, (4, 4), (4, 6)) == [("3", "lower bound"), ("4", "optimum"), ("4 to 6", "never waiting")]
    assert stops(4, (4, 4), (4, 4)) == [("4", "optimum<br>never waiting")]
