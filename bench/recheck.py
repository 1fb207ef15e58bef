#!/usr/bin/env python3
"""Check every certificate of a batch with copcert-check, each in its own process, on the clock.

With --index, also compare each answer with a table of known statuses.
The exit code is 1 if a certificate is refused, an answer is wrong, or a problem ended in Error.
"""

import json
import statistics
import sys
from pathlib import Path

from common import COPCERT, SUCCESSES, in_parallel, parser, run

NEGATIVES = ("CounterSatisfiable", "Satisfiable")
FAULTS = ("Error", "SyntaxError", "InputError", "Inappropriate")


def main() -> int:
    options = parser(__doc__)
    options.add_argument("batch", type=Path, help="a folder that copcert batch wrote")
    options.add_argument("--index", type=Path, help="lines of a file name, a tab and a status")
    arguments = options.parse_args()
    journals = sorted(arguments.batch.glob("results*.jsonl"))
    records = [json.loads(line) for path in journals for line in path.read_text().splitlines()]
    rows = arguments.index.read_text().splitlines() if arguments.index else []
    known = {Path(row.split("\t")[0]).stem: row.split("\t")[1] for row in rows}

    faults = []
    for record in records:
        answer, truth = record["status"], known.get(record["problem"])
        is_wrong = (answer in SUCCESSES and truth in NEGATIVES) or (
            answer in NEGATIVES and truth in SUCCESSES
        )
        if is_wrong or answer in FAULTS:
            faults.append(f"{record['problem']}: {answer}, known as {truth}: {record['message']}")
    checker = Path(COPCERT).with_name("copcert-check")
    proved = [record for record in records if record["certificate"]]
    commands = [[checker, each["path"], arguments.batch / each["certificate"]] for each in proved]
    checks = in_parallel(lambda command: run(command, 60), commands, arguments.jobs)
    faults += [check.output for check in checks if not check.is_success]
    print(*faults, sep="\n", end="\n" if faults else "")
    median = 1000 * statistics.median(check.seconds for check in checks)
    print(f"{len(records)} results, {len(checks)} certificates, {len(faults)} faults")
    print(f"median check {median:.1f} ms, process start included")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
