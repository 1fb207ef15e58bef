#!/usr/bin/env python3
"""Run provers side by side on the same problems, and count what each solves in the time.

A contender is a command line, to which the problem is appended. One that starts with
`copcert` runs this checkout's release build, which checks its proof within the limit.
"""

import json
import shlex
import statistics
from pathlib import Path

from common import COPCERT, Run, in_parallel, parser, print_table, problems, run


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("contenders", nargs="+")
    options.add_argument("--list", type=Path, help="the problems to take, one to a line")
    options.add_argument("--time-limit", type=float, default=1.0)
    options.add_argument("--save", type=Path, help="write the times as JSON, for plot.py")
    arguments = options.parse_args()
    limit, contenders = arguments.time_limit, arguments.contenders

    def attempt(job: tuple[Path, str]) -> Run:
        problem, contender = job
        program, *words = shlex.split(contender)
        if program == "copcert":
            return run([COPCERT, "prove", "--time-limit", str(limit), *words, problem], limit)
        return run([program, *words, problem], limit)

    # Contenders take turns on each problem, so that a busy minute costs them all alike.
    paths = problems(arguments.folder, arguments.list)
    jobs = [(problem, contender) for problem in paths for contender in contenders]
    times: dict[str, dict[str, float]] = {contender: {} for contender in contenders}
    for (problem, contender), result in zip(jobs, in_parallel(attempt, jobs, arguments.jobs)):
        if result.is_success:
            times[contender][problem.stem] = result.seconds
    first = times[contenders[0]].keys()
    print_table(
        ["prover", f"solved of {len(paths)}", "missed by the first", "median seconds"],
        (
            [f"`{name}`", len(own), len(own.keys() - first), median(list(own.values()))]
            for name, own in times.items()
        ),
    )
    if arguments.save:
        arguments.save.write_text(json.dumps(times))


def median(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):.3f}" if seconds else "-"


if __name__ == "__main__":
    main()
