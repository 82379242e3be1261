"""Keeping a published timetable alive: edits, drop/add rounds, the waitlist and changes by hand."""
