"""The work of one batch, which may happen in another process or on another machine."""

from typing import TYPE_CHECKING

from pavcheck.engine.run import local_search
from pavcheck.experiments.design import Batch, Subject
from pavcheck.experiments.models import Model, sample
from pavcheck.parallel.store import digest

if TYPE_CHECKING:
    from numpy.random import Generator

# By repetition, then k, then rule: [steps, comparisons].
Costs = list[list[list[list[int]]]]


def generator_for(subject: Subject, seed: int, repetition: int) -> "Generator":
    """Each election has its own stream, so neither batches nor workers nor other subjects affect it."""
    import numpy as np

    return np.random.default_rng(int(digest([subject.identity, seed, repetition]), 16))


def measure(batch: Batch) -> Costs:
    """Run every rule for every k, each from the most approved candidates."""
    ballots = batch.subject.ballots
    if isinstance(ballots, Model):
        return [_measure_sample(batch, ballots, repetition) for repetition in batch.repetitions]
    by_seats = []
    for k in batch.seats:
        election = ballots.with_k(k).with_thiele(batch.thiele)
        runs = (
            local_search(election, rule=rule, epsilon=batch.epsilon, seed=batch.seed, keep_swaps=False)
            for rule in batch.rules
        )
        by_seats.append([[run.steps, run.comparisons] for run in runs])
    return [by_seats]


def _measure_sample(batch: Batch, model: Model, repetition: int) -> list[list[list[int]]]:
    from pavcheck.engine.matrix import count_steps

    generator = generator_for(batch.subject, batch.seed, repetition)
    matrix = sample(model, generator)
    seed = int(generator.integers(2**62))
    ranked = (-matrix.sum(axis=0)).argsort(kind="stable")
    return [
        [
            list(
                count_steps(
                    matrix, k, r, start=ranked[:k], epsilon=batch.epsilon, seed=seed, thiele=batch.thiele
                )
            )
            for r in batch.rules
        ]
        for k in batch.seats
    ]
