"""Change the source in small ways, and list the changes that no test notices. See docs/architecture.md#checks."""

import argparse
import json
from collections import Counter
from pathlib import Path

import pytest

from tests.mutations.changes import mutants
from tests.mutations.running import Mutations


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutations", description=__doc__)
    parser.add_argument("files", nargs="+", help="source files, such as minproc/studies/counts.py")
    parser.add_argument("--tests", nargs="+", required=True, help="test files or folders")
    parser.add_argument("--seconds", type=float, default=4, help="of tests for each mutant")
    parser.add_argument("--log", type=Path, required=True, help="of outcomes; the mutants in it are not tried again")
    parser.add_argument("--reach", type=Path, required=True, help="keeps the lines that each test runs")
    parser.add_argument("--again", type=Path, help="a file with the keys of mutants to try again, one on each line")
    parser.add_argument("--mentioning", default="", help="only functions whose source matches this pattern")
    options = parser.parse_args()

    wanted = [mutant for path in options.files for mutant in mutants(path, options.mentioning)]
    again = options.again.read_text().splitlines() if options.again else []
    done = _outcomes(options.log).keys() - set(again)
    left = [mutant for mutant in wanted if mutant.key not in done]
    plugin = Mutations(left, options.reach, options.log, options.seconds)
    if status := pytest.main(["-q", "--tb=no", "--disable-warnings", *options.tests], plugins=[plugin]):
        raise SystemExit(status)
    after = _outcomes(options.log)
    for mutant in wanted:
        if after[mutant.key] in ("survived", "not reached"):
            print(f"{after[mutant.key]}, line {mutant.node.lineno}: {mutant.key}")
    print(dict(Counter(after[mutant.key] for mutant in wanted)))


def _outcomes(log):
    entries = map(json.loads, log.read_text().splitlines() if log.exists() else [])
    return {entry["key"]: entry["outcome"] for entry in entries}


if __name__ == "__main__":
    main()
