"""Questions that teach a heuristic's lines, and ask for one decision by them."""

from minproc.algorithms.heuristics import run_heuristic
from minproc.explain.exercises import heuristic_method
from minproc.explain.mistakes import explain_mistake, other_method
from minproc.explain.practice import option_label, question, why_right
from minproc.explain.terms import Terms
from minproc.lessons.lesson import Question
from minproc.lessons.pictures import partial_chart, scene_chart
from minproc.lessons.practice_chart import LANES_EXPLAINED, step_scene
from minproc.studies.practice.heuristics import ProcessorStep, TaskStep, heuristic_steps


def never_waiting(terms: Terms) -> Question:
    step = _first_difference("mpels-nd", "mpels-iit", terms)
    introduction = (
        "A heuristic places one task at a time, and never goes back. It begins with as many "
        f"{terms.many} as the lower bound, and opens another when a task would be late. The most urgent task is the "
        "one whose latest start comes soonest; of equals, the first. MPELS/ND never waits while a task is ready, "
        "which is called nondelay (ND). MPELS stands for minimum processors, earliest latest start."
    )
    return _decision("Never wait", introduction, step, terms)


def waiting(terms: Terms) -> Question:
    step = _first_difference("mpels-iit", "mpels-nd", terms)
    introduction = (
        "Here is the same moment again. Starting a ready task can make a more urgent one late, if that one is ready "
        f"only a little later. So MPELS/IIT may leave the {terms.one} idle and wait for the urgent task, which is "
        "called inserted idle time (IIT). The lines below say exactly when; the first that gives an action decides."
    )
    return _decision("May wait", introduction, step, terms)


def task_first(terms: Terms) -> Question:
    """Asks for a choice of processor, if possible one that passes over the processor that is free first."""
    steps = heuristic_steps(run_heuristic(terms.instance, "spels-iit"))
    choices = [step for step in steps if isinstance(step, ProcessorStep)]
    step = max(choices, key=lambda step: step.answer != step.first_free)
    introduction = (
        f"SPELS/IIT chooses the task first, and then a {terms.one} for it. It tries to keep the {terms.many} that "
        "are free early for other tasks. Of equals, it takes the lowest-numbered."
    )
    return _decision("Task first", introduction, step, terms)


def _first_difference(algorithm: str, other: str, terms: Terms) -> TaskStep:
    steps = heuristic_steps(run_heuristic(terms.instance, algorithm))
    return next(step for step in steps if isinstance(step, TaskStep) and step.others[other] != step.answer)


def _decision(topic: str, introduction: str, step: TaskStep | ProcessorStep, terms: Terms) -> Question:
    labels = {choice: option_label(step, choice, terms) for choice in step.options}
    mistakes = {choice: explain_mistake(step, choice, terms) for choice in step.options if choice != step.answer}
    hints = {
        labels[choice]: f"{other_method(step, choice, terms)} {mistake.hint}".strip()
        for choice, mistake in mistakes.items()
    }
    algorithm, placed = step.run.algorithm, step.decision.placement
    compared = ["mpels-nd", "mpels-iit" if algorithm == "mpels-nd" else algorithm]
    path = [*step.path, placed] if placed else step.path
    return Question(
        topic,
        introduction,
        " ".join(question(step, terms)),
        list(labels.values()),
        labels[step.answer],
        why_right(step, step.answer, terms),
        {LANES_EXPLAINED: lambda: scene_chart(step_scene(step, terms), step.processors, terms)},
        {"The schedule after that step": lambda: partial_chart(terms, step.processors, path)},
        {"algorithms": compared, "step": step.index + 1},
        hint=hints,
        method=heuristic_method(algorithm, terms),
        teaches_method=True,
    )
