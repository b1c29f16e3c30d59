"""Ctrl-C, a kill and a full device, in real processes."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /dev/full")
COMMAND = [sys.executable, "-m", "minproc"]


def until(condition):
    give_up = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.01)


@pytest.fixture
def stuck_experiment(tmp_path):
    """An experiment whose only worker is in a rule that ignores a stop. Its temporary folder is `tmp_path`."""
    rule = f"def stuck(state):\n    open({str(tmp_path / 'began')!r}, 'w').close()\n    __import__('time').sleep(600)\n"
    (tmp_path / "rules.py").write_text(rule)
    (tmp_path / "out.csv").write_text("an earlier run")
    arguments = "experiment --family windows --size 5 --workers 1 --rules rules.py --algorithm stuck --csv out.csv"
    environment = os.environ | {"TMPDIR": str(tmp_path), "PYTHONPATH": str(Path(__file__).parents[2])}
    with psutil.Popen([*COMMAND, *arguments.split()], cwd=tmp_path, env=environment, stderr=subprocess.PIPE) as process:
        until((tmp_path / "began").exists)
        assert list(tmp_path.glob("minproc-*"))
        yield process


def test_an_experiment_stopped_without_a_result_fails_and_waits_for_no_worker(stuck_experiment, tmp_path):
    stuck_experiment.send_signal(signal.SIGINT)
    assert stuck_experiment.communicate(timeout=120)[1] == b"Stopped after 0 of 20.\n"
    assert stuck_experiment.returncode == 130
    assert (tmp_path / "out.csv").read_text() == "an earlier run"
    assert not list(tmp_path.glob("minproc-*"))


def test_the_workers_of_a_killed_run_remove_its_folders(stuck_experiment, tmp_path):
    stuck_experiment.kill()
    stuck_experiment.wait()
    until(lambda: not list(tmp_path.glob("minproc-*")))


def test_the_next_run_removes_the_folders_of_dead_runs_only(tmp_path):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    killed = "import os; from minproc.runtime.channel import Channel; kept = Channel(); os._exit(0)"
    subprocess.run([sys.executable, "-c", killed], env=environment, check=True)
    [left] = tmp_path.iterdir()
    (alive := tmp_path / f"minproc-channel-{os.getpid()}-abc").mkdir()
    subprocess.run([sys.executable, "-c", killed], env=environment, check=True)
    assert (left.exists(), alive.exists()) == (False, True)


def test_ctrl_c_during_the_imports_ends_the_command_quietly(tmp_path):
    (tmp_path / "numpy.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])])}
    command = subprocess.run([*COMMAND, "generate"], env=environment, capture_output=True)
    assert (command.returncode, command.stderr) == (-signal.SIGINT, b"")
    library = subprocess.run([sys.executable, "-c", "import minproc"], env=environment, capture_output=True)
    assert b"KeyboardInterrupt" in library.stderr


def test_a_full_output_device_gives_one_message():
    with open("/dev/full", "w") as full:
        run = subprocess.run([*COMMAND, "generate"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr) == (2, "Error: The output cannot be written: No space left on device.\n")
