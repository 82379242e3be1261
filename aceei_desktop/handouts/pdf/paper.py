"""A PDF on the region's usual paper."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QLocale, QMarginsF
from PySide6.QtGui import QFontDatabase, QPageLayout, QPageSize, QPdfWriter

from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import APP_NAME, VERSION

_PIXELS_AN_INCH = 96
_MARGIN_MILLIMETRES = 15


def pdf_of(title: str, draw: Callable[[QPdfWriter], object]) -> bytes:
    """Drawn in memory, because QPdfWriter does not report a full disk."""
    if not QFontDatabase.families():
        raise InputError("A PDF needs a font, and none is installed. Install one, such as DejaVu Sans.")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"{APP_NAME} {VERSION}")
    writer.setResolution(_PIXELS_AN_INCH)
    uses_letter = QLocale.system().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    writer.setPageSize(QPageSize.PageSizeId.Letter if uses_letter else QPageSize.PageSizeId.A4)
    writer.setPageMargins(QMarginsF(*[_MARGIN_MILLIMETRES] * 4), QPageLayout.Unit.Millimeter)
    draw(writer)
    return bytes(buffer.data().data())
