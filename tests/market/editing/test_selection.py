import pytest
from hypothesis import given
from hypothesis import strategies as st

from aceei_desktop.market.editing import selection
from aceei_desktop.market.editing.bids import BidGrid
from aceei_desktop.market.editing.blocks import block_text, parse_block
from aceei_desktop.market.editing.lenses import Computed, Lens
from aceei_desktop.market.editing.selection import Selection
from aceei_desktop.support.errors import InputError
from tests.market.editing.example import TABLES, trimmed


def select(lens, rows, columns, shown=None):
    return Selection(lens, range(lens.height) if shown is None else shown, [(rows, columns)])


@given(st.lists(st.lists(st.text('a"\t\n ', max_size=4), min_size=2, max_size=2), min_size=1, max_size=3))
def test_a_block_survives_the_clipboard(block):
    assert parse_block(block_text(block)) == block


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ('007\t"two\nlines"\r\n1\r\n', [["007", "two\nlines"], ["1", ""]]),
        ('"Art" now\t5" disk\n', [['"Art" now', '5" disk']]),
        ("a\n\nb", [["a"], [""], ["b"]]),
    ],
)
def test_blocks_as_spreadsheets_copy_them(text, block):
    assert parse_block(text) == block


def test_a_paste_skips_hidden_rows_and_adds_new_ones():
    after = select(Lens(TABLES, "Bids"), [1], [2], shown=[1, 3]).pasted([["1"], ["2"], ["3"]])
    assert [row[2] for row in after["Bids"].rows] == ["10", "1", "7", "2", "2", "3"]


def test_a_paste_follows_its_headings():
    after = select(Lens(TABLES, "Sections"), [3], [0]).pasted([["Title", "Section"], ["Dance", "D"]])
    assert trimmed(after, "Sections")[3:] == ["D|||Dance"]


def test_copy_and_paste_pass_over_a_computed_column():
    lens = Lens(TABLES, "Sections", [0, Computed("Demand", lambda row: "9"), 1])
    assert select(lens, [0], range(3)).copied(headings=True) == [["Section", "Capacity"], ["A", "2"]]
    assert select(lens, [0], [1]).copied() == [["9"]]
    assert trimmed(select(lens, [3], [0]).pasted([["D", "4"]]), "Sections")[3] == "D|4"


def test_one_value_fills_a_column_but_not_the_blank_row_below_it():
    after = select(Lens(TABLES, "Sections"), range(4), [1]).pasted([["8"]])
    assert [row[1] for row in after["Sections"].rows] == ["8", "8", "8"]


@pytest.mark.parametrize(("rows", "capacities"), [([0, 1, 2, 3], "222"), ([2], "211"), ([0], "213")])
def test_fill_down(rows, capacities):
    after = select(Lens(TABLES, "Sections"), rows, [1]).filled_down()
    assert "".join(row[1] for row in after["Sections"].rows) == capacities


def test_a_grid_with_headings_is_pasted_by_name():
    grid = BidGrid(TABLES)
    whole = select(grid, range(3), range(3))
    assert whole.pasted(whole.copied(headings=True)) is TABLES
    after = whole.pasted([["Student", "C", "A"], ["s10", "", "4"]])
    assert trimmed(after, "Bids")[4:] == ["s10|A|4"]


@pytest.mark.parametrize(
    ("block", "cause"),
    [
        ([["1", "2"]], "does not fit"),
        ([["1"], ["2"]], "does not fit"),
        ([["Student", "Z"], ["s1", "1"]], "“Z”"),
    ],
)
def test_a_paste_that_would_lose_cells_is_refused(block, cause):
    with pytest.raises(InputError, match=cause):
        select(BidGrid(TABLES), [2], [2]).pasted(block)


def test_an_edit_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(selection, "MOST_CELLS_CHANGED", 8)
    with pytest.raises(InputError, match="8 cells at most"):
        select(BidGrid(TABLES), range(3), range(3)).filled("99")
