"""Workbooks as people make them by hand."""

from datetime import datetime

import pytest

from aceei_desktop.files.markets import check_market, read_market
from aceei_desktop.files.workbook import NotAMarket, read_tables
from aceei_desktop.market.problems import MarketError
from aceei_desktop.support.errors import InputError
from tests.tables import brief, workbook

PLAIN = {
    "Sections": [["Section", "Capacity"], ["ART", 2], [101, 3]],
    "Students": [["Student", "Max courses"], [1, 2], ["007", 1]],
    "Bids": [["Student", "Section", "Weight"], [1, "ART", 5], [1.0, 101, 0.5], ["007", 101, 2]],
}
BIDS = {"1": {"ART": 5000, "101": 500}, "007": {"101": 2000}}
FIXED = [["Student", "Section"], [1, "ART"]]


@pytest.fixture
def check(tmp_path):
    def checked(**sheets):
        given = {name: rows for name, rows in (PLAIN | sheets).items() if rows is not None}
        market, problems = check_market(workbook(tmp_path / "market.xlsx", given))
        return market, brief(problems)

    return checked


def bids_of(market):
    return {student.id: student.bids for student in market.students}


def test_numeric_ids(check):
    market, problems = check()
    assert (bids_of(market), problems) == (BIDS, [])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Sections": None, " SECTIONS": [["capacity ", "Section ID"], [2, "ART"], [3, 101]]},
        {"Students": [["Students"], [], ["Student", "Maximum_course"], [1, 2], [], ["007", 1]]},
        {
            "Students": [
                [],
                [None, "Student", "Email", "MaxCourses"],
                [None, 1, "a", 2],
                [None, "007", "b", 1],
            ]
        },
        {"Bids": None, "Bid": PLAIN["Bids"], "Notes": [["Ask the dean"]], "Rules": [], "Fixed": FIXED[:1]},
        {"Bids": [["Student", "ART", 101], [1, 5, 0.5], ["007", None, 2]]},
        {"Bids": [["Spring bids"], [], [101, "student", "ART"], [0.5, 1, 5], [2, "007", 0]]},
        {"Bids": [["Spring bids"], [None, "ART", 101], [1, 5, 0.5], ["007", 0, 2]]},
        {"Bids": [["Who", "ART", 101], [1, 5, 0.5], ["007", 0, 2]]},
        {"Bids": [["Students", "Sections"], ["Student", "ART", 101], [1, 5, 0.5], ["007", 0, 2]]},
    ],
)
def test_other_layouts_give_the_same_market(check, sheets):
    assert check(**sheets) == check()


def test_cells_are_those_of_the_file(check):
    bids = [["Bids for spring"], [], [None, "Weight", "Section", "Student"], [], [None, -1, "ATR", 1]]
    assert check(Bids=bids)[1][:2] == ["error unknown-section Bids!C5", "error negative Bids!B5"]


def test_a_fault_of_a_grid_is_named_once_at_its_cell(check):
    grid = [[], ["Student", "ART", "ZOO", 101], [1, 5, 1, "high"], [], ["bob", 1, 1, 1], ["007", 1]]
    assert check(Bids=grid)[1] == [
        *("error unknown-section Bids!C2", "error not-a-number Bids!D3", "error unknown-student Bids!A5")
    ]


@pytest.mark.parametrize(
    ("expected", "sheets"),
    [
        ("error missing-sheet Bids", {"Bids": None}),
        ("error missing-sheet Students", {"Students": None}),
        ("error missing-column Sections!B1", {"Sections": [["Section", "Seats"], ["ART", 2], [101, 3]]}),
        ("error missing-column Sections!A1", {"Sections": [["Code", "Capacity"], ["ART", 2], [101, 3]]}),
        ("error missing-column Bids!C1", {"Bids": [["Student", "Section", "Points"], *PLAIN["Bids"][1:]]}),
        (
            "error duplicate-column Sections!C1",
            {"Sections": [["Section", "Capacity", "capacity"], ["ART", 2, 9], [101, 3]]},
        ),
        (
            "error unread-column Students!C1",
            {"Students": [["Student", "Max credits", "Max corses"], [1, 2, 1], ["007", 1]]},
        ),
        ("error no-value Sections!B2", {"Sections": [["Section", "Capacity"], ["ART", "=1+1"], [101, 3]]}),
        ("error error-cell Bids!C5", {"Bids": [*PLAIN["Bids"], ["007", "ART", "#N/A"]]}),
        ("error not-a-number Bids!C5", {"Bids": [*PLAIN["Bids"], ["007", "ART", datetime(2027, 5, 1)]]}),
        ("error duplicate-id Bids!A4", {"Bids": [["Student", "ART", 101], [1, 5], ["007", 2], [1, None, 3]]}),
        ("error duplicate-id Bids!C1", {"Bids": [["Student", "ART", "ART"], [1, 5], ["007", None, 2]]}),
        (
            "warning unread-column Bids!B1",
            {"Bids": [["Student", "Name", "ART"], [1, "Al", 5], ["007", "Bo", 2]]},
        ),
        ("warning unnamed-column Bids!D1", {"Bids": [*PLAIN["Bids"], ["007", "ART", None, 4]]}),
        ("warning above-header Bids!A1", {"Bids": [["007", "ART", 4], *PLAIN["Bids"]]}),
        ("warning unread-sheet Fixed", {"Fixed (old)": FIXED}),
        ("warning unread-sheet Bids", {"Bids 2": PLAIN["Bids"]}),
        ("warning unread-sheet Fixed", {"Enrolled": FIXED}),
    ],
)
def test_one_fault_of_layout_is_one_problem(check, expected, sheets):
    assert check(**sheets)[1] == [expected]


@pytest.mark.parametrize("name", ["Fixd", "Fixed seats"])
def test_a_misspelt_sheet_is_read_with_a_warning(check, name):
    market, problems = check(**{name: FIXED})
    assert (market.student("1").fixed, problems) == (("ART",), ["warning respelt Fixed"])


def test_a_long_table_under_wrong_headers_is_no_grid(check):
    _, problems = check(Bids=[["Student", "Course", "Points"], *PLAIN["Bids"][1:]])
    assert problems == ["error missing-column Bids!B1", "error missing-column Bids!C1"]


def test_own_columns_are_kept(tmp_path):
    students = [["Email", "Student", "Email"], ["a@example.org", 1, "b@example.org"]]
    table = read_tables(workbook(tmp_path / "m.xlsx", PLAIN | {"Students": students}))["Students"]
    assert (table.columns[-2:], table.rows[0][-2:]) == (
        ("Email", "Email (C)"),
        ("a@example.org", "b@example.org"),
    )


def test_another_spreadsheet_is_sent_to_import(tmp_path):
    with pytest.raises(NotAMarket, match="aceei import"):
        read_market(workbook(tmp_path / "timetable.xlsx", {"Sheet1": PLAIN["Sections"]}))


def test_two_sheets_for_one_table_are_not_chosen_between(check):
    with pytest.raises(InputError, match="could each be Bids"):
        check(**{"Bids": None, "Bid": PLAIN["Bids"], "Bids!": PLAIN["Bids"]})


def test_read_market_raises_every_problem(tmp_path):
    path = workbook(
        tmp_path / "m.xlsx", PLAIN | {"Sections": [["Section", "Capacity"], ["ART", -1], [101, "x"]]}
    )
    with pytest.raises(MarketError) as caught:
        read_market(str(path))
    assert [problem.value for problem in caught.value.problems] == ["-1", "x"]


@pytest.mark.parametrize(
    ("name", "bids"), [("small-150x50", 2620), ("law-500x125", 10673), ("wpi-1126x57", 12597)]
)
def test_benchmark_markets(shared, name, bids):
    market = read_market(shared / "markets" / f"{name}.xlsx")
    assert name.endswith(f"-{len(market.students)}x{len(market.sections)}")
    assert sum(len(student.bids) for student in market.students) == bids


def test_far_too_many_sections_are_refused_before_the_rest_is_read(check):
    with pytest.raises(InputError, match="more sections than the limit of 10,000"):
        check(Sections=[["Section", "Capacity"], *([number, 1] for number in range(15_500))])
