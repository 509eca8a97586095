import shutil
import subprocess
from fractions import Fraction

import pytest

from pavcheck import Document, Election, PavcheckError, Swap, families, local_search, read, to_latex, write
from pavcheck.core.election import from_masks
from pavcheck.report.election.latex import escape
from pavcheck.testing import minimise

needs_tex = pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="pdflatex or pdftotext is absent"
)
ELECTION = Election("abc", [({"a", "b"}, 3), ({"c"}, "5/2")], k=2)


def typeset(latex, folder, preamble=""):
    """The text of the PDF. Nothing may run off the page."""
    source = rf"\documentclass{{article}}{preamble}\parindent=0pt\begin{{document}}{latex}\end{{document}}"
    (folder / "t.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "t.tex"]
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert finished.returncode == 0 and "Overfull" not in finished.stdout, finished.stdout
    return subprocess.check_output(["pdftotext", "-layout", "t.pdf", "-"], cwd=folder, encoding="utf-8")


def test_a_path_has_gains_scores_and_committees():
    latex = to_latex(Document(ELECTION, ["a", "b"], [Swap("a", "c", Fraction(1))]))
    assert [line for line in latex.splitlines() if line.startswith("$")] == [
        r"$3$ & \textbf{a}, \textbf{b} \\",
        r"$5/2$ & c \\",
        r"$0$ &  &  &  & $9/2$ & a, b \\",
        r"$1$ & a & c & $1$ & $11/2$ & b, c \\",
    ]


def test_a_committee_alone_has_its_score():
    assert r"b, c & $11/2$ \\" in to_latex(Document(ELECTION, ["c", "b"]))


def test_what_should_not_go_into_a_paper_is_refused():
    with pytest.raises(PavcheckError, match="step 1: wrong gain"):
        to_latex(Document(ELECTION, ["a", "b"], [Swap("a", "c", Fraction(2))]))
    with pytest.raises(PavcheckError, match="2,001 rows is past the limit"):
        to_latex(from_masks("abcdefghijk", [(mask, 1) for mask in range(2001)], None))
    with pytest.raises(PavcheckError, match="expected an Election or a Document"):
        to_latex("file.json")


@needs_tex
@pytest.mark.parametrize("preamble", ["", r"\usepackage[T1]{fontenc}"])
def test_any_character_compiles_and_no_command_runs(tmp_path, preamble):
    everything = [
        chr(code) for code in (*range(0x250), 0x3B5, 0x2013, 0x201E, 0x202E, 0x5019, 0xD800, 0x1F600)
    ]
    lines = [escape("".join(everything[i : i + 3])) for i in range(0, len(everything), 3)]
    text = typeset("\n\n".join([*lines, escape(r"\input{absent} a--b")]), tmp_path, preamble)
    assert "[U+5019]" in text and "absent" in text and "a--b" in text


@needs_tex
def test_long_and_wide_tables_stay_on_the_page(tmp_path):
    tower, example = families.tower(levels=3, width=4, guards=True), read("example").election
    documents = [
        local_search(tower.election, start=tower.start).witness,
        local_search(example, start=["bus", "bridge", "market"]).witness,
        families.least_gain(43),
        Election("a", [({"a"}, 10**200)]),
    ]
    text = typeset("\n\n".join(map(to_latex, documents)), tmp_path)
    assert text.count("Voters") > len(documents) and "Gain" in text


def test_weights_other_than_pav_are_stated():
    slav = to_latex(Document(ELECTION.with_thiele("slav"), ["a", "b"]))
    assert r"Sainte-Laguë & $1$, $1/3$, $1/5$, $1/7$, \dots \\" in slav and r"a, b & $4$ \\" in slav
    assert r"Listed & $3$, $1/2$, $0$, \dots \\" in to_latex(ELECTION.with_thiele("3,0.5"))
    assert "Thiele" not in to_latex(ELECTION)


@needs_tex
def test_the_weights_of_any_rule_stay_on_the_page(tmp_path):
    rules = ["slav", "cc", "av", f"geometric:1/{10**30}", [Fraction(1, t) for t in range(1, 90)]]
    text = typeset("\n\n".join(to_latex(ELECTION.with_thiele(rule)) for rule in rules), tmp_path)
    assert text.count("Thiele rule") == len(rules) and "1/89, 0" in " ".join(text.split())


def test_the_advice_for_too_many_rows_works(tmp_path):
    large = from_masks("abcdefghijk", [(mask, 1) for mask in range(2001)], None)
    with pytest.raises(PavcheckError, match=r"write it as \.json .* pavcheck\.testing\.minimise"):
        to_latex(large)
    write(large, tmp_path / "large.json")
    assert read(tmp_path / "large.json").election == large
    assert "Voters" in to_latex(minimise(lambda election: len(election.ballots) < 3, large))
