"""What the Tasks page draws and says, recomputed from the tasks."""

import html
import random
import re
from itertools import pairwise

import networkx as nx
import pytest

from minproc import Instance, Task, generate, lower_bound, read, sample
from minproc.explain.graphs import folded_sentence, group_sentence, neighbours_sentence, path_sentence, slack_sentence
from minproc.explain.terms import Terms
from minproc.figures import crowded_interval, dag, time_windows
from minproc.figures.folding import fold
from minproc.figures.graph import FoldedGraph, TaskGraph, opened_group
from minproc.figures.graph_layout import lay_out
from minproc.figures.room import LAPTOP, PHONE


def workflow(seed, circular=False):
    """Stages whose names show their kind. If `circular`, the first kind comes back at the end."""
    draw, tasks, stage = random.Random(seed), [], []
    for kind in ("split", "align", "sort", "split" if circular else "merge"):
        before, stage = stage, [f"{kind}_ID{len(tasks) + number}" for number in range(draw.randint(8, 20))]
        tasks += [
            Task(name, draw.randint(1, 40), predecessors=draw.sample(before, min(2, len(before)))) for name in stage
        ]
    return Instance(tasks)


def trace_named(figure, name):
    (found,) = [trace for trace in figure.data if trace.name == name]
    return found


def words(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup.replace("<br>", " "))).replace("\xa0", " ")


def percent(part, whole):
    return f"{100 * part / whole:.0f}%"


def joined_boxes(figure, name):
    """The boxes at the two ends of each arrow, by what a click on them sends."""
    boxes, arrows = figure.data[-1], trace_named(figure, name)

    def box_at(x, y):
        sides = zip(boxes.customdata, boxes.base, boxes.x, boxes.y, boxes.width, strict=True)
        (key,) = [key for key, left, w, middle, h in sides if -1 < x - left < w + 1 and abs(y - middle) < h / 2 + 1]
        return key

    points = list(zip(arrows.x, arrows.y, strict=True))
    breaks = [-1, *(at for at, (x, _) in enumerate(points) if x is None)]
    return [(box_at(*points[gap + 1]), box_at(*points[end - 1])) for gap, end in pairwise(breaks)]


@pytest.mark.parametrize("seed", range(4))
def test_a_graph_folded_by_kind_tells_counts_work_arcs_and_the_critical_path(seed):
    instance = workflow(seed)
    terms, folding = Terms(instance), fold(instance)
    figure = FoldedGraph(terms, folding).draw(PHONE if seed % 2 else LAPTOP)
    kind_of = [name.split("_")[0] for name in instance.names]
    work = {kind: sum(task.duration for task in instance.tasks if task.name.startswith(kind)) for kind in kind_of}
    names = [group.name for group in folding.groups]
    assert list(map(words, trace_named(figure, "labels").text)) == [
        f"{kind_of.count(kind)} \N{MULTIPLICATION SIGN} {kind} {percent(work[kind], instance.work)} of work "
        f"{work[kind]} units"
        for kind in names
    ]
    areas = [width * height for width, height in zip(figure.data[-1].x, figure.data[-1].width, strict=True)]
    assert sorted(names, key=lambda kind: areas[names.index(kind)]) == sorted(names, key=work.get)
    for arrows in ("Must come before", "Critical path"):
        drawn = [(names[tail], names[head]) for tail, head in joined_boxes(figure, arrows)]
        assert drawn == [("split", "align"), ("align", "sort"), ("sort", "merge")]
    on_path = {kind_of[task]: instance.durations[task] for task in instance.critical_path}
    heavy, share, path_share, long = re.fullmatch(
        r"(?=.*?in (\w+),)(\d+%) of the work .* spends (\d+%) of its time (?:there|in (\w+))\.",
        folded_sentence(folding.groups, terms),
    ).groups()
    assert (work[heavy], on_path[long or heavy]) == (max(work.values()), max(on_path.values()))
    assert share == percent(work[heavy], instance.work)
    assert path_share == percent(max(on_path.values()), instance.earliest_end)


@pytest.mark.parametrize("instance", [workflow(0, circular=True), generate("layered", 400, seed=2)])
def test_without_kinds_in_an_order_the_groups_are_levels(instance):
    graph = nx.DiGraph((before, task) for task in range(len(instance)) for before in instance.predecessors[task])
    graph.add_nodes_from(range(len(instance)))
    levels, terms, folding = list(nx.topological_generations(graph)), Terms(instance), fold(instance)
    work = {}
    for label, group in zip(
        trace_named(FoldedGraph(terms, folding).draw(LAPTOP), "labels").text, folding.groups, strict=True
    ):
        low, high, count, share = re.match(r"Levels? (\d+)(?: \w+ (\d+))? (\d+) tasks? (\d+%)", words(label)).groups()
        tasks = sorted(task for level in levels[int(low) - 1 : int(high or low)] for task in level)
        durations = [instance.durations[task] for task in tasks]
        work[group.name] = sum(durations)
        assert (group.tasks, int(count), share) == (tasks, len(tasks), percent(sum(durations), instance.work))
        assert f"{count} tasks of {min(durations)} to {max(durations)}, with {share}" in group_sentence(group, terms)
    heavy, sentence = max(work, key=work.get), folded_sentence(folding.groups, terms)
    assert sum(work.values()) == instance.work
    assert sentence.startswith(f"{percent(work[heavy], instance.work)} of the work is in {heavy},")
    assert sentence.endswith(f"holds {percent(instance.earliest_end, instance.work)} of all work.")


@pytest.mark.parametrize("instance", [workflow(1), generate("layered", 60, seed=1)])
def test_an_open_group_joins_the_chosen_task_to_all_its_neighbours(instance):
    terms, folding = Terms(instance), fold(instance)
    task = next(task for task in range(25, 60) if instance.predecessors[task] and instance.successors[task])
    group, before, after = (
        folding.groups[folding.group_of[task]],
        instance.predecessors[task],
        instance.successors[task],
    )
    figure = opened_group(terms, group, task).draw(LAPTOP)
    assert sorted(figure.data[-1].customdata) == sorted({*group.tasks, *before, *after})
    assert joined_boxes(figure, "From predecessors") == [(other, task) for other in before]
    assert joined_boxes(figure, "To successors") == [(task, other) for other in after]
    waits, precedes = neighbours_sentence(task, terms).split(". ")
    assert instance.names[before[0]] in waits
    assert instance.names[after[0]] in precedes


@pytest.mark.parametrize("room", [LAPTOP, PHONE._replace(height=760)])
@pytest.mark.parametrize("name", ["bakery-morning", "nightly-build"])
def test_a_small_graph_keeps_whole_names_at_every_width(name, room):
    instance = sample(name)
    figure = TaskGraph(Terms(instance), range(len(instance)), lay_out(instance)).draw(room)
    labels = trace_named(figure, "labels")
    assert list(map(words, labels.text)) == [f"{task.name} {task.duration} min" for task in instance.tasks]
    assert labels.textfont.size in (12, 14)
    assert all(tail in instance.predecessors[head] for tail, head in joined_boxes(figure, "Must come before"))


def test_the_end_is_explained_by_a_chain_or_by_one_late_task_that_is_not_marked():
    chain = (Task("A", 2, release=1), Task("B", 3, predecessors=("A",)))
    assert path_sentence(Terms(Instance(chain))).endswith(
        "cannot end before 6: the critical path, 2 tasks from A to B, may not start before 1 and takes 5."
    )
    late = Instance((*chain, Task("C", 1, release=8)))
    assert path_sentence(Terms(late)).endswith("cannot end before 9: C may not start before 8 and takes 1.")
    assert "Critical path" not in [trace.name for trace in dag(late).data]


@pytest.mark.parametrize("seed", range(3))
def test_bands_count_their_tasks_and_their_forced_work(seed):
    instance = workflow(seed)
    windows = list(zip(instance.names, instance.durations, instance.earliest, instance.latest, strict=True))
    chart = time_windows(instance)
    assert sorted(zip(chart.data[1].base, chart.data[1].x, strict=True)) == sorted((at, d) for _, d, at, _ in windows)
    for label in chart.layout.yaxis.ticktext:
        _, kind, count, _ = words(label).split()
        assert int(count) == sum(name.startswith(kind) for name in instance.names)
    fixed = [duration for _, duration, first, last in windows if first == last]
    assert slack_sentence(Terms(instance)) == (
        f"{len(fixed)} of {len(windows)} tasks have no slack; "
        f"that is {percent(sum(fixed), instance.work)} of the work. "
        f"The greatest slack is {max(last - first for _, _, first, last in windows)}."
    )
    bound = lower_bound(instance)._replace(start=5, end=instance.horizon - 5)
    forced = {
        name: min(max(0, min(at + duration, bound.end) - max(at, bound.start)) for at in range(first, last + 1))
        for name, duration, first, last in windows
    }
    labels = crowded_interval(instance, bound=bound).layout.yaxis.ticktext
    assert len(labels) == 4
    for label in labels:
        _, kind, count, _, work = words(label).split()
        shares = [share for name, share in forced.items() if share and name.startswith(kind)]
        assert (int(count), int(work)) == (len(shares), sum(shares))


def test_montage_folds_into_its_eight_programs(shared):
    instance = read(shared / "workflows" / "montage-chameleon-2mass-01d-001.json")
    labels = trace_named(FoldedGraph(Terms(instance), fold(instance)).draw(LAPTOP), "labels").text
    assert len(labels) == 8
    assert words(labels[0]).startswith("21 \N{MULTIPLICATION SIGN} mProject 94% of work")
