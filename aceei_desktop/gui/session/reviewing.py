"""Chooses the run in view, and audits it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Run
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.warm_up import WarmUp
from aceei_desktop.gui.tasks import Task
from aceei_desktop.support.jobs import Job

if TYPE_CHECKING:
    from aceei_desktop.analysis.audit import AuditReport


@dataclass(frozen=True)
class Review:
    """The counts include the changes by hand; the audit is of the allocation without them."""

    run: Run
    report: "AuditReport"
    short_students: int
    overfilled_sections: int


def is_same_solve(run: Run, other: Run) -> bool:
    """They may differ in name, and in their changes by hand."""
    return run.allocation is other.allocation and run.market is other.market


def review_run(run: Run, earlier: Review | None, job: Job) -> Review:
    from aceei_desktop.analysis.audit import audit
    from aceei_desktop.analysis.outcome import Outcome

    if earlier and is_same_solve(run, earlier.run):
        report = earlier.report
    else:
        report = audit(run.market, run.allocation, job, redraw=True)
    outcome = Outcome(run.market, run.allocation, run.changes)
    overfilled = sum(outcome.enrolled[section.id] > section.capacity for section in run.market.sections)
    return Review(run, report, len(outcome.unmet), overfilled)


class Reviewing(QObject):
    """`review` is None until the audit of `run` has ended."""

    changed = Signal()

    def __init__(self, document: Document, warm_up: WarmUp) -> None:
        super().__init__(document)
        self.run: Run | None = None
        self.review: Review | None = None
        self._document, self._warm_up = document, warm_up
        self._reviews: dict[
            int, Review
        ] = {}  # By the identity of the allocation, which each one keeps alive.
        self._task = Task(self)
        self._task.succeeded.connect(self._accept)
        document.runs_changed.connect(self._follow_runs)

    def choose(self, run: Run | None) -> None:
        self._task.cancel()
        earlier = self._reviews.get(id(run.allocation)) if run else None
        self.run = run
        self.review = earlier if earlier and earlier.run is run else None
        self.changed.emit()
        if run and not self.review:
            self._warm_up.when_done(lambda: self._start(run, earlier))

    def amend(self, run: Run) -> None:
        """Puts a renamed or hand-changed run in the place of the one with the same allocation."""
        self._document.set_runs(
            run if r.allocation is run.allocation else r for r in self._document.project.runs
        )

    def rename(self, run: Run, name: str) -> None:
        if name.strip():
            self.amend(replace(run, name=name.strip()))

    def delete(self, doomed: Run) -> None:
        self._document.set_runs(run for run in self._document.project.runs if run is not doomed)

    def _follow_runs(self) -> None:
        runs = {id(run.allocation): run for run in self._document.project.runs}
        self._reviews = {key: review for key, review in self._reviews.items() if key in runs}
        same = runs.get(id(self.run.allocation)) if self.run else None
        self.choose(same or next(reversed(runs.values()), None))

    def _start(self, run: Run, earlier: Review | None) -> None:
        if run is self.run:
            self._task.start(lambda job: review_run(run, earlier, job))

    def _accept(self, review: Review) -> None:
        self.review = self._reviews[id(review.run.allocation)] = review
        self.changed.emit()
