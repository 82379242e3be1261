"""What each column means, for its header's tooltip."""

from aceei_desktop.files.forms import COLUMN_NOTES
from aceei_desktop.gui.editor.student_lenses import CHOICE
from aceei_desktop.market.tables import NUMBER_COLUMNS

FIRST_CHOICES = "First choices"
READS_AS = "Reads as"

_ONLY_IN_THE_EDITOR = {
    ("Sections", "Section"): "Renaming it here renames it everywhere.",
    ("Sections", FIRST_CHOICES): "The students who weigh no section above this one. A tie counts for each.",
    ("Bids", CHOICE): "What the weight makes it. The highest weight is the 1st choice.",
    ("Students", "Student"): "Renaming it here renames it everywhere.",
    **{
        (sheet, READS_AS): "The row's rules, in words. Double-click to change them." for sheet in COLUMN_NOTES
    },
}

RIGHT_ALIGNED = NUMBER_COLUMNS | {FIRST_CHOICES}


def column_help(sheet: str, title: str) -> str:
    """One student's bids also show columns of Sections."""
    note = COLUMN_NOTES[sheet].get(title) or COLUMN_NOTES["Sections"].get(title, "")
    return f"{note} {_ONLY_IN_THE_EDITOR.get((sheet, title), '')}".strip()
