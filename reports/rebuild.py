"""Rebuild everything in this folder that takes no long search. README.md has the commands for the rest."""

import os
import subprocess
import sys
from pathlib import Path

from pavcheck.report.atlas.growth_plot import growth_points, plot_growth
from pavcheck.report.atlas.guarantees import rebuild_guarantees
from pavcheck.report.atlas.threshold_plot import plot_threshold

COMMANDS = (
    "check --coq --out paper",
    "verify lower-bounds/compact.json",
    "atlas atlas/cells --out atlas",
    "experiment --render experiments",
)

if __name__ == "__main__":
    os.chdir(Path(__file__).parent)
    for command in COMMANDS:
        subprocess.run([sys.executable, "-m", "pavcheck", *command.split()], check=True)
    plot_growth(list(growth_points(most_replayed=1000)), "lower-bounds/steps.png")
    plot_threshold("lower-bounds/threshold.png")
    rebuild_guarantees("guarantees")
