import inspect
import re
import subprocess
import sys

import pytest

import minproc
import minproc.figures

RELEASED = """InputError Instance NoScheduleError Result Schedule ScheduleError Task TimeScale Words from_networkx
from_pandas generate lower_bound read sample solve to_networkx to_pandas trace write"""
RELEASED_ARGUMENTS = """compare: instance algorithms restart control known
experiment: instances algorithms restart time_limit node_limit workers
from_networkx: graph duration release deadline unit start
from_pandas: frame name options
generate: family size seed min_duration max_duration spread slack density
lower_bound: instance
sample: name
solve: instance algorithm restart processors time_limit node_limit stop progress
to_networkx: instance
to_pandas: instance
trace: instance processors without extra node_limit
write: instance path
crowded_interval: instance words bound
dag: instance words selected implied placed
gantt: schedule words rows
time_windows: instance words"""
OF_FORMATS = ("read_path", "losses", "schedule_csv", "schedule_json", "table_csv")
PUBLIC = [
    *(getattr(module, name) for module in (minproc, minproc.figures) for name in module.__all__),
    *(getattr(minproc.formats, name) for name in OF_FORMATS),
    *(minproc.Instance.with_deadline, minproc.Instance.windows_version, minproc.Schedule.rows, minproc.Result.to_dict),
]


def test_released_names_stay():
    assert set(RELEASED.split()) <= set(minproc.__all__) <= set(dir(minproc))
    assert {"crowded_interval", "dag", "gantt", "time_windows"} <= set(minproc.figures.__all__)
    assert {"QuestionError", *OF_FORMATS} <= set(dir(minproc.formats))
    assert all(map(callable, (getattr(minproc.figures, name) for name in minproc.figures.__all__)))


@pytest.mark.parametrize("line", RELEASED_ARGUMENTS.splitlines())
def test_released_arguments_stay_in_their_order(line):
    name, arguments = line.split(": ")
    function = getattr(minproc, name, None) or getattr(minproc.figures, name)
    assert f"{' '.join(inspect.signature(function).parameters)} ".startswith(f"{arguments} ")


@pytest.mark.parametrize("function", [*filter(inspect.isfunction, PUBLIC)], ids=lambda function: function.__name__)
def test_a_public_function_explains_every_argument_and_has_an_example(function):
    text, _, example = inspect.getdoc(function).partition(">>>")
    arguments = set(inspect.signature(function).parameters) - {"self"}
    assert arguments - set(re.findall(r"`(\w+)", text)) == set()
    assert example


def loaded_by(code):
    script = f"import sys, minproc\n{code}\nprint(*sys.modules)"
    return set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    )


def test_the_library_loads_no_heavy_package_until_it_needs_one():
    assert not loaded_by("minproc.solve(minproc.sample())") & {"numba", "ortools", "streamlit", "plotly", "pandas"}


def test_figures_and_exports_need_no_streamlit():
    assert "streamlit" not in loaded_by(
        "import minproc.player, minproc.lessons, minproc.studies.experiments.running\n"
        "import minproc.ui.background.computations"
    )


def test_no_sample_waits_for_the_compiler():
    code = """from minproc.instances.samples import samples
for instance, *_ in samples().values():
    minproc.solve(instance, 'best-nondelay')
    minproc.solve(instance, 'bb'), minproc.trace(instance, minproc.solve(instance).processors)"""
    assert "numba" not in loaded_by(code)
