#!/usr/bin/env python3
"""Prove problems again, and compare the LK steps with those of earlier certificates.

The earlier ones are in a folder, as `copcert batch` writes them: NAME.json for NAME.p.
"""

import json
import statistics
import tempfile
from pathlib import Path

from common import COPCERT, in_parallel, parser, print_table, problems, run


def steps(certificate: Path) -> int:
    return sum(len(lemma["steps"]) for lemma in json.loads(certificate.read_text())["lemmas"])


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("earlier", type=Path)
    options.add_argument("--list", type=Path, help="the problems to take, one to a line")
    options.add_argument("--time-limit", type=float, default=1.0)
    options.add_argument("--save", type=Path, help="keep the new certificates in this folder")
    arguments = options.parse_args()
    limit = arguments.time_limit

    def compare(problem: Path, folder: Path) -> tuple[int, int] | None:
        name = f"{problem.stem}.json"
        words = ["--time-limit", str(limit), "--certificate", str(folder / name)]
        if not run([COPCERT, "prove", problem, *words], 2 * limit + 5).is_success:
            return None
        return steps(arguments.earlier / name), steps(folder / name)

    paths = problems(arguments.folder, arguments.list)
    paths = [path for path in paths if (arguments.earlier / f"{path.stem}.json").exists()]
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.save or Path(scratch)
        folder.mkdir(exist_ok=True)
        results = in_parallel(lambda path: compare(path, folder), paths, arguments.jobs)
    pairs = [pair for pair in results if pair]
    ratios = [new / old for old, new in pairs]
    medians = [statistics.median(column) for column in zip(*pairs)]
    print_table(
        [f"proved again of {len(paths)}", "median before", "median now", "median ratio", "worst"],
        [[len(pairs), *medians, f"{statistics.median(ratios):.2f}", f"{max(ratios):.2f}"]],
    )


if __name__ == "__main__":
    main()
