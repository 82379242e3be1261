"""Writes listings as a workbook, a sheet each."""

from collections.abc import Sequence
from pathlib import Path

from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.files import xlsx
from aceei_desktop.support.jobs import Job

_MOST_FORMATS = xlsx.MOST_NUMBER_FORMATS - 10


def write_listings(summary: str, listings: Sequence[Listing], path: Path, job: Job | None = None) -> None:
    figures = (
        cell for listing in listings for row in listing.rows for cell in row if isinstance(cell, Figure)
    )
    if len(set(map(_format, figures))) > _MOST_FORMATS:
        listings = list(map(_with_error_columns, listings))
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


def _with_error_columns(listing: Listing) -> Listing:
    """Each standard error in a cell of its own, beside its figure."""
    uncertain = {n for row in listing.rows for n, cell in enumerate(row) if _error_of(cell)}

    def spread(number: int, cell: Cell) -> list[Cell]:
        figure = cell._replace(error=None) if isinstance(cell, Figure) else cell
        return [figure, _error_of(cell)] if number in uncertain else [cell]

    header = [
        text for n, name in enumerate(listing.header) for text in (name, f"± {name}")[: 1 + (n in uncertain)]
    ]
    rows = [[each for n, cell in enumerate(row) for each in spread(n, cell)] for row in listing.rows]
    return listing._replace(header=header, rows=rows)


def _error_of(cell: Cell) -> Figure | None:
    return Figure(cell.error, cell.decimals) if isinstance(cell, Figure) and cell.error is not None else None


def _column(listing: Listing, number: int) -> xlsx.Column:
    header, cells = listing.header[number], [row[number] for row in listing.rows]
    with_errors = [str(cell) for cell in cells if isinstance(cell, Figure) and cell.error is not None]
    return xlsx.Column(header, width=max(map(len, [header, *with_errors])) + 4 if with_errors else None)


def _cell(cell: Cell) -> xlsx.Cell:
    return xlsx.Styled(cell.value, _format(cell)) if isinstance(cell, Figure) else cell


def _format(figure: Figure) -> str:
    """A standard error is part of the number format, so that the cell stays a number."""
    number = f"#,##0.{'0' * figure.shown_decimals}".rstrip(".")
    if figure.error is not None:
        number += f'" ± {figure.error:,.{figure.decimals}f}"'
    return f"+{number};-{number};0" if figure.signed else number
