"""The compiled search for one student's schedules."""
