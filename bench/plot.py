#!/usr/bin/env python3
"""Plot problems solved against time, from the files that `compare.py --save` writes."""

import argparse
import json
from pathlib import Path

import matplotlib.pyplot as plt


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("picture", type=Path)
    options.add_argument("runs", type=Path, nargs="+", help="one panel each, titled by its name")
    options.add_argument("--time-limit", type=float, default=1.0)
    arguments = options.parse_args()
    plt.rcParams["svg.fonttype"] = "none"
    count = len(arguments.runs)
    figure, panels = plt.subplots(
        1, count, figsize=(4 * count, 4), squeeze=False, layout="constrained"
    )
    for panel, path in zip(panels[0], arguments.runs):
        for name, solved in json.loads(path.read_text()).items():
            seconds = sorted(solved.values())
            counts = [*range(1, len(seconds) + 1), len(seconds)]
            panel.step([*seconds, arguments.time_limit], counts, where="post", label=name[:48])
        panel.set(title=path.stem, xscale="log", xlabel="seconds", ylabel="problems solved")
        panel.grid(alpha=0.3)
    lines, labels = panels[0][0].get_legend_handles_labels()
    figure.legend(lines, labels, loc="outside lower center", ncols=count)
    figure.savefig(arguments.picture)


if __name__ == "__main__":
    main()
