"""Finds the encoding of a text file. Where the file does not say, the choice is reported."""

import codecs
import re
from contextlib import suppress

from aceei_desktop.files.sheets.limits import Unreadable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = {
    "cp1252": "Windows-1252 (Western European)",
    "mac_roman": "Mac Roman",
    "cp1250": "Windows-1250 (Central European)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp850": "DOS 850",
}
_OTHER = {
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp932": "Shift JIS (Japanese)",
    "gb18030": "GB 18030 (Chinese)",
    "big5": "Big5 (Chinese)",
    "cp949": "Windows-949 (Korean)",
}
_WESTERN = "äöüßàâæçéèêëîïôœùûáíñóúãõìòåø"
_ALPHABETS = {
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâ",),
}
_WESTERN_ALPHABETS = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áðéíóúýþæö")
_PUNCTUATION = "\xa0–—‘’“”„«»…€°§·"
_SAMPLE_BYTES = 200_000


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its code page had to be inferred."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data))
    if encoding:
        return _checked(data.decode(encoding)), ()
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    with suppress(UnicodeDecodeError):
        return _checked(data.decode("utf-8")), ()
    _checked(data[:_SAMPLE_BYTES].decode("latin-1"))
    lines = data.splitlines(keepends=True)
    legacy = b"".join(line for line in lines if not _is_utf8(line))
    encoding = _code_page(
        legacy[:_SAMPLE_BYTES].rpartition(b"\n")[0] if len(legacy) > _SAMPLE_BYTES else legacy
    )
    # Rows pasted together from two exports can each have their own encoding.
    mixed = encoding in _LATIN
    text = "".join(
        line.decode("utf-8" if mixed and _is_utf8(line) else encoding, "replace") for line in lines
    )
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", legacy[:_SAMPLE_BYTES].decode(encoding, "replace"))
    note = (
        f"The file does not state its encoding, and was read as {(_LATIN | _OTHER)[encoding]}. "
        f"If “{example[0] if example else ''}” looks wrong, save it as CSV UTF-8."
    )
    return text, (note,)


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


def _is_utf8(line: bytes) -> bool:
    return line.isascii() or line.decode("utf-8", "ignore").encode() == line


def _code_page(sample: bytes) -> str:
    """Accents stand alone among plain letters; another script fills whole words."""
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_words = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\x7e]){3,}", sample)))
    if in_words > high / 2:
        if not re.search(rb"[\x80-\xdf\xfb-\xff]", sample):  # Cyrillic and Greek would have capitals.
            return "cp1255"
        import charset_normalizer  # Slow to import, and seldom needed.

        words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
        for match in charset_normalizer.from_bytes(words, cp_isolation=list(_OTHER)):
            if match.encoding in _OTHER:
                return match.encoding
    return min(_LATIN, key=lambda encoding: _oddness(sample.decode(encoding, "replace"), encoding))


def _oddness(text: str, encoding: str) -> float:
    """A wrong code page gives symbols or capitals inside words, and letters that no one language has."""
    unusual = re.findall(r"[^\x00-\x7f]", text)
    letters = [character.lower()[0] for character in unusual if character.isalpha()]
    symbols = sum(not character.isalpha() and character not in _PUNCTUATION for character in unusual)
    inside = re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z]{2})(?<=[A-Z].)", text)
    misplaced = sum(character.isupper() for character in inside)
    misplaced += len(re.findall(r"(?<=[A-Za-z])[‘“”„«»…€°§·](?=[a-z])", text))
    alphabets = _ALPHABETS.get(encoding, _WESTERN_ALPHABETS)
    foreign = min(sum(letter not in alphabet + "i" for letter in letters) for alphabet in alphabets)
    if encoding not in _ALPHABETS:
        # A Western class list mixes names from several languages.
        foreign = (foreign + 3 * sum(letter not in _WESTERN for letter in letters)) // 4
    return 2 * (symbols + misplaced) + foreign + (encoding != "cp1252") * (0.5 + len(letters) / 20)
