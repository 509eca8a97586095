"""What all benchmarks share: timing side by side, whole-process time and memory, and the table."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pavcheck.report.markdown import table

ROOT = Path(__file__).resolve().parents[1]
SHARED_DATA = ROOT.parent / "shared" / "data"
LONG = bool(os.environ.get("PAVCHECK_LONG_BENCHMARKS"))  # adds the rows that take minutes

# A child's peak memory starts at its parent's, so a small process stands between us and the one measured.
_MEASURE = """
import os, subprocess, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(f"\\n{time.perf_counter() - began} {usage.ru_maxrss}", end="")
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Timing(NamedTuple):
    seconds: float
    result: Any


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: str


class Row(NamedTuple):
    """One line of the table. `met` is None where there is no target."""

    work: str
    baseline: str = "-"
    ours: str = "-"
    ratio: str = "-"
    target: str = "-"
    met: bool | None = None


def timed(work: Callable[[], Any], repeats: int = 1) -> Timing:
    """The shortest wall time of `repeats` calls, and the last result."""
    best = float("inf")
    for _ in range(repeats):
        began = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - began)
    return Timing(best, result)


def side_by_side(
    baseline: Callable[[], Any], ours: Callable[[], Any], rounds: int = 3
) -> tuple[float, float]:
    """The shortest time of each, taking turns after a warm-up of ours. They must return equal answers."""
    ours()
    pairs = [(timed(baseline), timed(ours, repeats=3)) for _ in range(rounds)]
    for theirs, own in pairs:
        if theirs.result != own.result:
            raise AssertionError(f"the baseline answers {theirs.result!r}, but we answer {own.result!r}")
    return min(theirs.seconds for theirs, _ in pairs), min(own.seconds for _, own in pairs)


def fresh_python(
    *arguments: object, env: Mapping[str, str] | None = None, python: str | None = None
) -> Process:
    """Wall time, peak memory and output of a new Python process, such as `fresh_python("-c", code)`.

    Another `python` does not see this checkout, and so runs the pavcheck that it has installed.
    """
    interpreter = [sys.executable] if python is None else [python, "-P"]
    command = [sys.executable, "-S", "-c", _MEASURE, *interpreter, *map(str, arguments)]
    # Both sides must run their own code, and from bytecode.
    own = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")}
    done = subprocess.run(command, cwd=ROOT, env={**own, **(env or {})}, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{arguments} exited with {done.returncode}:\n{done.stderr}")
    output, _, figures = done.stdout.rpartition("\n")
    seconds, peak = map(float, figures.split())
    return Process(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), output)


def fresh_pavcheck(
    *arguments: object, env: Mapping[str, str] | None = None, python: str | None = None
) -> Process:
    """`fresh_python` for a pavcheck command. To time compiling too, set NUMBA_CACHE_DIR to a new folder."""
    return fresh_python("-m", "pavcheck", *arguments, env=env, python=python)


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e3), ("µs", 1e6)):
        if seconds * scale >= 1 or unit == "µs":
            break
    return f"{seconds * scale:,.0f} {unit}" if seconds * scale >= 100 else f"{seconds * scale:.3g} {unit}"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}×" if ratio >= 20 else f"{ratio:.1f}×"


def speedup(work: str, baseline: float, ours: float, target: float | None = None) -> Row:
    """The row for two times in seconds, of which ours should be `target` times shorter."""
    row = Row(work, duration(baseline), duration(ours), times(baseline / ours))
    return row if target is None else row._replace(target=f"{target:g}×", met=baseline / ours >= target)


def print_rows(rows: Iterable[Row]) -> None:
    verdicts = {True: "yes", False: "NO", None: "-"}
    header = ("Work", "Baseline", "Ours", "Ratio", "Target", "Met?")
    print(table(header, [(*row[:-1], verdicts[row.met]) for row in rows]), end="\n\n", flush=True)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    model = next((line.split(":")[1].strip() for line in lines if "model name" in line), platform.machine())
    return f"{model}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"
