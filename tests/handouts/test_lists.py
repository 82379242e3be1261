"""The CSV for the records system, and the price list."""

import csv

import pytest

from aceei_desktop.handouts.enrolment_csv import altered_ids_note, write_enrolment_csv
from aceei_desktop.handouts.price_list import write_price_list
from aceei_desktop.handouts.seats import exportable
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.model import Timetable
from tests.handouts.cells import columns, sheets_of
from tests.worked import CHANGES, CLEARED, MARKET, NOT_CLEARED, at_prices, hostile


def test_csv_has_a_line_for_each_seat(tmp_path):
    write_enrolment_csv(Timetable(MARKET, CLEARED), tmp_path / "seats.csv")
    assert (tmp_path / "seats.csv").read_bytes() == (
        b"Student,Section,Seat,Result\r\n"
        b"ann,ART,allocated,cleared\r\nann,CHE,allocated,cleared\r\n"
        b"007,BIO,allocated,cleared\r\ncy,CHE,fixed,cleared\r\n"
    )


def test_csv_marks_changes_and_a_result_that_is_not_cleared(tmp_path):
    write_enrolment_csv(Timetable(MARKET, NOT_CLEARED, CHANGES), tmp_path / "seats.csv")
    text = (tmp_path / "seats.csv").read_text()
    assert "cy,BIO,by hand,not cleared and changed by hand\n" in text
    assert "ann,CHE" not in text


@pytest.mark.parametrize(
    ("name", "is_formula"),
    [
        *(
            (name, False)
            for name in ("007", "-12", "+4420", "a-1", "a@b.org", 'O\'Neil, "Jo"', "课程", "1.0")
        ),
        *((name, True) for name in ("=1+1", "+A1", "-1+1", "@SUM(A1)", "\t=1", " =1", "＝1")),
    ],
)
def test_csv_keeps_an_id_exact_unless_it_would_run(tmp_path, name, is_formula):
    market = Market((Section(name, 1),), (Student(name, bids={name: 1}),))
    timetable = Timetable(market, at_prices(market, {name: 0}, {name: (name,)}))
    write_enrolment_csv(timetable, tmp_path / "seats.csv")
    with (tmp_path / "seats.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[1][:2] == ["'" * is_formula + name] * 2
    assert bool(altered_ids_note(timetable)) == is_formula
    assert (tmp_path / "seats.csv").read_bytes().startswith(b"\xef\xbb\xbf") == (not name.isascii())


def test_price_list_is_labelled_and_names_no_student(tmp_path):
    write_price_list(Timetable(MARKET, NOT_CLEARED, CHANGES), tmp_path / "prices.xlsx")
    (rows,) = sheets_of(tmp_path / "prices.xlsx").values()
    assert rows[1][0].startswith("NOT CLEARED")
    assert columns(rows, "Section", "Price", "When", "By hand") == [
        ("ART", 5000, "Mon 09:00-10:00", None),
        ("BIO", 1000, "Mon 09:30-10:30", "1 added"),
        ("CHE", 0, "Tue 09:00-10:00", "1 dropped"),
    ]
    assert {cell for row in rows for cell in row}.isdisjoint(["ann", "Ann", "007", "Bob", "cy", "Cy"])


def test_a_result_of_another_market_is_refused():
    with pytest.raises(InputError, match="in the result but not in the market"):
        exportable(Timetable(hostile()[0], CLEARED))
