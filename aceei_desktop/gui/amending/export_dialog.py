"""Exporting what has changed since an earlier point, into one new folder."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QWidget

from aceei_desktop.files.outputs import new_folder
from aceei_desktop.gui.results.parts import chooser, column, labelled, row
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.dialog_parts import leaving_buttons
from aceei_desktop.gui.widgets.messages import ask
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.handouts.notices.exports import CHANGE_EXPORTS, ChangeExport
from aceei_desktop.market.wording import counted, listed
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.since import Difference, since
from aceei_desktop.timetable.model import Timetable


class ChangesExportDialog(QDialog):
    def __init__(self, parent: QWidget, timetable: Timetable, start: int = 0) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Export what has changed")
        self._window, self._timetable = parent, timetable
        self.since = chooser("Since", letters=48)
        self.since.addItem("The timetable was published")
        for number, each in enumerate(timetable.amendments[:-1], 1):
            about = " ".join((each.why or " ".join(each.what)).split())[:60]
            self.since.addItem(f"Amendment {number}, {each.when:%Y-%m-%d %H:%M}: {about}")
        self.since.setCurrentIndex(start)
        self.counts = PlainLabel()
        self.boxes = {export: QCheckBox(export.description) for export in CHANGE_EXPORTS}
        buttons = leaving_buttons(self, "Cancel")
        self.confirm = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.confirm.setDefault(True)
        column(
            row(*labelled("&Since:", self.since)),
            self.counts,
            *self.boxes.values(),
            buttons,
            on=self,
            margin=10,
        )
        for export, box in self.boxes.items():
            box.setChecked(export.flag != "notice-files")
            box.toggled.connect(self._enable)
        self.since.currentIndexChanged.connect(self._count)
        buttons.accepted.connect(self._export)
        self._count()

    def _chosen(self) -> list[ChangeExport]:
        return [export for export, box in self.boxes.items() if box.isChecked()]

    def _count(self) -> None:
        difference = self._difference = since(self._timetable, self.since.currentIndex())
        told = sum(student_id in self._timetable.schedules for student_id in difference.students)
        seats = sum(len(each.dropped) + len(each.added) for each in difference.students.values())
        self.counts.setText(
            f"{counted(told, 'student')} to tell, {counted(len(difference.sections), 'changed roster')}, "
            f"and {counted(seats, 'seat')} added or dropped."
        )
        self._enable()

    def _enable(self) -> None:
        self.confirm.setEnabled(
            bool(self._chosen() and (self._difference.students or self._difference.sections))
        )

    def _export(self) -> None:
        difference, exports, window = self._difference, self._chosen(), self._window
        first, last = len(difference.earlier.amendments) + 1, len(difference.later.amendments)
        name = f"Amendment {last}" if first == last else f"Amendments {first} to {last}"
        if folder := file_choice.new_folder(self, name):
            self.accept()
            run_with_progress(
                window,
                "Writing what has changed…",
                lambda job: _write(difference, exports, folder, job),
                lambda _: ask(
                    window,
                    f"Wrote {listed([export.name for export in exports])} in {folder}.",
                    {"Open folder": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(folder))},
                    cancel="OK",
                ),
            )


def _write(difference: Difference, exports: Sequence[ChangeExport], folder: Path, job: Job) -> None:
    with new_folder(folder) as scratch:
        for export in exports:
            export.write(difference, scratch / export.name, job)
