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
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import words
from common import COPCERT, in_parallel, parser, print_table, run

# All work is in thousands, as in the strategy word `work`.
LEAST_WORK = 40
# A new problem may need somewhat more work than a like one did in training.
MARGIN = 1.4
# The share of its best problem that a step is not credited with.
LUCK = 0.85
# The share of its worth that a problem keeps each time that it is solved.
WORTH_KEPT = 0.35
# So many strategies get long runs: those with the rarest proofs that took more than this work.
LENGTHENED, LONG_WORK = 10, 300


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

    def cover(self, problems: Iterable[str], total: int) -> list[tuple[str, int]]:
        """Each time, the strategy and bound that are worth most for their further work.

        This is the greedy schedule of Streeter, Golovin and Smith. As Bártek, Chvalovský and Suda
        suggest, a solved problem keeps some worth: a like one may need the second strategy.
        """
        worth, given = dict.fromkeys(problems, 1.0), defaultdict[str, int](int)
        ahead = {
            strategy: sorted((work, it) for it, work in solved.items() if it in worth)
            for strategy, solved in self.solved.items()
        }
        steps: list[tuple[str, int]] = []
        while sum(given.values()) < total:
            best = (0.0, "", 0)
            for strategy, solved in ahead.items():
                gain, luck, spent = 0.0, 0.0, given[strategy]
                for work, problem in solved:
                    # One lucky proof says little about other problems.
                    gain, luck = gain + worth[problem], max(luck, LUCK * worth[problem])
                    rate = (gain - luck) / (work - spent + LEAST_WORK)
                    if rate > best[0] and gain >= WORTH_KEPT:
                        best = (rate, strategy, work)
            _, strategy, work = best
            if not strategy:
                break
            given[strategy] = bound = int(max(work, LEAST_WORK) * MARGIN)
            while ahead[strategy] and ahead[strategy][0][0] <= bound:
                worth[ahead[strategy].pop(0)[1]] *= WORTH_KEPT
            steps.append((strategy, bound))
        return steps


def classify(runs: Runs, problems: list[str], jobs: int) -> dict[str, list[str]]:
    def one(problem: str) -> None:
        for limit in (0.01, 0.1, 1, 10):
            output = run([COPCERT, "prove", "--stats", "--time-limit", str(limit), problem], 20)
            if kind := re.search(r"% schedule: (\w+)", output.output):
                # Ground problems have no list of their own.
                runs.add(problem, kind[1].replace("ground", "plain"), 0, None)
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


def schedule(runs: Runs, problems: set[str], total: int) -> list[tuple[str, int]]:
    """The greedy steps, and between them longer runs of the best strategies than any in training."""
    greedy = runs.cover(problems, total // 2)
    solvers = Counter(it for solved in runs.solved.values() for it in solved)

    def merit(strategy: str) -> float:
        own = runs.solved[strategy].items()
        return sum(1 / solvers[it] for it, work in own if it in problems and work > LONG_WORK)

    best = sorted(dict(greedy), key=merit, reverse=True)[:LENGTHENED]
    steps: list[tuple[str, int]] = []
    given: dict[str, int] = {}
    due = total // 45
    while best and (spent := sum(given.values())) < total:
        if greedy and spent < due:
            new = [greedy.pop(0)]
        else:
            new = [(it, 2 * due // (LENGTHENED + 2 * rank)) for rank, it in enumerate(best)]
            due *= 2
        for strategy, work in new:
            if work > given.get(strategy, 0) and sum(given.values()) < total:
                given[strategy] = work
                steps.append((strategy, work))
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


def validate(runs: Runs, problems: list[str], total: int) -> tuple[int, int]:
    """How many a tenth of a schedule solves: one made from all, and one from other families."""
    work = total // 10
    families = sorted({family(problem) for problem in problems})
    unseen = 0
    for fold in range(5):
        held = {it for it in problems if families.index(family(it)) % 5 == fold}
        steps = schedule(runs, set(problems) - held, total)
        unseen += solved_within(runs, steps, held, work)
    return solved_within(runs, schedule(runs, set(problems), total), set(problems), work), unseen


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
        steps = schedule(runs, set(groups[kind]), arguments.total)
        if arguments.action == "schedule":
            text = "".join(f"{strategy},work={work}\n" for strategy, work in steps)
            (arguments.out / f"{kind}.txt").write_text(text)
        ever = solved_within(runs, steps, set(groups[kind]), arguments.total)
        tenth = validate(runs, groups[kind], arguments.total)
        rows.append([kind, len(groups[kind]), len(dict(steps)), ever, *tenth])
    header = ["kind", "problems", "strategies", "solved", "in a tenth", "the same, families unseen"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
