"""The reasons for a clash that a reader checks from the picture, worked out again from the tasks."""

import re
from collections import Counter
from itertools import permutations
from random import Random

from minproc import Instance, Task, Words, sample
from minproc.explain.terms import Terms
from minproc.explain.why import clash_reason, outside_help_sentence
from minproc.figures.why import clash_windows
from minproc.studies.why import why_not


def tight_instance(seed):
    random = Random(seed)
    shapes = [(random.randint(1, 5), random.randint(0, 3), random.randint(0, 4)) for _ in range(6)]
    return Instance(
        [
            Task("ABCDEF"[at], length, release, release + length + slack)
            for at, (length, release, slack) in enumerate(shapes)
        ]
    )


def can_share(one, other):
    return any(a.release + a.duration + b.duration <= b.deadline for a, b in permutations((one, other)))


def least_inside(task, start, end):
    starts = range(task.release, task.deadline - task.duration + 1)
    return min(max(0, min(end, at + task.duration) - max(start, at)) for at in starts)


def test_every_reason_is_true_and_rules_the_count_out():
    seen = Counter()
    apart = Instance([Task("A", 6, 0, 10), Task("B", 1, 4, 6)])
    for instance in (apart, *map(tight_instance, range(40))):
        why, terms = why_not(instance, time_limit=1000), Terms(instance)
        if not why.processors:
            continue
        clash, told = [instance.tasks[task] for task in why.clash.tasks], clash_reason(why, terms)
        if told.startswith(("Neither", "No two")):
            assert len(clash) > why.processors
            assert not any(can_share(*pair) for pair in permutations(clash, 2))
            seen["pairs"] += 1
        elif found := re.search(r"(\d+) units? .*between (\d+) and (\d+)\D+(\d+) processors? can do only (\d+)", told):
            work, start, end, left, room = map(int, found.groups())
            named = re.findall(r"\b[A-F]\b", told.partition("no room")[0]) if "no room" in told else []
            loners, others = (
                [task for task in clash if task.name in named],
                [task for task in clash if task.name not in named],
            )
            assert not any(can_share(loner, task) for loner in loners for task in clash if task is not loner)
            assert work == sum(least_inside(task, start, end) for task in others) > room == left * (end - start)
            assert ("no room" in told) == ("The other" in told) == bool(loners)
            assert ("leaves its" in told) == (len(loners) == 1)
            assert left == why.processors - len(loners)
            assert ("in all" in told) == (work == sum(task.duration for task in others))
            assert all((band.x0, band.x1) == (start, end) for band in clash_windows(why, terms).layout.shapes)
            seen["loners" if loners else "interval"] += 1

        schedule = why.schedule
        running = [sum(schedule.starts[task] <= at < schedule.ends[task] for task in why.hand_off) for at in range(20)]
        assert re.search(r"\d+", outside_help_sentence(why, terms))[0] == str(max(running))
    assert set(seen) == {"pairs", "loners", "interval"}


def test_tasks_that_are_handed_off_share_one_outsider_where_they_can():
    roomy = Instance([Task("Fixed", 6, 0, 6), Task("Other", 6, 6, 12), Task("A", 4, 0, 12), Task("B", 4, 0, 12)])
    for processors in (0, 1):
        why = why_not(roomy, processors, time_limit=1000)
        assert why.schedule.processors == 2


def test_the_bakerys_reason_needs_no_points():
    bakery = sample("bakery-morning")
    assert clash_reason(why_not(bakery, 2), Terms(bakery, Words("bakers"))) == (
        "Bake sponge leaves its baker no room for any of the others. The other 3 take 90 min in all, and must be done "
        "between 06:00 and 07:20. 1 baker can do only 80 min in that time."
    )
