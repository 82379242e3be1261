"""What the comparisons that solve again have in common."""

import math
import statistics
from collections.abc import Callable, Mapping, Sequence

from aceei_desktop.analysis.listing import Figure, Listing
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import MAX_SEED, Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing, Place

MAX_LOTTERIES = 1000
USUAL_LOTTERIES = 5
USUAL_TIME_LIMIT = 30.0

PLACE_TITLES: Mapping[Place, str] = {
    "none": "No extra placing",
    "harmless": "Place where nobody loses",
    "most": "Place as many as possible",
}


def seeds_of(settings: Settings, lotteries: int) -> list[int]:
    """The settings' seed, or a new one, and those that follow it."""
    if not 1 <= lotteries <= MAX_LOTTERIES:
        raise InputError(f"The number of lotteries cannot be {lotteries}. Give 1 to {MAX_LOTTERIES}.")
    first = lottery.new_seed() if settings.seed is None else settings.seed
    return [(first + offset) % (MAX_SEED + 1) for offset in range(lotteries)]


def seeds_text(seeds: Sequence[int]) -> str:
    if len(seeds) == 1:
        return f"One lottery (seed {seeds[0]})."
    return f"Means of {len(seeds)} lotteries (seeds {seeds[0]} to {seeds[-1]}) ± their standard errors."


def solve_unless_stopped(market: Market, settings: Settings, job: Job) -> Allocation:
    from aceei_desktop.solver.run import solve  # Comparing saved runs needs no solver.

    allocation = solve(market, settings, stop=job.is_stopped)
    job.check()
    return allocation


def finishing_steps(market: Market, finishing: Finishing) -> list[str]:
    """Each step beyond the equilibrium that can change a seat in this market, in a few words."""
    may_cancel = any(s.min_students and s.id not in finishing.must_run for s in market.sections)
    steps = {
        "cancel small sections": may_cancel,
        PLACE_TITLES[finishing.place].lower(): finishing.place != "none",
        "release reserved seats": finishing.release_reserved,
        "fall back": finishing.fallback,
        "balance": finishing.balance,
    }
    return [step for step, applies in steps.items() if applies]


def finished(
    market: Market,
    allocation: Allocation,
    finishing: Finishing,
    stop: Callable[[], bool],
    threads: int | None = None,
) -> Timetable:
    if not finishing_steps(market, finishing):
        return Timetable(market, allocation)
    job = QuietJob(stop)
    timetable = finish(market, allocation, finishing, job, threads=threads, remedies=False)
    job.check()
    return timetable


class QuietJob(Job):
    """Stops when told, and reports no progress."""

    def __init__(self, stop: Callable[[], bool]) -> None:
        super().__init__()
        self._is_stopped = stop

    def is_stopped(self) -> bool:
        return self._is_stopped()


def name_column(listing: Listing, title: str, names: Mapping[str, str]) -> Listing:
    """Puts each name beside the ID in the first column, if any has one."""
    if not any(names.get(str(row[0])) for row in listing.rows):
        return listing
    rows = [(row[0], names.get(str(row[0]), ""), *row[1:]) for row in listing.rows]
    return listing._replace(header=(listing.header[0], title, *listing.header[1:]), rows=rows)


def mean_figure(samples: Sequence[float], decimals: int) -> Figure:
    if len(samples) == 1:
        return Figure(samples[0], decimals)
    error = statistics.stdev(samples) / math.sqrt(len(samples))
    return Figure(statistics.fmean(samples), max(decimals, 1), error=error)
