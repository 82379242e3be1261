"""The bundled icons. Their colours are legible on light and on dark."""

from functools import cache

from PySide6.QtGui import QIcon

from aceei_desktop.support.paths import bundled


@cache
def icon(name: str) -> QIcon:
    return QIcon(str(bundled("resources") / "icons" / f"{name}.svg"))
