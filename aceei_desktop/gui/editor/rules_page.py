"""The Rules table, with each rule's sentence and the dialog that builds one."""

from PySide6.QtCore import QModelIndex

from aceei_desktop.gui.editor.column_help import READS_AS
from aceei_desktop.gui.editor.page import SheetPage
from aceei_desktop.gui.editor.rule_dialog import RuleDialog
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.actions import action
from aceei_desktop.market.editing.cells import write_cells
from aceei_desktop.market.editing.lenses import Computed, Lens
from aceei_desktop.market.editing.sentences import rule_sentences
from aceei_desktop.market.tables import Tables


class RulesPage(SheetPage):
    def __init__(self, document: Document, checker: Checker) -> None:
        advice = "“At most” is never broken. “At least” is met whenever the student can afford to."
        super().__init__("Rules", advice, _lens, document, checker)
        self.new_rule = action(self, "New rule…", lambda: self._build(None), picture="add")
        self.change_rule = action(
            self, "Change…", self._change, picture="edit", tip="Change this rule by choosing"
        )
        self.tools.addActions([self.new_rule, self.change_rule])
        self.view.widest_column = 460
        self.view.doubleClicked.connect(self._change_if_sentence)

    def _change_if_sentence(self, index: QModelIndex) -> None:
        if not self.view.cells.lens.is_editable(index.column()):
            self._change()

    def _change(self) -> None:
        row = self.view.current_cell()[0]
        self._build(row if row < self.view.cells.lens.height else None)

    def _build(self, row: int | None) -> None:
        self.view.finish_typing()
        tables = self._document.tables
        dialog = RuleDialog(tables, row, self)
        place = len(tables["Rules"].rows) if row is None else row

        def write() -> None:
            cells = {(place, column): text for column, text in enumerate(dialog.cells())}
            self._document.edit(dialog.windowTitle(), write_cells(tables, "Rules", cells), self.bookmark())
            self.view.fit_columns()
            self.reveal((place, 0))

        dialog.accepted.connect(write)
        dialog.open()


def _lens(tables: Tables) -> Lens:
    sentence = Computed(READS_AS, rule_sentences(tables).__getitem__)
    return Lens(tables, "Rules", [sentence, *range(len(tables["Rules"].columns))])
