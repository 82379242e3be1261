"""A workbook made before the school rules may use their names for columns of its own."""

import pytest

from aceei_desktop.files.markets import check_market
from aceei_desktop.files.workbook import read_tables, write_tables
from tests.tables import workbook

TIMES = ["Mon 09:00-10:00", "Tue 09:00-10:00", "Wed 09:00-10:00"]
PLAIN = {
    "Sections": [
        ["Section", "Capacity", "Meetings"],
        *([s, 2, t] for s, t in zip("ABC", TIMES, strict=True)),
    ],
    "Students": [["Student", "Max courses"], ["x", 2], ["y", 2], ["z", 2]],
    "Bids": [["Student", "Section", "Weight"], *([s, "A", 1] for s in "xyz")],
}


def with_column(sheets, sheet, *cells):
    return sheets | {sheet: [[*row, cell] for row, cell in zip(sheets[sheet], cells, strict=True)]}


@pytest.mark.parametrize(
    ("sheet", "cells"),
    [
        ("Sections", ["Prerequisites", "B or consent of the instructor", "None", None]),
        ("Sections", ["Prerequisites", "B", None, None]),
        ("Sections", ["Take with", "a laptop", "goggles", "B"]),
        ("Sections", ["Min students", "about ten", "TBD", 1]),
        ("Sections", ["Periods", 3, 3, 4]),
        ("Sections", ["Period", "Autumn", "Autumn", "Autumn"]),
        ("Sections", ["Periods", "2 per week", "2 per week", None]),
        ("Students", ["Min courses", "ask tutor", None, None]),
        ("Students", ["Completed", "Yes", "No", "Yes"]),
        ("Students", ["Also in", "see the tutor's notes", None, None]),
    ],
)
def test_it_means_what_it_meant_with_a_warning_and_loses_nothing(tmp_path, sheet, cells):
    plain, _ = check_market(workbook(tmp_path / "plain.xlsx", PLAIN))
    path = workbook(tmp_path / "own.xlsx", with_column(PLAIN, sheet, *cells))
    market, problems = check_market(path)
    assert market == plain
    assert [(p.severity, p.code, p.sheet) for p in problems] == [("warning", "own-column", sheet)]
    write_tables(read_tables(path), tmp_path / "again.xlsx")
    assert check_market(tmp_path / "again.xlsx") == (plain, [])
    kept = [row[-1] for row in read_tables(tmp_path / "again.xlsx")[sheet].rows]
    assert kept == [str(cell or "") for cell in cells[1:]]


def test_the_same_names_count_where_they_are_meant(tmp_path):
    sheets = with_column(PLAIN, "Sections", "Prerequisites", None, "Intro to Law and Society", "A")
    sheets = with_column(sheets, "Sections", "Periods", 1, 2, 3)
    sheets = with_column(sheets, "Students", "Completed", "Intro to Law and Society", None, None)
    market, problems = check_market(workbook(tmp_path / "m.xlsx", sheets))
    assert [(s.periods, s.prerequisites) for s in market.sections[1:]] == [
        (("2",), ("Intro to Law and Society",)),
        (("3",), ("A",)),
    ]
    assert [problem.code for problem in problems] == ["unmet-prerequisite"]


@pytest.mark.parametrize(
    "rows",
    [[["Faculty", "Target"], ["Law", 9]], [["Quota", "Rule", "Seats"], ["Law", "Ask the dean first", 9]]],
)
def test_a_sheet_of_its_own_named_quotas_is_passed_over_with_a_warning(tmp_path, rows):
    market, problems = check_market(workbook(tmp_path / "m.xlsx", PLAIN | {"Quotas": rows}))
    assert market.quotas == ()
    assert [(problem.severity, problem.code) for problem in problems] == [("warning", "unread-sheet")]
