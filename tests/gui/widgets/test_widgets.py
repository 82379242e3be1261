import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.widgets.messages import ask, show_error
from aceei_desktop.gui.widgets.plot import Plot
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.gui.widgets.table import Column, DataTable
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.support.errors import InputError


@pytest.fixture
def parent(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


def test_a_table_sorts_by_value_and_keeps_the_chosen_row(parent, qapp):
    table = DataTable("Prices", parent)
    table.set_rows([Column("ID"), Column("Price", "{:,}".format)], [("S10", 900), ("s2", None), ("S1", 1000)])
    table.choose_row(0)
    table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert (table.shown_rows(), table.current_row()) == ([2, 1, 0], 0)
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    assert table.shown_rows() == [2, 0, 1]
    table.set_filter("1,0")
    table.selectAll()
    table.copy()
    assert qapp.clipboard().text() == "S1\t1,000\n"


def test_a_tooltip_keeps_markup_as_text():
    assert QTextDocumentFragment.fromHtml(tooltip("<b>R&D</b>")).toPlainText() == "<b>R&D</b>"


def test_a_long_message_is_folded(parent):
    message = "\n".join(f"<b>{line}" for line in range(200))
    box = show_error(parent, message)
    assert (box.text().count("\n"), box.detailedText()) == (10, message)


@pytest.mark.parametrize(("label", "expected"), [("Keep", ["kept"]), ("Cancel", [])])
def test_a_question_calls_the_choice(parent, answer, label, expected):
    done = []
    ask(parent, "Well?", {"Drop": lambda: done.append("dropped"), "Keep": lambda: done.append("kept")})
    answer(label)
    assert done == expected


def test_progress_hands_on_the_result_or_shows_the_error(parent, qtbot, answer):
    results = []
    run_with_progress(parent, "Working", lambda job: 7, results.append)
    qtbot.waitUntil(lambda: results == [7])

    def refuse(job):
        raise InputError("The disk is full.")

    run_with_progress(parent, "Working", refuse, results.append)
    assert (answer("OK"), results) == ("The disk is full.", [7])


def test_a_plot_takes_the_palettes_background(qtbot, qapp):
    plot = Plot("Prices", "Seconds", "Price")
    qtbot.addWidget(plot)
    plot.add_legend()
    plot.plot([1, 2], [3, 4], name="a")
    assert plot.backgroundBrush().color() == qapp.palette().base().color()
