"""Every setting that a link carries. Their names and spellings are public: links must keep working."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from minproc.algorithms.heuristics.priorities import PRIORITIES
from minproc.algorithms.search import OUR_RULES, PAPER_RULES
from minproc.algorithms.search.savings import SWITCHABLE_RULES
from minproc.algorithms.solving import ALGORITHMS
from minproc.instances.generators import FAMILIES, MAX_GENERATED_TIME
from minproc.model.limits import MAX_TASKS, MAX_TICKS
from minproc.runtime import budgets
from minproc.studies.exercises import PROPERTIES, SIZES
from minproc.studies.practice import METHODS, SKILLS

MAX_NODES = 50_000
MAX_SEED = 2**31
MAX_WORD_CHARS = 40
MAX_RUNS = 200
LAST_LESSON = 8
ON_THE_EXERCISE = "exercise"  # as a focus: practise on the tasks of the whole exercise
SLACKS = (0.5, 1.5, 3.0, 6.0, 12.0)
SPREADS = (50, 200, 400, 800, 1600)
OPTIONAL_RULES = tuple(sorted(PAPER_RULES - {"lemma-2"}))


class Setting(NamedTuple):
    default: Any
    parse: Callable[[str], Any]  # raises ValueError
    of_instance: bool = False  # loading another instance resets it


def _choice(options: Collection[Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        for option in options:
            if spell(option) == text:
                return option
        raise ValueError(text)

    return parse


def _several(options: Collection[Any]) -> Callable[[str], list[Any]]:
    return lambda text: [_choice(options)(part) for part in dict.fromkeys(text.split(",")) if part]


def _number(low: float, high: float, kind: type = int) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        if not low <= kind(text) <= high:
            raise ValueError(text)
        return kind(text)

    return parse


def _word(text: str) -> str:
    if len(text) > MAX_WORD_CHARS:
        raise ValueError(text)
    return text


def _algorithms(text: str) -> list[str]:
    """Ours, or what could be the name of a rule. The page says so if this server has no such rule."""
    names = [name for name in dict.fromkeys(text.split(",")) if name]
    if not all(name in ALGORITHMS or name.isidentifier() for name in names):
        raise ValueError(text)
    return names


def spell(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(map(spell, value))
    return f"{value:g}" if isinstance(value, bool | float) else str(value)


_flag = _choice((False, True))
_time = _number(0, MAX_GENERATED_TIME)

SETTINGS = {
    "deadline": Setting("", _word, of_instance=True),
    "windows": Setting(False, _flag, of_instance=True),
    "call": Setting("", _word),
    "call_one": Setting("", _word),
    "workers": Setting("", _word, of_instance=True),  # an edited sample's own word; `call` wins over it
    "unit": Setting("", _word),
    "image": Setting("png", _choice(("png", "svg"))),
    "bring": Setting(None, _choice(("upload", "paste", "type", "generate")), of_instance=True),
    "show": Setting(None, _choice(("graph", "windows", "bound", "table")), of_instance=True),
    "task": Setting(None, _number(1, MAX_TASKS), of_instance=True),
    "group": Setting(None, _number(1, MAX_TASKS), of_instance=True),
    "unfold": Setting(False, _flag, of_instance=True),
    "from": Setting(None, _number(0, MAX_TICKS), of_instance=True),
    "to": Setting(None, _number(0, MAX_TICKS), of_instance=True),
    "zoom": Setting(None, _flag, of_instance=True),
    "drag": Setting(False, _flag),
    "implied": Setting(False, _flag),
    "algorithms": Setting(["mpels-nd", "mpels-iit"], _algorithms),
    "priority": Setting(None, _choice(PRIORITIES)),
    "restart": Setting(False, _flag),
    "view": Setting("rules", _choice(("rules", "best", "why", "table"))),
    "never_wait_on": Setting(None, _number(1, MAX_TASKS), of_instance=True),
    "mode": Setting("watch", _choice(("watch", "play", "savings"))),
    "saves": Setting("all", _choice(("all", *SWITCHABLE_RULES))),
    "processors": Setting(None, _number(1, MAX_TASKS), of_instance=True),
    "without": Setting([], _several(OPTIONAL_RULES), of_instance=True),
    "with": Setting([], _several(OUR_RULES)),
    "node_limit": Setting(None, _number(1, MAX_NODES)),
    "play_on": Setting(None, _number(1, MAX_TASKS), of_instance=True),
    "ask": Setting(None, _choice(("why", "time", "help", "check")), of_instance=True),
    "point": Setting(None, _number(0, MAX_TASKS), of_instance=True),
    "fewer": Setting(None, _number(0, MAX_TASKS), of_instance=True),
    "whole": Setting(False, _flag),
    "seconds": Setting(5, _number(1, budgets.MAX_ON_PAGE)),
    "results": Setting(None, _choice(("price", "map", "tables", "rows"))),
    "family": Setting("windows", _choice(FAMILIES)),
    "size": Setting(30, _number(1, 1000)),
    "count": Setting(4, _number(1, MAX_RUNS)),
    "first_seed": Setting(0, _number(0, MAX_SEED)),
    "shortest": Setting(5, _time),
    "longest": Setting(100, _time),
    "density": Setting(0.2, _number(0, 1, float)),
    "slacks": Setting(list(SLACKS), _several(SLACKS)),
    "spreads": Setting(list(SPREADS), _several(SPREADS)),
    "run": Setting(["mpels-iit", "spels-iit", "mpels-nd", "bb", "best-nondelay", "best"], _algorithms),
    "run_restart": Setting(False, _flag),
    "run_nodes": Setting(1000, _number(1, MAX_NODES)),
    "run_seconds": Setting(None, _number(1, budgets.MAX_ON_PAGE)),
    "part": Setting("lessons", _choice(("lessons", "practice", "exercises", "homework", "glossary"))),
    "lesson": Setting(None, _number(0, LAST_LESSON)),
    "question": Setting(1, _number(1, len(PAPER_RULES))),
    "method": Setting(METHODS[0], _choice(METHODS)),
    "focus": Setting([], _several({ON_THE_EXERCISE}.union(*SKILLS.values()))),
    "property": Setting("iit-wins", _choice(PROPERTIES)),
    "graph": Setting(False, _flag),
    "tasks": Setting(6, _number(SIZES[0], SIZES[-1])),
    "seed": Setting(1, _number(0, MAX_SEED)),
}
