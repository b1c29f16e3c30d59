"""`best` on real workflows at their critical path, with CP-SAT alone beside it on every k-th; or their trade-offs."""

import argparse
import sys
import time
from collections import Counter, defaultdict
from statistics import mean, median

from benchmarks.data import Row, peak_megabytes, shared_folder, table
from benchmarks.versus_cpsat import SECONDS, cp_sat_range
from minproc import Instance, read, solve
from minproc.algorithms.best import warm_up
from minproc.algorithms.result import Result
from minproc.runtime.control import Control
from minproc.studies.tradeoff import trade_off


def workflow(row: Row) -> Instance:
    return read(shared_folder() / "workflows" / row["file"])


def fewest(rows: list[Row], peer_every: int) -> bool:
    """Print the figures. Returns whether no result contradicts a known bound or schedule."""
    results, sound = {}, True
    for row in rows:
        results[row["file"]] = result = solve(workflow(row), time_limit=SECONDS)
        right = result.proof.bound <= int(row["upper"]) and result.processors >= int(row["lower"])
        sound &= right
        if result.status != "optimal" or not right:
            print(f"{'Open' if right else 'WRONG'}: {row['file']}, {result.bound} to {result.processors}", flush=True)
    print_by_kind(results)
    print("Proven by:", dict(Counter(result.proven_by for result in results.values()).most_common()))
    print(f"Peak memory: {peak_megabytes():.0f} MB")
    if peer_every:
        print("| workflow | best | s | CP-SAT alone | s |\n" + "|---" * 5 + "|")
        for row in rows[::peer_every]:
            instance, ours, began = workflow(row), results[row["file"]], time.perf_counter()
            bound, count = cp_sat_range(instance)
            theirs = f"{bound} to {count or 'no schedule'} | {time.perf_counter() - began:.1f}"
            print(f"| {row['file']} | {ours.bound} to {ours.processors} | {ours.seconds:.1f} | {theirs} |", flush=True)
    return sound


def print_by_kind(results: dict[str, Result]) -> None:
    kinds = defaultdict(list)
    for name, result in results.items():
        kinds[name.split("-")[0]].append(result)
    print("| kind | runs | tasks | proven | sum of gaps | widest gap | median s |\n" + "|---" * 7 + "|")
    for kind, group in (*kinds.items(), ("all", list(results.values()))):
        sizes = [len(result.schedule.instance) for result in group]
        gaps = [result.processors - result.bound for result in group]
        widest = max(result.processors / result.bound - 1 for result in group)
        print(
            f"| {kind} | {len(group)} | {min(sizes):,} to {max(sizes):,} | {gaps.count(0)} | {sum(gaps)} "
            f"| {widest:.1%} | {median(result.seconds for result in group):.2f} |"
        )


def trade_offs(rows: list[Row]) -> None:
    """A gap is the time found less its bound, as a share of the time."""
    print("| workflow | points | proven | mean gap of the first five | mean gap | widest gap |\n" + "|---" * 6 + "|")
    for row in rows:
        gaps = [1 - point.bound / point.time for point in trade_off(workflow(row), Control(SECONDS)).points]
        shares = " | ".join(f"{share:.2%}" for share in (mean(gaps[:5]), mean(gaps), max(gaps)))
        print(f"| {row['file']} | {len(gaps)} | {gaps.count(0)} | {shares} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th workflow")
    parser.add_argument(
        "--peer-every", type=int, default=10, metavar="K", help="CP-SAT on every K-th of those; 0: none"
    )
    parser.add_argument("--trade-off", action="store_true", help="measure the trade-off instead")
    given = parser.parse_args()
    rows = table("known.csv", "workflows")[:: given.every]
    warm_up()
    if given.trade_off:
        trade_offs(rows)
        return 0
    return int(not fewest(rows, given.peer_every))


if __name__ == "__main__":
    sys.exit(main())
