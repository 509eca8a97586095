"""The stored atlas of guarantees says what its files show."""

import re
import shutil
from pathlib import Path

import pytest

from pavcheck import PavcheckError
from pavcheck.report.atlas.guarantees import Cell, guarantees_page, search_guarantees

ATLAS = Path(__file__).parents[2] / "reports" / "guarantees"


def test_the_stored_page_follows_from_its_files_and_links_to_each():
    page = guarantees_page(ATLAS)
    assert page == (ATLAS / "README.md").read_text(encoding="utf-8")
    files = list(ATLAS.rglob("*.json"))
    assert set(re.findall(r"\]\((\S+?\.json)\)", page)) == {
        file.relative_to(ATLAS).as_posix() for file in files
    }
    assert sum(file.stat().st_size for file in files) < 1_500_000


def test_a_small_atlas_from_nothing(tmp_path):
    search_guarantees(tmp_path, 1, 1)
    assert "| 1 | [1](pav/ratio-1-proof.json) [w](pav/ratio-1-witness.json) |" in guarantees_page(
        tmp_path, 1, 1
    )


@pytest.mark.parametrize(
    ("question", "k", "kind", "impostor"),
    [
        ("core", 6, "proof", "pav/core-5-proof"),
        ("core", 6, "proof", "pav/ejr-6-proof"),
        ("core", 6, "witness", "pav/ejr-6-witness"),
        ("core", 2, "proof", "slav/core-2-proof"),
        ("ratio", 3, "witness", "cc/ratio-3-witness"),
        ("ratio", 3, "proof", "pav/ratio-4-proof"),
        ("sequential-jr", 3, "proof", "pav/jr-3-proof"),
        ("sequential-jr", 6, "witness", "pav/jr-6-witness"),
        ("core", 6, "proof", None),
    ],
)
def test_a_valid_file_about_something_else_is_noticed(tmp_path, question, k, kind, impostor):
    cell = Cell(tmp_path, "pav", question, k)
    shutil.copytree(ATLAS / "pav", tmp_path / "pav")
    (tmp_path / cell.name(kind)).unlink()
    if impostor:
        shutil.copy(ATLAS / f"{impostor}.json", tmp_path / cell.name(kind))
    with pytest.raises(PavcheckError, match="does not show what its cell needs"):
        cell.text()
