"""Have Coq confirm named theorems: each proves its pinned statement, and assumes nothing."""

import re
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from pavcheck.core.progress import Progress, silent
from pavcheck.parallel.local import core_count
from pavcheck.proofs.compiling import LIBRARY, SOURCES, Build, CoqError, require_coq, run_coq

# A statement's file is all that a reader trusts, so a change to one must be made on purpose, here too.
PINS = "statements/SHA256SUMS"
_CLOSED = "Closed under the global context"


class Confirmation(NamedTuple):
    """Where the theorem is stated, and why it is not confirmed, if it is not."""

    statement_file: str | None
    fault: str | None


def confirm(
    theorems: Iterable[str], sources: Path = SOURCES, progress: Progress = silent
) -> dict[str, Confirmation]:
    """Compile afresh all that the theorems need. The theorem NAME must prove `NAME_statement`."""
    require_coq()
    names = list(dict.fromkeys(theorems))
    with TemporaryDirectory(prefix="pavcheck-coq-") as folder:
        try:
            build = Build(Path(folder), sources)
        except CoqError as error:
            return dict.fromkeys(names, Confirmation(None, str(error)))
        pins = _pins(sources)
        places, results = {}, {}
        for name in names:
            try:
                places[name] = _locate(build, name, pins)
            except CoqError as error:
                results[name] = Confirmation(None, str(error))
        failures = build.compile([file for pair in places.values() for file in pair], progress)

        def judge(name: str) -> Confirmation:
            stated, proved = places[name]
            return Confirmation(stated, failures.get(proved) or _probe(build, name, stated, proved))

        with ThreadPoolExecutor(core_count()) as pool:
            for name, confirmation in zip(places, pool.map(judge, places), strict=True):
                results[name] = confirmation
                progress("Coq theorems confirmed", len(results), len(names))
    return results


def _pins(sources: Path) -> dict[str, str]:
    listed = (sources / PINS).read_text(encoding="utf-8") if (sources / PINS).exists() else ""
    return {f"statements/{file}": digest for digest, file in re.findall(r"(\w{64}) +(\S+)", listed)}


def _locate(build: Build, name: str, pins: dict[str, str]) -> tuple[str, str]:
    """The files of the statement and of the proof. The search only proposes them: the probe decides."""

    def only_file(declaration: str) -> str:
        files = [
            file for file, text in build.texts.items() if re.search(rf"^{declaration}\b", text, re.MULTILINE)
        ]
        if len(files) != 1:
            raise CoqError(f"'{declaration}' is in {len(files)} files, not in one")
        return files[0]

    stated = only_file(f"Definition {name}_statement")
    for file in sorted(build.closure([stated])):
        if pins.get(file) != sha256(build.texts[file].encode()).hexdigest():
            raise CoqError(f"the statement rests on {file}, which is not as pinned in {PINS}")
    return stated, only_file(f"Theorem {name}")


def _probe(build: Build, name: str, stated: str, proved: str) -> str | None:
    statements, proofs = (
        f"{LIBRARY}.{file.removesuffix('.v').replace('/', '.')}" for file in (stated, proved)
    )
    probe = f"Probe_{name}.v"
    (build.folder / probe).write_text(
        f"Require {statements} {proofs}.\n"
        f"Definition confirmed : {statements}.{name}_statement := {proofs}.{name}.\n"
        "Print Assumptions confirmed.\n",
        encoding="utf-8",
    )
    try:
        printed = " ".join(run_coq(build.folder, probe).split())
    except CoqError as error:
        return f"it does not prove {name}_statement: {error}"
    return None if printed == _CLOSED else f"it is not closed: {printed[:400]}"
