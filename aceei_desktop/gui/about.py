"""The About box."""

import platform

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.widgets.messages import show_note
from aceei_desktop.support.paths import data_folder
from aceei_desktop.support.version import APP_NAME, VERSION


def show_about(parent: QWidget) -> None:
    box = show_note(parent, f"{APP_NAME} {VERSION}")
    box.setWindowTitle(f"About {APP_NAME}")
    box.setIconPixmap(icon("aceei").pixmap(64, 64))
    box.setInformativeText(
        "Course allocation by approximate competitive equilibrium from equal incomes, after Budish, Gao, "
        "Othman, Rubinstein and Zhang (2023).\n\n"
        f"It never uses the network. Autosaves, settings and the error log are in {data_folder()}\n\n"
        f"Uses Python {platform.python_version()}, Qt {qVersion()} (LGPL), OR-Tools, Numba and pyqtgraph."
    )
