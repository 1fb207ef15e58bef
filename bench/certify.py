#!/usr/bin/env python3
"""Certify the proofs of an index, and list those that do not get the expected verdict.

The index is a table with tabs and a header. Its columns `proof` and `problem` hold paths relative
to it; a column `expected` may hold a verdict other than VerifiedGood.
"""

import csv
import statistics
from pathlib import Path

from common import COPCERT, Run, in_parallel, parser, run


def main() -> None:
    options = parser(__doc__)
    options.add_argument("index", type=Path)
    options.add_argument("--strict", action="store_true")
    arguments = options.parse_args()
    folder = arguments.index.parent
    rows = list(csv.DictReader(arguments.index.read_text().splitlines(), delimiter="\t"))

    def certify(row: dict[str, str]) -> Run:
        files = [folder / row["proof"], "--problem", folder / row["problem"]]
        return run([COPCERT, "certify", *files, *["--strict"] * arguments.strict], 31)

    results = in_parallel(certify, rows, arguments.jobs)
    good = 0
    for row, result in zip(rows, results):
        if result.status == row.get("expected", "VerifiedGood"):
            good += 1
        else:
            print(row["proof"], result.status, *result.output.splitlines()[1:2])
    median = 1000 * statistics.median(result.seconds for result in results)
    print(f"{good} of {len(rows)} as expected; median {median:.0f} ms")


if __name__ == "__main__":
    main()
