"""Finished batches on disk, one file each. Every later version of pavcheck must read these."""

from pathlib import Path

from pavcheck.experiments.design import Batch
from pavcheck.parallel.store import JsonStore

FORMAT = "pavcheck-checkpoint/1"


def checkpoint_store(folder: Path) -> JsonStore[Batch]:
    return JsonStore(folder, FORMAT, lambda batch: batch.identity, keys=("batch", "costs"))
