"""pytest does not collect `minproc/ui/`, so its examples are run here."""

import doctest
from importlib import import_module

import pytest

from minproc.instances.samples import DASHBOARD

FILES = [file for file in sorted((DASHBOARD / "minproc/ui").rglob("*.py")) if ">>>" in file.read_text()]


@pytest.mark.parametrize("name", [".".join(file.relative_to(DASHBOARD).with_suffix("").parts) for file in FILES])
def test_the_examples_hold(name):
    failed, tried = doctest.testmod(import_module(name))
    assert (failed, tried > 0) == (0, True)
