"""Renames and deletions reach links, prerequisites and quotas."""

import pytest

from aceei_desktop.market.editing.bids import BidGrid, first_choices
from aceei_desktop.market.editing.cells import delete_rows, write_cells
from aceei_desktop.market.editing.labels import renamed_label
from aceei_desktop.market.editing.sentences import Sentences
from aceei_desktop.market.tables import COLUMNS
from aceei_desktop.support.errors import InputError
from tests.tables import tables

SCHOOL = tables(
    Sections=[
        {
            "Section": "CHE",
            "Title": "Chemistry",
            "Take with": "Lab",
            "Instructor": "Roy; Lee",
            "Periods": "A",
        },
        {"Section": "L1", "Course": "Lab", "Take with": "che"},
        {"Section": "L2", "Course": "Lab", "Take with": "CHE", "Open to": "band"},
        {"Section": "ADV", "Prerequisites": "CHE, Intro"},
    ],
    Students=[{"Student": "s1", "Name": "Ann", "Also in": "band", "Completed": "CHE"}, {"Student": "s2"}],
    Bids=[("s1", "CHE", "9"), ("s1", "ADV", "5"), ("s1", "L2", "1"), ("s2", "CHE", "1")],
    Quotas=[("q", "at most", "3", "Roy", "band, s2"), ("r", "reserved", "2", "CHE, A", "s1")],
)


def column(edited, sheet, title):
    return [row[COLUMNS[sheet].index(title)] for row in edited[sheet].rows]


def typed(sheet, title, text, *rows):
    return write_cells(SCHOOL, sheet, {(row, COLUMNS[sheet].index(title)): text for row in rows})


def test_a_renamed_section_is_followed_as_a_section_and_as_a_course():
    edited = typed("Sections", "Section", "CH1", 0)
    assert column(edited, "Sections", "Take with") == ["Lab", "CH1", "CH1", ""]
    assert column(edited, "Sections", "Prerequisites")[3] == "CH1, Intro"
    assert column(edited, "Students", "Completed")[0] == "CH1"
    assert column(edited, "Quotas", "Sections") == ["Roy", "CH1, A"]
    assert column(typed("Students", "Student", "x", 1), "Quotas", "Students") == ["band, x", "s1"]


def test_a_label_is_followed_once_every_row_has_the_new_one():
    assert column(typed("Sections", "Course", "Bench", 1, 2), "Sections", "Take with")[0] == "Bench"
    assert column(typed("Sections", "Course", "Bench", 1), "Sections", "Take with")[0] == "Lab"
    assert column(typed("Sections", "Periods", "B", 0), "Quotas", "Sections")[1] == "CHE, B"
    assert column(typed("Sections", "Instructor", "Ray; Lee", 0), "Quotas", "Sections")[0] == "Ray"
    edited = typed("Sections", "Course", "Chemistry", 0)
    assert column(edited, "Students", "Completed")[0] == "Chemistry"


def test_a_label_is_renamed_everywhere_but_never_into_another():
    edited = renamed_label(SCHOOL, "Students", "group", "band", "Brass, senior")
    assert (
        column(edited, "Students", "Also in")[0]
        == column(edited, "Sections", "Open to")[2]
        == '"Brass, senior"'
    )
    assert column(edited, "Quotas", "Students")[0] == '"Brass, senior", s2'
    with pytest.raises(InputError, match="ADV is already in use"):
        renamed_label(SCHOOL, "Sections", "course", "Lab", "adv")


def test_a_deletion_drops_links_and_emptied_quotas_and_keeps_transcripts():
    edited = delete_rows(SCHOOL, "Sections", [0])
    assert column(edited, "Sections", "Take with") == ["", "", ""]
    assert edited["Quotas"].rows == ()
    assert column(edited, "Students", "Completed")[0] == "CHE"
    assert column(edited, "Sections", "Prerequisites")[2] == "CHE, Intro"


def test_quotas_read_as_sentences():
    assert list(Sentences(SCHOOL, "Quotas").by_row().values()) == [
        "At most 3 seats in the sections of Roy, in all, may go to students in band and student s2.",
        "2 seats in CHE and A are kept for student s1.",
    ]


def test_a_closed_section_is_nobodys_first_choice():
    assert first_choices(SCHOOL) == {"L2": 1, "CHE": 1}


def test_the_grid_shows_names_beside_ids():
    grid = BidGrid(SCHOOL)
    assert (grid.row_label(0), grid.row_label(1), grid.column_label(0)) == ("s1  Ann", "s2", "CHE\nChemistry")
