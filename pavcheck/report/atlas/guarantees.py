"""The atlas of guarantees: what local optima and sequential committees promise in every election.

The page is made from the stored files alone, each of which is checked, and checked to say what its cell says.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from pavcheck import proving
from pavcheck.claims.model import Outcome
from pavcheck.core import certificate_checker, checker
from pavcheck.core.errors import PavcheckError
from pavcheck.core.files import PathLike, write_text
from pavcheck.core.threshold import epsilon_share
from pavcheck.formats.writer import write
from pavcheck.proving.extremes import NEAR
from pavcheck.proving.language import statement_data
from pavcheck.proving.questions import JUST_PAST, T, W
from pavcheck.report.markdown import table

RULES = ("pav", "slav", "cc", "geometric:1/2", "geometric:3/4")
AXIOMS = certificate_checker.AXIOMS
MOST_SEATS, MOST_PICKS = 10, 6
MOST_BALLOTS = 60  # past this, a witness is worth the seconds that it takes to shrink it

INTRODUCTION = """# Guarantees for every electorate

What a local optimum, or the sequential committee, promises for any number of voters and candidates, with the
Hare quota. [The manual](../../docs/proving.md) has the method. `pavcheck verify` checks any linked file.
The witnesses need not have the fewest voters.

To rebuild this page, and any file that is missing: `python -m pavcheck.report.atlas.guarantees FOLDER`.

Some entries for PAV are known: the core up to k = 7 (Peters, IJCAI 2025), that n/k² is enough for EJR (Aziz
et al., 2018), and that the sequential committee fails JR from k = 6 (Sánchez-Fernández et al., AAAI 2017).
The ratio 2k/(3k−1) and the failure of Pareto optimality are reported for arXiv 2609.07554, which we could not
open. We found no earlier table of the rest."""


@dataclass(frozen=True)
class Cell:
    """A question is `ratio`, an axiom for local optima, or `sequential-` and an axiom."""

    folder: Path
    thiele: str
    question: str
    k: int

    @property
    def axiom(self) -> str:
        return self.question.removeprefix("sequential-")

    def name(self, kind: str) -> str:
        rule = self.thiele.replace(":", "-").replace("/", "-")
        return f"{rule}/{self.question.replace('+', '-plus')}-{self.k}-{kind}.json"

    def has(self, kind: str) -> bool:
        return (self.folder / self.name(kind)).exists()

    def link(self, text: object, kind: str) -> str:
        return f"[{text}]({self.name(kind)})"

    def ask(self, shrink: bool) -> Outcome:
        options: dict[str, Any] = {"k": self.k, "thiele": self.thiele, "shrink": shrink}
        if self.question == "ratio":
            return proving.search_ratio(**options)
        if self.question in AXIOMS:
            return proving.search_threshold(self.axiom, **options)
        return proving.prove_axiom(self.axiom, of="sequential", **options)

    def search(self) -> None:
        if self.has("proof") or self.has("witness"):
            return
        outcome = proof = self.ask(shrink=False)
        if outcome.witness is not None and len(outcome.witness.election.ballots) > MOST_BALLOTS:
            outcome = proof = self.ask(shrink=True)
        if self.question in AXIOMS and not outcome and outcome.witness and outcome.witness.epsilon != "0+":
            proof = proving.prove_axiom(self.axiom, self.k, thiele=self.thiele)
        if outcome.witness is not None:
            write(replace(outcome.witness, note=None), self.folder / self.name("witness"))
        if proof:
            proving.write_certificate(proof, self.folder / self.name("proof"))

    def require(self, condition: object, kind: str) -> None:
        if not condition:
            raise PavcheckError(f"{self.folder / self.name(kind)}: it does not show what its cell needs")

    def load(self, kind: str) -> Any:
        self.require(self.has(kind), kind)
        return json.loads((self.folder / self.name(kind)).read_text(encoding="utf-8"))

    def shown(self) -> dict[str, dict[str, Any]]:
        """The first statement of each kind that the witness shows of its start."""
        data = self.load("witness")
        fits = (data["k"], data.get("thiele", "pav")) == (self.k, self.thiele)
        self.require(fits and checker.check(data).valid, "witness")
        return {said["kind"]: said for said in reversed(data.get("shows", [])) if "committee" not in said}

    def failing(self) -> dict[str, dict[str, Any]]:
        shown = self.shown()
        fails = shown.get("fails", {})
        self.require((fails.get("axiom"), fails.get("quota")) == (self.axiom, "hare"), "witness")
        return shown

    def threshold(self, shown: dict[str, dict[str, Any]]) -> Fraction:
        """The c at which the witness's start is a local optimum."""
        said = shown.get("local-optimum", {})
        self.require(said.get("holds"), "witness")
        return self.multiple(said["epsilon"], "witness")

    def multiple(self, epsilon: str, kind: str) -> Fraction:
        share = epsilon_share(epsilon, self.k)
        self.require(share is not None, kind)
        return (share or Fraction(0)) * self.k**2

    def require_proof(self, conclusion: Any, given: Any) -> None:
        data, wanted = self.load("proof"), statement_data(conclusion, given, self.k, self.thiele)
        self.require(certificate_checker.check(data).verdict == "proved", "proof")
        for statement in (data["statement"], wanted):
            statement["assume"] = sorted(statement["assume"], key=str)
        self.require(data["statement"] == wanted, "proof")

    def text(self) -> str:
        if self.question == "ratio":
            shown = self.shown()
            self.require("comparison" in shown and not self.threshold(shown), "witness")
            value = Fraction(shown["comparison"]["score"]) / Fraction(shown["comparison"]["other_score"])
            bound = proving.score(W) >= value * proving.score(T)
            self.require_proof(bound, [proving.local_optimum(W), proving.score(T) > 0])
            return f"{self.link(value, 'proof')} {self.link('w', 'witness')}"
        if not self.has("proof"):
            shown = self.failing()
            self.require(
                "sequential" in shown if self.question != self.axiom else not self.threshold(shown), "witness"
            )
            return self.link("fails", "witness")
        if self.question != self.axiom:
            self.require_proof(proving.satisfies(W, self.axiom), proving.sequential(W))
            return self.link("holds", "proof")
        epsilon = self.load("proof")["statement"]["assume"][0][-1]
        self.require_proof(proving.satisfies(W, self.axiom), proving.local_optimum(W, epsilon))
        value = self.multiple(epsilon, "proof")
        self.require(self.threshold(self.failing()) - value <= (JUST_PAST if value else NEAR), "witness")
        return f"{self.link(value or '0+', 'proof')} {self.link('w', 'witness')}"


def _until_it_fails(folder: Path, thiele: str, question: str, most: int) -> Iterator[Cell]:
    for k in range(1, most + 1):
        yield (cell := Cell(folder, thiele, question, k))
        if not cell.has("proof"):
            return


def search_guarantees(folder: PathLike, most_seats: int = MOST_SEATS, most_picks: int = MOST_PICKS) -> None:
    """Write the files of each cell that has none."""
    for thiele in RULES:
        for question in ("ratio", *AXIOMS):
            for k in range(1, most_seats + 1):
                Cell(Path(folder), thiele, question, k).search()
        for axiom in AXIOMS:
            for cell in _until_it_fails(Path(folder), thiele, f"sequential-{axiom}", most_picks):
                cell.search()


def guarantees_page(folder: PathLike, most_seats: int = MOST_SEATS, most_picks: int = MOST_PICKS) -> str:
    home, sizes = Path(folder), range(1, most_seats + 1)

    def first_failure(thiele: str, question: str, most: int) -> str:
        *holding, last = _until_it_fails(home, thiele, question, most)
        if last.has("proof"):
            holding.append(last)
        verdict = f"none to {most}" if last.has("proof") else f"**{last.link(last.k, 'witness')}**"
        if question not in AXIOMS:  # No table below has checked these cells, or links to them.
            for cell in {*holding, last}:
                cell.text()
            verdict += f" ({' '.join(cell.link(cell.k, 'proof') for cell in holding)})"
        return last.link(verdict, "proof") if question in AXIOMS and last.has("proof") else verdict

    def failures(prefix: str, most: int) -> str:
        rows = [(rule, *(first_failure(rule, prefix + axiom, most) for axiom in AXIOMS)) for rule in RULES]
        return table(("Rule", *AXIOMS), rows)

    parts = [
        INTRODUCTION,
        "## The first k at which an axiom fails",
        "For a local optimum at ε = 0⁺. The tables of thresholds have the proofs for each smaller k.",
        failures("", most_seats),
        "For the sequential committee. The proofs for each smaller k are in brackets.",
        failures("sequential-", most_picks),
        "## The least score of a local optimum, over the best",
        "The value links to its proof, and w to an election that attains it.",
        table(("k", *RULES), [(k, *(Cell(home, rule, "ratio", k).text() for rule in RULES)) for k in sizes]),
        "## The largest threshold that guarantees an axiom",
        "The largest c for which every local optimum at ε = c·n/k² satisfies the axiom. The value links to "
        "its proof, and w to a failure at c + 10⁻¹⁵. 0+ means that ε = 0⁺ is enough, and w fails at "
        f"c = {NEAR}. Where even 0⁺ fails, the link is to the counterexample.",
    ]
    for rule in RULES:
        rows = [(k, *(Cell(home, rule, axiom, k).text() for axiom in AXIOMS)) for k in sizes]
        parts += [f"### {rule}", table(("k", *AXIOMS), rows)]
    return "\n\n".join(parts) + "\n"


def rebuild_guarantees(folder: PathLike) -> None:
    search_guarantees(folder)
    write_text(Path(folder) / "README.md", guarantees_page(folder))


if __name__ == "__main__":
    import sys

    if len(sys.argv) != 2:
        sys.exit("usage: python -m pavcheck.report.atlas.guarantees FOLDER")
    rebuild_guarantees(sys.argv[1])
