import pytest

from aceei_desktop.files.markets import write_market
from aceei_desktop.importing.changes import apply_changes, bids_of
from aceei_desktop.market.build import build_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.tables import Table
from aceei_desktop.market.unbuild import tables_of
from tests.tables import workbook

TIMETABLE = "Section,Capacity,Meetings,Room\nA1,30,Mon 09:00-10:00,R1\nB1,20,Tue 09:00-10:00,R2\nC1,10,,R3\n"
ANSWERS = "Student,Section,Weight\nann,A1,50\nann,C1,20\nbo,B1,70\n"


@pytest.fixture
def current(read):
    tables = dict(read(TIMETABLE, ANSWERS).tables)
    tables["Fixed"] = Table(("Student", "Section"), (("bo", "C1"),))
    sections = tables["Sections"]
    tables["Sections"] = Table((*sections.columns, "Mine"), tuple((*row, "kept") for row in sections.rows))
    return tables


def offered(found):
    return [(str(change), change.is_advised) for change in found.draft.changes]


def test_only_real_differences_are_listed(read, current):
    found = read("Code,Seats,When,Room\na1,35,M 9-10am,R1\nB1,20.0,TBA,\nD1,5,,\n", current=current)
    assert offered(found) == [
        ("Sections: A1: capacity 30 → 35", True),
        ("Sections: B1: room R2 → (blank)", False),
        ("Sections: B1: meetings Tue 09:00-10:00 → (blank)", True),
        ("Sections: D1: new section: capacity 5", True),
        ("Sections: C1: not in the file: remove it, with its bids, pairs and fixed seats", False),
    ]
    assert found.cells("Section", "Capacity", "Room", "Mine") == [
        ("A1", "35", "R1", "kept"),
        ("B1", "20", "R2", "kept"),
        ("C1", "10", "R3", "kept"),
        ("D1", "5", "", ""),
    ]


def test_a_removal_takes_bids_and_fixed_seats_with_it(read, current):
    changes = read("Section,Capacity\nA1,30\nB1,20\n", current=current).draft.changes
    tables = apply_changes(current, changes)
    assert bids_of(tables) == {"ann": {"A1": "50"}, "bo": {"B1": "70"}} and tables["Fixed"].rows == ()
    assert apply_changes(current, [], changes) == current


def test_a_declined_section_gets_no_bids(read, current):
    changes = read("Section,Capacity\nD1,5\n", "Student,A1,D1\nann,60,90\n", current=current).draft.changes
    assert "A1 50 → 60, C1 20 → 0, D1 0 → 90" in str(changes[-1])
    assert bids_of(apply_changes(current, changes[1:], changes)) == {"ann": {"A1": "60"}, "bo": {"B1": "70"}}


def test_late_answers_join_the_open_market(read, current):
    found = read(None, "Student,1st choice\nANN,\ncy,B1\n", current=current)
    assert [advised for _, advised in offered(found)] == [True, False, True]
    assert found.orders == {"ann": ["A1", "C1"], "bo": ["B1"], "cy": ["B1"]}


def test_a_faculty_sheet_has_only_some_sections_and_columns(read, current, tmp_path):
    sheets = {
        "Overview": [["Section", "Title", "Seats", "Enrolled"], ["A1", "x", 30, 3], ["B1", "y", 20, 3]],
        "Changes": [["Section", "Meetings"], ["A1", "TR 2-3pm"], ["B1", "Tue 09:00-10:00"]],
        "Roster A1": [["Student", "Name"], ["ann", ""]],
    }
    workbook(tmp_path / "pack.xlsx", sheets)
    found = read(tmp_path / "pack.xlsx", current=current)
    assert offered(found) == [("Sections: A1: meetings Mon 09:00-10:00 → Tue Thu 14:00-15:00", True)]


def test_a_market_workbook_imports_whole(read, tmp_path, current):
    market = generate_market(
        30, 14, 3, terms=("Fall", "Spring"), cohorts=True, rules=True, pairs=True, fixed=True
    )
    write_market(market, tmp_path / "market.xlsx")
    assert read(tmp_path / "market.xlsx").market == market
    assert read(tmp_path / "market.xlsx", current=tables_of(market)).draft.changes == []
    changes = read(tmp_path / "market.xlsx", current=current).draft.changes
    merged = build_market(apply_changes(current, changes))[0]
    assert (merged.sections, merged.students[2:], merged.rules) == (
        market.sections,
        market.students,
        market.rules,
    )


def test_a_co_teachers_untouched_sheet_does_not_undo_a_change(read, current, tmp_path):
    (tmp_path / "packs").mkdir()
    for name, seats in (("a", 35), ("b", 30)):
        workbook(tmp_path / f"packs/{name}.xlsx", {"Changes": [["Section", "Capacity"], ["A1", seats]]})
    found = read(tmp_path / "packs", current=current)
    assert offered(found) == [("Sections: A1: capacity 30 → 35", True)] and not found.told("files-disagree")
