"""What the comparisons that solve again have in common."""

import math
import statistics
from collections.abc import Sequence

from aceei_desktop.analysis.listing import Figure
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import MAX_SEED, Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job

MAX_LOTTERIES = 1000
USUAL_LOTTERIES = 5
USUAL_TIME_LIMIT = 30.0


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


def mean_figure(samples: Sequence[float], decimals: int) -> Figure:
    if len(samples) == 1:
        return Figure(samples[0], decimals)
    error = statistics.stdev(samples) / math.sqrt(len(samples))
    return Figure(statistics.fmean(samples), max(decimals, 1), error=error)
