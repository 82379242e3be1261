"""The Edit menu's actions, which act on the table in view."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QLineEdit

from aceei_desktop.gui.editor.commands import SheetCommands
from aceei_desktop.gui.editor.tabs import MarketTabs
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.actions import Shortcut, action
from aceei_desktop.gui.widgets.table import DataTable

Key = QKeySequence.StandardKey


class EditActions(QObject):
    def __init__(self, tabs: MarketTabs, document: Document, find_in_results: Callable[[], object]) -> None:
        super().__init__(tabs)
        self._tabs, self._document, self._find_in_results = tabs, document, find_in_results
        self._on_pages: list[QAction] = []
        self.undo = document.history.createUndoAction(self, "&Undo")
        self.redo = document.history.createRedoAction(self, "&Redo")
        for step, keys, picture in ((self.undo, Key.Undo, "undo"), (self.redo, Key.Redo, "redo")):
            step.setShortcuts(keys)
            step.setIcon(icon(picture))
        self.redo.setShortcuts(list(dict.fromkeys([*self.redo.shortcuts(), QKeySequence("Ctrl+Y")])))
        self.cut = action(self, "Cu&t", lambda: self._clipboard("cut"), Key.Cut)
        self.copy = action(self, "&Copy", lambda: self._clipboard("copy"), Key.Copy)
        self.paste = action(self, "&Paste", lambda: self._clipboard("paste"), Key.Paste)
        on_page = self._on_page
        self.copy_headed = on_page("Copy with &headings", lambda c: c.copy(headings=True), "Ctrl+Shift+C")
        self.fill_down = on_page("Fill &down", SheetCommands.fill_down, "Ctrl+D", "fill-down")
        self.add_row = on_page("&Add row", SheetCommands.add_row, "Ctrl+Shift+N", "add")
        self.insert_row = on_page("&Insert row above", SheetCommands.insert_row, "Ctrl++")
        self.delete_rows = on_page("De&lete rows", SheetCommands.delete_rows, "Ctrl+-", "delete")
        self.sort_up = on_page("&Sort A to Z", lambda c: c.sort(descending=False), "", "sort-up")
        self.sort_down = on_page("Sort &Z to A", lambda c: c.sort(descending=True), "", "sort-down")
        self.rename = on_page("Rena&me everywhere…", SheetCommands.rename_label, "Ctrl+R")
        self.find = action(self, "&Find…", self._find, Key.Find, "find")
        self.find_next = on_page("Find &next", lambda c: c.page.find_bar.find_next(), Key.FindNext)
        self.filter = on_page("Filt&er rows", lambda c: c.page.filter.setFocus(), "Ctrl+Shift+L", "filter")
        self._offer_on_pages()
        tabs.page_changed.connect(self._enable)
        document.replaced.connect(self._enable)
        self._enable()

    def groups(self) -> list[list[QAction]]:
        return [
            [self.undo, self.redo],
            [self.cut, self.copy, self.copy_headed, self.paste, self.fill_down],
            [self.add_row, self.insert_row, self.delete_rows, self.rename],
            [self.sort_up, self.sort_down, self.filter, self.find, self.find_next],
        ]

    def _on_page(
        self, text: str, do: Callable[[SheetCommands], object], keys: Shortcut, picture: str = ""
    ) -> QAction:
        made = action(self, text, lambda: (c := self._tabs.current_commands()) and do(c), keys, picture)
        self._on_pages.append(made)
        return made

    def _offer_on_pages(self) -> None:
        small = [self.fill_down, self.sort_up, self.sort_down, self.find, self.undo, self.redo]
        for button in small:
            button.setPriority(QAction.Priority.LowPriority)
        menu = [
            *self.groups()[1],
            self.insert_row,
            self.delete_rows,
            self.rename,
            self.sort_up,
            self.sort_down,
        ]
        for commands in self._tabs.commands.values():
            adds_rows = commands.page not in (self._tabs.bids.grid, self._tabs.rules, self._tabs.quotas)
            deletes = commands.page is not self._tabs.bids.grid
            commands.page.offer([self.add_row] * adds_rows + [self.delete_rows] * deletes + small, menu)

    def _find(self) -> None:
        commands = self._tabs.current_commands()
        (commands.page.find_bar.begin if commands else self._find_in_results)()

    def _clipboard(self, verb: str) -> None:
        """Goes to whatever has the focus, since the menu's shortcut takes the key from it."""
        focus = self._tabs.window().focusWidget()
        if isinstance(focus, QLineEdit) or (verb == "copy" and isinstance(focus, DataTable)):
            getattr(focus, verb)()
        elif (commands := self._tabs.current_commands()) and (not focus or self._tabs.isAncestorOf(focus)):
            getattr(commands, verb)()

    def _enable(self) -> None:
        commands = self._tabs.current_commands() if self._document.is_open else None
        for each in (*self._on_pages, self.cut, self.paste):
            each.setEnabled(commands is not None)
        for each in (self.copy, self.find):
            each.setEnabled(self._document.is_open)
        if commands and commands.page is self._tabs.bids.grid:
            self.add_row.setEnabled(False)
            self.insert_row.setEnabled(False)
