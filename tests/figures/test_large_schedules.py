"""The colours, the legend and the strip of a large schedule, worked out again from the tasks."""

import re
from bisect import bisect_right

import pytest

from minproc import Instance, Task, generate, read, solve
from minproc.explain.terms import Terms
from minproc.figures import gantt
from minproc.figures.kinds import colouring, kinds
from minproc.player import comparison_payload
from minproc.studies.comparison import compare
from tests.support.oracle import Tasks


def named(*names):
    return Instance(tuple(Task(name, 1) for name in names))


def trace_named(chart, start):
    (found,) = [part for part in chart.data if part.name and part.name.startswith(start)]
    return found


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Render 1", "Render 2", "Render 3", "Upload"], {"Render": [0, 1, 2], "Upload": [3]}),
        (["map_map_s_1_ID01", "map_map_s_2_ID02", "map_map_t_ID03", "cat_ID04"], {"map": [0, 1, 2], "cat": [3]}),
        (["NF.AA.QC_1", "NF.BB.QC_2", "NF.AA.BWA2_3", "NF.BB.BWA2_4"], {"QC": [0, 1], "BWA2": [2, 3]}),
        (["Paint hall", "Paint door", "Sand hall", "Sand door"], {"Paint": [0, 1], "Sand": [2, 3]}),
        (["T1", "T2", "T3", "T4"], {}),
        (["1", "2", "3", "4"], {}),
        (["Knead", "Bake", "Slice", "Ice"], {}),
    ],
)
def test_kinds_are_read_from_names_that_recur(names, expected):
    assert kinds(named(*names)) == expected


def test_each_colour_of_a_real_workflow_is_the_program_that_its_tasks_are_named_for(shared):
    instance = read(shared / "workflows" / "montage-chameleon-2mass-01d-001.json")
    chart = gantt(solve(instance, "mpels-nd").schedule)
    meanings = {part.marker.color: part.name for part in chart.data if part.legendrank == 1}
    bars = trace_named(chart, "Task")
    assert len(meanings) == 8
    assert [meanings[colour] for colour in bars.marker.color] == [
        instance.names[task].split("_")[0] for task in bars.customdata
    ]


def test_kinds_beyond_the_palette_share_a_colour_and_are_counted():
    colours, legend = colouring(Terms(named(*(f"{letter}x {number}" for letter in "ABCDEFGHIJ" for number in (1, 2)))))
    assert (legend[colours[-1]], colours.count(colours[-1])) == ("3 other kinds", 6)


@pytest.mark.parametrize("seed", range(3))
def test_without_kinds_the_legend_tells_each_tasks_slack(seed):
    instance = generate("layered", 40, seed=seed)
    tasks, (colours, legend) = Tasks(instance), colouring(Terms(instance))
    little = int(re.search(r"Slack up to (\d+)", " ".join(legend.values()))[1])
    for name, colour in zip(instance.names, colours, strict=True):
        slack = tasks.latest[name] - tasks.earliest[name]
        assert legend[colour] == ("More slack" if slack > little else f"Slack up to {little}" if slack else "No slack")


@pytest.mark.parametrize("seed", range(3))
def test_the_strip_counts_busy_and_waiting_processors_and_its_crowded_interval_needs_what_it_says(seed):
    instance = generate("windows", 60, seed=seed)
    comparison, tasks = compare(instance, ["mpels-iit"]), Tasks(instance)
    schedule = comparison.schedules["mpels-iit"]
    chart = gantt(schedule)
    with_waits, busy, crowded = (part for part in chart.data if part.yaxis == "y3")
    waits = trace_named(chart, "Inserted")
    runs = list(zip(schedule.starts, schedule.ends, strict=True))
    running = [sum(start <= time < end for start, end in runs) for time in range(instance.horizon)]
    for time, count in enumerate(running):
        waiting = sum(start <= time < start + length for start, length in zip(waits.base, waits.x, strict=True))
        drawn = [(0, *area.y)[bisect_right(area.x, time)] for area in (busy, with_waits)]
        assert drawn == [count, count + waiting]

    start, end, needed = min(crowded.x), max(crowded.x), max(crowded.y)
    assert (crowded.y, crowded.showlegend) == ((0, needed, needed, 0), True)
    assert crowded.name == f"Crowded interval: needs at least {needed} processors"
    forced = sum(
        min(
            len(set(range(begin, begin + tasks.duration[name])) & set(range(int(start), int(end))))
            for begin in range(tasks.earliest[name], tasks.latest[name] + 1)
        )
        for name in instance.names
    )
    assert (needed - 1) * (end - start) < forced <= needed * (end - start)

    content = comparison_payload(comparison, Terms(instance)).unpacked()
    assert (content["busy"]["key"]["text"], content["busy"]["crowded"]["x"]) == (crowded.name, list(crowded.x))
    said = re.findall(r"\d+", content["sides"][0]["steps"][-1]["sentence"])
    assert list(map(int, said)) == [schedule.processors, max(running), running.index(max(running))]
