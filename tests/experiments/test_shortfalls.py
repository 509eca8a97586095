"""`experiment --optimum`: the pivoting rules against the optimum."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from pavcheck import Election, PavcheckError, write
from pavcheck.experiments import shortfalls
from pavcheck.experiments.optima import case_rows, read_optima
from pavcheck.experiments.results import read_results

SAMPLES = Path(__file__).resolve().parents[1] / "samples"
# All four are equally approved, so every rule starts at a and b, which is a local optimum at k = 2.
TRAP = Election(
    "abcd",
    [{"a", "c"}, {"a", "d"}, {"b", "c"}, {"b", "d"}, ({"a", "b"}, "1/4"), ({"c"}, "1/4"), ({"d"}, "1/4")],
)
COMMAND = ("experiment", "=<b>.json", "-k", "1..2", "--optimum", "--out", "a", "--workers", 1, "--json")


@pytest.fixture
def trap(cli, monkeypatch):
    monkeypatch.setattr("pavcheck.report.experiments.plots._plot", lambda *_: None)
    write(TRAP, "=<b>.json")


def report(folder="a"):
    return Path(folder, "README.md").read_text(encoding="utf-8")


def test_a_miss_is_counted_and_measured(cli, trap):
    data = cli(*COMMAND).json
    assert data["misses"] == dict.fromkeys(
        ["lexicographic", "cyclic", "best", "most-approved", "sequential"], 1
    )
    assert [(c["score"], c["best_score"], c["optimal"]) for c in data["cases"]] == [
        ("9/4", "9/4", True),
        ("9/2", "35/8", True),
    ]
    assert "| best | 1 of 2 | 2.8% | 2.8% | =&lt;b&gt;.json, k = 2 |" in report()
    assert "'=<b>.json" in Path("a/optima.csv").read_text()
    assert cli("experiment", "--render", "a", "--out", "b", "--json").json["cases"] == data["cases"]
    assert report("b") == report()


def test_an_unproved_optimum_is_marked_and_tried_again(cli, trap):
    assert not cli(*COMMAND, "--time", 1e-9).json["cases"][1]["optimal"]
    assert "Not proved in time: 2 of 2" in report() and "the best found is 36% below it" in report()
    assert all(case["optimal"] for case in cli(*COMMAND).json["cases"])
    assert "Not proved" not in report()


def test_ctrl_c_keeps_the_finished_cases(cli, trap, monkeypatch):
    honest = shortfalls._measure

    def only_the_first(task):
        if task.batch.seats == (2,):
            raise KeyboardInterrupt
        return honest(task)

    monkeypatch.setattr(shortfalls, "_measure", only_the_first)
    stopped = cli(*COMMAND)
    assert (stopped.code, stopped.json["complete"], len(stopped.json["cases"])) == (130, False, 1)
    assert "partial" in report()


def test_one_report_holds_costs_and_optima_in_either_order(cli, trap):
    costs = [word for word in COMMAND if word != "--optimum"]
    for command in (COMMAND, costs):
        cli(*command)
    both = report()
    assert "## Means over all k" in both and "## How far from the optimum" in both
    assert cli(*COMMAND).code == cli("experiment", "--render", "a", "--out", "b").code == 0
    assert report() == report("b") == both


def test_the_preset_gives_the_committed_results_and_names_the_files_that_it_lacks(cli, shared_data):
    shutil.copy(shared_data / "preflib" / "00039-00000001.cat", ".")
    done = cli("experiment", "--preset", "optimum", "--data", ".", "--workers", 1, "--json")
    committed = case_rows(read_optima(SAMPLES.parents[1] / "reports" / "experiments"))
    assert done.json["cases"] == [row for row in committed if row["setting"].startswith("AI Conference")]
    assert done.json["misses"]["best"] == 2
    assert "Poland_Lodz_2022.pb" in done.err


def test_the_frozen_samples_open(cli, monkeypatch):
    assert read_results(SAMPLES / "experiment-2").thiele == "slav"
    frozen = read_optima(SAMPLES / "optima-1")
    assert [(case.best, case.scores["most-approved"]) for case in frozen.cases] == [
        (32, 28),
        (40, Fraction(101, 3)),
    ]
    shutil.copytree(SAMPLES / "optima-1" / "checkpoints", "a/checkpoints")
    monkeypatch.setattr(shortfalls, "_measure", None)
    assert cli("experiment", "example", "-k", "2..3", "--optimum", "--out", "a").code == 0
    assert read_optima(Path("a")) == frozen


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"best": "1"}, "a score exceeds"),
        ({"upper_bound": 3.5}, "float"),
        ({"setting": 1}, "setting must be from 0 to 0"),
        ({"scores": {}}, "damaged"),
        ({"more": 1}, "damaged"),
    ],
)
def test_a_damaged_file_is_named(tmp_path, change, cause):
    data = json.loads((SAMPLES / "optima-1" / "optima.json").read_text())
    data["cases"][0] |= change
    (tmp_path / "optima.json").write_text(json.dumps(data))
    with pytest.raises(PavcheckError, match=f"optima.json.*{cause}"):
        read_optima(tmp_path)
