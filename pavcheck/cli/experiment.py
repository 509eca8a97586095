"""`pavcheck experiment`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Exit, Option

from pavcheck.cli import options
from pavcheck.cli.experiment_output import present, render_again
from pavcheck.cli.output import INTERRUPTED, note, progress_display
from pavcheck.cli.reading import load, print_notes, takes_reading_flags
from pavcheck.core.election import Election
from pavcheck.core.errors import Interrupted, PavcheckError, require_choice
from pavcheck.core.files import require_writable
from pavcheck.core.text import counted
from pavcheck.core.thiele import PAV
from pavcheck.core.threshold import ANY_GAIN
from pavcheck.experiments import paper, real_ballots
from pavcheck.experiments.design import DEFAULT_RULES, Design, Subject
from pavcheck.experiments.models import EXAMPLES, parse_model
from pavcheck.experiments.optima import Optima
from pavcheck.experiments.results import RESULTS_FILE, Results
from pavcheck.experiments.running import run_experiment
from pavcheck.experiments.shortfalls import measure_shortfalls
from pavcheck.report.experiments import page as report

_DEFAULT_FOLDER = Path("pavcheck-experiment")
_DEFAULT_REPETITIONS = 100
_DEFAULT_CANDIDATES = 20
_DEFAULT_SECONDS = 60


@takes_reading_flags()
def command(
    flags: dict[str, Any],
    files: Annotated[list[str] | None, Argument(metavar="FILE", help="Ballot files to run on.")] = None,
    models: Annotated[
        list[str] | None, Option("--model", metavar="MODEL", help=f"Sample from {EXAMPLES}. Repeatable.")
    ] = None,
    seats: Annotated[
        str | None, Option("-k", metavar="RANGE", help="Committee sizes; by default 3..10, and below m.")
    ] = None,
    candidates: Annotated[
        str | None,
        Option("-m", metavar="RANGE", help=f"Candidates in a sample; by default {_DEFAULT_CANDIDATES}."),
    ] = None,
    voters: Annotated[
        int | None, Option("--voters", metavar="N", help=f"Voters in a sample; by default {paper.VOTERS}.")
    ] = None,
    repetitions: Annotated[
        int | None,
        Option("--repetitions", metavar="N", help="Samples of a model: 100, or 10,000 in the preset."),
    ] = None,
    rules: Annotated[
        str | None, Option("--rule", metavar="A,B", help=f"By default {','.join(DEFAULT_RULES)}.")
    ] = None,
    epsilon: options.Epsilon = None,
    thiele: options.Thiele = None,
    seed: options.Seed = 0,
    optimum: Annotated[
        bool, Option("--optimum", help="Measure how far each rule ends from the optimum of the files.")
    ] = False,
    time: Annotated[
        float | None,
        Option("--time", metavar="S", help=f"Seconds for each optimum; by default {_DEFAULT_SECONDS}."),
    ] = None,
    preset: Annotated[
        str | None,
        Option("--preset", metavar="NAME", help="paper: all its experiments. optimum: ours on real ballots."),
    ] = None,
    data: Annotated[
        Path | None, Option("--data", metavar="DIR", help="For the preset optimum: the folder of its files.")
    ] = None,
    aamas: Annotated[
        Path | None,
        Option("--aamas", metavar="DIR", help="For the preset paper: PrefLib's 00037 files."),
    ] = None,
    render: Annotated[
        Path | None,
        Option("--render", metavar="DIR", help="Run nothing: report again on the results in DIR."),
    ] = None,
    out: options.OutFolder = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> None:
    """Compare better and best response, by comparisons and by steps, or with the optimum.

    Runs on ballot files, on sampled elections, or on the paper's own settings, and writes a CSV summary,
    plots and a report into --out (by default pavcheck-experiment). Run it again to resume.

    \b
    Example:
      pavcheck experiment example -k 2..5
      pavcheck experiment example -k 2..5 --optimum
      pavcheck experiment --model impartial:p=0.5 --repetitions 50
    """
    sampling = {"-m": candidates, "--voters": voters}
    terms = {"--rule": rules, "--epsilon": epsilon, "--thiele": thiele}
    own = {"FILE": files, "--model": models, "-k": seats, **terms, **sampling}
    reading = {f"--{name.replace('_', '-')}": value for name, value in flags.items() if value is not False}
    folder = out or render or _DEFAULT_FOLDER
    _require_own_folder(folder)
    if render is not None:
        running = {"--preset": preset, "--aamas": aamas, "--repetitions": repetitions, "--seed": seed or None}
        exact = {"--optimum": optimum or None, "--time": time, "--data": data}
        _refuse(own | reading | running | exact, "with --render, which runs nothing")
        render_again(render, folder, as_json)
        return
    if preset is not None:
        require_choice("--preset", preset, [paper.PRESET, real_ballots.PRESET])
        _refuse(own | reading, "with --preset, which has its own settings")
    optimum |= preset == real_ballots.PRESET
    _refuse({} if preset == paper.PRESET else {"--aamas": aamas}, "without --preset paper")
    _refuse({} if preset == real_ballots.PRESET else {"--data": data}, "without --preset optimum")
    _refuse({} if optimum else {"--time": time}, "without --optimum")
    _refuse(
        {"--model": models, "--repetitions": repetitions} if optimum else {}, "to optima, which take files"
    )
    if preset == real_ballots.PRESET:
        design = _real_ballots(data, seed)
    elif preset == paper.PRESET:
        _refuse({"--optimum": optimum or None}, "with --preset paper")
        design = paper.paper_design(aamas, paper.REPETITIONS if repetitions is None else repetitions, seed)
        if aamas is None:
            note("note: without --aamas, only the sampled elections are run")
    else:
        if not files and not models:
            raise PavcheckError("give a ballot FILE, --model or --preset paper")
        _refuse({} if models else sampling | {"--repetitions": repetitions}, "without --model")
        _refuse({} if files else reading, "without a FILE")
        subjects = (
            *_file_subjects(files or [], flags, seats),
            *_model_subjects(models or [], voters, candidates, seats),
        )
        design = Design(
            subjects,
            tuple(rule.strip() for rule in rules.split(",")) if rules is not None else DEFAULT_RULES,
            ANY_GAIN if epsilon is None else epsilon,
            _DEFAULT_REPETITIONS if repetitions is None else repetitions,
            seed,
            thiele=_own_weights(subjects) if thiele is None else thiele,
        )
    seconds = _DEFAULT_SECONDS if time is None else time
    work = partial(measure_shortfalls, design, seconds) if optimum else partial(_costs, design)
    _run(partial(work, folder / "checkpoints", workers=workers, scheduler=scheduler), folder, as_json)


def _refuse(given: dict[str, Any], reason: str) -> None:
    for flag, value in given.items():
        if value not in (None, []):
            raise PavcheckError(f"{flag} does not apply {reason}")


def _require_own_folder(folder: Path) -> None:
    require_writable(folder / RESULTS_FILE)
    if not report.may_write(folder):
        raise PavcheckError(f"{folder} holds files that the results would replace; choose another --out")


def _real_ballots(data: Path | None, seed: int) -> Design:
    if data is None:
        raise PavcheckError("--preset optimum needs --data DIR, the folder of its PrefLib and Pabulib files")
    design, absent = real_ballots.real_ballots_design(data, seed)
    if absent:
        note(f"note: not in {data}, so left out: {', '.join(absent)}")
    return design


def _own_weights(subjects: tuple[Subject, ...]) -> str:
    rules = sorted({s.ballots.thiele if isinstance(s.ballots, Election) else PAV for s in subjects})
    if len(rules) > 1:
        raise PavcheckError(
            f"the elections have different weights ({'; '.join(rules)}): choose with --thiele"
        )
    return rules[0]


def _seats(text: str | None, m: int) -> tuple[int, ...]:
    if text is not None:
        return tuple(options.parse_range(text, "-k"))
    return tuple(k for k in paper.SAMPLED_SEATS if k < m) or tuple(range(1, max(2, m)))


def _file_subjects(files: list[str], flags: dict[str, Any], seats: str | None) -> list[Subject]:
    subjects = []
    short_names = [Path(file).name for file in dict.fromkeys(files)]
    for file in dict.fromkeys(files):
        document, source, _ = load(file, **flags)
        if document.start is not None:
            source.note("its start committee is not used: every run starts from the most approved candidates")
        print_notes(source)
        name = Path(source.name).name if short_names.count(Path(file).name) == 1 else file
        subjects.append(Subject(name, document.election, _seats(seats, len(document.election.candidates))))
    return subjects


def _model_subjects(
    texts: list[str], voters: int | None, candidates: str | None, seats: str | None
) -> list[Subject]:
    sizes = [_DEFAULT_CANDIDATES] if candidates is None else options.parse_range(candidates, "-m")
    models = [
        parse_model(text, paper.VOTERS if voters is None else voters, m) for m in sizes for text in texts
    ]
    return [Subject(model.name, model, _seats(seats, model.candidates)) for model in dict.fromkeys(models)]


def _run(work: Callable[..., Results | Optima], folder: Path, as_json: bool) -> None:
    try:
        with progress_display() as progress:
            found = work(progress=progress)
    except Interrupted as interrupted:
        found = interrupted.partial
        if found.cells if isinstance(found, Results) else found.cases:
            present(found, folder, as_json)
        else:
            note("interrupted before the first checkpoint")
        raise Exit(INTERRUPTED) from None
    present(found, folder, as_json)


def _costs(design: Design, checkpoints: Path, **running: Any) -> Results:
    results, reused = run_experiment(design, checkpoints, **running)
    if reused:
        note(f"note: took {counted(reused, 'run')} of {design.runs:,} from checkpoints")
    return results
