"""Which run is the term's timetable, and each step that changes it. Every step can be undone."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Run
from aceei_desktop.gui.amending.signing import remembered_name
from aceei_desktop.gui.session.history import Step
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.tasks import Task
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amending.run import grant, withdraw
from aceei_desktop.timetable.amending.waitlist import Waiting, waiting_lines
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.model import Timetable


class Publishing(QObject):
    """`lines` is the waitlist of `run`. It is None while that is being worked out."""

    changed = Signal()
    wants_showing = Signal()  # An amendment was undone or redone.

    def __init__(self, session: Session) -> None:
        super().__init__(session.document)
        self._session, self._document = session, session.document
        self.run: Run | None = None
        self.lines: list[Waiting] | None = []
        self._task = Task(self)
        self._task.succeeded.connect(self._accept)
        self._document.runs_changed.connect(self._follow_runs)
        session.freshness.changed.connect(self.changed)

    @property
    def is_edited(self) -> bool:
        """Whether the tables hold an edit that the published timetable does not."""
        return self.run is not None and self._session.freshness.standing(self.run) != "current"

    @property
    def next_in_line(self) -> int:
        """For how many requests of the waitlist a seat is free."""
        return sum(not line.obstacle for line in self.lines or ())

    def publish(self, run: Run | None) -> None:
        """None leaves no run published."""
        document = self._document

        def put(chosen: Allocation | None) -> None:
            marks = ((each, each.allocation is chosen) for each in document.project.runs)
            document.set_runs(
                each if each.published == on else replace(each, published=on) for each, on in marks
            )

        old, new = (each.allocation if each else None for each in (self.run, run))
        document.history.push(Step(document.history, "Publish" if run else "Unpublish", put, old, new))

    def keep(self, label: str, before: Timetable, after: Timetable) -> None:
        if self.run is None or self.run.timetable is not before:
            raise InputError("The timetable changed meanwhile, so this was not done. Try it again.")
        self._session.reviewing.amend(label, replace(self.run, timetable=after), self.wants_showing.emit)

    def grant(self, request: Request) -> None:
        if run := self.run:
            self.keep("Grant a request", run.timetable, grant(run.timetable, request, who=remembered_name()))

    def withdraw(self, request: Request) -> None:
        if run := self.run:
            self.keep(
                "Withdraw a request", run.timetable, withdraw(run.timetable, request, who=remembered_name())
            )

    def _follow_runs(self) -> None:
        before, self.run = self.run, self._document.project.published
        timetable = self.run.timetable if self.run else None
        if timetable is not (before.timetable if before else None):
            self._task.cancel()
            self.lines = []
            if timetable and timetable.waitlist:
                self.lines = None
                self._task.start(lambda _: waiting_lines(timetable))
        self.changed.emit()

    def _accept(self, lines: list[Waiting]) -> None:
        self.lines = lines
        self.changed.emit()
