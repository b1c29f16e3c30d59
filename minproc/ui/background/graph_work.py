"""The work behind the graph on the Tasks page, in the form that `runner.compute` takes."""

from minproc.figures.folding import Folding, fold
from minproc.model import Instance
from minproc.runtime.control import Control


def folding_of(instance: Instance, _: Control) -> Folding:
    return fold(instance)
