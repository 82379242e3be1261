"""Lays the window's actions out in its menus and its toolbar."""

from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QWidget

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.gui.commands import Commands
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.theme import Theme, choose_theme, chosen_theme
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.gui.widgets.bars import tool_bar
from aceei_desktop.gui.widgets.text import no_mnemonic
from aceei_desktop.gui.workspace import Workspace

_THEMES: dict[Theme, str] = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


def build_menus(window: QMainWindow, session: Session, workspace: Workspace, do: Commands) -> None:
    panels, tabs, results = _panel_switches(workspace), _tab_switches(workspace), workspace.results
    moves = [
        action(window, "&Next part of the window", workspace.focus_next_part, "F6"),
        action(window, "&Reset the layout", workspace.reset_layout),
    ]
    menus: dict[str, Sequence[Sequence[QAction | QMenu]]] = {
        "&File": [
            [do.new, do.open, _recent_menu(window, session), _samples_menu(window, session, do)],
            [do.save, do.save_as],
            [do.import_files, do.export, do.export_market, do.export_bid_forms, do.export_template],
            [do.close, do.quit],
        ],
        "&Edit": do.edit.groups(),
        "&View": [tabs, panels, moves, [_theme_menu(window)]],
        "&Run": [
            [do.solve, do.finish],
            [do.compare, results.rename, results.delete],
            [do.explore, do.study],
        ],
        "&Term": workspace.term.groups(),
        "&Help": [[do.help, do.about]],
    }
    for title, groups in menus.items():
        _fill(window.menuBar().addMenu(title), groups)
    _build_toolbar(window, [do.open, do.import_files, do.solve, do.finish, do.explore, do.export], panels)

    def enable() -> None:
        for each in (*panels, *tabs, *moves):
            each.setEnabled(session.document.is_open)

    session.document.replaced.connect(enable)
    enable()


def _fill(menu: QMenu, groups: Iterable[Iterable[QAction | QMenu]]) -> None:
    for group in groups:
        menu.addSeparator()  # Qt hides the one at the top.
        menu.addActions([entry.menuAction() if isinstance(entry, QMenu) else entry for entry in group])


def _build_toolbar(window: QMainWindow, steps: Sequence[QAction], panels: Sequence[QAction]) -> None:
    bar = tool_bar("Steps")
    window.addToolBar(bar)
    bar.setMovable(False)
    bar.toggleViewAction().setVisible(False)
    bar.setIconSize(QSize(20, 20))
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addActions(steps)
    bar.addWidget(gap)
    bar.addActions(panels)


def _panel_switches(workspace: Workspace) -> list[QAction]:
    switches = []
    for dock, picture in (
        (workspace.settings_dock, "panel-left"),
        (workspace.problems_dock, "panel-bottom"),
        (workspace.plots_dock, "panel-right"),
    ):
        switch = dock.toggleViewAction()
        switch.setIcon(icon(picture))
        switch.setIconVisibleInMenu(False)
        switches.append(switch)
    return switches


def _tab_switches(workspace: Workspace) -> list[QAction]:
    tabs = workspace.tabs

    def show(index: int) -> None:
        tabs.setCurrentIndex(index)
        tabs.currentWidget().setFocus()

    return [action(tabs, tabs.tabText(n), partial(show, n), f"Ctrl+{n + 1}") for n in range(tabs.count())]


def _recent_menu(window: QWidget, session: Session) -> QMenu:
    menu = QMenu("Open &recent", window)

    def list_files() -> None:
        menu.clear()
        files = [
            action(menu, no_mnemonic(str(p)), partial(session.opening.open, p))
            for p in session.recent.paths()
        ]
        forget = action(menu, "&Clear this list", session.recent.clear)
        forget.setEnabled(bool(files))
        _fill(menu, [files, [forget]])

    menu.aboutToShow.connect(list_files)
    return menu


def _samples_menu(window: QWidget, session: Session, do: Commands) -> QMenu:
    menu = QMenu("Open sam&ple", window)
    opens = session.opening.open_bundled
    samples = [action(menu, s.title, partial(opens, s.path, s.title), tip=s.description) for s in SAMPLES]
    examples = [
        action(menu, e.title, partial(do.dialogs.open_example, e), tip=e.description) for e in EXAMPLES
    ]
    _fill(menu, [samples, examples])
    return menu


def _theme_menu(window: QWidget) -> QMenu:
    menu = QMenu("&Appearance", window)
    group = QActionGroup(menu)
    for theme, title in _THEMES.items():
        choice = group.addAction(action(menu, title, partial(choose_theme, theme)))
        choice.setCheckable(True)
        choice.setChecked(theme == chosen_theme())
    menu.addActions(group.actions())
    return menu
