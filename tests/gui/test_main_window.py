import re
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QWidget,
)

from aceei_desktop.files.project import Project
from aceei_desktop.gui import theme
from aceei_desktop.gui.faults import FaultHandler, log_path
from aceei_desktop.gui.help.viewer import HelpDialog
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.widgets import colours
from aceei_desktop.support.paths import bundled


def test_no_shortcut_or_menu_letter_is_used_twice(worked):
    keys = Counter(key.toString() for action in worked.findChildren(QAction) for key in action.shortcuts())
    assert [key for key, uses in keys.items() if key and uses > 1] == []
    for menu in worked.findChildren(QMenu):
        letters = re.findall(r"&(\w)", " ".join(action.text().lower() for action in menu.actions()))
        assert len(letters) == len(set(letters)), menu.title()


def test_every_field_and_table_has_an_accessible_name(worked):
    fields = (QLineEdit, QComboBox, QAbstractSpinBox, QAbstractItemView)
    unnamed = [
        widget
        for widget in worked.findChildren(QWidget)
        if isinstance(widget, fields)
        and not isinstance(widget, QHeaderView)
        and not isinstance(widget.parent(), fields)
        and widget.window() is worked
        and not widget.accessibleName()
    ]
    assert unnamed == []


def test_f6_leads_out_of_a_table_and_back(worked, qtbot):
    worked.workspace.problems_dock.hide()
    visited = [worked.focusWidget()]
    for _ in range(4):
        qtbot.keyClick(worked, Qt.Key.Key_F6)
        visited.append(worked.focusWidget())
    assert len(set(visited)) == 4 and visited[0] is visited[-1]


def test_the_layout_is_remembered(worked, new_window):
    worked.workspace.plots_dock.close()
    assert worked.close()
    second = new_window()
    second.session.document.replace(Project(), Identity())
    assert (second.workspace.plots_dock.isVisible(), second.workspace.settings_dock.isVisible()) == (
        False,
        True,
    )


@pytest.mark.parametrize("name", ["light", "dark"])
def test_text_is_legible_in_each_theme(qapp, name):
    def luminance(colour):
        channels = [((c + 0.055) / 1.055) ** 2.4 if c > 0.04045 else c / 12.92 for c in colour.getRgbF()[:3]]
        return 0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2] + 0.05

    before = qapp.palette()
    theme.choose_theme(name)
    palette = qapp.palette()
    pairs = [(colours.tone(tone), palette.base().color()) for tone in ("good", "warning", "bad", "accent")]
    pairs += [(palette.placeholderText().color(), palette.window().color())]
    pairs += [
        (palette.text().color(), colours.tint("accent", 0.48)),
        (palette.link().color(), colours.tint("good")),
    ]
    state = (colours.is_dark(), theme.chosen_theme())
    qapp.styleHints().unsetColorScheme()
    qapp.setPalette(before)
    assert state == (name == "dark", name)
    assert min(max(map(luminance, pair)) / min(map(luminance, pair)) for pair in pairs) >= 4.5


def test_every_icon_draws_something():
    names = [path.stem for path in (bundled("resources") / "icons").glob("*.svg")]
    assert "aceei" in names
    for name in names:
        image = icon(name).pixmap(16, 16).toImage()
        assert any(image.pixelColor(x, y).alpha() for x in range(16) for y in range(16)), name


def test_help_and_about(window, qtbot, answer):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    assert window.findChild(HelpDialog).isVisible()
    window.commands.about.trigger()
    assert answer("OK").startswith("A-CEEI Desktop 1.")


def test_a_fault_is_shown_once_keeps_the_work_and_logs_no_student_data(worked, qtbot, answer, tmp_path):
    worked.workspace.settings.time_limit.setValue(5)
    handler = FaultHandler(worked, worked.session.autosave)
    try:
        try:
            (tmp_path / "Zebedee.csv").read_text()
        except OSError as cause:
            raise KeyError("Zebedee") from cause
    except KeyError as error:
        with qtbot.waitSignal(worked.session.autosave.written):
            for _ in range(2):
                handler.handle(KeyError, error, error.__traceback__)
    assert "Your work is still open" in answer("OK")
    log = log_path().read_text(encoding="utf-8")
    assert "KeyError" in log and "caused by FileNotFoundError" in log and "test_a_fault_is_shown" in log
    assert "Zebedee" not in log and str(tmp_path.parent) not in log
