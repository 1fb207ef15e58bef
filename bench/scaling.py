#!/usr/bin/env python3
"""Time copcert on large generated problems, and the checker on certificates of growing length."""

import argparse
import statistics
import tempfile
from pathlib import Path

from common import COPCERT, print_table, run

CAP = ["prlimit", f"--as={2 << 30}"]


def large_problems() -> dict[str, str]:
    deep = "f(" * 2000 + "a" + ")" * 2000
    atoms = " & ".join(f"p(c{number})" for number in range(100_000))
    noise = "".join(f"fof(a{n}, axiom, ![X]: (p{n}(X) => p{n + 1}(X))).\n" for n in range(99_998))
    nested = "".join(f"(p{number} <=> " for number in range(200)) + "q" + ")" * 200
    return {
        "a term nested 2,000 deep": f"fof(a, axiom, ![X]: p(X)). fof(c, conjecture, p({deep})).",
        "a conjunction of 100,000 atoms": f"fof(a, axiom, {atoms}). fof(c, conjecture, {atoms}).",
        "100,000 axioms, of which two matter": noise
        + "fof(x, axiom, q(a)). fof(y, axiom, ![X]: (q(X) => r(X))). fof(c, conjecture, r(a)).",
        "a million nested negations": f"fof(c, conjecture, {'~' * 1_000_000} p).",
        "a non-theorem of 200 nested equivalences": f"fof(c, conjecture, {nested}).",
    }


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        problem, output = Path(scratch, "large.p"), Path(scratch, "output")
        formats = ["hol-light", "tstp", "lk", "html"]
        rows: list[list[object]] = []
        for title, text in large_problems().items():
            problem.write_text(text)
            command = [*CAP, COPCERT, "prove", str(problem), "--output", str(output), "--format"]
            runs = [run([*command, name], 20) for name in formats]
            statuses = ", ".join(sorted({each.status for each in runs}))
            rows.append([title, statuses, *(f"{each.seconds:.2f}" for each in runs)])
        print_table(["problem, under a 2 GiB cap", "answer", *formats], rows)

        print()
        time_checking(Path(scratch))


def time_checking(folder: Path) -> None:
    cases = []
    for length in (2_000, 20_000, 200_000):
        problem, certificate = folder / f"{length}.p", folder / f"{length}.json"
        links = "".join(f"fof(a{n}, axiom, p{n} => p{n + 1}).\n" for n in range(length))
        problem.write_text(f"fof(a, axiom, p0).\n{links}fof(c, conjecture, p{length}).")
        search = ["--strategy", "clausal,sat", "--time-limit", "60", "--stats"]
        found = run([COPCERT, "prove", problem, "--certificate", certificate, *search], 60)
        cases.append((int(found.output.split("LK steps: ")[1]), problem, certificate))
    # The sizes take turns, so that a slow minute costs them all alike.
    checker = Path(COPCERT).with_name("copcert-check")
    rounds = [[run([checker, *files], 60).seconds for _, *files in cases] for _ in range(15)]
    print_table(
        ["LK steps", "MB", "median seconds to check", "steps a second"],
        (
            [steps, f"{path.stat().st_size / 1e6:.1f}", f"{seconds:.3f}", round(steps / seconds)]
            for (steps, _, path), seconds in zip(cases, map(statistics.median, zip(*rounds)))
        ),
    )


if __name__ == "__main__":
    main()
