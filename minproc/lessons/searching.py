"""The lesson on backtracking and bisection."""

from collections.abc import Sequence

from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics import run_heuristic
from minproc.algorithms.result import Probe
from minproc.algorithms.search import Trace, bisect_processors, search
from minproc.explain.searches import outcome_sentence, steps
from minproc.explain.terms import Terms, counted
from minproc.figures.bisection import bisection_html
from minproc.figures.number_line import STYLE
from minproc.lessons.lesson import Picture, Playback, Question, around
from minproc.lessons.pictures import WHAT_IS_LEFT, partial_chart, windows_picture
from minproc.player import search_payload


def backtrack_and_bisect(terms: Terms) -> list[Question]:
    """Raises `ValueError` unless the bisection has two probes, of which the first succeeds and the second fails."""
    instance = terms.instance
    bound, heuristic = lower_bound(instance).value, run_heuristic(instance, "mpels-iit").schedule.processors
    probes = bisect_processors(instance).probes
    if [probe.outcome for probe in probes] != ["feasible", "infeasible"]:
        raise ValueError("The bisection goes another way on this instance.")
    found, refuted = (search(instance, probe.processors) for probe in probes)

    def number_line(made: Sequence[Probe]) -> dict[str, Picture]:
        return {"The bisection": lambda: f"<style>{STYLE}</style>{bisection_html(bound, heuristic, made, terms)}"}

    enough, too_few = found.processors, refuted.processors
    first_probe = Question(
        "Bisect",
        f"The optimum lies between the lower bound, {bound:,}, and MPELS/IIT's {terms.count(heuristic)}. One search, "
        "called a probe, settles one number. If that is enough, so is any more; if too few, so is any fewer. So the "
        "bisection probes halfway between the most known to fail and the fewest known to work, rounding up.",
        "Which number does it probe first?",
        *around(enough, terms.count, least=1),
        f"By the bound, {bound - 1:,} is too few, and {heuristic:,} is known to be enough. So it probes "
        f"{enough:,}, halfway and rounded up. {outcome_sentence(found, terms)} That leaves only {too_few:,} to probe.",
        number_line(()) | windows_picture(terms),
        number_line(probes[:1]),
        {"processors": enough},
        Playback("Each node of the tree places one more task", lambda: search_payload(found, terms)),
        hint="The lower bound itself may still work. The most that is known to fail is one fewer.",
    )
    options = [f"{too_few:,} may still work in another order", f"{enough:,} is optimal", "The lower bound was wrong"]
    last = len(list(steps(refuted))) - 1
    conclusion = Question(
        "Conclude",
        f"On {terms.count(too_few)} the search goes on backtracking, until it is back at the start with no first "
        f"choice left. The earlier probe found a schedule on {enough:,}.",
        "What is now known?",
        options,
        options[1],
        f"Every order was tried or ruled out, so the tree is a proof that it cannot be done on {too_few:,}. No number "
        f"lies between {too_few:,} and {enough:,}, so the bisection ends. The lower bound only ever said “at least”.",
        number_line(probes[:1]) | windows_picture(terms),
        number_line(probes),
        {"processors": too_few, "step": last},
        Playback("The whole proof: click a leaf to see why it fails", lambda: search_payload(refuted, terms), last),
        hint="The search has left no order untried but those that cannot work. And a lower bound only says “at least”.",
    )
    return [first_probe, _first_backtrack(refuted, terms), conclusion]


def _first_backtrack(trace: Trace, terms: Terms) -> Question:
    all_steps = list(steps(trace))
    at = next(at for at, step in enumerate(all_steps) if step.kind == "backtrack")
    path, following = trace.path(all_steps[at].node), trace.path(all_steps[at + 1].node)
    if len(following) != len(path):
        raise ValueError("The first backtrack goes back more than one task.")
    last, instead = terms.task(path[-1].task), terms.task(following[-1].task)
    tried = sum(node.parent == all_steps[at].node for node in trace.nodes)
    options = ["It gives up", "It starts again from nothing", f"It takes {last} back", f"It adds one more {terms.one}"]
    return Question(
        "Dead end",
        f"The probe on {terms.count(trace.processors)} always tries the most urgent task first. It has placed "
        f"{terms.tasks([placement.task for placement in path], len(path))}. Then it tries the "
        f"{counted(tried, 'task')} that could go next, and a pruning rule rejects each.",
        "What does the search do now?",
        options,
        options[2],
        f"Every way to go on after {last} has failed, so {last} has failed in that place. The choices before it may "
        f"still be good, so they stay, and {instead} is tried in {last}'s place. That is backtracking.",
        {WHAT_IS_LEFT: lambda: partial_chart(terms, trace.processors, path)},
        {},
        {"processors": trace.processors, "step": at},
        Playback("The first backtrack: step on from here", lambda: search_payload(trace, terms), at),
        hint="Only the newest choice is known to have failed. What is the least that must be undone?",
    )
