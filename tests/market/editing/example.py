"""Small tables in which every kind of reference occurs."""

from aceei_desktop.market.tables import COLUMNS, Table


def tables_with(**sheets):
    """Short rows are padded with blank cells."""
    return {
        sheet: Table(
            columns, tuple((*row, *[""] * (len(columns) - len(row))) for row in sheets.get(sheet, ()))
        )
        for sheet, columns in COLUMNS.items()
    }


def trimmed(tables, sheet):
    return ["|".join(row).rstrip("|") for row in tables[sheet].rows]


TABLES = tables_with(
    Sections=[("A", "2"), ("B", "1", "Maths"), ("C", "3", "Maths")],
    Students=[("s1", "Ann", "old"), ("s2", "Bob", "new"), ("s10", "Cy", "new")],
    Bids=[("s1", "A", "10"), ("s1", "B", "5"), ("S2", "a", "7"), ("s2", "C", "7"), ("s10", "C", "2")],
    Rules=[("at most", "1", "courses", "A, B", "s1"), ("at least", "1", "courses", "A", "new")],
    Pairs=[("s1", "A", "B", "3")],
    Fixed=[("s10", "A")],
)
