#!/usr/bin/env python3
"""Make the default schedules from runs on training problems.

PROBLEMS is a file with one path to a line. `explore` runs strategies on them and appends the
results to RUNS; it can be stopped and started again. `schedule` reads RUNS and writes one list of
strategies for each kind of problem. Runs are measured in work, not time, so the machine's load
does not matter.
"""

import json
import random
import re
import time
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import words
from common import COPCERT, in_parallel, parser, print_table, run

# All work is in thousands, as in the strategy word `work`.
LEAST_WORK = 40
# A new problem may need somewhat more work than a like one did in training.
MARGIN = 1.4


@dataclass
class Runs:
    path: Path
    kinds: dict[str, str] = field(default_factory=dict)
    # By strategy and problem: the work that solved it, and the most that it was given.
    solved: dict[str, dict[str, int]] = field(default_factory=lambda: defaultdict(dict))
    tried: dict[str, dict[str, int]] = field(default_factory=lambda: defaultdict(dict))

    def load(self) -> "Runs":
        for line in self.path.read_text().splitlines() if self.path.exists() else []:
            self.note(*json.loads(line))
        return self

    def note(self, problem: str, strategy: str, bound: int, work: int | None) -> None:
        if bound == 0:
            self.kinds[problem] = strategy
            return
        self.tried[strategy][problem] = max(bound, self.tried[strategy].get(problem, 0))
        if work is not None:
            self.solved[strategy][problem] = work

    def add(self, problem: str, strategy: str, bound: int, work: int | None) -> None:
        self.note(problem, strategy, bound, work)
        with self.path.open("a") as file:
            print(json.dumps([problem, strategy, bound, work]), file=file)

    def attempt(self, strategy: str, problems: Iterable[str], bound: int, jobs: int) -> None:
        limit = str(2 + bound / 1000)

        def one(problem: str) -> None:
            options = ["--stats", "--time-limit", limit, "--strategy", f"{strategy},work={bound}"]
            result = run([COPCERT, "prove", *options, problem], float(limit) + 10)
            if "lost proofs" in result.output or result.status in ("Error", "NoAnswer", "Timeout"):
                print(f"A fault on {problem} with {strategy}", flush=True)
            work = re.search(r"% work: (\d+)", result.output)
            is_solved = work and result.is_success
            self.add(problem, strategy, bound, int(work[1]) // 1000 if work and is_solved else None)

        known = self.tried[strategy] | dict.fromkeys(self.solved[strategy], bound)
        in_parallel(one, [problem for problem in problems if known.get(problem, 0) < bound], jobs)

    def cover(self, problems: Iterable[str]) -> list[tuple[str, int]]:
        """Each time, the strategy and bound that solve most for their further work.

        This is the greedy schedule of Streeter, Golovin and Smith.
        """
        left, given = set(problems), defaultdict[str, int](int)
        steps: list[tuple[str, int]] = []
        while True:
            best = (0.0, "", 0)
            for strategy, solved in self.solved.items():
                works = sorted(work for problem, work in solved.items() if problem in left)
                for count, work in enumerate(works, 1):
                    # One lucky proof says little about other problems.
                    gain = (count - 0.6) / (max(work - given[strategy], 0) + LEAST_WORK)
                    best = max(best, (gain, strategy, work))
            _, strategy, work = best
            if not strategy:
                return steps
            given[strategy] = int(max(work, LEAST_WORK) * MARGIN)
            left -= {it for it, own in self.solved[strategy].items() if own <= given[strategy]}
            steps.append((strategy, given[strategy]))


def classify(runs: Runs, problems: list[str], jobs: int) -> dict[str, list[str]]:
    def one(problem: str) -> None:
        for limit in (0.01, 0.1, 1, 10):
            output = run([COPCERT, "prove", "--stats", "--time-limit", str(limit), problem], 20)
            if kind := re.search(r"% schedule: (\w+)", output.output):
                runs.add(problem, kind[1], 0, None)
                return

    in_parallel(one, [problem for problem in problems if problem not in runs.kinds], jobs)
    groups = defaultdict(list)
    for problem in problems:
        if problem in runs.kinds:
            groups[runs.kinds[problem]].append(problem)
    return groups


def explore_once(runs: Runs, problems: list[str], bound: int, sample: int, jobs: int) -> None:
    """Run one new strategy on the problems that tell strategies apart, and on some unsolved."""
    generator = random.Random(len(runs.tried))
    # Parents are drawn by the problems that they solve, and a rarely solved one counts for more.
    solvers = {it: [own for own in runs.solved if it in runs.solved[own]] for it in problems}
    rates = {
        it: len(own) / sum(it in tried for tried in runs.tried.values())
        for it, own in solvers.items()
        if own
    }
    strategy = words.fresh(generator)
    if rates and generator.random() < 0.85:
        merit = defaultdict[str, float](float)
        for it, rate in rates.items():
            for own in solvers[it]:
                merit[own] += (1 - rate) ** 2
        parent = generator.choices(list(merit), [value**3 + 1e-9 for value in merit.values()])[0]
        strategy = words.changed(parent, generator)
    keys = {it: generator.random() / (1.05 - rate) ** 2 for it, rate in rates.items()}
    telling = sorted(keys, key=keys.__getitem__)[:sample]
    unsolved = [it for it in problems if it not in rates]
    runs.attempt(strategy, telling, bound, jobs)
    # A strategy that does well has the best chance on the unsolved.
    expected = sum(rates[it] for it in telling)
    is_good = sum(it in runs.solved[strategy] for it in telling) >= expected
    count = min(len(unsolved), sample if is_good else sample // 8)
    runs.attempt(strategy, generator.sample(unsolved, count), bound, jobs)


def extended(steps: list[tuple[str, int]], total: int) -> list[tuple[str, int]]:
    """Go on with the same strategies, each for longer, until the work is spent."""
    given, steps = dict(steps), list(steps)
    floor = 1000
    while steps and sum(given.values()) < total:
        for strategy, work in given.items():
            if work < floor and sum(given.values()) < total:
                given[strategy] = floor
                steps.append((strategy, floor))
        floor *= 3
    return steps


def solved_within(runs: Runs, steps: list[tuple[str, int]], problems: set[str], work: int) -> int:
    given, solved = defaultdict[str, int](int), set[str]()
    for strategy, bound in steps:
        given[strategy] = min(bound, given[strategy] + work - sum(given.values()))
        solved |= {it for it, own in runs.solved[strategy].items() if own <= given[strategy]}
    return len(solved & problems)


def family(problem: str) -> str:
    """A TPTP domain, a Mizar article, or a stretch of HOL4's library."""
    name = Path(problem).stem
    return name.split("__")[0] if "__" in name else name[: 6 if name.startswith("HL4") else 3]


def validate(runs: Runs, problems: list[str], work: int) -> tuple[int, int]:
    """How many a schedule solves if it is made from all, and if it is made from other families."""
    families = sorted({family(problem) for problem in problems})
    unseen = 0
    for fold in range(5):
        held = {it for it in problems if families.index(family(it)) % 5 == fold}
        steps = extended(runs.cover(set(problems) - held), work)
        unseen += solved_within(runs, steps, held, work)
    return solved_within(runs, extended(runs.cover(problems), work), set(problems), work), unseen


def main() -> None:
    options = parser(__doc__)
    options.add_argument("action", choices=["explore", "schedule"])
    options.add_argument("problems", type=Path)
    options.add_argument("runs", type=Path)
    options.add_argument("--work", type=int, default=5000, help="explore: thousands for one run")
    options.add_argument("--sample", type=int, default=40, help="explore: problems for a strategy")
    options.add_argument("--minutes", type=float, default=60, help="explore: for how long")
    options.add_argument("--kind", action="append", help="only this kind of problem")
    options.add_argument("--total", type=int, default=900_000, help="schedule: thousands in all")
    options.add_argument("--out", type=Path, default=Path("src/prover/schedules"))
    arguments = options.parse_args()
    runs, end = Runs(arguments.runs).load(), time.monotonic() + 60 * arguments.minutes
    groups = classify(runs, arguments.problems.read_text().split(), arguments.jobs)
    kinds = arguments.kind or sorted(groups)
    while arguments.action == "explore" and time.monotonic() < end:
        for kind in kinds:
            explore_once(runs, groups[kind], arguments.work, arguments.sample, arguments.jobs)
    rows = []
    for kind in dict.fromkeys(kinds):
        steps = extended(runs.cover(groups[kind]), arguments.total)
        if arguments.action == "schedule":
            text = "".join(f"{strategy},work={work}\n" for strategy, work in steps)
            (arguments.out / f"{kind}.txt").write_text(text)
        ever = solved_within(runs, steps, set(groups[kind]), arguments.total)
        tenth = validate(runs, groups[kind], arguments.total // 10)
        rows.append([kind, len(groups[kind]), len(dict(steps)), ever, *tenth])
    header = ["kind", "problems", "strategies", "solved", "in a tenth", "the same, families unseen"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
