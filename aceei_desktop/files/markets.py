"""Reading and writing a whole market."""

from os import PathLike
from pathlib import Path

from aceei_desktop.files.workbook import read_tables, write_tables
from aceei_desktop.market.build import build_market
from aceei_desktop.market.model import Market
from aceei_desktop.market.problems import MarketError, Problem
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.errors import InputError

PROJECT_SUFFIX = ".aceei"


def read_market(path: str | PathLike[str]) -> Market:
    """The market of a workbook or a project. Raises MarketError, listing every problem, if it has errors."""
    market, problems = check_market(Path(path))
    if market is None:
        raise MarketError(problems)
    return market


def check_market(path: Path) -> tuple[Market | None, list[Problem]]:
    """The market, or None if it has errors; and its errors and warnings."""
    if path.suffix.lower() == PROJECT_SUFFIX:
        from aceei_desktop.files.project import read_project  # A workbook needs none of its imports.

        return build_market(read_project(path).tables)
    return build_market(read_tables(path))


def write_market(market: Market, path: str | PathLike[str]) -> None:
    """As an .xlsx workbook."""
    path = Path(path)
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"Cannot write {path}: a market is written as a workbook. End the name in .xlsx.")
    write_tables(tables_of(market), path)
