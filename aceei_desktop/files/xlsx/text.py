"""Text and names, as Excel can hold them."""

import re
from collections.abc import Iterable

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
    taken = {"history"}  # Excel reserves it.
    names = []
    for text in wanted:
        name = base = (
            shortened(_ILLEGAL_IN_NAME.sub("-", text).strip("' "), _LONGEST_NAME).rstrip("' ") or "Sheet"
        )
        copy = 1
        while name.upper().casefold() in taken:
            copy += 1
            name = f"{shortened(base, _LONGEST_NAME - len(str(copy)) - 3)} ({copy})"
        taken.add(name.upper().casefold())
        names.append(name)
    return names
