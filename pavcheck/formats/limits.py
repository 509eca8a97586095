"""Limits on what is read. Each is far above any real ballot file."""

MAX_BYTES = 500_000_000
MAX_CANDIDATES = 100_000
# Distinct ballots times candidates: the bits that the election takes in memory.
MAX_CELLS = 8_000_000_000
MAX_DIGITS = 100_000
MAX_NESTING = 20
MAX_TABLE_CELLS = 50_000_000

IN_PYTHON = "build so large an election in Python, with pavcheck.Election"
