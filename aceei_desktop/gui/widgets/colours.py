"""Colours that suit the current light or dark palette. Pair each with a word, an icon or a line style."""

from typing import Literal

from PySide6.QtGui import QColor, QGuiApplication

Tone = Literal["good", "warning", "bad", "accent", "muted"]

# Each is (on light, on dark).
_TONES = {
    "good": ("#1b7340", "#6fd39a"),
    "warning": ("#8a5a00", "#f0c05a"),
    "bad": ("#b3261e", "#ff9a91"),
    "accent": ("#1f62b8", "#7db4ff"),
    "muted": ("#5f6771", "#a4abb5"),
}
_SERIES = (
    ("#1f62b8", "#7db4ff"),
    ("#c8570a", "#ffa45c"),
    ("#0b8468", "#4fd1b0"),
    ("#a83f8c", "#eb94d4"),
    ("#857000", "#e3d35c"),
    ("#5a49c4", "#b3a8ff"),
)


def is_dark() -> bool:
    return QGuiApplication.palette().window().color().lightness() < 128


def tone(name: Tone) -> QColor:
    """Legible as text."""
    return QColor(_TONES[name][is_dark()])


def tint(name: Tone, strength: float = 0.14) -> QColor:
    """A background on which ordinary text stays legible."""
    base, colour = QGuiApplication.palette().base().color(), tone(name)
    channels = ((base.red(), colour.red()), (base.green(), colour.green()), (base.blue(), colour.blue()))
    red, green, blue = (round(under + (over - under) * strength) for under, over in channels)
    return QColor(red, green, blue)


def series(index: int) -> QColor:
    """For a chart's lines and bars."""
    return QColor(_SERIES[index % len(_SERIES)][is_dark()])
