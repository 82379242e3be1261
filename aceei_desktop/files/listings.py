"""Writes listings as a workbook, a sheet each."""

from collections.abc import Sequence
from pathlib import Path

from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.files import xlsx
from aceei_desktop.support.jobs import Job


def write_listings(summary: str, listings: Sequence[Listing], path: Path, job: Job | None = None) -> None:
    xlsx.write_xlsx([listing_sheet(listing, summary) for listing in listings], path, job)


def listing_sheet(listing: Listing, summary: str = "") -> xlsx.Worksheet:
    sentences = f"{summary} {listing.note}".strip().replace(". ", ".\n").splitlines()
    return xlsx.Worksheet(
        listing.title,
        [_column(listing, number) for number in range(len(listing.header))],
        [[_cell(cell) for cell in row] for row in listing.rows],
        title=[listing.title, *sentences],
        frozen_columns=1,
    )


def _column(listing: Listing, number: int) -> xlsx.Column:
    header, cells = listing.header[number], [row[number] for row in listing.rows]
    with_errors = [str(cell) for cell in cells if isinstance(cell, Figure) and cell.error is not None]
    return xlsx.Column(header, width=max(map(len, [header, *with_errors])) + 4 if with_errors else None)


def _cell(cell: Cell) -> xlsx.Cell:
    """A standard error is part of the number format, so that the cell stays a number."""
    if not isinstance(cell, Figure):
        return cell
    number = f"#,##0.{'0' * cell.shown_decimals}".rstrip(".")
    if cell.error is not None:
        number += f'" ± {cell.error:,.{cell.decimals}f}"'
    return xlsx.Styled(cell.value, f"+{number};-{number};0" if cell.signed else number)
