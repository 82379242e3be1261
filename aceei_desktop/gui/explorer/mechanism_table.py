"""The same report under each mechanism, a column each."""

import textwrap
from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView

from aceei_desktop.analysis.listing import cell_text
from aceei_desktop.gui.results.parts import ListingTable
from aceei_desktop.incentives.comparison import Comparison, mechanism_listing

_LETTERS_A_LINE = 10


class MechanismTable(ListingTable):
    def __init__(self) -> None:
        super().__init__("The same report under each mechanism", wrap=True, sortable=False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(
            self.fontMetrics().horizontalAdvance("n" * _LETTERS_A_LINE)
        )

    def show_comparisons(self, comparisons: Sequence[Comparison]) -> None:
        listing = mechanism_listing(comparisons)
        titles, *figures = (
            [cell_text(cell) for cell in line] for line in zip(listing.header, *listing.rows, strict=True)
        )
        header = [textwrap.fill(title, _LETTERS_A_LINE) for title in titles]
        self.show_listing(listing._replace(header=header, rows=[line for line in figures if any(line[1:])]))
        self.horizontalHeader().setStretchLastSection(False)  # All stretch already; both would overflow.
