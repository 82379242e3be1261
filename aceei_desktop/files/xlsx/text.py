"""Text and names, as Excel can hold them."""

import re
from collections.abc import Iterable

from aceei_desktop.market.names import distinct_names

_LONGEST_NAME = 31
_ILLEGAL_IN_NAME = re.compile(r"[/\\?*\[\]:\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
# XML cannot hold these, so the format spells them _xHHHH_; text that looks like that is itself escaped.
_UNSAFE = re.compile(
    "[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{1,4}[_\x00-\x1f\ud800-\udfff\ufffe\uffff])"
)


def escaped(text: str) -> str:
    """openpyxl leaves this to its caller, and refuses a control character."""
    return _UNSAFE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)


def excel_length(text: str) -> int:
    """Excel counts UTF-16 units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def shortened(text: str, most: int) -> str:
    text = text[:most]
    while excel_length(text) > most:
        text = text[:-1]
    return text


def sheet_names(wanted: Iterable[str]) -> list[str]:
    """Names that Excel takes: short, without certain signs, and different even when case is ignored."""
    legal = (_ILLEGAL_IN_NAME.sub("-", text).strip("' ") for text in wanted)
    return distinct_names(
        (shortened(name, _LONGEST_NAME).rstrip("' ") or "Sheet" for name in legal),
        lambda base, number: shortened(base, _LONGEST_NAME - len(number)) + number,
        reserved=["History"],  # By Excel.
    )
