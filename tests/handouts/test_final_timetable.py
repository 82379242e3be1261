"""The office's and the instructors' exports, of a timetable that was finished and then amended."""

from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.handouts.enrolment_csv import write_enrolment_csv
from aceei_desktop.handouts.exports import EXPORTS, Source
from aceei_desktop.handouts.faculty_packs import write_faculty_packs
from aceei_desktop.handouts.price_list import write_price_list
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.support.jobs import Job
from tests.handouts.cells import columns, sheets_of
from tests.handouts.school import AMENDED, FINISHED


@pytest.fixture
def results(tmp_path):
    def write(timetable):
        write_results(timetable, audit_timetable(timetable), tmp_path / "r.xlsx")
        return sheets_of(tmp_path / "r.xlsx")

    return write


@pytest.mark.parametrize("timetable", [FINISHED, AMENDED], ids=["finished", "amended"])
def test_every_export_can_be_written(qapp, tmp_path, timetable):
    source = Source(timetable, audit_timetable(timetable))
    offered = [export for export in EXPORTS if not export.why_not(timetable)]
    for export in offered:
        export.write(source, tmp_path / export.name, Job())
    assert len(list(tmp_path.iterdir())) == len(offered) == len(EXPORTS) - 1


def test_finishing_is_told_from_changes_by_hand(results):
    book = results(FINISHED)
    summary = dict(book["Summary"])
    assert (summary["Fallback"], summary["Placement"], summary["Changes by hand"]) == ("yes", "none", 1)
    assert (summary["Students changed by fallback"], summary["Sections cancelled"]) == (1, 1)
    assert columns(book["Finishing"], "Order", "Step", "Added") == [
        (1, "fallback", "A2"),
        (1, "fallback", "B1"),
    ]
    assert columns(book["Changes by hand"], "Name", "Dropped", "Note") == [("Gus", "B2", "private")]
    assert columns(book["Schedules"], "By hand", "Changed by")[2:] == [(None, "fallback"), ("changed", None)]
    assert columns(book["Small classes"], "Title", "Why") == [("Kites", "Only 1 student chose it.")]


def test_an_amended_workbook_has_the_history_and_no_budget_for_a_late_student(results):
    book = results(AMENDED)
    assert columns(book["Schedules"], "Name", "Sections", "Budget")[-1] == ("Hal", "A1, B3", None)
    assert columns(book["Amendments"], "Who", "What") == [("Office", "Zoe left."), ("Office", "Hal arrived.")]
    assert columns(book["Amended seats"], "Name", "Dropped")[0] == ("Zoe", "A1")
    assert columns(book["Waitlist"], "Name", "Add") == [("Émile", "B3")]
    assert columns(book["Requests"], "Answer", "Why") == [("waitlisted", "B3 is full.")]
    assert len(book["Finishing"]) == 3


def test_a_section_that_was_not_on_sale_has_no_price_and_quotas_have_theirs(tmp_path):
    priced = replace(AMENDED.allocation, quota_prices={"Seniors sing": 500_000_000})
    write_price_list(replace(AMENDED, allocation=priced), tmp_path / "p.xlsx")
    book = sheets_of(tmp_path / "p.xlsx")
    assert columns(book["Prices"], "Title", "When", "Price", "Empty seats", "Note")[3:] == [
        ("Kites", "Period A", None, None, "cancelled"),
        ("Choir", "Period B", 0, 3, None),
        ("Yoga", "Period B", None, 0, "opened after the run"),
    ]
    assert book["Quotas"][1] == ("Seniors sing", "reserved", 1, 0, 1, 0.5, "everyone else")


def test_the_csv_names_the_step_that_gave_each_seat(tmp_path):
    write_enrolment_csv(FINISHED, tmp_path / "e.csv")
    assert "3,A2,fallback,cleared and finished and changed by hand" in (tmp_path / "e.csv").read_text()


def test_an_instructor_sees_who_came_and_went_but_not_who_fell_back(tmp_path):
    write_faculty_packs(AMENDED, tmp_path)
    kim, roe = (sheets_of(tmp_path / f"Mx {name}.xlsx") for name in ("Kim", "Roe"))
    assert kim["Roster A1"][-2:] == [("5", "Hal", "10A", "added later"), ("2", "Émile", "9B", "allocated")]
    assert kim["Roster B1"][-1] == ("3", "Fay", "9B", "allocated")
    assert columns(kim["Dropped"], "Name", "Section") == [("Zoe", "B1"), ("Zoe", "A1")]
    assert "Roster A3" not in roe and roe["Overview"][-1][-1] == "cancelled"
