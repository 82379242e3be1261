"""The school's choice of steps, each with what it gives up."""

from collections.abc import Iterable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractButton, QCheckBox, QRadioButton, QSpinBox, QVBoxLayout, QWidget

from aceei_desktop.gui.results.parts import column, labelled, row
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint, no_mnemonic
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import MAX_BIDS_PER_STUDENT
from aceei_desktop.market.wording import section_label
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import GIVES_UP, Finishing, Place

_PLACE_TITLES: dict[Place, str] = {
    "none": "&Leave them as they are",
    "harmless": "Place them only where &nobody loses",
    "most": "Place as &many as possible, moving others down",
}
_SHORT_LISTS = "Nobody is moved down for a student who gave fewer."
_INDENT = 24


class FinishingForm(QWidget):
    changed = Signal()

    def __init__(self, market: Market, finishing: Finishing) -> None:
        super().__init__()
        self._market = market
        self.place = {policy: QRadioButton(title) for policy, title in _PLACE_TITLES.items()}
        self.place[finishing.place].setChecked(True)
        self.trade = PlainLabel("Working out the trade…")
        self.asked = QSpinBox(maximum=MAX_BIDS_PER_STUDENT)
        self.asked.setSpecialValueText("any number")
        self.asked.setValue(finishing.choices_asked or 0)
        self.fallback = QCheckBox("Give those still short a free seat that they did not &choose")
        self.balance = QCheckBox("&Even out the sections of each course")
        self.release = QCheckBox("&Release reserved seats that their group left empty")
        self.must_run: dict[str, QCheckBox] = {}
        self._small = column(heading("Classes below their minimum", 1))
        self._small.hide()
        self._reasons: dict[str, PlainLabel] = {}

        asking = column(row(*labelled("Choices &asked for:", self.asked), None), hint(_SHORT_LISTS))
        steps = (
            (self.fallback, "fallback", finishing.fallback, True),
            (self.balance, "balance", finishing.balance, _has_parallel_sections(market)),
            (self.release, "release", finishing.release_reserved, _has_reservations(market)),
        )
        parts: list[QWidget] = [
            *(heading("Students who are short", 1), self.place["none"]),
            *(self.place["harmless"], _indented(hint(GIVES_UP["harmless"]))),
            *(self.place["most"], _indented(self.trade, hint(GIVES_UP["most"]), asking)),
        ]
        for box, step, is_chosen, applies in steps:
            box.setChecked(is_chosen)
            if applies or is_chosen:
                parts += box, _indented(hint(GIVES_UP[step]))
        column(*parts, self._small, None, on=self)
        self._list_small(finishing.must_run, is_forced=True)
        buttons: tuple[QAbstractButton, ...] = (
            *self.place.values(),
            self.fallback,
            self.balance,
            self.release,
        )
        for button in buttons:
            button.clicked.connect(self.changed)
        self.asked.valueChanged.connect(self.changed)

    def finishing(self) -> Finishing:
        return Finishing(
            place=next(policy for policy, button in self.place.items() if button.isChecked()),
            fallback=self.fallback.isChecked(),
            balance=self.balance.isChecked(),
            must_run=tuple(sorted(name for name, box in self.must_run.items() if box.isChecked())),
            choices_asked=self.asked.value() or None,
            release_reserved=self.release.isChecked(),
        )

    def show_small_classes(self, timetable: Timetable) -> None:
        """A section stays in the list once it is there, so that no box moves under the pointer."""
        self._list_small(sorted({*timetable.cancelled, *timetable.below_minimum}))
        notes = timetable.notes
        for name, label in self._reasons.items():
            if name in timetable.cancelled:
                label.setText(f"Cancelled. {notes.cancelled.get(name, '')}")
            else:
                label.setText(notes.kept.get(name) or f"It runs, with {timetable.enrolled[name]:,}.")

    def _list_small(self, section_ids: Iterable[str], is_forced: bool = False) -> None:
        layout = self._small.layout()
        assert isinstance(layout, QVBoxLayout)
        for name in (name for name in section_ids if name not in self.must_run):
            title = f"Run {section_label(self._market.section(name))[:60]} whatever its size"
            box, reason = self.must_run[name], self._reasons[name] = QCheckBox(no_mnemonic(title)), hint("")
            box.setChecked(is_forced)
            box.clicked.connect(self.changed)
            layout.addWidget(box)
            layout.addWidget(_indented(reason))
            self._small.show()


def _indented(*parts: QWidget) -> QWidget:
    widget = column(*parts)
    widget.setContentsMargins(_INDENT, 0, 0, 2)
    return widget


def _has_parallel_sections(market: Market) -> bool:
    return len({section.course for section in market.sections}) < len(market.sections)


def _has_reservations(market: Market) -> bool:
    return any(quota.kind == "reserved" for quota in market.quotas)
