"""How ranks and words become weights."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QHBoxLayout

from aceei_desktop.gui.importing.page import FormTable, Page
from aceei_desktop.gui.importing.preview import show_table
from aceei_desktop.gui.importing.questions import ABOUT_WEIGHTS, Questions
from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.widgets.table import DataTable
from aceei_desktop.importing.draft import Draft
from aceei_desktop.importing.spelling.ratings import rating_key
from aceei_desktop.market.units import MAX_WEIGHT, WEIGHT_SCALE

_UNSET = -1
_MOST_LEVELS = 300


class WeightBox(QDoubleSpinBox):
    def __init__(self, name: str) -> None:
        super().__init__(decimals=3, minimum=_UNSET, maximum=MAX_WEIGHT // WEIGHT_SCALE)
        self.setAccessibleName(f"Weight of {name}")
        self.setSpecialValueText("Give a weight")
        self.setKeyboardTracking(False)

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 12).replace(self.locale().groupSeparator(), "")


class WeightsPage(Page):
    def __init__(self, state: ImportState) -> None:
        super().__init__(
            state,
            "Turn answers into weights",
            "Each student gets the affordable schedule whose weights add up to the most. "
            "Two sections of 50 are worth as much as one of 100, and a weight of 0 means never.",
        )
        self.questions = Questions(state)
        self.levels = FormTable("Weights of ranks and words", {"Answer": 0, "Times given": 13, "Weight": 17})
        self.bids = DataTable("The bids that result")
        self.by_credits = QCheckBox(
            "Multiply each weight by the section's &credits, so that a long course counts for more"
        )
        tables = QHBoxLayout()
        tables.addWidget(self.levels, 1)
        tables.addWidget(self.bids, 1)
        self.body.addWidget(self.questions)
        self.body.addLayout(tables, 1)
        self.body.addWidget(self.by_credits)
        self._names: list[str] = []
        self.by_credits.toggled.connect(lambda on: state.set_options(replace(state.options, by_credits=on)))

    def show_draft(self, draft: Draft) -> None:
        readings = enumerate(draft.readings)
        self.questions.show_questions(
            [(p, q) for p, r in readings for q in r.questions if q.key in ABOUT_WEIGHTS]
        )
        levels = draft.levels[:_MOST_LEVELS]
        if set(self._names) != {level.name for level in levels}:
            self._names = [level.name for level in levels]
            self.levels.setRowCount(0)
            self.levels.setRowCount(len(levels))
            for row, level in enumerate(levels):
                new_box = WeightBox(level.label)
                new_box.valueChanged.connect(partial(self._set_weight, level.name))
                self.levels.set_text(row, 0, level.label)
                self.levels.setCellWidget(row, 2, new_box)
        for level in levels:
            row = self._names.index(level.name)
            self.levels.set_text(row, 1, f"{level.count:,}")
            box = self.levels.cellWidget(row, 2)
            if isinstance(box, WeightBox) and not box.hasFocus():
                box.blockSignals(True)
                box.setValue(_UNSET if level.weight is None else float(level.weight))
                box.blockSignals(False)
        self.levels.setVisible(bool(levels))
        show_table(self.bids, draft, "Bids")

    def is_needed(self, draft: Draft) -> bool:
        asked = (q for reading in draft.readings for q in reading.questions if q.answer is None)
        return any(q.key in ABOUT_WEIGHTS for q in asked) or any(
            level.weight is None for level in draft.levels
        )

    def obstacle(self, draft: Draft) -> str:
        if draft.is_stuck:
            return "Answer the question to go on."
        unset = [level for level in draft.levels if level.weight is None]
        return (
            f"Give “{unset[0].label}” a weight, or 0 for no bid. It is in {unset[0].place}." if unset else ""
        )

    def _set_weight(self, name: str, weight: float) -> None:
        scale = {
            word: given
            for word, given in self.state.options.scale.items()
            if rating_key(word) != rating_key(name)
        }
        self.state.set_options(replace(self.state.options, scale=scale | {name: f"{weight:.3f}"}))
