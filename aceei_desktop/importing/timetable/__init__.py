"""Reads sections from a timetable."""
