"""The preset that compares every pivoting rule with the optimum, on ballots from PrefLib and Pabulib."""

from pathlib import Path
from typing import Any

from pavcheck.core.errors import PavcheckError
from pavcheck.core.rules import RUN_RULES
from pavcheck.experiments.design import Design, Subject
from pavcheck.formats.reader import read

PRESET = "optimum"
SEATS = range(2, 31)
_BIDS = {
    "AAMAS 2015": "00037-00000001.cat",
    "AAMAS 2016": "00037-00000002.cat",
    "AAMAS bids 3": "00037-00000003.csv",
    "AI Conference 1": "00039-00000001.cat",
}
# For each election: its file, and what counts as approval.
ELECTIONS: dict[str, tuple[str, dict[str, Any]]] = {
    **{
        f"{name}, {reading}": (file, {"approve": labels})
        for name, file in _BIDS.items()
        for reading, labels in (("Yes", "yes"), ("Yes and Maybe", "yes,maybe"))
    },
    "Debian 2002, top 2": ("00002-00000001.soi", {"top": 2}),
    "France 2002": ("00026-00000001.cat", {"top": 1}),
    "Austria 1994": ("00057-00000001.cat", {"top": 1}),
    "Assen 2024": ("Netherlands_Assen_2024.pb", {}),
    "Krakow 2020, top 3": ("Poland_Krakow_2020_Wzgorza_Krzeslawickie.pb", {"top": 3}),
    "Lodz 2022": ("Poland_Lodz_2022.pb", {}),
    "Poznan 2024": ("Poland_Poznan_2024_district_11.pb", {}),
    "Seattle 2019": ("US_Seattle_2019_District_3.pb", {}),
    "Toulouse 2022": ("France_Toulouse_2022.pb", {}),
    "Veszprem 2025": ("Hungary_Veszprem_2025.pb", {}),
    "Wieliczka 2023": ("Poland_Wieliczka_2023_Green_Budget.pb", {}),
}


def real_ballots_design(folder: Path, seed: int) -> tuple[Design, list[str]]:
    """The elections whose files are in the folder or below it, and the names of the files that are not."""
    subjects, absent = [], []
    for name, (file, choices) in ELECTIONS.items():
        path = min(folder.rglob(file), default=None)
        if path is None:
            absent.append(file)
            continue
        election = read(path, **choices).election
        subjects.append(Subject(name, election, tuple(k for k in SEATS if k < len(election.candidates))))
    absent = list(dict.fromkeys(absent))
    if not subjects:
        raise PavcheckError(
            f"{folder}: none of these files of PrefLib and Pabulib is there: {', '.join(absent)}"
        )
    return Design(tuple(subjects), RUN_RULES, seed=seed, preset=PRESET), absent
