"""Choosing an export, and watching it being written."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QProgressBar,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.files.project import Run
from aceei_desktop.gui.export.choices import EXPORTS, Export
from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.room import Room
from aceei_desktop.gui.widgets.text import PlainLabel, heading
from aceei_desktop.handouts.labels import cautions

_KINDS = {".xlsx": "Excel workbook", ".pdf": "PDF", ".csv": "CSV", ".json": "Result file"}
_BAR_STEPS = 1000


class ExportDialog(QDialog):
    """Stays open for further exports. It refuses to write onto a `protected` file, such as the market."""

    def __init__(
        self,
        run: Run,
        report: AuditReport | None,
        parent: QWidget | None = None,
        protected: Iterable[Path] = (),
    ) -> None:
        super().__init__(parent)
        self._run, self._report, self._protected = run, report, tuple(protected)
        self._path = Path()
        self.setWindowTitle("Export")

        self.task = Task(self)
        self.choices = QButtonGroup(self)
        self.status = PlainLabel()
        self._bar = QProgressBar()
        self._bar.setAccessibleName("Progress of the export")
        buttons = QDialogButtonBox()
        buttons.addButton("Close", QDialogButtonBox.ButtonRole.RejectRole)
        self.export_button = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.stop_button = buttons.addButton("S&top", QDialogButtonBox.ButtonRole.ActionRole)
        self._show_button = buttons.addButton("Open fol&der", QDialogButtonBox.ButtonRole.ResetRole)
        self._lay_out(buttons)
        self._show_button.hide()
        self._set_running(False)

        buttons.accepted.connect(self._start)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.task.cancel)
        self.stop_button.clicked.connect(self.task.stop)
        self._show_button.clicked.connect(self._open_folder)
        self.task.progressed.connect(self._show_progress)
        self.task.succeeded.connect(self._show_written)
        self.task.stopped.connect(lambda: self.status.setText("Stopped. Nothing was written."))
        self.task.failed.connect(self._show_failure)
        self.task.ended.connect(lambda: self._set_running(False))

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        options, room = self._options(), Room()
        room.hold(options)
        layout = QVBoxLayout(self)
        layout.addWidget(heading(f"Export {self._run.name}"))
        if notes := cautions(self._run.allocation, self._run.changes):
            layout.addWidget(PlainLabel(" ".join([*notes, "Every export says so."])))
        layout.addWidget(room, 1)
        for widget in (self.status, self._bar, buttons):
            layout.addWidget(widget)
        wanted, line = options.sizeHint(), self.fontMetrics().height()
        fit_to_screen(self, wanted.width() + 3 * line, wanted.height() + (11 if notes else 8) * line)

    def _options(self) -> QWidget:
        options = QWidget()
        layout = QVBoxLayout(options)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for index, export in enumerate(EXPORTS):
            choice = QRadioButton(export.title)
            choice.setChecked(index == 0)
            choice.setAccessibleDescription(export.description)
            self.choices.addButton(choice, index)
            description = PlainLabel(export.description, wrap=False)
            description.setIndent(24)
            layout.addWidget(choice)
            layout.addWidget(description)
            layout.addSpacing(6)
        layout.addStretch()
        return options

    def _start(self) -> None:
        export = EXPORTS[self.choices.checkedId()]
        path = self._ask_where(export)
        if path is None:
            return
        run, report, protected = self._run, self._report, self._protected

        def work(job: TaskJob) -> str:
            if Path(export.name).suffix:
                check_outputs([path], protected)
            return export.write(run, report, path, job)

        self._path = path
        self.status.setText(f"Writing {path.name}…")
        self._show_button.hide()
        self._bar.setRange(0, 0)
        self._set_running(True)
        self.task.start(work)

    def _ask_where(self, export: Export) -> Path | None:
        if suffix := Path(export.name).suffix:
            return file_choice.to_save(self, "Export as", export.name, f"{_KINDS[suffix]} (*{suffix})")
        return file_choice.new_folder(self, export.name)

    def _set_running(self, running: bool) -> None:
        for button in (*self.choices.buttons(), self.export_button):
            button.setEnabled(not running)
        self._bar.setVisible(running)
        self.stop_button.setVisible(running)
        self.export_button.setDefault(not running)
        (self.stop_button if running else self.choices.button(self.choices.checkedId())).setFocus()

    def _show_progress(self, done: int, total: int) -> None:
        self._bar.setRange(0, _BAR_STEPS)
        self._bar.setValue(_BAR_STEPS * done // max(total, 1))

    def _show_written(self, note: str) -> None:
        self.status.setText(f"Wrote {self._path}\n{note}".strip())
        self._show_button.show()

    def _show_failure(self, error: object) -> None:
        self.status.setText("Nothing was written.")
        show_error(self, error)

    def _open_folder(self) -> None:
        folder = self._path if self._path.is_dir() else self._path.parent
        QDesktopServices.openUrl(QUrl.fromLocalFile(folder))
