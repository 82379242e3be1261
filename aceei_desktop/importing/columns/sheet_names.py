"""What the name of a sheet says that it holds."""

import re

from aceei_desktop.importing.inquiry import Role
from aceei_desktop.importing.spelling.text import fold, phrase, phrases, tokens

_SHEET_NAMES = {
    "sections": phrases(
        "sections|courses|classes|timetable|schedule|projects|workshops|electives|kurse|cours|cursos"
    ),
    "students": phrases("students|roster|pupils|schüler|étudiants|estudiantes"),
    "bids": phrases("bids|preferences|choices|responses|answers|rankings|wahlen|wünsche"),
}
_CALLED = {
    "barred": "inelig|not (elig|allow)|barred|exclu|forbid|gesperrt|ausschl",
    "eligible": "eligib|allow|permit|qualif|may take|berecht|zulass|erlaubt|admissib|autoris|elegib|toegesta",
    "completed": "transcript|completed|history|taken|passed|bestanden|releve|historial|expediente",
    "fixed": "fixed|pre.?(assign|alloc|enrol|place)|gesetzt|vorab|impose",
}


def is_called(name: str, role: Role) -> bool:
    """Its last word decides: "Student preferences" holds the bids."""
    words = [word for word in tokens(name) if not word.isdigit()]
    return phrase(name) in _SHEET_NAMES[role] or (bool(words) and words[-1] in _SHEET_NAMES[role])


def kind_called(name: str) -> str | None:
    return next((kind for kind, words in _CALLED.items() if re.search(words, fold(name))), None)
