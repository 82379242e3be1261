"""The project file (.aceei): see docs/formats.md."""

from aceei_desktop.files.project.model import Project, Run

__all__ = ["Project", "Run"]
