"""The first lesson: what the problem is."""

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.search import search
from minproc.explain.terms import Terms
from minproc.figures.marks import Scene, placement_mark
from minproc.lessons.lesson import Question
from minproc.lessons.pictures import scene_chart, windows_picture


def the_problem(terms: Terms) -> list[Question]:
    """Raises `ValueError` unless a schedule meets the lower bound, and starting every task at once takes more."""
    instance, fewest = terms.instance, lower_bound(terms.instance).value
    runs = [range(start, start + length) for start, length in zip(instance.earliest, instance.durations, strict=True)]
    running = {time: [task for task, run in enumerate(runs) if time in run] for time in sorted(instance.earliest)}
    peak = max(running, key=lambda time: len(running[time]))
    needed, found = len(running[peak]), search(instance, fewest)
    if found.schedule is None or needed == fewest:
        raise ValueError("These tasks do not show that moving them saves anything.")
    scene = Scene([placement_mark(instance, placed) for placed in found.path(len(found.nodes) - 1)], [])
    caption = f"A schedule on {terms.count(fewest)}"
    return [
        Question(
            "",
            f"Some tasks must be done by identical {terms.many}, which may be people or machines. Each does one task "
            "at a time, and a task runs without a break. A task may start at its release time, and must end by its "
            f"deadline: that is its window. The problem: how few {terms.many} can finish every task in time?",
            f"First the simplest plan. If every task starts at its release time, how many {terms.many} does it take?",
            [terms.count(count) for count in range(needed - 2, needed + 2)],
            terms.count(needed),
            f"At {terms.at(peak)}, {terms.tasks(running[peak], needed)} all run at once. But a task can move inside "
            f"its window, and then {fewest:,} are enough, as the schedule shows. No schedule has fewer, so that is the "
            "optimum. The lessons show how to find such a schedule, and how to prove that none has fewer.",
            windows_picture(terms),
            windows_picture(terms) | {caption: lambda: scene_chart(scene, fewest, terms)},
            hint="Find the moment at which the most bars lie above one another.",
        )
    ]
