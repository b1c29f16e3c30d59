"""The recipes of docs/architecture.md, followed on a copy of the package. Each dummy copies one of the paper's."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from minproc import generate, solve
from minproc.algorithms.heuristics import HEURISTICS
from minproc.algorithms.search.rules import PRUNING_RULES
from minproc.instances.samples import DASHBOARD

HEURISTIC_LINES = """HEURISTICS = {
    "my-nd": Heuristic(my_nd.choose, "MINE/ND", "a copy", waits="never"),
    "my-iit": Heuristic(my_iit.choose, "MINE/IIT", "a copy", waits="within the idle budget"),
"""
RULE = """
@dataclass
class Evidence{number}(Prune):
    rule: ClassVar[str] = "{name}"
    task: int

def rule_{number}(state, fork, child):
    "The summary of {name}."
    return Evidence{number}(child.task) if {original}(state, fork, child) else None

{group}["{name}"] = rule_{number}
"""
DUMMY_RULES = [  # each with the rule that it copies, and those that must be off for it to fire
    ("SKIP_CHILD", "my-skip", "definition-2", ["lemma-3", "lemma-5"]),
    ("PRUNE_CHILD", "my-prune", "lemma-5", []),
    ("PRUNE_PARENT", "my-parent", "lemma-4", ["lemma-5"]),
]
OBSERVE = """
import json, sys
from click.testing import CliRunner
from minproc import compare, sample, trace
from minproc.cli import main
from minproc.explain.decisions import explain_decision
from minproc.explain.pseudocode import decision_trail, heuristic_code, search_code, search_trail
from minproc.explain.searches import caption, steps
from minproc.explain.terms import Terms
from minproc.explain.waiting import waiting_statement
from minproc.instances.samples import samples
from minproc.player import comparison_payload, search_payload

def heuristic(name, instance):
    comparison, terms = compare(instance, [name]), Terms(instance)
    comparison_payload(comparison, terms)
    run, code = comparison.runs[name], {line.key: line.text for line in heuristic_code(name, False, terms)}
    return {
        "verdict": " ".join(waiting_statement(compare(instance, [name, "best"]).summary(), terms)),
        "sentences": [explain_decision(run, index, terms) for index in range(len(run.decisions))],
        "lit": [(bool(each.placement), code[decision_trail(name, each, 0, terms).lit]) for each in run.decisions],
    }

def rule(name, without, extra):
    terms = Terms(sample("every-rule-fires"))
    searched = trace(terms.instance, 2, without=without, extra=extra)
    search_payload(searched, terms)
    code = {line.key: line.text for line in search_code(searched.rules, terms)}
    return [
        (step.node, code[search_trail("prune", node, searched.rules, terms).lit], *caption(searched, step, terms)[:2])
        for step in steps(searched)
        if step.kind == "prune" and (node := searched.nodes[step.node]).pruned_by == name
    ]

seen = {
    name: [heuristic(name, instance) for instance in map(sample, samples()) if len(instance) <= 8]
    for name in ("my-nd", "mpels-nd", "my-iit", "mpels-iit")
}
for _, name, original, off in json.loads(sys.argv[1]):
    seen[name], seen[original] = rule(name, [*off, original], [name]), rule(original, off, [])
seen["default rules"] = sorted(trace(sample(), 2).rules)
seen["help"] = "".join(CliRunner().invoke(main, [name, "--help"], terminal_width=999).output for name in main.commands)
print(json.dumps(seen))
"""


def replace_once(file, old, new):
    assert file.read_text().count(old) == 1
    file.write_text(file.read_text().replace(old, new))


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    root = tmp_path_factory.mktemp("recipes")
    for folder in ("minproc", "sample_instances"):
        shutil.copytree(DASHBOARD / folder, root / folder, ignore=shutil.ignore_patterns("*.nb?"))
    shutil.copy(DASHBOARD / "app.py", root)

    heuristics = root / "minproc/algorithms/heuristics"
    for kind in ("nd", "iit"):
        shutil.copy(heuristics / f"mpels_{kind}.py", heuristics / f"my_{kind}.py")
    replace_once(heuristics / "__init__.py", "import mpels_iit,", "import my_nd, my_iit, mpels_iit,")
    replace_once(heuristics / "__init__.py", "HEURISTICS = {\n", HEURISTIC_LINES)

    added = "from dataclasses import dataclass\nfrom typing import ClassVar\n"
    for number, (group, name, original, _) in enumerate(DUMMY_RULES):
        added += RULE.format(number=number, name=name, group=group, original=PRUNING_RULES[original].__name__)
    replace_once(root / "minproc/algorithms/search/rules.py", "\nPRUNING_RULES = ", f"\n{added}\nPRUNING_RULES = ")

    command = [sys.executable, "-c", OBSERVE, json.dumps(DUMMY_RULES)]
    run = subprocess.run(command, cwd=root, env=os.environ | {"PYTHONPATH": str(root)}, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def test_a_copy_of_a_heuristic_is_told_like_the_original(seen):
    for copy, original in zip(seen["my-nd"], seen["mpels-nd"], strict=True):
        assert copy["verdict"].replace("MINE", "MPELS") == original["verdict"]
    runs = list(zip(seen["my-nd"] + seen["my-iit"], seen["mpels-nd"] + seen["mpels-iit"], strict=True))
    assert len(runs) > 6
    for copy, original in runs:
        assert copy["sentences"] == original["sentences"]
        assert all(line.startswith("Start") == places for places, line in copy["lit"])
    assert "my-nd" in seen["help"]


@pytest.mark.parametrize(("name", "original"), [rule[1:3] for rule in DUMMY_RULES])
def test_a_node_that_a_new_rule_prunes_lights_that_rules_line(seen, name, original):
    assert [node for node, *_ in seen[name]] == [node for node, *_ in seen[original]] != []
    title = name.replace("my-", "My ")
    for _, line, heading, sentence in seen[name]:
        assert title in line
        assert heading.startswith(title)
        assert sentence == f"The summary of {name}."
    assert name in seen["help"]
    assert name not in seen["default rules"]


@pytest.mark.parametrize("name", HEURISTICS)
def test_a_heuristic_is_registered_as_never_waiting_only_if_it_never_does(name):
    results = (solve(generate("windows", 10, seed=seed), name, restart=True) for seed in range(40))
    assert all(result.schedule.is_nondelay for result in results) == (HEURISTICS[name].waits == "never")
