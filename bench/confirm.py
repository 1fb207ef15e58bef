#!/usr/bin/env python3
"""Have E confirm each `thm` step of copcert's TSTP derivations from its parents alone.

The other steps, and the derivation's shape, are checked by `copcert certify --strict`.
The exit code is 1 if anything is not confirmed.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from common import COPCERT, in_parallel, parser, run

NAME = r"'(?:[^'\\]|\\.)*'|\w+"
STATEMENT = re.compile(
    rf"^(fof|cnf|tff|tcf)\(({NAME}),\s+(\w+),\s+(.*?)"
    r"(?:,\s+((?:inference|introduced|file)\(.*?\)))?\)\.$",
    re.MULTILINE | re.DOTALL,
)


def obligations(path: Path) -> Iterator[tuple[str, str]]:
    """Each `thm` step's name, and a problem with its parents as the only axioms."""
    declarations = ""
    axioms: dict[str, str] = {}
    for language, name, role, formula, source in STATEMENT.findall(path.read_text()):
        if role == "type":
            declarations += f"tff({name}, type, {formula}).\n"
            continue
        if step := re.match(r"inference\(\w+, \[status\(thm\)\], \[(.*)\]\)", source, re.DOTALL):
            parents = "".join(axioms[parent] for parent in re.findall(NAME, step[1]))
            yield name, f"{declarations}{parents}{language}(goal, conjecture, {formula}).\n"
        axioms[name] = f"{language}({name}, axiom, {formula}).\n"


def main() -> int:
    options = parser(__doc__)
    options.add_argument("derivations", type=Path, nargs="+")
    options.add_argument("--time-limit", type=float, default=2.0, help="for each step")
    arguments = options.parse_args()

    def confirm(path: Path) -> tuple[int, list[str]]:
        steps = list(obligations(path))
        faults = []
        for name, problem in steps:
            answer = run(["eprover", "--auto", "--silent"], arguments.time_limit, problem)
            if not answer.is_success:
                faults.append(f"{path}: step {name}: E answers {answer.status}")
        verdict = run([COPCERT, "certify", "--strict", path], 60)
        if not verdict.is_success:
            faults.append(f"{path}: certify --strict: {verdict.output[:300].strip()}")
        return len(steps), faults

    results = in_parallel(confirm, arguments.derivations, arguments.jobs)
    for _, faults in results:
        print(*faults, sep="\n", end="\n" if faults else "")
    good = sum(not faults for _, faults in results)
    steps = sum(count for count, _ in results)
    print(f"{good} of {len(results)} derivations confirmed; they have {steps} thm steps")
    return int(good < len(results))


if __name__ == "__main__":
    sys.exit(main())
