#!/usr/bin/env python3
"""Compare guided with unguided search, or with --monte-carlo the Monte Carlo heuristics."""

import re
import statistics
from pathlib import Path

from common import COPCERT, Run, in_parallel, parser, print_table, problems, run

UNGUIDED = "clausal,conj,cut=rex"
GUIDANCE = {"unguided": UNGUIDED, "bayes": f"{UNGUIDED},bayes", "mcts": f"{UNGUIDED},mcts"}

# The paper's base: Monte Carlo search alone. A later word overrides an earlier one.
BASE = (
    "clausal,conj,def,mcts,iterations=all,simulation=50,exploration=1,threshold=-100,"
    "probability=branches,reward=ratio,expansion=branches"
)
VARIATIONS = [
    "probability=uniform",
    "probability=bayes",
    "reward=random",
    "reward=weight",
    "reward=closability",
    "expansion=first",
    "expansion=depth",
]
HEURISTICS = {"base": BASE} | {word: f"{BASE},{word}" for word in VARIATIONS}


def statistic(name: str, runs: list[Run]) -> list[float]:
    found = (re.search(rf"% {name}: ([\d.]+)", each.output) for each in runs)
    return [float(match[1]) for match in found if match]


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("model", type=Path)
    options.add_argument("--list", type=Path, help="the problems to take, one to a line")
    options.add_argument("--time-limit", type=float, default=1.0)
    options.add_argument("--monte-carlo", action="store_true")
    arguments = options.parse_args()
    strategies = HEURISTICS if arguments.monte_carlo else GUIDANCE
    limit = arguments.time_limit

    def attempt(job: tuple[Path, str]) -> Run:
        problem, name = job
        model = [] if name == "unguided" else ["--model", arguments.model]
        words = ["--strategy", strategies[name], "--time-limit", str(limit), "--stats", *model]
        return run([COPCERT, "prove", problem, *words], limit + 1)

    paths = problems(arguments.folder, arguments.list)
    jobs = [(path, name) for path in paths for name in strategies]
    results = in_parallel(attempt, jobs, arguments.jobs)
    runs = {name: results[first :: len(strategies)] for first, name in enumerate(strategies)}
    solved = {
        name: {index for index, each in enumerate(own) if each.is_success and each.seconds <= limit}
        for name, own in runs.items()
    }
    rows: list[list[object]] = []
    if arguments.monte_carlo:
        common = set.intersection(*solved.values())
        columns = ["iterations", "simulation steps", "discrimination"]
        for name, own in runs.items():
            values = [statistic(column, [own[index] for index in common]) for column in columns]
            means = [f"{statistics.mean(each):.2f}" if each else "-" for each in values]
            rows.append([f"`{name}`", *means, len(solved[name])])
        print_table(["configuration", *columns, f"solved of {len(paths)}"], rows)
        print(f"Means are over the {len(common)} problems that every configuration solves.")
        return
    hard = [i for i in range(len(paths)) if all(r[i].status == "Timeout" for r in runs.values())]
    for name, own in runs.items():
        rate = sum(statistic("inferences", [own[index] for index in hard])) / len(hard) / limit
        gained = len(solved[name] - solved["unguided"])
        rows.append([f"`{strategies[name]}`", len(solved[name]), gained, f"{rate / 1e6:.2f}"])
    header = ["strategy", f"solved of {len(paths)}", "missed unguided", "million inferences/s"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
