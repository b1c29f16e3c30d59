"""The public benchmark data, found through the environment variable MINPROC_SHARED."""

import csv
import os
import resource
import sys
from pathlib import Path

from minproc.formats import read
from minproc.model import Instance, Task

Row = dict[str, str]


def shared_folder() -> Path:
    folder = Path(os.environ.get("MINPROC_SHARED", ""))
    if not (folder / "stg").is_dir():
        sys.exit("Set MINPROC_SHARED to the folder that holds the Standard Task Graph Set in stg/.")
    return folder


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def table(name: str, folder: str = "stg") -> list[Row]:
    with (shared_folder() / folder / name).open(newline="") as file:
        return list(csv.DictReader(file))


def instance_of(row: Row) -> Instance:
    graph = read(shared_folder() / "stg" / row["file"])
    return graph.windows_version() if row.get("problem") == "MPRD" else graph


def size_of(row: Row) -> int:
    return int(Path(row["file"]).parent.name)


def packing_instance(row: Row) -> Instance:
    """A file of BPPLIB gives the number of tasks, their common deadline, then the durations."""
    _, deadline, *durations = map(int, (shared_folder() / "packing" / row["file"]).read_text().split())
    tasks = (Task(f"T{number}", duration) for number, duration in enumerate(durations, start=1))
    return Instance(tuple(tasks), deadline, name=row["file"])
