"""Guided lessons. Every answer, number and picture in one comes from running the real algorithms on a sample."""

from minproc.lessons import anomaly, basics, problem, pruning, searching
from minproc.lessons.lesson import Lesson

# Links name a lesson by its place here, and a question by its place in the lesson's list, counted from 1. So new ones
# go at the end, and a lesson's `order` says when each is taught.
LESSONS = (
    Lesson("The problem", "all-heuristics-miss", problem.the_problem, "trade_off", {}),
    Lesson("Time windows", "graph-waiting-saves-a-processor", basics.windows, "instance", {"show": "windows"}),
    Lesson("Why waiting can pay", "waiting-saves-a-processor", basics.waiting_pays, "compare", basics.DUEL, (2, 3, 1)),
    Lesson(
        "The same race, other tasks", "waiting-costs-a-processor", basics.second_race, "compare", basics.DUEL, (1, 2)
    ),
    Lesson("The lower bound", "crowded-interval", basics.bound, "instance", {"show": "bound"}),
    Lesson("How the search prunes", "every-rule-fires", pruning.rule_by_rule, "search", {"mode": "watch"}, range(1, 6)),
    Lesson(
        "A closer look at Lemma 4",
        "printed-lemma-4-fails",
        pruning.printed_lemma,
        "search",
        {"mode": "watch", "without": ["lemma-5"]},
    ),
    Lesson(
        "Backtracking and bisection",
        "bisection-in-two-probes",
        searching.backtrack_and_bisect,
        "search",
        {"mode": "watch"},
        (1, 2, 3),
    ),
    Lesson(
        "Never waiting, with more help",
        "one-more-makes-nondelay-fail",
        anomaly.one_more,
        "compare",
        {"view": "why"},
        (1, 2),
    ),
)
# Every question as its lesson's number and its own, in the order of teaching.
COURSE = tuple((number, question) for number, lesson in enumerate(LESSONS) for question in lesson.order)
