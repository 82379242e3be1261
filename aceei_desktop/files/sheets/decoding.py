"""Finds the encoding of a text file. Where the file does not say, the choice is reported."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from aceei_desktop.files.sheets.code_pages import (
    ENCODINGS,
    alphabet_code_page,
    codec_named,
    east_asian_code_page,
)
from aceei_desktop.files.sheets.limits import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""\s*<.{0,4000}?\b(?:encoding|charset) ?= ?["']?([\w-]{3,30})""", re.DOTALL | re.IGNORECASE
)
_STRAY = re.compile("[\\udc80-\\udcff]")
_SAMPLE_BYTES = 200_000


class Decoded(NamedTuple):
    """`encoding` is blank for Unicode. There is a note if it had to be inferred."""

    text: str
    encoding: str = ""
    notes: tuple[str, ...] = ()


def decode(data: bytes, chosen: str = "") -> Decoded:
    """A file in Unicode is read as that, whichever encoding the user has `chosen` or the file declares."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data))
    if encoding:
        return Decoded(_checked(data.decode(encoding)))
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    with suppress(UnicodeDecodeError):
        return Decoded(_checked(data.decode("utf-8")))
    if chosen:
        try:
            return Decoded(_checked(data.decode(chosen)), chosen)
        except UnicodeDecodeError as error:
            line, name = len(data[: error.start + 1].splitlines()), ENCODINGS.get(chosen, chosen)
            raise Unreadable(f"line {line} is not in {name}. Choose another encoding.") from error
    if (declared := _DECLARED.match(data)) and not (codec := codec_named(declared[1].decode())).startswith(
        "utf"
    ):
        with suppress(UnicodeDecodeError, LookupError):
            return Decoded(_checked(data.decode(codec)), codec)
    return _inferred(data)


def _inferred(data: bytes) -> Decoded:
    escaped = _checked(data.decode("utf-8", "surrogateescape"))
    start = data.rfind(b"\n", 0, len(escaped[: _first_stray(escaped)].encode())) + 1
    sample = data[start : start + _SAMPLE_BYTES]
    sample = sample.rpartition(b"\n")[0] or sample if len(sample) == _SAMPLE_BYTES else sample
    strays = len(_STRAY.findall(escaped))
    encoding = east_asian_code_page(sample)
    # Rows pasted together from two exports are UTF-8 with some bytes of a code page among them.
    if not encoding and len(escaped) - len(escaped.encode("ascii", "ignore")) >= 2 * strays:
        encoding = "cp1252"
        text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), escaped)
        name = "UTF-8, with some letters in Windows-1252"
    else:
        encoding = encoding or alphabet_code_page(sample)
        text, name = _checked(data.decode(encoding, "replace")), ENCODINGS[encoding]
    position = _first_stray(escaped) if len(text) == len(escaped) else 0
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[max(position - 20, 0) :])
    note = (
        f"The file does not state its encoding, and was read as {name}. "
        f"If “{example[0] if example else ''}” looks wrong, choose its encoding, or save it as CSV UTF-8."
    )
    return Decoded(text, encoding, (note,))


def _first_stray(escaped: str) -> int:
    found = _STRAY.search(escaped)
    return found.start() if found else 0


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _checked(text: str) -> str:
    sample = text[:_SAMPLE_BYTES]
    if len(re.findall(r"[\x00-\x08\x0e-\x1a]", sample)) > 2 + len(sample) / 50:
        raise Unreadable("it is not a spreadsheet or a text file. Save it as .xlsx or .csv.")
    return text.replace("\0", "")
