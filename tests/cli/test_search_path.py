from pavcheck import Interrupted, search_path


def test_the_witness_is_written_and_verifies(cli):
    found = cli(
        "search", "path", "-m", 5, "-k", 3, "-n", 4, "--rule", "lexicographic", "-o", "w.json", "--json"
    )
    assert found.code == 0
    assert [found.json[key] for key in ("length", "upper_bound", "optimal")] == [6, 6, True]
    assert found.json["method"].endswith("enumerate")
    verified = cli("verify", "w.json", "--json").json
    assert [verified[key] for key in ("valid", "steps", "local_optimum", "rule")] == [
        True,
        6,
        True,
        "lexicographic",
    ]


def test_the_last_line_says_what_was_shown(cli):
    def said(*flags):
        return " ".join(cli("search", "path", "-m", 4, "-k", 2, "--engine", "z3", *flags).out.split())

    assert said("-n", 3).endswith("Proved: the longest path with at most 3 voters has 4 steps.")
    assert said("--length", 5).endswith("Proved: a path of 5 steps needs 4 voters.")
    assert "Proved: no path with at most 3 voters has 5 steps." in said("-n", 3, "--length", 5)
    assert "Not settled: the longest path with any number of voters has 1 to 5" in said("--time", 0.001)
    assert "Not settled: no path of 5 steps was found" in said("--time", 0.001, "--length", 5)


def test_ctrl_c_prints_and_saves_the_best_so_far(cli, monkeypatch):
    def interrupted(*arguments, **options):
        raise Interrupted(search_path(6, 3, 4, time=0.001))

    monkeypatch.setattr("pavcheck.cli.search.path.search_path", interrupted)
    stopped = cli("search", "path", "-m", 6, "-k", 3, "-n", 4, "-o", "w.json", "--json")
    assert (stopped.code, stopped.json["optimal"]) == (130, False)
    assert cli("verify", "w.json").code == 0


def test_bad_parameters_get_one_line(cli):
    refused = cli("search", "path", "-m", 3, "-k", 5)
    assert (refused.code, refused.out) == (2, "")
    assert refused.err == "error: the committee size k must be from 1 to 3, not 5\n"


def test_weights_and_start_reach_the_witness(cli):
    flags = "-m", 4, "-k", 2, "-n", 4, "--thiele", "SLAV", "--from", "sequential", "-o", "w.json"
    found = cli("search", "path", *flags, "--json").json
    assert (found["thiele"], found["from"], found["optimal"]) == ("slav", "sequential", True)
    assert "is the sequential committee under slav" in " ".join(cli("verify", "w.json").out.split())
    assert "start must be one of" in cli("search", "path", "-m", 4, "-k", 2, "--from", "random").err
