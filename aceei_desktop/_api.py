"""The public functions. Each takes fewer arguments than the one it calls, since these are promised."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport as AuditReport
from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market as read_market
from aceei_desktop.files.outputs import require_suffix
from aceei_desktop.files.result_json import read_result, write_result
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.importing.request_table import read_requests
from aceei_desktop.market.allocation import Allocation as Allocation
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.model import Market as Market
from aceei_desktop.market.problems import MarketError as MarketError
from aceei_desktop.market.settings import Settings as Settings
from aceei_desktop.solver import run
from aceei_desktop.support.errors import InputError as InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable import finishing as finishing_steps
from aceei_desktop.timetable.amending import run as amending
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.model import Timetable as Timetable
from aceei_desktop.timetable.policy import Finishing as Finishing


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


def finish(
    market: Market,
    allocation: Allocation,
    finishing: Finishing | None = None,
    *,
    stop: Callable[[], bool] | None = None,
) -> Timetable:
    """Cancel the sections that cannot reach their Min students, and take the chosen steps.

    Once `stop` returns true, the best timetable so far is returned.
    """
    return finishing_steps.finish(market, allocation, finishing or Finishing(), _PolledJob(stop))


def amend(
    timetable: Timetable,
    market: Market | None = None,
    requests: str | PathLike[str] | Iterable[tuple[str, str | None, str | None]] = (),
    *,
    fallback: bool = False,
    who: str | None = None,
    why: str = "",
) -> Timetable:
    """Carry the timetable over to the edited `market`, and then hold a drop/add round.

    `requests` is a spreadsheet, or rows of a student, a section to drop and a section to add.
    """
    if isinstance(requests, str | PathLike):
        asked, _ = read_requests(Path(requests), market or timetable.market, timetable.schedules)
    else:
        asked = tuple(Request(student, drop or None, add or None) for student, drop, add in requests)
    return amending.amend(timetable, market, asked, fallback=fallback, who=who, why=why)


def audit(market: Market, allocation: Allocation | Timetable) -> AuditReport:
    """Check an allocation or a timetable against its market, with none of the code that made it."""
    return audit_timetable(_timetable(market, allocation))


def read_json(market: Market, path: str | PathLike[str]) -> Timetable:
    """Read a result file of this market. One that fails the audit is refused."""
    verification = verify(market, read_result(Path(path)))
    if faults := verification.faults:
        raise InputError(f"{path} fails the audit. {faults[0]} Give the market that it belongs to.")
    return verification.timetable


def write_json(market: Market, allocation: Allocation | Timetable, path: str | PathLike[str]) -> None:
    """Write the result file, as `aceei solve --json` does."""
    write_result(_timetable(market, allocation), Path(path))


def write_workbook(market: Market, allocation: Allocation | Timetable, path: str | PathLike[str]) -> None:
    """Audit the result and write the results workbook, as `aceei solve --out` does."""
    require_suffix(Path(path), ".xlsx")
    timetable = _timetable(market, allocation)
    write_results(timetable, audit_timetable(timetable), Path(path), version=timetable.version)


def _timetable(market: Market, result: Allocation | Timetable) -> Timetable:
    if isinstance(result, Timetable):
        return replace(result, market=result.as_read(market))
    return Timetable(market, result)


class _PolledJob(Job):
    def __init__(self, stop: Callable[[], bool] | None) -> None:
        super().__init__()
        self._asked = stop

    def is_stopped(self) -> bool:
        return super().is_stopped() or bool(self._asked and self._asked())
