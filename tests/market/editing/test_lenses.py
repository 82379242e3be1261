import pytest

from aceei_desktop.market.editing.bids import BidGrid, StudentBids, first_choices
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.market.editing.finding import find
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.editing.sentences import Sentences
from aceei_desktop.market.editing.suggestions import suggestions
from tests.market.editing.example import TABLES, tables_with, trimmed


@pytest.mark.parametrize(
    ("descending", "order"),
    [(False, ["-1", "2.5", "10", "s2", "S10", ""]), (True, ["S10", "s2", "10", "2.5", "-1", ""])],
)
def test_sorting_is_natural_with_blanks_last(descending, order):
    tables = tables_with(Students=[(text,) for text in ("S10", "", "10", "s2", "2.5", "-1")])
    assert [row[0] for row in Lens(tables, "Students").sorted_by(0, descending)["Students"].rows] == order


def test_a_filter_wants_every_word():
    assert Lens(TABLES, "Students").matching("NEW s1") == [2]


def test_the_grid_shows_shades_and_edits_the_long_table():
    grid = BidGrid(TABLES)
    assert [[grid.text(r, c) for c in range(3)] for r in range(3)] == [
        ["10", "5", ""],
        ["7", "", "7"],
        ["", "", "2"],
    ]
    assert [grid.shade(0, column) for column in range(3)] == [1, 0.5, 0]
    after = grid.written({(0, 0): "", (1, 0): "8", (2, 1): "1"})
    assert trimmed(after, "Bids") == ["s1|B|5", "S2|a|8", "s2|C|7", "s10|C|2", "s10|B|1"]


def test_deleting_a_row_of_a_filtered_grid_deletes_only_the_bids_in_view():
    after = BidGrid(TABLES, "maths").deleted([0])
    assert (trimmed(after, "Bids")[:2], after["Students"]) == (["s1|A|10", "S2|a|7"], TABLES["Students"])


def test_a_students_list_adds_and_sorts_only_their_bids():
    own = StudentBids(TABLES, "s2")
    assert trimmed(own.written({(2, 0): "B", (2, 1): "1"}), "Bids")[5:] == ["s2|B|1"]
    assert trimmed(own.sorted_by(0, descending=True), "Bids") == [
        "s1|A|10",
        "s1|B|5",
        "s2|C|7",
        "S2|a|7",
        "s10|C|2",
    ]
    assert trimmed(own.inserted(0), "Bids")[2] == "s2"


def test_first_choices_count_ties_and_pass_over_closed_sections():
    assert first_choices(TABLES) == {"A": 2, "C": 2}
    assert first_choices(write_cells(TABLES, "Sections", {(0, 12): "new"})) == {"A": 1, "B": 1, "C": 2}


@pytest.mark.parametrize(
    ("start", "backwards", "cell"),
    [((0, 0), False, (2, 2)), ((2, 2), False, (3, 2)), ((3, 2), False, (2, 2)), ((2, 2), True, (3, 2))],
)
def test_find_wraps_around(start, backwards, cell):
    assert find(Lens(TABLES, "Bids"), range(5), "7", start, backwards) == cell


def test_find_skips_hidden_rows_and_reads_the_grids_headings():
    assert find(Lens(TABLES, "Bids"), [0, 1], "7", (0, 0)) is None
    assert [find(BidGrid(TABLES), range(3), name, (1, 0)) for name in ("s10", "c")] == [(2, 0), (1, 2)]


def test_rules_read_back_as_sentences():
    more = {(2, 0): "At least", (2, 1): "2.5", (2, 2): "credits", (3, 0): "at most"}
    assert list(Sentences(write_cells(TABLES, "Rules", more), "Rules").by_row().values()) == [
        "Student s1 may take at most 1 course from A or B.",
        "Each student in new needs at least 1 course from A.",
        "Every student needs at least 2.5 credits in all.",
        "",
    ]


def test_references_suggest_ids_and_ids_suggest_nothing():
    assert (suggestions(Lens(TABLES, "Pairs"), 2), suggestions(Lens(TABLES, "Sections"), 0)) == (
        ["A", "B", "C"],
        [],
    )
