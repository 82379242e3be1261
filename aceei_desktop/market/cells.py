"""Numbers, dates and lists, as the text of a cell. A parser raises CellError for what it cannot read."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal

from aceei_desktop.support.errors import InputError

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_COMMA_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SIGNS_AND_SPACES = str.maketrans("−–－＋．，\xa0\u202f\u2009", "---+.,   ")
_LONGEST_NUMBER = 400

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})")
_NAMED_MONTH = re.compile(r"(?:(\d\d?)[ -]([a-z]{3,})\.?|([a-z]{3,})\.? (\d\d?)),?[ -](\d{4})")
_TIME_OF_DAY = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[ap]m)?$")

_ERROR_CELL = re.compile(r"#(N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE|SPILL|CALC|ERROR)!)|Err:\d{3}")
_REMARK = re.compile(
    r"\b(or|none|nil|consent|permission|approval|required|recommended|equivalent|standing|must|see|only)\b"
    r"|^(n/?a|no|-+)$|\d\w? (and|&) |(^|,)([^\s,]+\s+){6}"
)
_LIST_ITEM = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?:[,\n]|\Z)|([^,\n]+)')


class CellError(InputError):
    """`fault` completes a sentence that starts with the cell's value."""

    def __init__(self, code: str, fault: str, remedy: str) -> None:
        super().__init__(f"The value {fault}. {remedy}")
        self.code, self.fault, self.remedy = code, fault, remedy


def spreadsheet_fault(text: str) -> CellError | None:
    """For the text that stands for an error cell, or for a formula that was saved without its value."""
    if text == "#NO VALUE":
        remedy = "Open the workbook in Excel or LibreOffice and save it again, or type the value."
        return CellError("no-value", "holds a formula with no saved value", remedy)
    if _ERROR_CELL.fullmatch(text):
        return CellError("error-cell", f"holds the error {text}", "Mend the formula, or type the value.")
    return None


def parse_number(text: str) -> Decimal:
    """Takes a decimal comma and grouped thousands, where they can be read only one way."""
    text = text.strip().translate(_SIGNS_AND_SPACES)
    if len(text) <= _LONGEST_NUMBER:
        if _PLAIN.fullmatch(text):
            return Decimal(text)
        if _COMMA_EITHER_WAY.fullmatch(text):
            remedy = f"Write {text.replace(',', '')} or {text.replace(',', '.')}."
            raise CellError("ambiguous-number", "can be read in two ways", remedy)
        if _DECIMAL_COMMA.fullmatch(text):
            return Decimal(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return Decimal(text.replace(grouped[1], "").replace(",", "."))
    if text.endswith("%"):
        raise CellError("not-a-number", "is a percentage", "Write a plain number, without the % sign.")
    if _YEAR_FIRST.match(text) or re.fullmatch(r"\d+:\d\d(:\d\d)?", text):
        remedy = "Format the cell as a number, and type the number again."
        raise CellError("not-a-number", "is a date or a time, not a number", remedy)
    raise CellError("not-a-number", "is not a number", "Write it in digits alone, such as 12.")


def parse_count(text: str) -> Decimal:
    """For seats and courses. 1,200 is 1200; 2.500 may be that or a stray fraction, so it is refused."""
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
        remedy = f"Write a whole number with no point, such as {text.replace('.', '')}."
        raise CellError("ambiguous-number", "can be read in two ways", remedy)
    return parse_number(text.replace(",", "") if _COMMA_EITHER_WAY.fullmatch(text) else text)


def parse_date(text: str) -> date:
    year, month, day = _date_parts(_TIME_OF_DAY.sub("", " ".join(text.lower().split())))
    with suppress(ValueError):
        return date(year, month, day)
    if re.fullmatch(r"\d{5}", text):
        raise CellError("not-a-date", "is a number, not a date", "Format the cell as a date.")
    raise CellError("not-a-date", "is not a date", "Write it as year-month-day, such as 2027-01-25.")


def _date_parts(text: str) -> tuple[int, int, int]:
    if found := _YEAR_FIRST.fullmatch(text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := _NAMED_MONTH.fullmatch(text):
        months = (n for n, name in enumerate(_MONTHS, 1) if name.startswith(found[2] or found[3]))
        return int(found[5]), next(months, 0), int(found[1] or found[4])
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] == "." or first > 12 or first == second:
            return year, second, first
        if second > 12:
            return year, first, second
        remedy = f"Write {year}-{first:02}-{second:02} or {year}-{second:02}-{first:02} (year-month-day)."
        raise CellError("ambiguous-date", "can be read in two ways", remedy)
    return 0, 0, 0


def parse_list(text: str) -> tuple[str, ...]:
    """Names between commas or line breaks, each once. A name that holds one stands in double quotes."""
    names = (quoted.replace('""', '"') or plain for quoted, plain in _LIST_ITEM.findall(text))
    return tuple(dict.fromkeys(filter(None, map(str.strip, names))))


def is_prose(name: str) -> bool:
    """Whether it reads as a remark, such as "consent of the instructor", and not as a course's name."""
    return bool(_REMARK.search(name.lower()))


def format_list(names: Iterable[str]) -> str:
    return ", ".join('"' + name.replace('"', '""') + '"' if _needs_quotes(name) else name for name in names)


def _needs_quotes(name: str) -> bool:
    return bool(re.search(r'^"|[,\n]', name) or spreadsheet_fault(name))
