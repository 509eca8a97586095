import pytest

from pavcheck import Election, write


def test_a_failure_lists_the_wronged_group(cli):
    write(Election("abc", [({"a", "b"}, 2), ({"c"}, "3/2"), ({"c"}, "1/2")]), "e.json")
    finished = cli("axioms", "e.json", "--committee", "a,b", "--json")
    wronged = {
        "holds": False,
        "seats": 1,
        "candidates": ["c"],
        "voters": 2,
        "group": [{"voters": 2, "approves": ["c"]}],
    }
    assert (finished.code, finished.json) == (0, {"jr": wronged, "ejr": wronged, "ejr+": wronged})


def test_a_proportional_committee_passes(cli):
    finished = cli("axioms", "example", "--committee", "park,pool,clinic", "--json")
    assert finished.json == {axiom: {"holds": True} for axiom in ("jr", "ejr", "ejr+")}


def test_the_text_says_who_is_wronged_in_80_columns(cli):
    out = cli("axioms", "example", "--committee", "park,pool,library").out
    assert "JR fails: a group of 12 who all approve clinic deserves 1 seat" in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 80


def test_an_undecided_ejr_leaves_the_other_verdicts(cli):
    write(Election("abcxyz", [{"a", "b", "x"}, {"b", "c", "y"}, {"a", "c", "z"}]), "e.json")
    results = cli("axioms", "e.json", "--committee", "x,y,z", "--time", "1e-9", "--json").json
    assert [result["holds"] for result in results.values()] == [True, None, False]
    assert "undecided" in results["ejr"]["reason"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["example", "--committee", "parc"], "unknown candidate 'parc' (did you mean 'park'?)"),
        (["example", "--committee", "park,park"], "names 'park' twice"),
        (["example", "--committee", "park,pool", "-k", 3], "k is 3"),
        (["example", "--committee", "park,pool,clinic", "--axiom", "core,fjr"], "not 'fjr'"),
        (["example", "--committee", "park,pool,clinic", "--quota", "third"], "not 'third'"),
        (["absent.json", "--committee", "a"], "absent.json"),
    ],
)
def test_bad_input_is_one_line_and_exit_2(cli, arguments, cause):
    finished = cli("axioms", *arguments)
    assert (finished.code, finished.out, finished.err.count("\n")) == (2, "", 1) and cause in finished.err


def test_a_committee_of_another_size_than_the_files_is_pointed_out(cli):
    assert "the file has k = 3" in cli("axioms", "example", "--committee", "park,pool").err
    assert cli("axioms", "example", "--committee", "park,pool", "-k", 2).err == ""


def test_the_axioms_asked_for_come_with_a_witness_that_verifies(cli):
    write(Election("abcd", [({"a", "b"}, 2), {"c"}]), "e.json")
    asked = (
        "axioms",
        "e.json",
        "--committee",
        "a,d",
        "--axiom",
        "PJR, core,pareto",
        "--json",
        "-o",
        "w.json",
    )
    hare, droop = cli(*asked).json, cli(*asked, "--quota", "droop").json
    assert {axiom: result["holds"] for axiom, result in hare.items()} == {
        "pjr": True,
        "core": True,
        "pareto": False,
    }
    assert droop == hare and hare["pareto"]["candidates"] == ["a", "b"]
    assert cli("verify", "w.json", "--json").json["shown"][1:] == [
        "the committee {a, d} satisfies the core with the Droop quota",
        "the committee {a, d} fails Pareto optimality: {a, b} is better for some voter, and worse for none",
    ]


def test_a_witness_leaves_out_what_the_checker_could_not_confirm(cli):
    names = [f"c{i}" for i in range(60)]
    write(Election(names, [names[:10]]), "e.json")
    finished = cli(
        "axioms", "e.json", "--committee", ",".join(names[:10]), "--axiom", "jr,core", "-o", "w.json"
    )
    assert "core" in finished.err
    assert len(cli("verify", "w.json", "--json").json["shown"]) == 1
