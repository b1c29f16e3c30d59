"""The point of the whole product, made on one small instance that needs waiting."""

from typing import NamedTuple

from minproc.algorithms.best.network import Network
from minproc.algorithms.solving import solve
from minproc.explain.terms import Terms, capital
from minproc.model import Schedule


class ExamplePlan(NamedTuple):
    title: str
    schedule: Schedule
    reason: str


class Example(NamedTuple):
    headline: str
    plans: tuple[ExamplePlan, ExamplePlan]


def the_point(terms: Terms) -> Example:
    """For an instance on which one wait saves one processor, and the paper's heuristics with the restart show it.

    >>> from minproc import Words, sample
    >>> the_point(Terms(sample("bakery-morning"), Words("bakers"))).headline
    'Standing still for 20 min saves a baker.'
    """
    busy, patient = (solve(terms.instance, name, restart=True).schedule for name in ("mpels-nd", "mpels-iit"))
    network = Network(terms.instance)  # each task goes in the first free row, so that the last row is the extra one
    busy = network.schedule(network.in_units(busy.starts), busy.processors, terms.instance)
    waits = [period for period in patient.idle if period.inserted]
    waiter, start, end = waits[0].processor, waits[0].start, waits[-1].end
    urgent = next(task for task in patient.tasks_by_processor()[waiter] if patient.starts[task] == end)
    name, latest = terms.task(urgent), terms.at(terms.instance.latest[urgent])
    return Example(
        f"Standing still for {terms.span(end - start)} saves a {terms.one}.",
        (
            ExamplePlan(
                f"Always keep busy: {terms.count(busy.processors)}",
                busy,
                f"{name} must start by {latest}, when {terms.count(patient.processors)} are already busy.",
            ),
            ExamplePlan(
                f"Wait for what is urgent: {terms.count(patient.processors)}",
                patient,
                f"{capital(terms.processor(waiter))} starts nothing else (hatched), and so is free for {name}.",
            ),
        ),
    )
