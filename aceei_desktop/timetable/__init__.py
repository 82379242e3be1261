"""From an equilibrium to a timetable: cancelling, placing, balancing, amending and changes by hand."""
