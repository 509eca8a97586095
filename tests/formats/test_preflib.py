import re
from pathlib import Path

import pytest

import pavcheck
from pavcheck import PavcheckError
from tests.formats.advice import command_lines, follow
from tests.formats.reading import TOWN, sample_text, short, understand

CAT = sample_text("town.cat")
OLD = sample_text("town-old.toi")
NAMES = "# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n# ALTERNATIVE NAME 3: c\n"


def approvals(election):
    return sum(len(approves) * voters for approves, voters in election.ballots)


def test_the_first_category_approves_and_a_note_lists_the_others():
    election, notes = understand("t.cat", CAT)
    assert election == TOWN
    assert "counted 'Yes' as approval, but not 'Maybe', 'No'" in notes


@pytest.mark.parametrize("choices", [{"approve": "YES, maybe"}, {"approve": ["Maybe", "yes"]}, {"top": 2}])
def test_categories_by_name_or_by_position(choices):
    election, notes = understand("t.cat", CAT, **choices)
    assert approvals(election) == 11
    assert not notes


def test_categories_numbered_from_zero_go_by_position():
    text = NAMES + "# CATEGORY NAME 0: In\n# CATEGORY NAME 1: Out\n2: 3,{1,2}\n"
    assert short(understand("t.cat", text, approve="in")[0]) == "abc: c*2"


def categories(*names):
    header = "".join(f"# CATEGORY NAME {number}: {name}\n" for number, name in enumerate(names))
    return NAMES + header + "1: " + ",".join("123"[: len(names)]) + "\n"


@pytest.mark.parametrize(
    ("names", "approved"),
    [
        (["Disapproved", "Neutral/Skipped", "Approved"], "c"),
        (["Not approved", "Approved"], "b"),
        (["No", "Yes", "Conflict"], "b"),
        (["Disagree", "Unsure", "Agree"], "c"),
        (["Vote", "Not Selected"], "a"),
        (["Eager", "Yes", "No"], "a"),
        (["Red", "Green"], "a"),
    ],
)
def test_telling_names_decide_which_category_approves_and_a_note_says_so(names, approved):
    election, notes = understand("t.cat", categories(*names))
    assert short(election) == f"abc: {approved}"
    assert f"counted {names['abc'.index(approved)]!r} as approval" in notes


@pytest.mark.parametrize(
    ("names", "flags", "expected"),
    [
        (["Disagree", "Agree", "Strongly agree"], {}, ["bc", "c", "a"]),
        (["Bad", "So-so", "Splendid"], {}, ["c", "a"]),
        (["0", "1", "2"], {}, ["c", "a"]),
        (["Disapproved", "Approved"], {"top": 1}, ["b", "a"]),
    ],
)
def test_categories_that_may_run_upwards_are_asked_about(names, flags, expected, folder):
    Path("t.cat").write_text(categories(*names))
    with pytest.raises(PavcheckError, match="the first may not be the best") as refusal:
        pavcheck.read("t.cat", **flags)
    assert [short(follow(line)) for line in command_lines(refusal.value)] == [f"abc: {e}" for e in expected]


def test_lines_may_end_in_a_comma():
    header, _, body = OLD.partition("6,6,")
    assert understand("t.toi", header + "6,6," + body.replace("\n", ",\n"), top=1)[0] == TOWN


STAKED = (
    "# RELATED FILES: t.dat\n# NUMBER VOTERS: 4\n# CATEGORY NAME 1: Approved\n" + NAMES + "3: {1,2}\n1: 2\n"
)
STAKES = f"# DATA TYPE: dat\n# RELATES TO: t.cat\n{{1, 2}}: {2**64}, 1, 20\n2: 50\n"


def test_stakes_are_exact_and_take_their_names_from_the_ballot_file(folder, caplog):
    Path("t.cat").write_text(STAKED)
    Path("t.dat").write_text(STAKES)
    assert short(pavcheck.read("t.cat").election) == "abc: ab*3 b"
    assert "if 't.dat' holds their stakes" in caplog.text
    assert short(pavcheck.read("t.dat").election) == f"abc: ab*{2**64 + 21} b*50"


def test_stakes_alone_come_with_a_warning(folder):
    election, notes = understand("t.dat", STAKES)
    assert short(election) == f"12: 12*{2**64 + 21} 2*50"
    assert "'t.cat' is not beside it, so a cut would not show" in notes


def test_no_cut_of_the_stakes_passes_in_silence(folder):
    Path("t.cat").write_text(STAKED)
    for end in range(STAKES.index("#", 1), len(STAKES) - 2):
        with pytest.raises(PavcheckError):
            understand("t.dat", STAKES[:end])
    assert "no line end" in understand("t.dat", STAKES[:-2])[1]


def test_bare_ids_are_classes_and_a_candidate_may_be_in_none():
    assert short(understand("t.cat", NAMES + "1: 1, 3, {}\n", top=1)[0]) == "abc: a"


def test_candidates_follow_their_numbers_and_not_the_lines():
    text = "# ALTERNATIVE NAME 10: b\n# ALTERNATIVE NAME 9: a\n1: 10,9\n"
    assert short(understand("t.soc", text, top=1)[0]) == "ab: b"


def test_equal_lines_add_up_exactly_above_the_range_of_floats():
    text = NAMES + f"{2**53}: 1,2\n1: 1,2\n"
    assert understand("t.soi", text, top=2)[0].voters == 2**53 + 1


def test_a_tie_counts_as_one_rank():
    assert short(understand("t.toi", NAMES + "1: {1,3},2\n1: 2\n", top=1)[0]) == "abc: ac b"


def test_the_old_header_with_ids_from_zero():
    assert understand("t.toi", OLD.replace("Park", "Park "), top=1)[0] == TOWN


@pytest.mark.parametrize(
    ("name", "text", "remark"),
    [
        ("t.toc", NAMES + "4: {1,2,3}\n", "line 4: warning: one tie of all candidates"),
        ("t.soi", NAMES + "4: 1,2", "line 4: the last line has no line end"),
        ("t.soi", NAMES.replace(": c", ": a") + "1: 1\n", "several candidates are called 'a'"),
        ("t.cat", CAT + "1: 1,2,3\n", "the header states 6 voters, but the lines hold 7"),
        ("t.cat", "Our poll\n" + CAT, "skipped 1 line above the header"),
    ],
)
def test_notes(name, text, remark):
    assert remark in understand(name, text, top=1)[1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1: {},2,{1,3}\n", "", "line 16: the file is cut: the header states 6 voters, but the lines hold 5"),
        ("{1,3}\n", "{1", "line 17: the line is cut or damaged"),
        (",{1,3}\n", "", "line 17: the header has 3 categories, but this line has 2"),
        ("1: 3,1,2", "1: 4,1,2", "line 15: unknown candidate 4"),
        ("1: 3,1,2", "1: 3,1,3", "line 15: candidate 3 appears twice"),
        ("1: 3,1,2", "-1: 3,1,2", "line 15: the count must be a whole number and not negative, not '-1'"),
        ("1: 3,1,2", "1: {{3}},1,2", "line 15: the line is cut or damaged"),
        ("# ALTERNATIVE NAME 2: Park\n", "", "line 4: NUMBER ALTERNATIVES is 3, but the header names 2"),
        ("NAME 2: Park", "NAME 1: Park", "line 12: ALTERNATIVE NAME 1 appears twice"),
        ("TYPE: cat", "TYPE: wmd", "line 3: data type 'wmd' holds no ballots"),
    ],
)
def test_damage_is_refused_with_its_line(old, new, message):
    with pytest.raises(PavcheckError, match=re.escape(f"t.cat, {message}")):
        understand("t.cat", CAT.replace(old, new))


@pytest.mark.parametrize(
    ("name", "text", "choices", "message"),
    [
        ("t.toi", OLD, {}, "the ballots are rankings: give --top"),
        ("t.toi", OLD, {"approve": "yes"}, "the ballots are rankings: give --top"),
        ("t.toi", OLD.replace("1,{},1\n", ""), {"top": 1}, "line 8: the file is cut"),
        ("t.soc", NAMES + "1: 1,2\n", {"top": 1}, "line 4: the line is cut"),
        ("t.cat", CAT, {"approve": "yes,perhaps"}, "no category is called 'perhaps'; the file has 'Yes'"),
        ("t.cat", CAT, {"approve": ""}, "no category is called ''"),
        ("t.cat", CAT, {"top": 4}, "--top is 4, but the categories are only"),
        ("t.cat", CAT, {"top": 0}, "--top must be at least 1"),
        ("t.cat", CAT, {"top": 1, "approve": "yes"}, "not both"),
        ("t.cat", CAT, {"layout": "list"}, "--layout applies only to CSV"),
    ],
)
def test_other_refusals(name, text, choices, message):
    with pytest.raises(PavcheckError, match=re.escape(message)):
        understand(name, text, **choices)
