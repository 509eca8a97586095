"""The Markdown report of an experiment, made from its results alone."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

from pavcheck.core.files import write_text
from pavcheck.core.text import counted
from pavcheck.core.thiele import rule_name
from pavcheck.experiments.findings import BETTER_RULES, STATEMENTS, VERDICTS, Finding, findings
from pavcheck.experiments.optima import FORMAT as OPTIMA_FORMAT
from pavcheck.experiments.optima import OPTIMA_FILE, OPTIMA_TABLE, Optima
from pavcheck.experiments.paper import AAMAS_FILES, PRESET, REPETITIONS
from pavcheck.experiments.results import FORMAT, RESULTS_FILE, SUMMARY_FILE, WEIGHTED_FORMAT, Results
from pavcheck.report.experiments.plots import plot_experiment
from pavcheck.report.experiments.shortfalls import seats_text, shortfall_section
from pavcheck.report.markdown import escape, table

REPORT_FILE = "README.md"
OVERVIEW_HEADER = ("setting", "rule", "steps", "comparisons", "best/rule")
_RULE_HEADINGS = [f"`{rule}`" for rule in BETTER_RULES]

_READINGS = """\
The paper defines better response as `lexicographic`, which scans the swaps from the top at every step.
We also ran `cyclic`, which resumes its scan after the swap last taken, since a program for better
response may well do that. The paper's text has 20 candidates and radii 0.01 and 0.1 on the line, where
its captions have 30, and 0.01 and 0.05, so we judge both. A *case* is one data set or model with one
committee size from 3 up.

The paper's statements are informal, so the thresholds below are our own, and were not fixed in advance;
the measured figures stand beside each verdict. A mixed verdict counts the data sets and readings that gave
each. None of this touches the paper's theorems."""

_LAST_SCAN = """\
Every rule ends with a scan of all k(m−k) swaps that finds nothing. Above we count it, since the paper
counts every evaluation of a gain. It is the same for all rules, so it narrows the ratios. Without it,
the verdicts are:"""

_CAVEATS = """\
- We compare with the paper's sentences. We had neither its code nor the numbers behind its figures, so a
  difference may come from a detail that it does not state: the order of candidates, ties in the start
  committee, or what counts as a comparison.
- Ratios on the AAMAS bids come from single runs. At small k these have one or two steps, so they
  turn on where a single swap happens to stand in the order.
- Each sampled election serves for every k and every rule. Its candidates come in random order; those of
  the AAMAS bids are in the order of their files.
- We did not check the paper's account of how the AAMAS bids were collected, or its remark that further,
  unnamed settings behave alike.
- The AAMAS bids are data set 00037 of PrefLib (Mattei and Walsh, ADT 2013). Yes and Maybe count as
  approval."""


def overview(results: Results) -> list[tuple[str, str, str, str, str]]:
    """For each setting and rule, means over its runs, and the ratio of `best`'s comparisons to its own."""
    rows = []
    for setting in results.settings:
        best = sum(cell.comparisons.total for cell in results.series(setting, "best").values())
        for rule in results.rules:
            if cells := results.series(setting, rule).values():
                runs = sum(cell.runs for cell in cells)
                steps = sum(cell.steps.total for cell in cells)
                comparisons = sum(cell.comparisons.total for cell in cells)
                ratio = f"{best / comparisons:.2f}" if best and rule != "best" else "-"
                rows.append(
                    (setting.title, rule, f"{steps / runs:,.2f}", f"{comparisons / runs:,.1f}", ratio)
                )
    return rows


def omissions(results: Results) -> list[str]:
    """What a reader must know was not done."""
    missing = []
    if not results.complete:
        missing.append(
            "The experiment was interrupted, so these results are partial; run it again to resume."
        )
    if results.preset == PRESET and all(setting.sampled for setting in results.settings):
        missing.append(
            f"Skipped {' and '.join(AAMAS_FILES)}, and the statements about them: "
            f"give --aamas with the folder of {' and '.join(AAMAS_FILES.values())}."
        )
    if results.preset == PRESET and results.repetitions != REPETITIONS:
        missing.append(
            f"Run with {counted(results.repetitions, 'repetition')}; the paper has {REPETITIONS:,}."
        )
    return missing


def may_write(folder: Path) -> bool:
    """False if the folder has files of these names that are not an earlier experiment's."""
    ours = {REPORT_FILE: False}
    for file, summary, formats in (
        (RESULTS_FILE, SUMMARY_FILE, (FORMAT, WEIGHTED_FORMAT)),
        (OPTIMA_FILE, OPTIMA_TABLE, (OPTIMA_FORMAT,)),
    ):
        ours[file] = ours[summary] = _opens_with(folder / file, formats)
        ours[REPORT_FILE] |= ours[file]
    return all(is_ours or not (folder / name).exists() for name, is_ours in ours.items())


def _opens_with(path: Path, formats: tuple[str, ...]) -> bool:
    with suppress(OSError):
        if path.is_file():
            with open(path, "rb") as stream:
                head = stream.read(100)
            return any(format.encode() in head for format in formats)
    return False


def write_report(results: Results | None, optima: Optima | None, folder: Path) -> Path:
    """The report on what the rules cost, on how far they end from the optimum, or on both."""
    parts = ["# Pivoting rules compared"] if results is None else _costs(results, folder)
    if optima is not None:
        parts += shortfall_section(optima)
    write_text(folder / REPORT_FILE, "\n\n".join(parts) + "\n")
    return folder / REPORT_FILE


def _costs(results: Results, folder: Path) -> list[str]:
    is_replication = results.preset == PRESET
    parts = [
        "# The paper's experiments, rerun" if is_replication else "# Pivoting rules compared",
        _setup(results),
    ]
    parts += [f"**{line}**" for line in omissions(results)]
    if is_replication:
        parts += _replication(results)
    parts.append("## Plots")
    if any(setting.sampled for setting in results.settings):
        parts.append("A box spans the quartiles, its mark is the median, and whiskers reach the extremes.")
    parts += [f"{caption}:\n\n![{caption}]({name})" for name, caption in plot_experiment(results, folder)]
    parts += [
        "## Means over all k",
        "The last column is the comparisons of `best` over those of the rule. "
        "[summary.csv](summary.csv) has each k, with quartiles.",
        table(OVERVIEW_HEADER, ([escape(cell) for cell in row] for row in overview(results))),
        "## The elections",
        table(("setting", "voters", "candidates", "k"), _elections(results)),
    ]
    if is_replication:
        parts += ["## What this does not show", _CAVEATS]
    return parts


def _setup(results: Results) -> str:
    runs = sum(cell.runs for cell in results.cells)
    text = (
        f"{counted(runs, 'run')} of local search for {escape(rule_name(results.thiele))} "
        f"in exact arithmetic, with ε = {escape(results.epsilon)}, each from the k most approved "
        "candidates. A *step* is a swap taken; a *comparison* is a gain evaluated."
    )
    if results.samplers:
        was = "was" if results.complete else "was to be"
        text += (
            f" Each model {was} sampled {counted(results.repetitions, 'time')} "
            f"with seed {escape(results.seed)} ({escape(results.samplers)})."
        )
    return text


def _elections(results: Results) -> list[tuple[str, str, str, str]]:
    rows = []
    for setting in results.settings:
        shown = seats_text(sorted(results.series(setting, results.rules[0])))
        rows.append((escape(setting.name), escape(setting.voters), escape(setting.candidates), shown))
    return rows


def overall_verdict(found: list[Finding], statement: str, rule: str) -> str:
    """One verdict if all the data that were run agree, or else how many gave which."""
    verdicts = Counter(f.by_rule[rule].verdict for f in found if f.statement.id == statement)
    if len(verdicts) == 1:
        return next(iter(verdicts))
    order = [verdict for verdict in VERDICTS if verdict in verdicts]
    return "mixed: " + ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in order)


def _at_a_glance(found: list[Finding]) -> str:
    rows = [
        [f"{number}. {statement.says}", *(overall_verdict(found, statement.id, r) for r in BETTER_RULES)]
        for number, statement in enumerate(STATEMENTS, 1)
    ]
    return table(["The paper, in our words", *_RULE_HEADINGS], rows)


def _measured(finding: Finding, remark: str = "") -> list[str]:
    judged = (f"**{verdict}**: {measured}".rstrip(": ") for verdict, measured in finding.by_rule.values())
    return [finding.scope + remark, *judged]


def _replication(results: Results) -> list[str]:
    found, shorter = findings(results), findings(results, last_scan=False)
    parts = ["## At a glance", _at_a_glance(found), _READINGS, _LAST_SCAN, _at_a_glance(shorter)]
    parts.append("## Statement by statement")
    for number, statement in enumerate(STATEMENTS, 1):
        rows = [_measured(f) for f in found if f.statement is statement]
        rows += [
            _measured(f, "; no last scan") for f in shorter if f.statement is statement and f not in found
        ]
        parts += [f"### {number}. {statement.says}", statement.test, table(["Data", *_RULE_HEADINGS], rows)]
    return parts
