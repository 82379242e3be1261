"""The controllers of one window, wired to each other."""

from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.session.autosave import Autosave
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.freshness import Freshness
from aceei_desktop.gui.session.opening import Opening
from aceei_desktop.gui.session.recent import RecentFiles
from aceei_desktop.gui.session.reviewing import Reviewing
from aceei_desktop.gui.session.saving import Saving
from aceei_desktop.gui.session.solving import Solving
from aceei_desktop.gui.session.warm_up import WarmUp
from aceei_desktop.gui.widgets import file_choice


class Session:
    def __init__(self, window: QWidget) -> None:
        self.document = Document(window)
        self.recent = RecentFiles(window)
        self.warm_up = WarmUp(window)
        self.checker = Checker(self.document)
        self.autosave = Autosave(self.document)
        self.freshness = Freshness(self.document, self.checker)
        self.solving = Solving(self.document, self.checker, self.warm_up)
        self.reviewing = Reviewing(self.document, self.warm_up)
        self.saving = Saving(window, self.document)
        self.opening = Opening(window, self.document, self.saving)
        self.solving.solved.connect(self.reviewing.choose)
        self.saving.saved.connect(self.recent.add)
        self.opening.opened.connect(self.recent.add)
        self.opening.opened.connect(file_choice.start_beside)
