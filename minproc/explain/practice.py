"""What a student who practises a method is asked, and told after each answer."""

from typing import NamedTuple

from minproc.algorithms.heuristics import HEURISTICS, keeps_idle_budget
from minproc.algorithms.search import Trace
from minproc.explain.decisions import explain_decision
from minproc.explain.exercises import Method, heuristic_method, search_method
from minproc.explain.mistakes import Mistake, explain_mistake, other_method
from minproc.explain.prunes import RULES, explain_prune
from minproc.explain.searches import outcome_sentence
from minproc.explain.terms import ALGORITHM_NAMES, Terms, counted, listed
from minproc.studies.practice import Practice, PracticeAttempt, PracticeStep
from minproc.studies.practice.heuristics import OPEN, Choice, ProcessorStep, TaskStep
from minproc.studies.practice.nodes import SURVIVES, NodeStep

_SKILL_NAMES = {
    "urgent": "taking the most urgent task",
    "none-ready": "what to do when no task is ready",
    "open": "when to open a {one}",
    "tie": "breaking a tie",
    "wait": "waiting on purpose",
    "fits": "a ready task that ends in time for the target",
    "too-long": "a wait that is too long",
    "fill": "filling the gap before the target",
    "processor": "choosing the {one}",
    SURVIVES: "a node that survives",
    **{rule: words.name for rule, words in RULES.items()},
}


class Feedback(NamedTuple):
    lead: str
    text: str
    line: str = ""  # the key of the method's line that was broken


def method_name(method: str) -> str:
    return ALGORITHM_NAMES.get(method, "the search")


def method_of(practice: Practice, terms: Terms) -> Method:
    if isinstance(practice.record, Trace):
        return search_method(practice.record.rules, terms)
    return heuristic_method(practice.method, terms)


def setting(practice: Practice, terms: Terms) -> str:
    """What the run begins with."""
    count = terms.count(practice.steps[0].processors)
    if not isinstance(practice.record, Trace):
        return f"It begins with the lower bound, {count}."
    return f"It tries {count}{'' if 'lemma-5' in practice.record.rules else ', with Lemma 5 off'}."


def question(step: PracticeStep, terms: Terms) -> tuple[str, str]:
    """The facts that the picture does not show, and the question."""
    if isinstance(step, NodeStep):
        return _node_facts(step, terms), "Does this node survive, or which rule prunes it?"
    decision = step.decision
    if isinstance(step, ProcessorStep):
        name = terms.task(decision.urgent.task)
        return f"{name} must start by {terms.at(decision.urgent.latest)}.", f"On which {terms.one} does it go?"
    facts = f"{terms.processor(step.first_free)} is free first, at {terms.at(decision.now)}."
    if keeps_idle_budget(step.run.algorithm):
        facts += f" The idle time left is {terms.span(decision.idle_budget)}."
    return facts, f"What does {ALGORITHM_NAMES[step.run.algorithm]} do?"


def _node_facts(step: NodeStep, terms: Terms) -> str:
    task, processor, start, _ = step.child
    end = start + terms.instance.durations[task]
    facts = [
        f"The search tries {terms.task(task)} on {terms.processor(processor)}, from {terms.at(start)} to "
        f"{terms.at(end)}. Before that, the idle time left is {terms.span(step.idle_budget)}."
    ]
    for sibling, miss in step.misses:
        facts.append(f"An earlier try here, {terms.task(sibling.task)}, made {terms.task(miss.delayed)} late.")
    return " ".join(facts)


def option_label(step: PracticeStep, choice: Choice, terms: Terms) -> str:
    if isinstance(step, NodeStep):
        return "It survives" if choice == SURVIVES else RULES[str(choice)].name
    if isinstance(choice, str):
        return f"Open {terms.processor(step.processors)}"
    if isinstance(step, ProcessorStep):
        return terms.processor(choice)
    if HEURISTICS[step.run.algorithm].waits == "freely":  # whether it waits depends on the processor, which comes next
        return f"Take {terms.task(choice)}"
    return f"{'Wait for' if step.start(choice) > step.decision.now else 'Start'} {terms.task(choice)}"


def feedback(attempt: PracticeAttempt, terms: Terms) -> Feedback | None:
    """On the last answer: a hint after a first wrong one, the broken line after a further one, or why it was right."""
    if attempt.wrong and (step := attempt.step):
        choice = attempt.wrong[-1]
        mistake, other = explain_mistake(step, choice, terms), other_method(step, choice, terms)
        if len(attempt.wrong) == 1:
            return Feedback("Not quite.", f"{other} {mistake.hint}".strip())
        number, wording = _broken_line(attempt.practice, mistake, terms)
        return Feedback(f"That breaks line {number}: “{wording}”", f"{mistake.numbers} {other}".strip(), mistake.line)
    if not attempt.index:
        return None
    step, tries = attempt.practice.steps[attempt.index - 1], attempt.tries[-1]
    if isinstance(step, NodeStep) and step.applying and not attempt.paused:
        return None
    text = why_right(step, tries[-1], terms)
    if len(tries) == 2 and tries[0] != SURVIVES:  # the hint was enough, so what was wrong is still untold
        mistake = explain_mistake(step, tries[0], terms)
        number, _ = _broken_line(attempt.practice, mistake, terms)
        text += f" Your first choice broke line {number}. {mistake.numbers}"
    # Unless the attempt pauses, this stands beneath the next question.
    return Feedback("Right." if attempt.paused else "Previous step: right.", text)


def _broken_line(practice: Practice, mistake: Mistake, terms: Terms) -> tuple[int, str]:
    """Its number and its wording."""
    numbered = enumerate(method_of(practice, terms).lines, 1)
    return next((number, line.text) for number, line in numbered if line.key == mistake.line)


def why_right(step: PracticeStep, choice: Choice, terms: Terms) -> str:
    if isinstance(step, NodeStep):
        return _why_node(step, choice, terms)
    placed = step.decision.placement
    task_only = isinstance(step, TaskStep) and HEURISTICS[step.run.algorithm].waits == "freely" and step.processors > 1
    if task_only and placed and choice != OPEN:
        return f"{terms.task(placed.task)} is the most urgent task (start by {terms.at(step.decision.urgent.latest)})."
    return explain_decision(step.run, step.index, terms)


def _why_node(step: NodeStep, choice: Choice, terms: Terms) -> str:
    if not step.applying:
        return f"No rule applies, so {terms.task(step.child.task)} stays."
    sentences = [explain_prune(step.applying[str(choice)], step.child, terms).sentence]
    if others := [RULES[rule].name for rule in sorted(step.applying) if rule != choice]:
        sentences.append(f"{listed(others)} {'applies' if len(others) == 1 else 'apply'} too.")
    if step.skill == "lemma-4":
        sentences.append("By Lemma 4, no other task is tried here.")
    return " ".join(sentences)


def outcome(practice: Practice, terms: Terms) -> str:
    record = practice.record
    if isinstance(record, Trace):
        return outcome_sentence(record, terms)
    return f"{ALGORITHM_NAMES[practice.method]} uses {terms.count(record.schedule.processors)}."


def summary(attempt: PracticeAttempt, terms: Terms) -> Feedback:
    """For a finished attempt: the steps that were right at first try, and what to practise next."""
    right = [str(number) for number, first in enumerate(attempt.at_first_try, 1) if first]
    lead = f"{len(right)} of {counted(attempt.index, 'step')} right at first try"
    focus = listed([terms.words.fill(_SKILL_NAMES[skill]) for skill in attempt.next_focus()])
    if len(right) < attempt.index:
        which = f"{'That was step' if len(right) == 1 else 'Those were steps'} {listed(right)}. " if right else ""
        return Feedback(f"{lead}.", f"{which}Practise next: {focus}.")
    return Feedback(f"{lead}.", f"Still to meet: {focus}." if focus else "")
