#!/usr/bin/env python3
"""Cross-validate the guidance of connection search inside a list of training problems.

Each fold is proved with a model of the proofs that a batch found for the other folds.
"""

import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from common import COPCERT, in_parallel, parser, print_table, problems, run

UNGUIDED = "clausal,conj,cut=rex"


def train_without(batch: Path, held_out: list[Path], folder: Path) -> Path:
    names = {problem.stem for problem in held_out}
    lines = (batch / "results.jsonl").read_text().splitlines(keepends=True)
    folder.mkdir()
    (folder / "experience").symlink_to((batch / "experience").resolve())
    (folder / "results.jsonl").write_text(
        "".join(line for line in lines if json.loads(line)["problem"] not in names)
    )
    model = folder / "model.json"
    subprocess.run([COPCERT, "train", folder, "--model", model], check=True, capture_output=True)
    return model


def main() -> None:
    options = parser(__doc__)
    options.add_argument("folder", type=Path)
    options.add_argument("batches", type=Path, nargs="+", help="each teaches a model of its own")
    options.add_argument("--list", type=Path, help="the problems to take, one to a line")
    options.add_argument("--folds", type=int, default=5)
    options.add_argument("--every", type=int, default=1, help="prove only a sample of each fold")
    options.add_argument("--words", nargs="+", default=["bayes", "mcts"])
    options.add_argument("--time-limit", type=float, default=1.0)
    arguments = options.parse_args()
    paths, limit = problems(arguments.folder, arguments.list), arguments.time_limit

    def solves(job: tuple[Path, list[str]]) -> bool:
        problem, words = job
        command = [COPCERT, "prove", str(problem), "--time-limit", str(limit), *words]
        return run(command, limit).is_success

    counts: dict[str, list[int]] = {}
    for fold in range(arguments.folds):
        held_out = paths[fold :: arguments.folds]
        contenders = {"unguided": ["--strategy", UNGUIDED]}
        with tempfile.TemporaryDirectory() as scratch:
            for number, batch in enumerate(arguments.batches):
                model = train_without(batch, held_out, Path(scratch) / str(number))
                for word in arguments.words:
                    words = ["--strategy", f"{UNGUIDED},{word}", "--model", str(model)]
                    contenders[f"`{word}`, from {batch.name}"] = words
            sample = held_out[:: arguments.every]
            jobs = [(problem, words) for problem in sample for words in contenders.values()]
            results = in_parallel(solves, jobs, arguments.jobs)
        for first, name in enumerate(contenders):
            counts.setdefault(name, []).append(sum(results[first :: len(contenders)]))
    rows: list[list[object]] = []
    for name, own in counts.items():
        gains = [100 * (count / max(base, 1) - 1) for count, base in zip(own, counts["unguided"])]
        spread = f"{min(gains):.0f}% to {max(gains):.0f}%"
        rows.append([name, *own, f"{statistics.mean(gains):.0f}%", spread])
    folds = [f"fold {fold + 1}" for fold in range(arguments.folds)]
    print_table(["guidance", *folds, "mean gain", "spread"], rows)


if __name__ == "__main__":
    main()
