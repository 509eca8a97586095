import json
import re
from fractions import Fraction

import pytest

import pavcheck
from pavcheck import Document, Election, PavcheckError, Swap
from pavcheck.core.checker import KEYS
from tests.formats.reading import SAMPLES, understand

FROZEN = SAMPLES / "pavcheck-1.json"
TEXT = FROZEN.read_text(encoding="utf-8")


def test_the_frozen_sample_uses_every_key_and_reads_the_same_for_ever():
    assert set(json.loads(TEXT)) == set(KEYS)
    election = Election(["a", "b", "Zoë"], [(["a", "b"], 3), (["Zoë"], "23/10"), []], k=2)
    swaps = (Swap("a", "Zoë", Fraction(4, 5)),)
    document = pavcheck.read(FROZEN)
    assert document == Document(election, ("a", "b"), swaps, "best", "1/12", json.loads(TEXT)["note"])
    assert pavcheck.verify(document)


def test_we_still_write_the_frozen_sample(tmp_path):
    pavcheck.write(pavcheck.read(FROZEN), tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text(encoding="utf-8") == TEXT


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"approves": ["Zoë"]', '"approves": ["Zoe"]', "line 7: ballot 2: unknown candidate 'Zoe'"),
        ('"voters": 1,', '"voters": -1,', "line 8: ballot 3: voters must be positive"),
        ('"4/5"', '"4/0"', "line 15: swap 1: gain must be an exact number"),
        ('"k": 2', '"k": 4', "line 10: k must be a whole number from 1 to 3"),
        ('"start": ["a", "b"]', '"start": ["a", "z"]', "line 11: start: unknown candidate 'z'"),
        ('"rule"', '"rules"', "line 13: unknown key 'rules'"),
        ("pavcheck/1", "pavcheck/3", 'line 2: "format" must be "pavcheck/1"'),
        ("  ]\n}\n", "", "line 15: not valid JSON: the file is cut"),
    ],
)
def test_damage_is_refused_with_its_line(old, new, message):
    with pytest.raises(PavcheckError, match=re.escape(f"t.json, {message}")):
        understand("t.json", TEXT.replace(old, new))
