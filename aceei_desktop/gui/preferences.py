"""What the window remembers between launches."""

from PySide6.QtCore import QSettings

from aceei_desktop.support.paths import data_folder


def preferences() -> QSettings:
    return QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)
