"""`best` where packing is the difficulty, with CP-SAT alone beside it on every k-th instance."""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from statistics import median

from benchmarks.data import packing_instance, peak_megabytes, table
from benchmarks.lifelike import scaled
from benchmarks.versus_cpsat import SECONDS, cp_sat_alone
from minproc import Instance, generate, solve
from minproc.algorithms.best import warm_up

Cases = Iterator[tuple[Instance, int | None]]  # each with its optimum, where that is published


def bpplib() -> Cases:
    return ((packing_instance(row), int(row["optimum"])) for row in table("optimum.csv", "packing"))


def windows() -> Cases:
    for seed in range(100):
        yield generate("windows", 100, seed=seed, min_duration=5, max_duration=100, spread=100, slack=3), None


def fork_join() -> Cases:
    for seed in range(40):
        graph = generate("fork-join", 60, seed=seed, min_duration=5, max_duration=100)
        yield graph.with_deadline(graph.horizon * 13 // 10), None


def large_times() -> Cases:
    """Some of the others with every time multiplied by 10^8, and a little taken off each duration."""
    for instance, _ in (*list(bpplib())[7::15], *list(windows())[:10]):
        yield scaled(instance, 10**8, jitter=1000), None


SETS = {"bpplib": bpplib, "windows": windows, "fork-join": fork_join, "large-times": large_times}


def measure(name: str, every: int, peer_every: int) -> bool:
    """Print the set's figures. Returns whether no result contradicts a published optimum."""
    results, beside, sound = [], [], True
    for number, (instance, optimum) in enumerate(list(SETS[name]())[::every]):
        results.append(result := solve(instance, time_limit=SECONDS))
        right = optimum is None or result.proof.bound <= optimum <= result.processors
        sound &= right
        if result.status != "optimal" or not right:
            print(f"{'Open' if right else 'WRONG'}: {instance.name}, {result.bound} to {result.processors}", flush=True)
        if peer_every and not number % peer_every:
            began = time.perf_counter()
            beside.append(
                (result.status == "optimal", result.seconds, cp_sat_alone(instance), time.perf_counter() - began)
            )
    proven, seconds = [one for one in results if one.status == "optimal"], [one.seconds for one in results]
    print(f"{name}: {len(proven)} of {len(results)} proven, by {dict(Counter(one.proof.method for one in proven))}")
    print(f"  seconds: median {median(seconds):.2f}, most {max(seconds):.1f}, in all {sum(seconds):.0f}")
    if beside:
        ours, our_time, theirs, their_time = map(sum, zip(*beside, strict=True))
        print(f"  of {len(beside)}: best {ours} in {our_time:.1f} s, CP-SAT alone {theirs} in {their_time:.1f} s")
    return sound


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set", action="append", choices=SETS, dest="sets", help="by default all")
    parser.add_argument("--every", type=int, default=1, metavar="K", help="take every K-th instance")
    parser.add_argument("--peer-every", type=int, default=1, metavar="K", help="CP-SAT on every K-th of those; 0: none")
    given = parser.parse_args()
    warm_up()
    sound = [measure(name, given.every, given.peer_every) for name in given.sets or SETS]
    print(f"Peak memory: {peak_megabytes():.0f} MB")
    return int(not all(sound))


if __name__ == "__main__":
    sys.exit(main())
