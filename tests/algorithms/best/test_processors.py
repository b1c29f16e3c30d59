import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from benchmarks import data
from benchmarks.lifelike import customers, layers, mosaic, scaled
from minproc.algorithms.best import fewest_processors, kernels
from minproc.algorithms.best.cpsat import CpSatModel
from minproc.algorithms.best.network import Network
from minproc.algorithms.best.processors import ProcessorGap
from minproc.algorithms.bounds.interval import lower_bound
from minproc.algorithms.heuristics import HEURISTICS, run_heuristic
from minproc.formats import read
from minproc.instances.generators import generate
from minproc.model import Instance, Task
from minproc.runtime import budgets, compiled
from minproc.runtime.control import Control
from tests.algorithms.best.answers import leave_only_cp_sat, skip_the_lp, stopping_at, stretched, undecided
from tests.support import instances
from tests.support.instances import small_instance


def test_matches_brute_force_and_names_the_steps_truly():
    finders, proofs = Counter(), Counter()
    for seed in range(600):
        instance = small_instance(seed)
        result = fewest_processors(instance, Control())
        assert result.processors == result.bound == instances.fewest_processors(instance), seed
        assert result.schedule.instance is instance
        bound = lower_bound(instance)
        if result.found_by in HEURISTICS:
            assert result.schedule == run_heuristic(instance, result.found_by).schedule
        assert result.proven_by in ({bound.proof} if result.bound == bound.value else {"prices", "stages", "cp-sat"})
        assert result.proof.method == result.proven_by
        finders[result.found_by] += 1
        proofs[result.proven_by] += 1
    assert set(finders) >= {*HEURISTICS, "list-scheduling"}
    assert set(proofs) >= {"total-work", "interval", "prices"}


@pytest.mark.parametrize("most_assigned", [0, 20], ids=["cumulative", "assigned"])
@pytest.mark.parametrize("factor", [1, 10**12])
def test_cp_sat_alone_matches_brute_force(monkeypatch, most_assigned, factor):
    leave_only_cp_sat(monkeypatch, ProcessorGap, most_assigned)
    steps = Counter()
    for seed in range(120):
        instance = small_instance(seed)
        result = fewest_processors(stretched(instance, factor) if instance.horizon else instance, Control())
        assert result.processors == result.bound == instances.fewest_processors(instance), seed
        steps.update(found=result.found_by == "cp-sat", proven=result.proven_by == "cp-sat")
    assert min(steps["found"], steps["proven"]) > 10


def test_a_model_that_cp_sat_rejects_is_a_fault_and_not_an_open_question():
    network = Network(Instance([Task(name, 2) for name in "ABC"], deadline=3))
    question = CpSatModel(network, network.earliest + 2**62, network.due + 2**62, range(1, 4))
    question.count_processors()
    with pytest.raises(AssertionError, match="CP-SAT rejects"):
        question.solve(network.earliest, Control(), lambda: None)


def test_tasks_of_no_duration_need_no_processor():
    result = fewest_processors(Instance((Task("A", 0), Task("B", 0, predecessors=("A",)))), Control())
    assert (result.processors, result.status) == (0, "optimal")


def test_proves_a_slice_of_the_reference_and_every_row_where_the_bound_falls_short(shared):
    rows = data.table("reference.csv")
    for row in rows[::23] + [row for row in rows if row["lower_bound"] != row["optimum"]]:
        result = fewest_processors(data.instance_of(row), Control())
        assert result.processors == result.bound == int(row["optimum"]), row


def test_proves_the_montage_workflow(shared):
    montage = read(shared / "formats" / "montage-chameleon-2mass-01d-001.json")
    result = fewest_processors(montage, Control())
    assert result.processors == result.bound == 21


def test_proves_a_workflow_in_milliseconds_with_over_a_hundred_processors():
    result = fewest_processors(mosaic(250, seed=0), Control())
    assert result.processors == result.bound > 100


def test_the_same_schedule_comes_again_and_at_any_scale():
    instance = customers(400, seed=1)
    first, again, larger = (fewest_processors(one, Control()) for one in (instance, instance, scaled(instance, 1000)))
    assert first.found_by == "list-scheduling"
    assert first.schedule == again.schedule
    assert larger.schedule.starts == tuple(1000 * start for start in first.schedule.starts)


@pytest.mark.parametrize("stage", ["bound", "heuristics", "list-scheduling", "prices", "cp-sat"])
def test_a_stop_in_any_stage_leaves_a_schedule_and_an_honest_gap(monkeypatch, stage):
    skip_the_lp(monkeypatch)
    heard = []
    result = fewest_processors(undecided(40), stopping_at(stage, heard))
    assert heard[-1].stage == stage
    assert result.bound == 7 < result.processors
    assert result.status == "feasible"


def test_progress_goes_through_the_stages_and_only_narrows(monkeypatch):
    skip_the_lp(monkeypatch)
    heard = []
    fewest_processors(undecided(40), stopping_at("cp-sat", heard))
    stages = list(dict.fromkeys(report.stage for report in heard))
    assert stages == ["bound", "heuristics", "list-scheduling", "prices", "cp-sat"]
    lowers, uppers = [report.lower for report in heard], [report.upper for report in heard]
    assert lowers == sorted(lowers)
    assert uppers == sorted(uppers, reverse=True)


def test_a_stop_reaches_a_running_cp_sat(monkeypatch):
    monkeypatch.setattr(budgets, "FIRST_CP_SAT", float("inf"))
    monkeypatch.setattr(ProcessorGap, "_pack", lambda *_: None)
    stages = Counter()
    control = Control(stop=lambda: stages["cp-sat"] > 2, progress=lambda report: stages.update([report.stage]))
    assert fewest_processors(undecided(40), control).status == "feasible"
    assert stages["cp-sat"] == 3


def test_a_time_limit_ends_a_search_that_cannot_finish():
    heard = []
    assert fewest_processors(undecided(40), Control(0.2, progress=heard.append)).status == "feasible"
    assert all(0 <= report.fraction <= 1 for report in heard)


def test_no_time_at_all_still_gives_a_schedule_of_the_largest_instance():
    result = fewest_processors(layers(10_000, seed=0), Control(0))
    assert 0 < result.bound < result.processors
    assert result.proven_by == "total-work"


@pytest.mark.parametrize("compiler_is_busy", [False, True])
def test_a_large_instance_gets_a_good_answer_before_any_slow_step(monkeypatch, compiler_is_busy):
    monkeypatch.setattr(budgets, "QUICK_STEP", 600)
    if compiler_is_busy:
        monkeypatch.setitem(compiled._loading, kernels._run_list_kernels, compiled.Future())
    instance = generate("windows", 600, seed=1)
    gap = ProcessorGap(Network(instance), Control())
    unlimited, good = gap.upper, run_heuristic(instance, "mpels-iit", record=False).schedule.processors

    def slow_step(*_):
        assert gap.upper <= good

    for name in ("_finish_bound", "_run_heuristics", "_try"):
        monkeypatch.setattr(gap, name, slow_step)
    gap.answer_quickly(Control(stop=lambda: gap.upper <= good))
    assert gap.schedule().processors <= good < unlimited


def test_the_heuristics_answer_while_the_compiler_is_busy(monkeypatch):
    monkeypatch.setitem(compiled._loading, kernels._run_list_kernels, compiled.Future())  # one that is never done
    result = fewest_processors(undecided(20), Control(1))
    assert result.found_by in HEURISTICS


def test_an_easy_small_instance_loads_neither_numba_nor_cp_sat():
    script = (
        "import sys; from minproc.studies.tradeoff import trade_off; from minproc.runtime.control import Control;"
        "from minproc.model import Instance, Task;"
        "trade_off(Instance(tuple(Task(str(n), 1) for n in range(16))), Control());"
        "print(sorted({'numba', 'ortools'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_no_sample_loads_numba_or_or_tools():
    script = (
        "import sys, pathlib, minproc; from minproc.studies.recommendation import recommend;"
        "print(len([recommend(minproc.read(file), 1000) for file in pathlib.Path(sys.argv[1]).glob('*.json')]) > 10,"
        "sorted({'numba', 'ortools'} & set(sys.modules)))"
    )
    samples = Path(__file__).parents[3] / "sample_instances"
    assert subprocess.check_output([sys.executable, "-c", script, samples], text=True).strip() == "True []"


def test_lists_never_try_to_do_without_any_processor():
    gap = ProcessorGap(Network(Instance([Task("A", 1), Task("B", 1)], deadline=2)), Control())
    gap._schedule_lists(1, Control())
    assert (gap.lower, gap.upper) == (1, 1)
