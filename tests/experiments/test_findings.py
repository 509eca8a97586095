"""Verdicts follow the results: invented ones that fit the paper reproduce it, and others do not."""

from dataclasses import replace
from pathlib import Path

import pytest

from pavcheck.experiments.findings import NOT_RUN, NOT_SEEN, PARTLY, SEEN, STATEMENTS, findings
from pavcheck.experiments.optima import read_optima
from pavcheck.experiments.paper import AAMAS_FILES, REPETITIONS, paper_design
from pavcheck.experiments.results import AgainstBest, Cell, Results, Setting, Spread, read_results
from pavcheck.experiments.running import run_experiment
from pavcheck.report.experiments.page import write_report

COMMITTED = Path(__file__).parents[2] / "reports" / "experiments"


def invented(real, sampled):
    """Each argument maps k to the comparisons of (better, best). Steps go the other way round."""
    settings = [Setting(name, 100, 500, False) for name in AAMAS_FILES]
    settings += [Setting(s.name, 100, s.candidates, True) for s in paper_design(None, 1, 0).subjects]
    cells = []
    for position, setting in enumerate(settings):
        for k in range(3, 11 if setting.sampled else 31):
            better, best = (sampled if setting.sampled else real)(k)
            low, high = Spread(*[better] * 6), Spread(*[best] * 6)
            paired = AgainstBest(better < best, better > best, best >= 2 * better, 1)
            cells += [Cell(position, k, rule, 1, low, high, paired) for rule in ("lexicographic", "cyclic")]
            cells.append(Cell(position, k, "best", 1, high, low, None))
    return Results(
        "paper", ("lexicographic", "cyclic", "best"), "0+", 1, 0, True, None, tuple(settings), tuple(cells)
    )


AS_PRINTED = invented(lambda k: (100, 20 * k + 40 * (k < 10)), lambda k: (100, 200))


def verdicts(results, statement, last_scan=True):
    found = [finding for finding in findings(results, last_scan) if finding.statement.id == statement]
    return {judgement.verdict for finding in found for judgement in finding.by_rule.values()}


@pytest.mark.parametrize("statement", [statement.id for statement in STATEMENTS])
def test_each_verdict_flips(statement):
    contrary = invented(lambda k: (100 * k * k, 200), lambda k: (100, 90))
    assert verdicts(AS_PRINTED, statement) == {SEEN}
    assert verdicts(contrary, statement) == {NOT_SEEN}


@pytest.mark.parametrize(
    "statement",
    ["fewer-comparisons", "six-times", "better-grows-slowly", "nearly-twice", "twice-the-maximum"],
)
def test_results_in_between_count_as_partly(statement):
    halfway = invented(lambda k: (100 * k, 15 * k * k), lambda k: (100, {3: 90, 4: 200, 5: 200}.get(k, 110)))
    assert verdicts(halfway, statement) == {PARTLY}


def test_the_last_scan_can_be_left_out():
    def one_and_six_scans_before_the_last(k):
        return 2 * k * (500 - k), 7 * k * (500 - k)

    results = invented(one_and_six_scans_before_the_last, lambda k: (1000, 1000))
    assert verdicts(results, "six-times") == verdicts(results, "nearly-twice") == {NOT_SEEN}
    assert verdicts(results, "six-times", False) == verdicts(results, "nearly-twice", False) == {SEEN}


def test_nothing_is_judged_on_partial_results():
    assert {
        verdict for s in STATEMENTS for verdict in verdicts(replace(AS_PRINTED, complete=False), s.id)
    } == {NOT_RUN}


def test_the_committed_report_is_what_its_results_give(tmp_path, monkeypatch):
    results = read_results(COMMITTED)
    assert (results.complete, results.repetitions) == (True, REPETITIONS)
    monkeypatch.setattr("pavcheck.report.experiments.plots._plot", lambda *_: None)
    assert (
        write_report(results, read_optima(COMMITTED), tmp_path).read_bytes()
        == (COMMITTED / "README.md").read_bytes()
    )


def test_the_committed_aamas_results_are_what_a_run_gives(shared_data, tmp_path):
    design = paper_design(shared_data / "preflib", 1, 0)
    results, _ = run_experiment(replace(design, subjects=design.subjects[:2]), tmp_path, workers=1)
    assert results.cells == tuple(cell for cell in read_results(COMMITTED).cells if cell.setting < 2)
    best = results.series(results.settings[0], "best")[30]
    assert (best.steps.total, best.comparisons.total) == (14, 262_350)
