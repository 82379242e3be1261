import pytest

from aceei_desktop.importing.request_table import read_requests
from aceei_desktop.support.errors import InputError
from tests.tables import workbook
from tests.timetable.amending.terms import asking
from tests.worked import MARKET


def read(tmp_path, text):
    (tmp_path / "asks.csv").write_text(text, encoding="utf-8")
    return list(read_requests(tmp_path / "asks.csv", MARKET)[0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Student,Drop,Add\nann,ART,BIO\n007,,CHE\ncy,CHE,\nann,,\n", "ann:ART>BIO 007:>CHE cy:CHE>"),
        ("Week 2;;;\n\nadd;Name;STUDENT ID;Drop\n bio ;Ann;Ann;art\nCHE;Bob;007;-\n", "ann:ART>BIO 007:>CHE"),
        ("Student,Add\nann,BIO\nStudent,Add\n007,ART\n", "ann:>BIO 007:>ART"),
        ("Student,Drop,Add\n", ""),
    ],
)
def test_a_table_is_read_as_people_write_it(tmp_path, text, expected):
    assert read(tmp_path, text) == asking(expected)


def test_every_sheet_of_requests_is_read(tmp_path):
    header = ["Student", "Drop", "Add"]
    sheets = {
        "Notes": [["Due Friday"]],
        "9A": [header, ["ann", "ART", ""]],
        "9B": [header, ["cy", "", "BIO"]],
    }
    requests, notes = read_requests(workbook(tmp_path / "asks.xlsx", sheets), MARKET)
    assert (list(requests), notes) == (
        asking("ann:ART> cy:>BIO"),
        ["Requests were read from the sheets 9A, 9B."],
    )


def test_every_unknown_name_is_given_with_its_cell(tmp_path):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, 'Student,Drop,Add\nann,ART,BOI\n7,,CHE\n\n,BIO,\ncy,,"ART, BIO"\n')
    assert str(refusal.value).splitlines()[1:] == [
        "asks!C2: there is no section 'BOI'. Did you mean 'BIO'?",
        "asks!A3: there is no student '7'. Did you mean '007'?",
        "asks!A5: the student is missing. Give their ID in each row.",
        "asks!C6: there is no section 'ART, BIO'. Give one ID from the Sections sheet.",
    ]


def test_a_second_column_of_adds_is_not_passed_over(tmp_path):
    assert read(tmp_path, "Student,Drop,Add,Add 2\n007,BIO,ART,CHE\n") == asking("007:BIO>ART 007:BIO>CHE")
