"""The exports that Qt paints, by flag."""

from aceei_desktop.handouts.pdf.door_rosters import write_door_rosters
from aceei_desktop.handouts.pdf.explanation_pdf import write_explanation_files, write_explanations
from aceei_desktop.handouts.pdf.plain_pdf import write_plain_files, write_plain_pages, write_plain_slips

WRITERS = {
    "plain": write_plain_pages,
    "slips": write_plain_slips,
    "plain-files": write_plain_files,
    "schedules": write_explanations,
    "students": write_explanation_files,
    "rosters": write_door_rosters,
}
