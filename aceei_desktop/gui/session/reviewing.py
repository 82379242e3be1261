"""Chooses the run in view, and audits it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Run
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.history import Reveal, Step
from aceei_desktop.gui.session.warm_up import WarmUp
from aceei_desktop.gui.tasks import Task
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.support.jobs import Job

if TYPE_CHECKING:
    from aceei_desktop.analysis.audit import AuditReport


@dataclass(frozen=True)
class Review:
    """The timetable's own figures are worked out by then, so the window can read them at once."""

    run: Run
    report: "AuditReport"
    empty_reserved_seats: int = 0


def review_run(run: Run, earlier: Review | None, job: Job) -> Review:
    from aceei_desktop.analysis.audit import audit_timetable
    from aceei_desktop.analysis.explain.overview import unfilled_reserved_seats

    timetable = run.timetable
    report = audit_timetable(timetable, job, redraw=True, earlier=earlier.report if earlier else None)
    _ = timetable.short, timetable.below_minimum
    return Review(run, report, unfilled_reserved_seats(timetable))


class Reviewing(QObject):
    """`review` is None until the audit of `run` has ended."""

    changed = Signal()
    wants_showing = Signal()

    def __init__(self, document: Document, warm_up: WarmUp) -> None:
        super().__init__(document)
        self.run: Run | None = None
        self.review: Review | None = None
        self._document, self._warm_up = document, warm_up
        # By the identity of the allocation, which each one keeps alive.
        self._reviews: dict[int, Review] = {}
        self._task = Task(self)
        self._task.succeeded.connect(self._accept)
        document.runs_changed.connect(self._follow_runs)

    def choose(self, run: Run | None) -> None:
        self._task.cancel()
        earlier = self._reviews.get(id(run.allocation)) if run else None
        self.run = run
        self.review = earlier if earlier and earlier.run is run else None
        if run and earlier and not self.review and earlier.run.timetable is run.timetable:
            self.review = replace(earlier, run=run)
        self.changed.emit()
        if run and not self.review:
            self._warm_up.when_done(lambda: self._start(run, earlier))

    def amend(self, label: str, run: Run, reveal: Reveal | None = None) -> None:
        """Puts a renamed or hand-changed run in the place of the one with the same allocation."""
        self._replace(label, run.allocation, run, reveal)

    def rename(self, run: Run, name: str) -> None:
        if name.strip():
            self.amend("Rename run", replace(run, name=name.strip()))

    def delete(self, doomed: Run) -> None:
        self._replace("Delete run", doomed.allocation, None)

    def _replace(
        self, label: str, allocation: Allocation, new: Run | None, reveal: Reveal | None = None
    ) -> None:
        """One step of undo. Solving is not a step, so runs that were added since must stay."""
        document = self._document
        at = next((n for n, run in enumerate(document.project.runs) if run.allocation is allocation), None)
        if at is None:
            return

        def put(run: Run | None) -> None:
            others = [other for other in document.project.runs if other.allocation is not allocation]
            if run:
                others.insert(at, run)
                self.run = run
            document.set_runs(others)

        old = document.project.runs[at]
        document.history.push(Step(document.history, label, put, old, new, reveal or self.wants_showing.emit))

    def _follow_runs(self) -> None:
        runs = {id(run.allocation): run for run in self._document.project.runs}
        self._reviews = {key: review for key, review in self._reviews.items() if key in runs}
        same = runs.get(id(self.run.allocation)) if self.run else None
        self.choose(same or self._document.project.published or next(reversed(runs.values()), None))

    def _start(self, run: Run, earlier: Review | None) -> None:
        if run is self.run:
            self._task.start(lambda job: review_run(run, earlier, job))

    def _accept(self, review: Review) -> None:
        self.review = self._reviews[id(review.run.allocation)] = review
        self.changed.emit()
