"""Asking for files and folders, starting from the folder last used. Each returns nothing on Cancel.

Call them as `file_choice.to_save(...)`, so that a test can answer in the user's place.
"""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from aceei_desktop.files.outputs import unused
from aceei_desktop.gui.preferences import preferences


def to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """`kinds` is a Qt name filter, such as "Excel workbook (*.xlsx)"."""
    return _remembered(QFileDialog.getOpenFileName(parent, title, str(_last_folder()), kinds)[0])


def several_to_open(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names = QFileDialog.getOpenFileNames(parent, title, str(_last_folder()), kinds)[0]
    return [path for path in map(_remembered, names) if path]


def to_save(parent: QWidget, title: str, name: str, kinds: str) -> Path | None:
    """The answer has the suffix of the suggested `name`. The user has agreed to replace any file there."""
    suffix = Path(name).suffix
    dialog = QFileDialog(parent, title, str(_last_folder()), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(name)
    try:
        while dialog.exec():
            chosen = Path(dialog.selectedFiles()[0])
            if chosen.suffix.lower() == suffix:
                return _remembered(str(chosen))
            completed = chosen.with_name(chosen.name + suffix)
            if not completed.exists():
                return _remembered(str(completed))
            dialog.selectFile(str(completed))  # The user has not yet been asked about replacing this one.
        return None
    finally:
        dialog.deleteLater()


def folder(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(_last_folder()))
    if name:
        preferences().setValue("files/folder", name)
    return Path(name) if name else None


def new_folder(parent: QWidget, name: str) -> Path | None:
    """An unused name, such as "Forms (2)", in a folder of the user's choice."""
    place = folder(parent, f'Choose where to make the folder "{name}"')
    return unused(place / name) if place else None


def start_beside(path: Path) -> None:
    preferences().setValue("files/folder", str(path.parent))


def _last_folder() -> Path:
    last = preferences().value("files/folder")
    return Path(last) if isinstance(last, str) and Path(last).is_dir() else Path.home()


def _remembered(name: str) -> Path | None:
    if not name:
        return None
    start_beside(Path(name))
    return Path(name)
