"""The project file (.aceei): see docs/formats.md."""

from aceei_desktop.files.project.model import Project, Run
from aceei_desktop.files.project.reading import read_project
from aceei_desktop.files.project.writing import write_project

__all__ = ["Project", "Run", "read_project", "write_project"]
