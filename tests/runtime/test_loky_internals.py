import pickle
from concurrent.futures import BrokenExecutor

import loky
import pytest


def test_lokys_private_parts_are_as_we_use_them():
    changed = f"loky {loky.__version__} has changed: mend minproc/runtime/loky_internals.py"
    try:
        from minproc.runtime.loky_internals import TerminatedWorkerError, pickle_for_worker
    except ImportError as error:
        pytest.fail(f"{changed} ({error})")
    assert issubclass(TerminatedWorkerError, BrokenExecutor), changed
    assert pickle.loads(pickle_for_worker(lambda: 7))() == 7, changed
