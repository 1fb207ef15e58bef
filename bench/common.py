"""What the benchmark drivers share."""

import argparse
import os
import re
import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

RELEASE = Path(__file__).resolve().parent.parent / "target" / "release"
COPCERT = os.environ.get("COPCERT", str(RELEASE / "copcert"))
SUCCESSES = ("Theorem", "Unsatisfiable", "ContradictoryAxioms", "VerifiedGood")


@dataclass
class Run:
    status: str
    seconds: float
    output: str = ""

    @property
    def is_success(self) -> bool:
        return self.status in SUCCESSES


def run(command: Sequence[str | Path], limit: float, text: str = "") -> Run:
    """Run a prover on the clock. An answer after `limit` seconds of wall time is a timeout."""
    start = time.perf_counter()
    try:
        done = subprocess.run(
            command, input=text, capture_output=True, text=True, timeout=limit, check=False
        )
    except subprocess.TimeoutExpired:
        return Run("Timeout", limit)
    seconds = time.perf_counter() - start
    status = re.search(r"SZS status (\w+)", done.stdout)
    return Run(status[1] if status else "NoAnswer", seconds, done.stdout + done.stderr)


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item], jobs: int) -> list[Result]:
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(work, items))


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    made.add_argument("--jobs", type=int, default=1, help="runs at once, one to a core")
    return made


def problems(folder: Path, listing: Path | None) -> list[Path]:
    if listing is None:
        return sorted(folder.glob("*.p"))
    return [folder / name for name in listing.read_text().split()]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
