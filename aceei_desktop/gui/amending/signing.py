"""The name under which this user's amendments are recorded."""

from aceei_desktop.gui.preferences import preferences
from aceei_desktop.timetable.amending.run import user_name

_KEY = "amending/who"


def remembered_name() -> str:
    name = preferences().value(_KEY)
    return name if isinstance(name, str) and name else user_name()


def remember_name(name: str) -> None:
    preferences().setValue(_KEY, name)
