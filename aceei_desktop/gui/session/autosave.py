"""Keeps a copy of unsaved work in the user's data folder, and finds the copies that a crash left.

Each copy has a lock file beside it, held while its window lives, so one window never takes another's.
"""

import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from aceei_desktop.files.markets import PROJECT_SUFFIX
from aceei_desktop.files.project import Project, write_project
from aceei_desktop.gui.preferences import preferences
from aceei_desktop.gui.session.document import Document, Identity
from aceei_desktop.gui.tasks import Task
from aceei_desktop.support.atomic import retried
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.paths import data_folder

AUTOSAVE_SECONDS = 10


class Copy:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._key = f"autosaves/{path.stem}"
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        with suppress(OSError):
            retried(self.path.unlink)
        preferences().remove(self._key)
        self.release()

    def identity(self) -> Identity:
        stored = preferences().value(self._key)
        if not isinstance(stored, list) or len(stored) < 2:
            return Identity()
        name, path, *sources = map(str, stored)
        return Identity(name, Path(path) if path else None, tuple(map(Path, sources)))

    def describe(self, identity: Identity) -> None:
        preferences().setValue(
            self._key, [identity.name, str(identity.path or ""), *map(str, identity.sources)]
        )


def abandoned_copy() -> Copy | None:
    """The newest copy whose window is gone. It comes claimed."""
    with suppress(OSError):
        paths = (data_folder() / "autosaves").glob(f"[!.]*{PROJECT_SUFFIX}")
        copies = map(Copy, sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True))
        return next((copy for copy in copies if copy.claim()), None)
    return None


class Autosave(QObject):
    written = Signal()
    failed = Signal(object)  # InputError

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._copy: Copy | None = None
        self._task = Task(self)
        self._task.succeeded.connect(self.written)
        self._task.failed.connect(self.failed)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_SECONDS * 1000)
        self._timer.timeout.connect(self.save_now)
        document.replaced.connect(self.discard)
        document.changed.connect(self._follow_change)

    def adopt(self, copy: Copy) -> None:
        """A recovered copy stays on disk until its work is saved or given up."""
        self.discard()
        self._copy = copy

    def save_now(self) -> None:
        if self._task.is_running():
            self._timer.start()
        elif self._document.is_modified:
            folder = data_folder() / "autosaves"
            copy = self._copy = self._copy or Copy(folder / f"{secrets.token_hex(8)}{PROJECT_SUFFIX}")
            copy.claim()
            copy.describe(self._document.identity)
            project = self._document.project
            self._task.start(lambda job: _write(project, copy.path, job))

    def discard(self) -> None:
        self._timer.stop()
        self._task.cancel()
        if self._copy:
            self._copy.discard()
            self._copy = None

    def _follow_change(self) -> None:
        if not self._document.is_modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()


def _write(project: Project, path: Path, job: Job) -> None:
    try:
        write_project(project, path, job)
    except InputError as error:
        raise InputError(f"Autosave failed, so save your work yourself. {error}") from error
    if job.is_stopped():  # The copy was discarded just as it was moved into place.
        path.unlink(missing_ok=True)
