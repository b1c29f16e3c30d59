import subprocess
import sys
import threading
import time
from dataclasses import replace
from functools import partial

import pytest

from minproc.runtime import compiled
from minproc.runtime.control import Control

KERNEL = """
from helper import OFFSET, scaled
from minproc.runtime.compiled import Kernel

def _kernel(number):
    return scaled(number) + OFFSET

KERNEL = Kernel(_kernel, scaled)
"""
HELPER = """
OFFSET = {offset}
def scaled(number):
    return {factor} * number
"""
# Each version of the helper is loaded afresh, as after a pull, with the kernel's own file untouched.
RUN = """
import pathlib, sys
for helper in sys.argv[1:]:
    pathlib.Path("helper.py").write_text(helper)
    import kernel
    compiled = kernel.KERNEL.compiled()
    print(compiled(10), "cached" if compiled.stats.cache_hits else "compiled")
    del sys.modules["kernel"], sys.modules["helper"]
"""


def test_compiled_code_is_reused_until_a_helper_or_a_constant_in_another_file_changes(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    helpers = [HELPER.format(factor=factor, offset=offset) for factor, offset in [(2, 0), (2, 0), (3, 0), (3, 1)]]
    run = subprocess.run([sys.executable, "-B", "-c", RUN, *helpers], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.splitlines() == ["20 compiled", "20 cached", "30 compiled", "31 compiled"], run.stderr


def doubled(number):
    return 2 * number


@pytest.fixture
def compiles(tmp_path, monkeypatch):
    """Runs a fresh kernel on a cache of its own, and says whether it had to be compiled."""
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    def run():
        misses = []
        monkeypatch.setattr(compiled, "_on_compile", lambda: misses.append(True))
        assert compiled.Kernel(doubled).compiled()(21) == 42
        return bool(misses)

    return run


DAMAGES = {
    "empty": lambda data: b"",
    "cut off": lambda data: data[: len(data) // 2],
    "zeroed in the middle": lambda data: data[: len(data) // 2] + bytes(64) + data[len(data) // 2 + 64 :],
}


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_cache_is_replaced(compiles, tmp_path, ending, damage):
    assert [compiles(), compiles()] == [True, False]
    [file] = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(DAMAGES[damage](file.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_a_cache_that_cannot_be_written_is_done_without(compiles):
    resource = pytest.importorskip("resource")
    compiles()  # so that nothing but the cache is left to write
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as other_code:
        other_code.setattr(doubled, "__qualname__", "not_cached_yet")
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
        try:
            results = [compiles(), compiles()]
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert results == [True, True]


def test_a_command_waits_for_the_compiler_beyond_its_limit_and_keeps_its_time(monkeypatch):
    done = threading.Event()
    compile_it = partial(done.wait, 60)
    assert not compiled.wait_until_compiled(compile_it, Control(0))
    monkeypatch.setattr(compiled, "_on_compile", print)
    assert not compiled.wait_until_compiled(compile_it, Control(stop=lambda: True))
    began, control = time.perf_counter(), Control(0)
    timer = threading.Timer(0.2, done.set)
    assert compiled.wait_until_compiled(
        compile_it, replace(control, stop=lambda: timer.ident is None and timer.start())
    )
    assert control.elapsed < time.perf_counter() - began - 0.19
