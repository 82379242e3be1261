from dataclasses import replace

import openpyxl
import pytest

from aceei_desktop.analysis.audit import audit
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable
from tests.handouts.cells import columns, sheets_of
from tests.worked import CHANGES, CLEARED, HOSTILE_NAMES, MARKET, NOT_CLEARED, at_prices, by_hand, hostile


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.xlsx"


@pytest.fixture
def written(path):
    def write(market, allocation, changes=()):
        write_results(Timetable(market, allocation, tuple(changes)), audit(market, allocation), path)
        return sheets_of(path)

    return write


def test_holds_the_worked_example(written):
    book = written(MARKET, CLEARED)
    assert list(book) == [
        "Summary",
        "Schedules",
        "Enrolments",
        "Prices",
        "Groups",
        "Short students",
        "Choices",
    ]
    summary = dict(book["Summary"])
    assert (summary["Status"], summary["Audit"], summary["Seed"]) == ("cleared", "Audit passed.", "7")
    assert (summary["Market fingerprint"], summary["Budget spread (beta)"]) == (fingerprint(MARKET), 0.04)
    assert (summary["Seats taken"], summary["Students below their minimum"]) == (4, 1)
    assert columns(book["Schedules"], "Student", "Sections", "Utility", "Spent", "Requirements met") == [
        ("ann", "ART, CHE", 96.875, 5000, "yes"),
        ("007", "BIO", 31.5, 0, "yes"),
        ("cy", "CHE", 0, 0, "no"),
    ]
    assert columns(book["Enrolments"], "Student", "Section", "Seat")[2:] == [
        ("007", "BIO", "allocated"),
        ("cy", "CHE", "fixed"),
    ]
    assert columns(book["Prices"], "Section", "Price", "Enrolled", "Empty seats") == [
        ("ART", 5000, 1, 0),
        ("BIO", 0, 1, 1),
        ("CHE", 0, 2, 1),
    ]
    assert ("Mean utility", 15.75) in columns(book["Groups"], "Figure", "junior")
    assert columns(book["Short students"], "Student", "Cause", "Free seats that fit") == [
        ("cy", "too few bids", "BIO")
    ]


def test_every_table_has_a_frozen_header_and_a_filter(written, path):
    written(MARKET, NOT_CLEARED, CHANGES)
    for sheet in openpyxl.load_workbook(path).worksheets[1:]:
        assert sheet.freeze_panes.endswith("2") and sheet.auto_filter.ref and sheet.print_title_rows


def test_changes_by_hand_are_applied_and_marked(written):
    book = written(MARKET, CLEARED, CHANGES)
    assert "2 changes by hand" in book["Summary"][1][0]
    assert columns(book["Schedules"], "Student", "Sections", "By hand") == [
        ("ann", "ART", "changed"),
        ("007", "BIO", None),
        ("cy", "BIO, CHE", "changed"),
    ]
    assert ("cy", "BIO", "by hand") in columns(book["Enrolments"], "Student", "Section", "Seat")
    assert columns(book["Prices"], "Section", "Enrolled", "By hand")[1:] == [
        ("BIO", 2, "1 added"),
        ("CHE", 1, "1 dropped"),
    ]
    assert book["Changes by hand"][1] == (
        1,
        "cy",
        "Cy",
        "junior",
        "place",
        None,
        "BIO",
        CHANGES[0].moves[0].note,
    )


def test_a_result_that_is_not_cleared_lists_its_empty_priced_seats_and_envy(written):
    # The poorer student affords B only through the solver's leeway, and the richer one would rather have it.
    market = Market(
        (Section("A", 2), Section("B", 1)),
        tuple(Student(name, max_courses=1, bids={"A": 1000, "B": 2000}) for name in ("x", "y")),
    )
    drawn = at_prices(market, {"A": 5, "B": 0}, {"x": ("A",), "y": ("A",)})
    poorer, richer = sorted(drawn.students, key=lambda name: drawn.students[name].budget)
    price = drawn.students[richer].budget + 1
    students = {**drawn.students, poorer: replace(drawn.students[poorer], budget=price, sections=("B",))}
    book = written(market, replace(drawn, prices={"A": 5, "B": price}, students=students, ending="stopped"))
    assert book["Summary"][1][0].startswith("NOT CLEARED")
    assert dict(book["Summary"])["Status"] == "not cleared"
    assert columns(book["Empty priced seats"], "Finding", "Sections") == [("empty priced seats", "A")]
    assert columns(book["Envy"], "Finding", "Students") == [("envy", f"{richer}, {poorer}")]


def test_a_tiny_price_does_not_look_free(written, path):
    written(MARKET, replace(NOT_CLEARED, prices={**CLEARED.prices, "BIO": 5000}))
    cell = openpyxl.load_workbook(path)["Prices"]["F3"]
    assert (cell.value, cell.number_format) == (0.02, "#,##0.00")


def test_a_failed_audit_is_shown(written):
    book = written(MARKET, replace(NOT_CLEARED, ending="cleared"))
    assert dict(book["Summary"])["Audit"].startswith("Audit failed")
    assert columns(book["Audit violations"], "Finding", "Sections") == [("empty priced seats", "BIO")]


def test_no_workbook_overfills_a_room(written, path):
    students = {**CLEARED.students, "007": replace(CLEARED.students["007"], sections=("ART",))}
    with pytest.raises(InputError, match="ART has 2 students for 1 seat"):
        written(MARKET, replace(NOT_CLEARED, students=students))
    with pytest.raises(InputError, match="ART is full"):
        written(MARKET, CLEARED, by_hand(Move(student="cy", added="ART")))
    assert not path.exists()


def test_names_stay_text(written):
    book = written(*hostile())
    assert columns(book["Enrolments"], "Student", "Name", "Section", "Title") == [
        (n,) * 4 for n in HOSTILE_NAMES
    ]


def test_a_school_with_a_group_for_each_student_gets_a_row_for_each(written):
    market = Market((), tuple(Student(f"S{number}", group=f"G{number:02}") for number in range(40)))
    book = written(market, at_prices(market, {}, {}))
    assert columns(book["Groups"], "Group", "Students")[:2] == [("All students", 40), ("G00", 1)]


def test_a_market_with_no_students(written):
    market = MARKET.with_students([])
    book = written(market, at_prices(market, dict.fromkeys(CLEARED.prices, 0), {}))
    assert (len(book["Schedules"]), len(book["Prices"])) == (1, 4)


def test_stopping_keeps_the_old_file(path):
    path.write_text("old")
    job = Job(lambda *_: job.stop())
    with pytest.raises(Stopped):
        write_results(Timetable(MARKET, CLEARED), audit(MARKET, CLEARED), path, job=job)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
