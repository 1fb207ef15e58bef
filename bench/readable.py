#!/usr/bin/env python3
"""Measure text proofs, and have E confirm each line from the reasons that it cites alone.

A file is a problem to prove, another prover's proof (.s) or a certificate (.json), whose problem
is in --problems under the same name, or a finished text (.txt). The exit code is 1 if a text has
a fault.
"""

import re
import statistics
import sys
from pathlib import Path

from argument import Argument
from common import COPCERT, in_parallel, parser, problems, run
from notation import Misreading

UNEXPLAINED = "the LK proof"
MACHINE_NAME = re.compile(r"\b(V\d\d+|(sk|def)_[0-9a-f]{10})\b")


def faults(text: str, time_limit: float) -> tuple[int, list[str]]:
    """How many inferences there are, and what is wrong with them."""
    try:
        obligations = Argument(text).obligations
    except Misreading as error:
        return 0, [str(error)]
    found = []
    for place, problem in obligations:
        answer = run(["eprover", "--auto", "--silent"], time_limit, problem)
        if not answer.is_success:
            found.append(f"{place}: E answers {answer.status}")
    return len(obligations), found


def main() -> int:
    options = parser(__doc__)
    options.add_argument("files", type=Path, nargs="*")
    options.add_argument("--problems", type=Path, help="a folder; with no files, all are proved")
    options.add_argument("--list", type=Path, help="the names of those to prove")
    options.add_argument("--strategy")
    options.add_argument("--time-limit", type=float, default=1.0, help="for each search")
    options.add_argument("--confirm", type=float, metavar="SECONDS", help="for each line")
    options.add_argument("--out", type=Path, help="a folder that keeps the texts")
    arguments = options.parse_args()

    def text_of(path: Path) -> str | None:
        if path.suffix == ".txt":
            return path.read_text()
        problem = (arguments.problems or path.parent) / f"{path.stem}.p"
        search = ["--strategy", arguments.strategy] if arguments.strategy else []
        commands: dict[str, list[str | Path]] = {
            ".s": ["certify", path, "--problem", problem],
            ".json": ["export", problem, path],
        }
        prove = ["prove", path, "--time-limit", str(arguments.time_limit), "--jobs", "1", *search]
        answer = run([COPCERT, *commands.get(path.suffix, prove), "--format", "text"], 120)
        if answer.status == "Error":
            return answer.output
        return answer.output.split("\n", 2)[2].split("\n% SZS")[0] if answer.is_success else None

    def examine(path: Path) -> tuple[str | None, int, list[str]]:
        text = text_of(path)
        if text is None:
            return None, 0, []
        if arguments.out:
            arguments.out.mkdir(parents=True, exist_ok=True)
            (arguments.out / f"{path.stem}.txt").write_text(text + "\n")
        count, found = faults(text, arguments.confirm) if arguments.confirm else (0, [])
        found += [f"it has the name {name[0]}" for name in MACHINE_NAME.finditer(text)][:1]
        if UNEXPLAINED in text:
            print(f"{path}: a line is left to the LK proof")
        print("".join(f"{path}: {fault}\n" for fault in found), end="", flush=True)
        return text, count, found

    files = arguments.files or problems(arguments.problems, arguments.list)
    results = in_parallel(examine, files, arguments.jobs)
    texts = [text for text, _, _ in results if text is not None]
    lengths = sorted(len(text.splitlines()) for text in texts)
    faulty = sum(bool(found) for _, _, found in results)
    print(f"{len(texts)} texts of {len(files)} files; {faulty} with faults")
    print(f"lines: median {statistics.median(lengths)}, longest {lengths[-1]}")
    print(f"{sum(UNEXPLAINED in text for text in texts)} leave a line to the LK proof")
    print(f"{sum(count for _, count, _ in results)} inferences were given to E")
    return int(faulty > 0)


if __name__ == "__main__":
    sys.exit(main())
