"""The public functions. Each takes fewer arguments than the one it calls, since these are promised."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from aceei_desktop.analysis import audit as auditing
from aceei_desktop.analysis.audit import AuditReport as AuditReport
from aceei_desktop.files.markets import read_market as read_market
from aceei_desktop.files.outputs import require_suffix
from aceei_desktop.files.result_json import write_result
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.market.allocation import Allocation as Allocation
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.model import Market as Market
from aceei_desktop.market.problems import MarketError as MarketError
from aceei_desktop.market.settings import Settings as Settings
from aceei_desktop.solver import run
from aceei_desktop.support.errors import InputError as InputError


def solve(
    market: Market,
    settings: Settings | None = None,
    *,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Allocation:
    """Allocate the market's seats. No section of the result is ever over capacity.

    `stop` is polled from another thread. Once it returns true, or time is up, the best result so far
    is returned, with `cleared` false.
    """
    return run.solve(market, settings, progress=progress, stop=stop)


def audit(market: Market, allocation: Allocation) -> AuditReport:
    """Check an allocation against its market, with none of the solver's code."""
    return auditing.audit(market, allocation)


def write_json(market: Market, allocation: Allocation, path: str | PathLike[str]) -> None:
    """Write the result file, as `aceei solve --json` does."""
    write_result(market, allocation, Path(path))


def write_workbook(market: Market, allocation: Allocation, path: str | PathLike[str]) -> None:
    """Audit the allocation and write the results workbook, as `aceei solve --out` does."""
    require_suffix(Path(path), ".xlsx")
    write_results(market, allocation, audit(market, allocation), Path(path))
