"""Run the benchmarks: `python -m benchmarks [TOPIC...]`. A topic is a module here with a `main()`."""

import argparse
import pkgutil
import subprocess
import sys
from pathlib import Path

from benchmarks.harness import ROOT, machine


def topics() -> list[str]:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return sorted(
        m.name for m in modules if m.name not in ("harness", "release") and not m.name.startswith("_")
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Measure the speed targets.")
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"{', '.join(topics())}; by default all")
    chosen = parser.parse_args().topics or topics()
    for topic in chosen:
        if topic not in topics():
            parser.error(f"unknown topic {topic!r}; choose from {', '.join(topics())}")
    print(machine())
    failed = []
    for topic in chosen:
        print(f"\n## {topic}\n", flush=True)
        # A process each, so that no topic warms up or weighs down the next.
        code = f"from benchmarks.{topic} import main; main()"
        if subprocess.run([sys.executable, "-u", "-c", code], cwd=ROOT).returncode:
            failed.append(topic)
    if failed:
        print(f"did not finish: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
