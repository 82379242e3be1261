"""What changed in a published timetable: for the registrar, students, instructors and the records system."""
