"""The files last opened or saved."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from aceei_desktop.gui.preferences import preferences

MOST_REMEMBERED = 8


class RecentFiles(QObject):
    changed = Signal()

    def paths(self) -> list[Path]:
        stored = preferences().value("files/recent") or []
        return [Path(str(name)) for name in (stored if isinstance(stored, list) else [stored])]

    def add(self, path: Path) -> None:
        self._store(list(dict.fromkeys([path.absolute(), *self.paths()]))[:MOST_REMEMBERED])

    def clear(self) -> None:
        self._store([])

    def _store(self, paths: list[Path]) -> None:
        preferences().setValue("files/recent", [str(path) for path in paths])
        self.changed.emit()
