"""A-CEEI beside the HBS draft, random serial dictatorship and two-stage tabu, on the same lotteries."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from aceei_desktop.analysis.compare.solving import mean_figure, seeds_of, seeds_text, solve_unless_stopped
from aceei_desktop.analysis.figures import MEASURES, GroupFigures, Measure, figures_by_group
from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.analysis.welfare import ZERO_UTILITY_NOTE
from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Schedules, schedules_after

MECHANISMS = ("A-CEEI", "HBS draft", "Serial dictatorship", "Two-stage tabu")


class Trial(NamedTuple):
    """One mechanism on one lottery. A draft has no `ending`."""

    groups: list[GroupFigures]
    ending: Ending | None


@dataclass(frozen=True)
class MechanismComparison:
    """`trials` holds, for each of `seeds`, a Trial for each of MECHANISMS."""

    seeds: Sequence[int]
    trials: Sequence[Sequence[Trial]]

    @property
    def group_names(self) -> list[str]:
        return [group.name for group in self.trials[0][0].groups]

    def figures(self, measure: Measure, group: int = 0) -> list[Figure]:
        return [
            mean_figure([measure.of(trial.groups[group]) for trial in trials], measure.decimals)
            for trials in zip(*self.trials, strict=True)
        ]

    @property
    def summary(self) -> str:
        sentences = [seeds_text(self.seeds)]
        for name, trials in zip(MECHANISMS, zip(*self.trials, strict=True), strict=True):
            endings = [trial.ending for trial in trials]
            if None not in endings:
                late = f" and ran out of time in {count}" if (count := endings.count("time limit")) else ""
                sentences.append(f"{name} cleared in {endings.count('cleared')} of {len(endings)}{late}.")
        return " ".join([*sentences, "The two drafts take no account of budgets."])

    def listing(self, group: int = 0) -> Listing:
        rows: list[Sequence[Cell]] = [(measure.title, *self.figures(measure, group)) for measure in MEASURES]
        return Listing(
            self.group_names[group], ("Measure", *MECHANISMS), rows, "" if group else ZERO_UTILITY_NOTE
        )

    def listings(self) -> list[Listing]:
        return [self.listing(group) for group in range(len(self.group_names))]


def compare_mechanisms(
    market: Market,
    settings: Settings,
    lotteries: int,
    job: Job | None = None,
    report: Callable[[MechanismComparison], None] | None = None,
) -> MechanismComparison:
    """`report` gets the comparison so far after each lottery."""
    job, seeds = job or Job(), seeds_of(settings, lotteries)
    measuring = _Quiet(job)
    trials: list[list[Trial]] = []
    for seed in seeds:
        trials.append([])
        job.advance((len(trials) - 1) * len(MECHANISMS), len(seeds) * len(MECHANISMS))
        for held, ending in _allocations(market, settings, seed, job):
            trials[-1].append(Trial(figures_by_group(market, held, measuring), ending))
            job.advance(sum(map(len, trials)), len(seeds) * len(MECHANISMS))
        comparison = MechanismComparison(seeds[: len(trials)], list(trials))
        if report:
            report(comparison)
    return comparison


def _allocations(
    market: Market, settings: Settings, seed: int, job: Job
) -> Iterator[tuple[Schedules, Ending | None]]:
    from aceei_desktop.solver.draft import hbs_draft, serial_dictatorship

    def solved(chosen: Settings) -> tuple[Schedules, Ending]:
        allocation = solve_unless_stopped(market, chosen, job)
        return schedules_after(allocation), allocation.ending

    plain = replace(settings, seed=seed, backfill=False)
    yield solved(replace(plain, algorithm="auto") if plain.algorithm == "tabu" else plain)
    yield hbs_draft(market, seed), None
    yield serial_dictatorship(market, seed), None
    yield solved(replace(plain, algorithm="tabu"))


class _Quiet(Job):
    """Stops with another job, but adds nothing to its progress."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def is_stopped(self) -> bool:
        return self._job.is_stopped()
