"""What `pavcheck experiment` writes and prints. A folder has one report, on costs, optima or both."""

from pathlib import Path

from pavcheck.cli.output import note, print_json, print_table, print_text
from pavcheck.experiments import paper
from pavcheck.experiments.findings import BETTER_RULES, STATEMENTS, findings
from pavcheck.experiments.optima import OPTIMA_FILE, Optima, case_rows, misses, read_optima, write_optima
from pavcheck.experiments.results import RESULTS_FILE, Results, read_results, summary_rows, write_results
from pavcheck.report.experiments import page as report
from pavcheck.report.experiments.shortfalls import INTERRUPTED, MISSES_HEADER, miss_rows, proof_status


def present(found: Results | Optima, folder: Path, as_json: bool) -> None:
    """Store what was found, and report on it together with the folder's other kind of result."""
    if isinstance(found, Results):
        write_results(found, folder)
        _print_costs(found, report.write_report(found, _stored_optima(folder), folder), as_json)
    else:
        write_optima(found, folder)
        results = read_results(folder) if (folder / RESULTS_FILE).exists() else None
        _print_optima(found, report.write_report(results, found, folder), as_json)


def render_again(source: Path, folder: Path, as_json: bool) -> None:
    optima = _stored_optima(source)
    if optima is not None and not (source / RESULTS_FILE).exists():
        present(optima, folder, as_json)
        return
    results = read_results(source)
    if optima is not None:
        write_optima(optima, folder)
    present(results, folder, as_json)


def _stored_optima(folder: Path) -> Optima | None:
    return read_optima(folder) if (folder / OPTIMA_FILE).exists() else None


def _print_optima(optima: Optima, path: Path, as_json: bool) -> None:
    if not optima.complete:
        note(f"note: {INTERRUPTED}")
    if as_json:
        missed = {method: len(misses(optima.cases, method)) for method in optima.methods}
        data = {"complete": optima.complete, "thiele": optima.thiele, "report": str(path)}
        print_json(data | {"misses": missed, "cases": case_rows(optima)})
        return
    print_table(MISSES_HEADER, miss_rows(optima))
    print_text(proof_status(optima))
    print_text(f"Report: {path}")


def _print_costs(results: Results, path: Path, as_json: bool) -> None:
    found = findings(results) if results.preset == paper.PRESET else []
    for line in report.omissions(results):
        note(f"note: {line}")
    if as_json:
        verdicts = [
            {"id": finding.statement.id, "data": finding.scope, "rule": rule, **judgement._asdict()}
            for finding in found
            for rule, judgement in finding.by_rule.items()
        ]
        data = {
            "complete": results.complete,
            "thiele": results.thiele,
            "report": str(path),
            "findings": verdicts,
        }
        print_json(data | {"summary": summary_rows(results)})
        return
    if found:
        rows = [
            (s.id, rule, report.overall_verdict(found, s.id, rule))
            for s in STATEMENTS
            for rule in BETTER_RULES
        ]
        print_table(("statement", "better as", "verdict"), rows)
        print_text("The report has the figures, and the verdicts if each run's last scan is not counted.")
    else:
        print_table(report.OVERVIEW_HEADER, report.overview(results))
        print_text("Steps and comparisons are means over all k.")
    print_text(f"Report: {path}")
