#!/usr/bin/env python3
"""Time an exhaustive search to a fixed depth beside meanCoP.

The two must do the same work, so only problems on which their counts of inferences are within
10% of each other are kept. Clause sets without equality leave the least room for differences.
"""

import re
import statistics
from pathlib import Path

from common import COPCERT, in_parallel, parser, print_table, problems, run

LEAST_INFERENCES = 200_000
LIMIT = 3.0


def measure(problem: Path) -> tuple[str, int, int, int, float, float] | None:
    for depth in range(2, 30):
        strategy = f"clausal,exhaustive,depth={depth}"
        ours = run([COPCERT, "prove", "--stats", "--strategy", strategy, problem], LIMIT / 4)
        count = re.search(r"inferences: (\d+)", ours.output)
        if ours.status != "GaveUp" or not count:
            return None
        if int(count[1]) >= LEAST_INFERENCES:
            break
    else:
        return None
    # meanCoP stops below its limit, and spends one level on the marker of the conjecture.
    command: list[str | Path] = ["meancop", "--lim", str(depth + 2), problem]
    log = run(["env", "LOG=info", *command], LIMIT).output
    theirs = sum(map(int, re.findall(r"completed after (\d+) inferences", log)))
    peer = run(command, LIMIT)
    if peer.status == "Timeout" or abs(theirs - int(count[1])) > theirs / 10:
        return None
    return problem.stem, depth, int(count[1]), theirs, ours.seconds, peer.seconds


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("--list", type=Path, help="the problems to take, one to a line")
    arguments = options.parse_args()
    paths = problems(arguments.folder, arguments.list)
    rows = [row for row in in_parallel(measure, paths, arguments.jobs) if row]
    print_table(
        ["problem", "depth", "inferences", "meanCoP's", "seconds", "meanCoP's"],
        ([*row[:4], f"{row[4]:.3f}", f"{row[5]:.3f}"] for row in rows),
    )
    ratios = [row[5] / row[4] for row in rows]
    total = sum(row[5] for row in rows) / sum(row[4] for row in rows)
    print(f"{len(rows)} problems; times as fast: {total:.1f} in total,", end=" ")
    print(f"{statistics.median(ratios):.1f} in the median, {min(ratios):.1f} at least")


if __name__ == "__main__":
    main()
