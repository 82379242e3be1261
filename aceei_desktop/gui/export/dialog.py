"""Choosing an export, and watching it being written."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.analysis.audit import AuditReport, audit_timetable
from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.files.project import Run
from aceei_desktop.gui.export.term_dates import TermDatesDialog
from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.gui.widgets.room import Room
from aceei_desktop.gui.widgets.text import PlainLabel, heading, hint, tooltip
from aceei_desktop.handouts.calendars import TermDates, undated_terms
from aceei_desktop.handouts.exports import CALENDARS, EXPORTS, EXPORTS_BY_READER, Export, Source
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.market.wording import counted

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
        self._term_dates: TermDates = {}
        self.setWindowTitle(f"Export {run.name}")

        self.task = Task(self)
        self.choices = _list_of_exports()
        self._title, self.description, self.status = heading(""), PlainLabel(), PlainLabel()
        self._bar = QProgressBar()
        self._bar.setAccessibleName("Progress of the export")
        buttons = leaving_buttons(self, "Close")
        self.export_button = buttons.addButton("&Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.stop_button = buttons.addButton("S&top", QDialogButtonBox.ButtonRole.ActionRole)
        self.open_button = QPushButton("&Open", autoDefault=False)
        self.folder_button = QPushButton("Open fol&der", autoDefault=False)
        for button in (self.open_button, self.folder_button):
            buttons.addButton(button, QDialogButtonBox.ButtonRole.ResetRole)
            button.hide()
        self._lay_out(buttons)

        self.choices.currentRowChanged.connect(self._describe)
        self.choices.itemDoubleClicked.connect(self.export_button.click)
        buttons.accepted.connect(self._ask)
        self.finished.connect(self.task.cancel)
        self.stop_button.clicked.connect(self.task.stop)
        self.open_button.clicked.connect(lambda: _open(self._path))
        self.folder_button.clicked.connect(
            lambda: _open(self._path if self._path.is_dir() else self._path.parent)
        )
        self.task.progressed.connect(self._show_progress)
        self.task.succeeded.connect(self._show_written)
        self.task.stopped.connect(lambda: self.status.setText("Stopped. Nothing was written."))
        self.task.failed.connect(self._show_failure)
        self.task.ended.connect(lambda: self._set_running(False))
        self.choose(EXPORTS[0].flag)
        self._set_running(False)

    def choose(self, flag: str) -> None:
        rows = range(self.choices.count())
        self.choices.setCurrentRow(next(row for row in rows if self._flag_at(row) == flag))

    def _flag_at(self, row: int) -> object:
        return self.choices.item(row).data(Qt.ItemDataRole.UserRole)

    def _chosen(self) -> Export:
        return next(export for export in EXPORTS if export.flag == self._flag_at(self.choices.currentRow()))

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        """Both halves scroll, so that no font can push the buttons off the screen."""
        about, room = QWidget(), Room()
        texts = QVBoxLayout(about)
        texts.setContentsMargins(6, 0, 0, 0)
        for label in (self._title, self.description, self.status):
            texts.addWidget(label)
        texts.addStretch()
        timetable = self._run.timetable
        if short := len(timetable.short):
            texts.addWidget(PlainLabel(f"Not everyone is placed: {counted(short, 'student')} still short."))
        texts.addWidget(hint(" ".join(cautions(timetable))))
        room.hold(about)
        halves = QHBoxLayout()
        halves.addWidget(self.choices, 1)
        halves.addWidget(room, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(halves, 1)
        layout.addWidget(self._bar)
        layout.addWidget(buttons)
        line, rows = self.fontMetrics().height(), self.choices.count()
        width = 2 * self.choices.sizeHintForColumn(0) + 12 * line
        fit_to_screen(self, width, rows * self.choices.sizeHintForRow(1) + 6 * line)

    def _describe(self) -> None:
        export = self._chosen()
        why_not = export.why_not(self._run.timetable)
        self._title.setText(export.title)
        self.description.setText(f"{export.description}\n\n{why_not}".strip())
        self.export_button.setEnabled(not why_not)

    def _ask(self) -> None:
        export = self._chosen()
        if export is not CALENDARS or not undated_terms(self._run.timetable):
            self._start(export)
            return
        question = TermDatesDialog(self._run.timetable, self._term_dates, self)

        def go_on() -> None:
            self._term_dates = question.dates()
            self._start(export)

        question.accepted.connect(go_on)
        question.finished.connect(question.deleteLater)
        question.open()

    def _start(self, export: Export) -> None:
        path = self._ask_where(export)
        if path is None:
            return
        run, report, protected, dates = self._run, self._report, self._protected, self._term_dates

        def work(job: TaskJob) -> str:
            if export.suffix:
                check_outputs([path], protected)
            source = Source(run.timetable, report or audit_timetable(run.timetable, job), run.version, dates)
            return export.write(source, path, job)

        self._path = path
        self.status.setText(f"Writing {path.name}…")
        self.open_button.hide()
        self.folder_button.hide()
        self._bar.setRange(0, 0)
        self._set_running(True)
        self.task.start(work)

    def _ask_where(self, export: Export) -> Path | None:
        if suffix := export.suffix:
            return file_choice.to_save(self, "Export as", export.name, f"{_KINDS[suffix]} (*{suffix})")
        return file_choice.new_folder(self, export.name)

    def _set_running(self, running: bool) -> None:
        self.choices.setEnabled(not running)
        self.export_button.setEnabled(not running)
        self._bar.setVisible(running)
        self.stop_button.setVisible(running)
        self.export_button.setDefault(not running)
        (self.stop_button if running else self.choices).setFocus()

    def _show_progress(self, done: int, total: int) -> None:
        self._bar.setRange(0, _BAR_STEPS)
        self._bar.setValue(_BAR_STEPS * done // max(total, 1))

    def _show_written(self, note: str) -> None:
        self.status.setText(f"Wrote {self._path.name}.\n{note}".strip())
        self.status.setToolTip(tooltip(str(self._path)))
        self.open_button.setVisible(self._path.suffix.lower() in (".pdf", ".xlsx"))
        self.folder_button.show()

    def _show_failure(self, error: object) -> None:
        self.status.setText("Nothing was written.")
        show_error(self, error)


def _list_of_exports() -> QListWidget:
    choices = QListWidget()
    choices.setAccessibleName("What to export")
    choices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    bold = choices.font()
    bold.setBold(True)
    for reader, exports in EXPORTS_BY_READER.items():
        title = QListWidgetItem(reader, choices)
        title.setFlags(Qt.ItemFlag.NoItemFlags)
        title.setFont(bold)
        title.setForeground(choices.palette().text())
        for export in exports:
            item = QListWidgetItem(f"    {export.title}", choices)
            item.setData(Qt.ItemDataRole.UserRole, export.flag)
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, export.description)
    return choices


def _open(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))
