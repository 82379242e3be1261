"""Algorithm 2: hill climbing over a student's weights, for one student or several at once."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.incentives.batches import batches
from aceei_desktop.incentives.experiment import Trial
from aceei_desktop.incentives.misreport import Score, Weights, changed_only, total, true_score
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.market.model import Market
from aceei_desktop.market.schedules import choosable
from aceei_desktop.market.units import MAX_WEIGHT

ETAS = (16_000, 800, 40, 2)
SAMPLES_AN_ESTIMATE = 5


class Step(NamedTuple):
    """One pass over the moves of one eta. `section` is None where none helped, and at the start (eta 0).

    `weights` and `score`, the sum over the search's lotteries, are those after the step.
    """

    eta: int
    section: str | None
    weights: Weights
    score: Score


class _Move(NamedTuple):
    section: str
    weights: Weights


def climb(
    scorer: Scorer,
    students: Sequence[str],
    seeds: Sequence[int],
    batch: int = 1,
    on_step: Callable[[Step], None] = lambda step: None,
) -> dict[str, list[Step]]:
    """Each student's path. Every estimate uses the same `seeds`, so each step gains and the climb ends.

    Up to `batch` students try a move in one allocation. A move that looks best in company is taken only
    if it also gains when the student makes it alone.
    """
    market, kept = scorer.experiment.market, tuple(students)
    dice = random.Random(seeds[0])
    truths = scorer.score([Trial(seed, {name: {} for name in students}, kept) for seed in seeds])
    paths = {name: [Step(0, None, {}, total([truth.scores[name] for truth in truths]))] for name in students}
    ceilings = {name: total([_ideal(market, name)] * len(seeds)) for name in students}
    etas = {name: list(ETAS) for name in students}
    for name in students:
        on_step(paths[name][0])

    def estimates(moves: Mapping[str, Sequence[_Move]], together: int) -> dict[str, list[Score]]:
        counts = {name: len(own) for name, own in moves.items()}
        groups = [(seed, group) for seed in seeds for group in batches(counts, together, dice)]
        trials = [Trial(seed, {n: moves[n][at].weights for n, at in group}, kept) for seed, group in groups]
        scores: dict[str, list[list[Score]]] = {name: [[] for _ in own] for name, own in moves.items()}
        for (_, group), scored in zip(groups, scorer.score(trials), strict=True):
            for name, at in group:
                scores[name][at].append(scored.scores[name])
        return {name: [total(samples) for samples in own] for name, own in scores.items()}

    while climbers := [name for name in students if etas[name] and paths[name][-1].score < ceilings[name]]:
        moves = {
            name: list(_moves(market, name, paths[name][-1].weights, etas[name][0])) for name in climbers
        }
        hopeful = {
            name: [moves[name][scores.index(max(scores))]]
            for name, scores in estimates(moves, batch).items()
            if scores and max(scores) > paths[name][-1].score
        }
        alone = estimates(hopeful, 1)
        for name in climbers:
            last = paths[name][-1]
            if name in alone and alone[name][0] > last.score:
                paths[name].append(Step(etas[name][0], *hopeful[name][0], alone[name][0]))
            else:
                paths[name].append(last._replace(eta=etas[name].pop(0), section=None))
            on_step(paths[name][-1])
    return paths


def _moves(market: Market, name: str, weights: Weights, eta: int) -> Iterator[_Move]:
    """A weight stays within what a workbook can hold: it never rounds to 0, which would mean never."""
    student = market.student(name)
    for section in sorted(student.bids.keys() & choosable(market, student)):
        weight = weights.get(section, student.bids[section])
        for moved in (min(weight * eta, MAX_WEIGHT), max((weight + eta // 2) // eta, 1)):
            if moved != weight:
                yield _Move(section, changed_only(student, {**weights, section: moved}))


def _ideal(market: Market, name: str) -> Score:
    """With the school to themselves. No bid that the search tries can beat it."""
    from aceei_desktop.solver.draft import serial_dictatorship

    student = market.student(name)
    return true_score(market, student, serial_dictatorship(market.with_students([student]), 0)[name])
