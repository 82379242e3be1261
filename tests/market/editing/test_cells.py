from dataclasses import replace

import pytest

from aceei_desktop.market import schedules
from aceei_desktop.market.build import build_market
from aceei_desktop.market.editing.cells import delete_rows, write_cells
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.errors import InputError
from tests.market.editing.example import TABLES, tables_with, trimmed
from tests.truth import all_schedules, random_market


def test_a_renamed_section_is_renamed_everywhere_however_it_was_spelt():
    after = write_cells(TABLES, "Sections", {(0, 0): " Art, fine "})
    assert [row[1] for row in after["Bids"].rows] == ["Art, fine", "B", "Art, fine", "C", "C"]
    assert [row[3] for row in after["Rules"].rows] == ['"Art, fine", B', '"Art, fine"']
    assert trimmed(after, "Pairs") + trimmed(after, "Fixed") == ["s1|Art, fine|B|3", "s10|Art, fine"]


def test_a_renamed_student_is_renamed_everywhere():
    after = write_cells(TABLES, "Students", {(0, 0): "007", (2, 0): "008"})
    assert [row[0] for row in after["Bids"].rows] == ["007", "007", "S2", "s2", "008"]
    assert (after["Rules"].rows[0][4], after["Pairs"].rows[0][0], after["Fixed"].rows[0][0]) == (
        "007",
        "007",
        "008",
    )


def test_a_deleted_section_takes_its_references_and_never_widens_a_rule():
    after = delete_rows(TABLES, "Sections", [0])
    assert trimmed(after, "Bids") == ["s1|B|5", "s2|C|7", "s10|C|2"]
    assert trimmed(after, "Rules") == ["at most|1|courses|B|s1"]
    assert after["Pairs"].rows == after["Fixed"].rows == ()


def test_a_rule_goes_with_the_last_member_of_its_group():
    assert len(delete_rows(TABLES, "Students", [1])["Rules"].rows) == 2
    assert trimmed(delete_rows(TABLES, "Students", [1, 2]), "Rules") == ["at most|1|courses|A, B|s1"]


def test_mending_a_duplicate_leaves_the_bids_with_the_other_row():
    faulty = write_cells(TABLES, "Sections", {(3, 0): "A", (3, 1): "9"})
    assert write_cells(faulty, "Sections", {(3, 0): "D"})["Bids"] is TABLES["Bids"]
    assert delete_rows(faulty, "Sections", [3]) == TABLES


@pytest.mark.parametrize("ids", [("B", "A", "C"), ("Z", "A", "B")])
def test_ids_pasted_in_another_order_move_no_bid(ids):
    after = write_cells(TABLES, "Sections", {(row, 0): name for row, name in enumerate(ids)})
    assert after["Bids"] is TABLES["Bids"]


def test_another_section_pasted_over_one_does_not_inherit_its_bids():
    assert write_cells(TABLES, "Sections", {(0, 0): "Z", (0, 1): "40"})["Bids"] is TABLES["Bids"]


@pytest.mark.parametrize(
    ("new", "cause"), [("B", "already has"), ("", "blank"), ("Maths", "would cover more")]
)
def test_a_rename_that_would_strand_or_widen_is_refused(new, cause):
    with pytest.raises(InputError, match=cause):
        write_cells(TABLES, "Sections", {(0, 0): new})


def test_sections_of_one_course_still_clash_after_its_namesake_is_renamed():
    tables = tables_with(Sections=[("A", "1"), ("A2", "1", "A")], Rules=[("at most", "1", "courses", "A")])
    after = write_cells(tables, "Sections", {(0, 0): "A1"})
    assert build_market(after)[0].clashes[0, 1]
    assert after["Rules"] == tables["Rules"]


def test_an_edit_that_changes_nothing_returns_the_same_tables():
    assert write_cells(TABLES, "Sections", {(0, 1): "2 ", (3, 0): ""}) is TABLES


def merits(market, rename=lambda name: name, without=None):
    return [
        {
            frozenset(map(rename, schedule)): schedules.utility(student, schedule)
            for schedule in all_schedules(market, student)
            if without not in schedule
        }
        for student in market.students
    ]


@pytest.mark.parametrize("seed", range(12))
def test_renaming_and_deleting_keep_every_other_schedule_and_its_worth(seed):
    market = random_market(seed, students=3, sections=6)
    market = replace(
        market,
        sections=(*market.sections, Section("Tagged", 1, tags=("x", "y"))),
        students=(
            *(replace(s, fixed=()) for s in market.students),
            Student("j", group="junior"),
            Student("s", group="senior"),
        ),
    )
    tables = tables_of(market)
    renamed = write_cells(tables, "Sections", {(0, 0): "New"})
    assert merits(build_market(renamed)[0]) == merits(market, lambda name: name.replace("C0", "New"))
    assert fingerprint(build_market(write_cells(renamed, "Sections", {(0, 0): "C0"}))[0]) == fingerprint(
        market
    )
    assert merits(build_market(delete_rows(tables, "Sections", [0]))[0]) == merits(market, without="C0")
