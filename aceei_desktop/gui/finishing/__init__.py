"""Choosing the steps that take an equilibrium to a timetable."""
