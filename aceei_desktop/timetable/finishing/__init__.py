"""From an equilibrium to a finished timetable. docs/timetable.md gives each step's promise."""

from aceei_desktop.timetable.finishing.run import compile_kernels, finish

__all__ = ["compile_kernels", "finish"]
