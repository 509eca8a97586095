import json
import signal
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from pavcheck import Election, families, local_search, read, verify, write
from pavcheck.core.rules import RUN_RULES


@pytest.mark.parametrize("rule", RUN_RULES)
def test_the_written_run_verifies_and_runs_again(cli, rule):
    run = cli(
        "run", "example", "--rule", rule, "--start", "bus,bridge,market", "-o", "run.json", "--json"
    ).json
    assert run["steps"] > 1 and (run["voters"], run["candidates"], run["k"], run["score"]) == (33, 7, 3, "40")
    expected = {"valid": True, "steps": run["steps"], "local_optimum": True, "rule": rule}
    assert cli("verify", "run.json", "--json").json.items() >= expected.items()
    assert cli("run", "run.json", "-o", "run.json", "--json").json == run


def test_flags_override_the_files_settings(cli):
    start = ("bus", "bridge", "market")
    write(replace(read("example"), start=start, rule="least", epsilon="1000"), "file.json")
    own = cli("run", "file.json", "--json").json
    assert (own["rule"], own["steps"], own["committee"]) == ("least", 0, list(start))
    flagged = cli("run", "file.json", "--rule", "best", "--epsilon", "0+", "--max-steps", 1, "--json").json
    assert (flagged["rule"], flagged["steps"], flagged["local_optimum"]) == ("best", 1, False)
    assert cli("run", "file.json", "-k", 2, "--json").json["committee"] == ["park", "pool"]


def test_a_files_worst_case_rule_is_replaced_openly(cli):
    write(replace(read("example"), rule="best-any"), "file.json")
    done = cli("run", "file.json", "--json")
    assert done.json["rule"] == "best" and "best-any" in done.err


@pytest.mark.parametrize(
    "flags",
    [
        ("-k", 0),
        ("-k", 8),
        ("--rule", "adversarial"),
        ("--epsilon", "small"),
        ("--start", "park,pool,zoo"),
        ("--max-steps", -1),
        ("--plot", "run.gif"),
        ("-o", "run.pb"),
        ("--thiele", "1,2"),
        ("--from", "greedy"),
        ("--from", "sequential", "--start", "park,pool,bus"),
    ],
)
def test_bad_input_gives_one_line_and_writes_nothing(cli, tmp_path, flags):
    done = cli("run", "example", "-o", "run.json", *flags)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert not list(tmp_path.iterdir())


def test_a_ballot_format_is_written_and_says_what_it_drops(cli, tmp_path):
    done = cli("run", "example", "-o", "run.cat")
    assert done.code == 0
    assert "the swaps" in done.err
    assert read(tmp_path / "run.cat").election.voters == 33


@pytest.mark.parametrize(("thiele", "score"), [("pav", "5"), ("av", "6"), ("geometric:3/4", "21/4")])
def test_the_weights_reach_the_run_its_file_and_its_plot(cli, tmp_path, thiele, score):
    write(Election("abc", [({"a", "b"}, 3), ({"c"}, 2)], k=2), "file.json")
    run = cli("run", "file.json", "--thiele", thiele, "-o", "run.json", "--plot", "run.svg", "--json").json
    assert (run["thiele"], run["score"]) == (thiele, score)
    assert cli("run", "run.json", "--json").json == run
    assert cli("verify", "run.json").code == 0
    assert (f"weights {thiele}" in (tmp_path / "run.svg").read_text()) == (thiele != "pav")


def test_named_starts_override_the_files(cli):
    write(replace(read("example"), start=("bus", "bridge", "market")), "file.json")

    def start(*flags):
        return tuple(cli("run", "file.json", "--max-steps", 0, "--json", *flags).json["committee"])

    assert start("--from", "most-approved") == read("example").election.most_approved()
    assert len({start("--from", "random", "--seed", seed) for seed in range(4)}) > 1
    assert start("--from", "sequential", "-o", "run.json") == ("park", "pool", "clinic")
    assert read("run.json").shows == ({"kind": "sequential"},)
    assert verify(read("run.json"))


def test_the_plot_is_drawn(cli, tmp_path):
    assert cli("run", "example", "--plot", "run.svg").code == 0
    assert f"{local_search(read('example').election).steps} swaps" in (tmp_path / "run.svg").read_text()


def test_a_tiny_run_loads_no_compiler_and_no_solver():
    command = [sys.executable, "-X", "importtime", "-m", "pavcheck", "run", "example"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    loaded = {line.split("|")[-1].strip() for line in lines}
    assert "pavcheck.engine.plain" in loaded
    assert not loaded & {"numba", "numpy", "z3", "networkx", "matplotlib"}


def test_ctrl_c_finishes_the_file(tmp_path):
    write(families.exponential(16), tmp_path / "long.json")
    command = [sys.executable, "-m", "pavcheck", "run", "long.json", "-o", "run.json", "--json"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        try:
            enough = (tmp_path / "long.json").stat().st_size + 20_000
            while process.poll() is None and all(p.stat().st_size < enough for p in tmp_path.iterdir()):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
            run = json.loads(process.communicate(timeout=120)[0])
        finally:
            process.kill()
    written = read(tmp_path / "run.json")
    assert (process.returncode, run["local_optimum"]) == (130, False)
    assert len(written.swaps) == run["steps"] > 100
    assert verify(replace(written, swaps=written.swaps[:2]))
