"""The published timetable in the window: amending it, its waitlist and its history."""
