"""Does `best` prove the optimum of every row of reference.csv, and by which steps?"""

import sys
from collections import Counter, defaultdict
from statistics import mean, median

from benchmarks.data import instance_of, peak_megabytes, size_of, table
from minproc.algorithms.best import fewest_processors, warm_up
from minproc.runtime.control import Control


def main() -> int:
    warm_up()
    rows = table("reference.csv")
    results, missed = defaultdict(list), 0
    for row in rows:
        result = fewest_processors(instance_of(row), Control(10))
        results[size_of(row)].append(result)
        if not result.bound == result.processors == int(row["optimum"]):
            missed += 1
            print(f"{row['file']} {row['problem']}: {result.bound} to {result.processors}, not {row['optimum']}")
    print("| tasks | instances | proven | median ms | mean ms | most ms |\n|---|---|---|---|---|---|")
    for size, group in results.items():
        proven = sum(result.status == "optimal" for result in group)
        times = [1000 * result.seconds for result in group]
        spread = f"{median(times):.1f} | {mean(times):.1f} | {max(times):.0f}"
        print(f"| {size} | {len(group)} | {proven} | {spread} |")
    everything = [result for group in results.values() for result in group]
    print("Found by:", dict(Counter(result.found_by for result in everything).most_common()))
    print("Proven by:", dict(Counter(result.proven_by for result in everything).most_common()))
    print(f"Peak memory: {peak_megabytes():.0f} MB")
    print(f"{len(rows) - missed} of {len(rows)} are proven at the reference optimum.")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
