"""Offers the work that a crash left behind."""

from datetime import datetime

from PySide6.QtWidgets import QWidget

from aceei_desktop.files.project import Project, read_project
from aceei_desktop.gui.session.autosave import Autosave, abandoned_copy
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.saving import Saving, Then
from aceei_desktop.gui.widgets.messages import ask
from aceei_desktop.gui.widgets.progress import run_with_progress


def offer_recovery(
    window: QWidget, document: Document, autosave: Autosave, saving: Saving, otherwise: Then
) -> None:
    """Calls `otherwise` if there is nothing to recover, or the user declines."""
    copy = abandoned_copy()
    if copy is None:
        otherwise()
        return
    identity = copy.identity()

    def adopt(project: Project) -> None:
        document.replace(project, identity, unsaved=True)
        autosave.adopt(copy)

    def recover() -> None:
        run_with_progress(
            window,
            "Recovering…",
            lambda job: read_project(copy.path, job),
            lambda project: saving.before_leaving(lambda: adopt(project)),
        )

    def discard() -> None:
        copy.discard()
        if copy.path.exists():
            otherwise()
        else:
            offer_recovery(window, document, autosave, saving, otherwise)

    def postpone() -> None:
        copy.release()
        otherwise()

    when = datetime.fromtimestamp(copy.path.stat().st_mtime)
    question = f"Unsaved work on “{identity.name}” was kept at {when:%H:%M on %Y-%m-%d}. Recover it?"
    ask(window, question, {"Recover": recover, "Discard it": discard}, "Not now", postpone)
