from dataclasses import replace

import openpyxl
import pytest

from aceei_desktop.handouts.faculty_packs import write_faculty_packs
from aceei_desktop.importing.draft import Options, draft_import
from aceei_desktop.importing.inputs import Input, load
from aceei_desktop.importing.roles import likely_roles
from aceei_desktop.market.build import build_market
from aceei_desktop.market.sections import Meeting
from aceei_desktop.market.tables import COLUMNS
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.timetable.model import Timetable
from tests.handouts.cells import columns, sheets_of
from tests.tables import saved_by_libreoffice
from tests.truth import random_market
from tests.worked import CHANGES, CLEARED, HOSTILE_NAMES, MARKET, NOT_CLEARED, at_prices, by_hand, hostile


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "packs"


@pytest.fixture
def packs(folder):
    def write(*result):
        write_faculty_packs(Timetable(*result), folder)
        return {path.stem: sheets_of(path) for path in folder.iterdir()}

    return write


def test_each_instructor_gets_their_own_rosters(packs):
    books = packs(MARKET, CLEARED)
    assert {name: list(book) for name, book in books.items()} == {
        "Teacher A": ["Overview", "Changes", "Roster ART"],
        "Teacher B": ["Overview", "Changes", "Roster BIO", "Roster CHE"],
    }
    book = books["Teacher B"]
    assert columns(book["Roster CHE"], "Student", "Name", "Seat") == [
        ("ann", "Ann", "allocated"),
        ("cy", "Cy", "fixed"),
    ]
    assert book["Changes"][0] == COLUMNS["Sections"]
    assert columns(book["Changes"], "Section", "Capacity") == [("BIO", 2), ("CHE", 3)]


def test_packs_do_not_depend_on_any_bid_budget_price_or_note(tmp_path):
    others = [replace(s, budget=s.budget * 3, bids=dict.fromkeys(s.bids, 1)) for s in MARKET.students]
    placements = {name: replace(p, initial_budget=1, budget=2) for name, p in CLEARED.students.items()}
    disguised = replace(CLEARED, students=placements, prices=dict.fromkeys(CLEARED.prices, 3))
    notes = by_hand(*(replace(change.moves[0], note="private") for change in CHANGES))
    write_faculty_packs(Timetable(MARKET, CLEARED, CHANGES), tmp_path / "true")
    write_faculty_packs(Timetable(MARKET.with_students(others), disguised, notes), tmp_path / "other")
    for name in ("Teacher A.xlsx", "Teacher B.xlsx"):
        assert (tmp_path / "true" / name).read_bytes() == (tmp_path / "other" / name).read_bytes()


def test_changes_by_hand_and_a_result_that_is_not_cleared_are_marked(packs):
    book = packs(MARKET, NOT_CLEARED, CHANGES)["Teacher B"]
    assert book["Overview"][1][0].startswith("NOT CLEARED")
    assert book["Roster BIO"][2][0].startswith("NOT CLEARED")
    assert columns(book["Roster BIO"], "Student", "Seat") == [("007", "allocated"), ("cy", "by hand")]
    assert columns(book["Roster CHE"], "Student") == [("cy",)]
    assert columns(book["Dropped by hand"], "Student", "Section") == [("ann", "CHE")]


def test_co_teachers_each_get_the_section_and_no_section_is_left_out(packs):
    instructors = ("Lee, A; Kim", "Kim ", "")
    sections = tuple(
        replace(s, instructor=name) for s, name in zip(MARKET.sections, instructors, strict=True)
    )
    books = packs(replace(MARKET, sections=sections), CLEARED)
    assert {name: columns(book["Overview"], "Section") for name, book in books.items()} == {
        "Kim": [("ART",), ("BIO",)],
        "Lee, A": [("ART",)],
        "No instructor": [("CHE",)],
    }


def test_awkward_names_stay_text_and_each_get_a_file(packs):
    books = packs(*hostile()).values()
    rosters = [columns(list(book.values())[2], "Student", "Name") for book in books]
    assert sorted(rosters) == sorted([(name, name)] for name in HOSTILE_NAMES)


def test_stopping_leaves_no_folder(folder):
    job = Job(lambda done, _: done and job.stop())
    with pytest.raises(Stopped):
        write_faculty_packs(Timetable(MARKET, CLEARED), folder, job)
    assert not folder.exists()


def imported(path, market):
    loaded = load(path)
    draft = draft_import(
        [Input(loaded, role) for role in likely_roles([loaded])[0]], Options(), tables_of(market)
    )
    assert not draft.is_stuck and not draft.errors
    return draft


@pytest.mark.parametrize("through_libreoffice", [False, True])
def test_a_returned_pack_imports_as_the_instructors_edits(packs, folder, through_libreoffice):
    packs(MARKET, CLEARED, CHANGES)
    path = folder / "Teacher B.xlsx"
    book = openpyxl.load_workbook(path)
    book["Changes"]["B2"], book["Changes"]["G3"] = 35, "Wed Fri 14:00-15:30"
    book.save(path)
    draft = imported(saved_by_libreoffice(path, "xlsx") if through_libreoffice else path, MARKET)
    art, bio, che = MARKET.sections
    moved = replace(che, meetings=(Meeting(2, 840, 930), Meeting(4, 840, 930)))
    assert build_market(draft.tables)[0] == replace(MARKET, sections=(art, replace(bio, capacity=35), moved))


@pytest.mark.parametrize("seed", range(5))
def test_packs_that_come_back_untouched_change_nothing(packs, folder, seed):
    market = random_market(seed)
    sections = [replace(s, instructor=f"T{n % 3}; T0") for n, s in enumerate(market.sections)]
    market = replace(market, sections=tuple(sections))
    packs(market, at_prices(market, dict.fromkeys(market.section_index, 0), {}))
    assert imported(folder, market).changes == []
