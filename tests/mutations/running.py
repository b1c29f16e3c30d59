"""A pytest plugin that collects the tests once, and forks to try each mutant on those that reach its line."""

import contextlib
import gc
import importlib
import json
import os
import resource
import signal
import time
from collections import Counter, defaultdict
from pathlib import Path
from types import CodeType, FunctionType

import hypothesis
import pytest
from _pytest.runner import runtestprotocol

from minproc.algorithms.best.kernels import warm_up

_MAX_BYTES = 6 * 2**30
_FAILED = 3


class Mutations:
    def __init__(self, mutants, reach_file, log_file, seconds):
        self.mutants, self.reach_file, self.log_file, self.seconds = mutants, reach_file, log_file, seconds
        self.kills, self.trusted = defaultdict(Counter), set()

    def pytest_collection(self):
        # A failure need not be made small here. Tests take their settings when they are imported.
        phases = hypothesis.Phase.explicit, hypothesis.Phase.generate
        hypothesis.settings.register_profile("mutations", hypothesis.settings(), phases=phases)
        hypothesis.settings.load_profile("mutations")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        warm_up()  # so compiled loops stay unchanged, and a mutant of one shows only on small instances
        for path in {mutant.path for mutant in self.mutants}:
            importlib.import_module(path.removesuffix(".py").replace("/", "."))
        tests = {item.nodeid: item for item in session.items}
        reach = self._reach(tests)
        functions = [thing for thing in gc.get_objects() if type(thing) is FunctionType]
        gc.freeze()
        for mutant in self.mutants:
            began = time.perf_counter()
            outcome, killer = self._outcome(mutant, functions, tests, reach)
            if killer:
                self.kills[mutant.path][killer] += 1
                self.kills[mutant.function][killer] += 5
            entry = {"key": mutant.key, "line": mutant.node.lineno, "outcome": outcome, "test": killer}
            with self.log_file.open("a") as log:
                print(json.dumps(entry | {"seconds": round(time.perf_counter() - began, 2)}), file=log)
        return True

    def _outcome(self, mutant, functions, tests, reach):
        """A test's first kill counts only once it has passed in the same way without a change."""
        chosen = {name: (tests[name], reach[name]["seconds"]) for name in self._likeliest_tests(mutant, reach)}
        outcome, killer = _try(mutant, functions, list(chosen.values()))
        if killer and killer not in self.trusted:
            if _try(mutant._replace(replacement=mutant.node), functions, [chosen[killer]])[0] != "survived":
                print("Fails without a mutant, and is left out:", killer, flush=True)
                del reach[killer]
                return self._outcome(mutant, functions, tests, reach)
            self.trusted.add(killer)
        return outcome, killer

    def _reach(self, tests):
        """The seconds that each test takes and the lines that it runs. Only tests that are new are measured."""
        known = json.loads(self.reach_file.read_text()) if self.reach_file.exists() else {}
        if new := [item for name, item in tests.items() if name not in known]:
            if not (child := os.fork()):  # what the tests cache must not reach the mutants
                os.setpgrp()
                self.reach_file.write_text(json.dumps(known | _measure(new)))
                os.killpg(0, signal.SIGKILL)  # with any workers that the tests have started
            os.waitpid(child, 0)
            known = json.loads(self.reach_file.read_text())
        for test in known.values():
            test["lines"] = {path: set(lines) for path, lines in test["lines"].items()}
        return {name: known[name] for name in tests}

    def _likeliest_tests(self, mutant, reach):
        """Quick tests first, and those that lie near the file or have killed its mutants, until the time is up."""

        def cost(name):
            near = Path(name.split("::")[0]).parent.name in ("proven", Path(mutant.path).parent.name)
            kills = self.kills[mutant.path][name] + self.kills[mutant.function][name]
            return (reach[name]["seconds"] + 0.05) / (4 if near else 1) / (1 + 4 * kills)

        lines = range(mutant.node.lineno, mutant.node.end_lineno + 1)
        reaching = [name for name, test in reach.items() if not test["lines"].get(mutant.path, set()).isdisjoint(lines)]
        chosen, left = [], self.seconds
        for name in sorted(reaching, key=cost):
            if reach[name]["seconds"] <= left or not chosen:
                chosen.append(name)
                left -= reach[name]["seconds"]
        return chosen


def _measure(items):
    import coverage

    tracer = coverage.Coverage(data_file=None, include="minproc/*")
    tracer.set_option("run:disable_warnings", ["no-data-collected"])
    reach = {}
    for item in items:
        tracer.erase()
        began = time.perf_counter()
        with tracer.collect():
            passed = _passes(item)
        seconds, data = (time.perf_counter() - began) / 2, tracer.get_data()  # tracing about doubles the time
        lines = {os.path.relpath(path): data.lines(path) for path in data.measured_files()}
        reach[item.nodeid] = {"seconds": seconds, "lines": lines if passed else {}}
        if not passed:
            print("Fails without a mutant, and is left out:", item.nodeid, flush=True)
    return reach


def _try(mutant, functions, tests):
    """The outcome, and the test that decided it."""
    if not tests:
        return "not reached", None
    reader, writer = os.pipe()
    if not (child := os.fork()):
        os.setpgrp()
        resource.setrlimit(resource.RLIMIT_DATA, (_MAX_BYTES, _MAX_BYTES))
        try:
            _apply(mutant, functions)
            for item, seconds in tests:
                os.write(writer, b".")
                signal.setitimer(signal.ITIMER_PROF, 4 * seconds + 3)
                signal.alarm(int(20 * seconds) + 30)
                if not _passes(item):
                    os._exit(_FAILED)
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    with contextlib.suppress(ProcessLookupError):
        os.killpg(child, signal.SIGKILL)
    os.write(writer, b".")
    started = len(os.read(reader, 2**16)) - 1
    os.close(reader)
    os.close(writer)
    if status == 1:
        raise RuntimeError(f"Could not try {mutant.key}")
    if status == 0:
        return "survived", None
    return "killed" if status == _FAILED else "timed out", tests[started - 1][0].nodeid


def _apply(mutant, functions):
    """Swap the code inside the function itself, so that every module that has imported it gets the change."""
    path = os.path.abspath(mutant.path)
    first_line = min(node.lineno for node in (mutant.function, *mutant.function.decorator_list))
    wanted = path, mutant.function.name, first_line
    module = compile(mutant.source, path, "exec")
    changed = next(code for code in _code_within(module) if _place(code) == wanted)
    targets = [function for function in functions if _place(function.__code__) == wanted]
    assert targets
    for function in targets:
        function.__code__ = changed


def _code_within(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _code_within(constant)


def _place(code):
    return code.co_filename, code.co_name, code.co_firstlineno


def _passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))
