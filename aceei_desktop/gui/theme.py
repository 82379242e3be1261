"""Light and dark, following the system unless the user chooses."""

from typing import Literal, get_args

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from aceei_desktop.gui.preferences import preferences

Theme = Literal["system", "light", "dark"]
Role = QPalette.ColorRole

# Each is (light, dark).
_COLOURS = {
    (Role.Window,): ("#f2f3f5", "#292c31"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#1d1f23"),
    (Role.AlternateBase,): ("#f5f7fa", "#24272c"),
    (Role.Button,): ("#f6f7f9", "#2b2f35"),
    (Role.Text, Role.WindowText, Role.ButtonText, Role.ToolTipText): ("#1c2026", "#e6e8eb"),
    (Role.PlaceholderText,): ("#5f6771", "#a4abb5"),
    (Role.Highlight, Role.Accent): ("#1f62b8", "#2f6fc4"),
    (Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (Role.Link, Role.LinkVisited): ("#17559f", "#8dbdff"),
}
_DISABLED_TEXT = ("#979da6", "#747a84")
# Fusion draws tick boxes and a table's grid in a darker shade of the window, which is lost on dark.
_LINES_ON_DARK = {"QTableView": "#454b54"} | dict.fromkeys(
    ("QCheckBox", "QRadioButton", "QListView"), "#8f96a0"
)
_SCHEMES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


def start_theme() -> None:
    QApplication.setStyle("Fusion")
    QGuiApplication.styleHints().colorSchemeChanged.connect(_paint)
    choose_theme(chosen_theme())


def chosen_theme() -> Theme:
    stored = preferences().value("window/theme")
    return next((theme for theme in get_args(Theme) if theme == stored), "system")


def choose_theme(theme: Theme) -> None:
    preferences().setValue("window/theme", theme)
    QGuiApplication.styleHints().setColorScheme(_SCHEMES[theme])
    _paint()


def _paint() -> None:
    theme, system = chosen_theme(), QGuiApplication.styleHints().colorScheme()
    is_dark = theme == "dark" or (theme == "system" and system == Qt.ColorScheme.Dark)
    palette = QPalette(QColor(_COLOURS[Role.Button,][is_dark]), QColor(_COLOURS[Role.Window,][is_dark]))
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[is_dark]))
    for role in (Role.Text, Role.WindowText, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED_TEXT[is_dark]))
    QApplication.setPalette(palette)
    for kind, shade in _LINES_ON_DARK.items():
        if is_dark:
            palette.setColor(Role.Window, QColor(shade))
        QApplication.setPalette(palette, kind)  # type: ignore[arg-type]
