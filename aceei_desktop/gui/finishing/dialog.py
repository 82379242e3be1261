"""Finishes a run, showing what each choice of steps would give before it is kept."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QProgressBar, QScrollArea, QWidget

from aceei_desktop.analysis.tally import tally_timetable
from aceei_desktop.gui.finishing.form import FinishingForm
from aceei_desktop.gui.finishing.wording import standing, unproved_sentence
from aceei_desktop.gui.results.parts import button, column, row
from aceei_desktop.gui.session.solving import applicable
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.text import PlainLabel, heading
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.finishing.short_lists import usual_choices
from aceei_desktop.timetable.finishing.trade import Trade, trade_of_most
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing

_HAND_CHANGES_STAY = "The result is a new run. The changes by hand stay with the old one."


class FinishDialog(QDialog):
    """`finished_timetable` carries the timetable that was shown when the registrar accepted it."""

    finished_timetable = Signal(object)

    def __init__(self, timetable: Timetable, finishing: Finishing, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Finish the timetable")
        self._start, market = timetable, timetable.market
        self.preview: Timetable | None = None
        self._weighed: tuple[frozenset[str], int | None] | None = None
        finishing = applicable(finishing, market)
        if not finishing.has_steps:
            finishing = replace(finishing, choices_asked=finishing.choices_asked or usual_choices(market))
        self.form = FinishingForm(market, finishing)
        steps = QScrollArea(widgetResizable=True)
        steps.setFrameShape(QFrame.Shape.NoFrame)
        steps.setWidget(self.form)
        self.headline, self.details, self.progress = heading("", 1.1), PlainLabel(), QProgressBar()
        self.progress.setAccessibleName("Finishing")
        self._finishing, self._trading = Task(self), Task(self)
        self.stop = button("Stop", self._finishing.stop, "Show the best timetable so far.")
        buttons = leaving_buttons(self, "Cancel")
        self.keep = buttons.addButton("Use this timetable", QDialogButtonBox.ButtonRole.AcceptRole)
        self.keep.setDefault(True)
        self._busy = column(row(self.progress, self.stop))
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        column(steps, rule, self.headline, self.details, row(self._busy, buttons), on=self, margin=10)
        fit_to_screen(self, 820, 680)

        buttons.accepted.connect(self.accept)
        self.accepted.connect(lambda: self.finished_timetable.emit(self.preview))
        self.finished.connect(self._cancel)
        self.form.changed.connect(self._work_out)
        self._finishing.progressed.connect(lambda done, total: self.progress.setValue(100 * done // total))
        self._finishing.succeeded.connect(self._show_preview)
        self._finishing.failed.connect(lambda error: self.headline.setText(str(error)))
        self._finishing.ended.connect(self._busy.hide)
        self._trading.succeeded.connect(self._show_trade)
        self._work_out()

    def _cancel(self) -> None:
        self._finishing.cancel()
        self._trading.cancel()

    def _work_out(self) -> None:
        start, finishing = self._start, self.form.finishing()

        def work(job: Job) -> tuple[Timetable, str]:
            timetable = finish(start.market, start.allocation, finishing, job)
            return timetable, tally_timetable(timetable).summary

        self.preview = None
        self.keep.setEnabled(False)
        self.headline.setText("Working it out…")
        self.progress.setValue(0)
        self._busy.show()
        self._finishing.start(work)

    def _weigh_trade(self, timetable: Timetable) -> None:
        """From the equilibrium in view, which depends on the sections that are cancelled."""
        asked = timetable.finishing.choices_asked
        if self._weighed != (timetable.cancelled, asked):
            self._weighed = timetable.cancelled, asked
            self._trading.start(lambda job: trade_of_most(timetable, Finishing(choices_asked=asked), job))

    def _show_trade(self, trade: Trade) -> None:
        self.form.trade.setText(trade.sentence)

    def _show_preview(self, preview: tuple[Timetable, str]) -> None:
        timetable, choices = preview
        has_hand_changes = any(change.step == "hand" for change in self._start.changes)
        said = (choices, *timetable.notes.remedies[:1], unproved_sentence(timetable))
        self.preview = timetable
        self.headline.setText(standing(timetable))
        self.details.setText(" ".join(filter(None, (*said, _HAND_CHANGES_STAY * has_hand_changes))))
        self.form.show_small_classes(timetable)
        self.keep.setEnabled(True)
        self._weigh_trade(timetable)
