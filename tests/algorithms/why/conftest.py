import pytest

from minproc.runtime import budgets


@pytest.fixture(autouse=True)
def no_step_runs_out_of_time(monkeypatch):
    """These tests count looks at a control instead, so that they go the same way on a busy machine."""
    for name in ("FIRST_FIT", "FIRST_CLASH_QUESTION", "FIRST_HAND_OFF"):
        monkeypatch.setattr(budgets, name, 1000.0)
