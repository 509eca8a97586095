import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import pavcheck
from pavcheck import Election, Interrupted, PavcheckError
from pavcheck.core.rules import RUN_RULES
from pavcheck.experiments import running
from pavcheck.experiments.design import Design, Subject, batches
from pavcheck.experiments.measure import generator_for, measure
from pavcheck.experiments.models import parse_model, sample
from pavcheck.experiments.results import read_results, write_results
from pavcheck.experiments.running import run_experiment

FROZEN = Path(__file__).parents[1] / "samples" / "experiment-1"
MODEL = Subject("impartial:p=0.5", parse_model("impartial:p=0.5", 12, 7), (2, 3))
DESIGN = Design((MODEL,), repetitions=600, seed=5)


def election_of(matrix):
    names = [f"c{column}" for column in range(matrix.shape[1])]
    return Election(names, [[name for name, cell in zip(names, row, strict=True) if cell] for row in matrix])


def test_summaries_are_those_of_plain_local_search(tmp_path):
    design = replace(DESIGN, repetitions=41, rules=RUN_RULES[:4], epsilon="1/3")
    elections = [election_of(sample(MODEL.ballots, generator_for(MODEL, 5, i))) for i in range(41)]
    results, _ = run_experiment(design, tmp_path)
    assert len(results.cells) == 8
    for cell in results.cells:
        own, best = (
            [pavcheck.local_search(e.with_k(cell.k), rule=rule, epsilon="1/3") for e in elections]
            for rule in (cell.rule, "best")
        )
        for measured in ("steps", "comparisons"):
            values = sorted(getattr(run, measured) for run in own)
            assert getattr(cell, measured) == (*values[::10], sum(values))
        pairs = [(a.comparisons, b.comparisons) for a, b in zip(own, best, strict=True)]
        scan = cell.k * (7 - cell.k)
        cases = [(a < b, a > b, 10 * b >= 18 * a, 10 * (b - scan) >= 18 * (a - scan) > 0) for a, b in pairs]
        expected = tuple(map(sum, zip(*cases, strict=True)))
        assert cell.against_best == (None if cell.rule == "best" else expected)


def test_results_depend_on_the_seed_and_not_on_the_workers(tmp_path):
    design = replace(DESIGN, rules=("random", "best"))
    alone, _ = run_experiment(design, tmp_path / "1", workers=1)
    assert run_experiment(design, tmp_path / "2", workers=2)[0] == alone
    assert run_experiment(replace(design, seed=6), tmp_path / "1", workers=1)[0].cells != alone.cells


def test_a_dask_cluster_gives_the_same_results(tmp_path):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1", protocol="tcp", n_workers=1, processes=False, dashboard_address=None
    ) as cluster:
        results, _ = run_experiment(DESIGN, tmp_path / "dask", scheduler=cluster.scheduler_address)
    assert results == run_experiment(DESIGN, tmp_path / "local")[0]


def test_an_interrupted_experiment_keeps_its_batches_and_resumes(tmp_path, monkeypatch):
    def until_the_third(batch):
        if batch.repetitions.start == 500:
            raise KeyboardInterrupt
        return measure(batch)

    with monkeypatch.context() as patch, pytest.raises(Interrupted) as interrupted:
        patch.setattr(running, "measure", until_the_third)
        run_experiment(DESIGN, tmp_path / "a")
    partial = interrupted.value.partial
    assert (partial.complete, partial.cells[0].runs) == (False, 500)
    resumed, reused = run_experiment(DESIGN, tmp_path / "a")
    assert (resumed, reused) == (run_experiment(DESIGN, tmp_path / "b")[0], 500 * 6)


def test_checkpoints_of_other_settings_are_not_used(tmp_path):
    town = pavcheck.read("example").election
    design = Design((replace(MODEL, seats=(2,)), Subject("town", town, (2,))), repetitions=3)
    run_experiment(design, tmp_path)
    changed = Election(town.candidates, town.ballots[1:])
    other_subjects = (replace(MODEL, seats=(3,)), Subject("town", changed, (2,)))
    for change in ({"seed": 1}, {"epsilon": "1"}, {"rules": ("best",)}, {"subjects": other_subjects}):
        assert run_experiment(replace(design, **change), tmp_path)[1] == 0
    assert run_experiment(design, tmp_path)[1] == design.runs


def test_a_damaged_checkpoint_is_run_again_and_a_newer_one_is_left_alone(tmp_path):
    results, _ = run_experiment(DESIGN, tmp_path)
    cut, altered, third = tmp_path.glob("*.json")
    cut.write_text(cut.read_text()[:-50])
    altered.write_text(altered.read_text().replace('"costs":[[[[', '"costs":[[[[1'))
    intact = json.loads(third.read_text())["batch"]["repetitions"]
    assert run_experiment(DESIGN, tmp_path) == (results, intact * 6)
    third.write_text(third.read_text().replace("checkpoint/1", "checkpoint/2"))
    with pytest.raises(PavcheckError, match="written by a newer pavcheck"):
        run_experiment(DESIGN, tmp_path)


def test_the_frozen_checkpoints_and_results_read_the_same_for_ever(tmp_path):
    town = pavcheck.read(FROZEN.parent / "ballots" / "matrix.csv").election
    design = Design((Subject("matrix.csv", town, (2,)), MODEL), repetitions=3, seed=5)
    shutil.copytree(FROZEN / "checkpoints", tmp_path / "checkpoints")
    results, reused = run_experiment(design, tmp_path / "checkpoints")
    frozen = read_results(FROZEN)
    assert reused == design.runs
    assert replace(results, samplers=frozen.samplers) == frozen
    write_results(frozen, tmp_path)
    assert (tmp_path / "results.json").read_text() == (FROZEN / "results.json").read_text()


def test_batches_cover_each_repetition_once():
    assert [i for batch in batches(DESIGN) for i in batch.repetitions] == list(range(600))
