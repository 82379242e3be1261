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
_STRAY = re.compile("[\\udc80-\\udcff]")
_SAMPLE_BYTES = 200_000


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its code page had to be inferred."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), _unmarked_utf16(data))
    if encoding:
        return _checked(data.decode(encoding)), ()
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a")
    with suppress(UnicodeDecodeError):
        return _checked(data.decode("utf-8")), ()
    escaped = _checked(data.decode("utf-8", "surrogateescape"))
    start = data.rfind(b"\n", 0, len(escaped[: _first_stray(escaped)].encode())) + 1
    sample = data[start : start + _SAMPLE_BYTES]
    sample = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE_BYTES else sample
    strays = len(_STRAY.findall(escaped))
    # Rows pasted together from two exports are UTF-8 with some bytes of a code page among them.
    if len(escaped) - len(escaped.encode("ascii", "ignore")) >= 2 * strays:
        encoding = "cp1252"
        text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), escaped)
        name = "UTF-8, with some letters in Windows-1252"
    else:
        encoding = _code_page(sample)
        text, name = _checked(data.decode(encoding, "replace")), (_LATIN | _OTHER)[encoding]
    position = _first_stray(escaped) if len(text) == len(escaped) else 0
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[max(position - 20, 0) :])
    note = (
        f"The file does not state its encoding, and was read as {name}. "
        f"If “{example[0] if example else ''}” looks wrong, save it as CSV UTF-8."
    )
    return text, (note,)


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


def _code_page(sample: bytes) -> str:
    """Accents stand alone among plain letters; another script fills whole words."""
    high = len(re.findall(rb"[\x80-\xff]", sample))
    in_words = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\x7e]){3,}", sample)))
    if in_words > high / 2:
        if not re.search(rb"[\x80-\xdf\xfb-\xff]", sample):  # Cyrillic and Greek would have capitals.
            return "cp1255"
        import charset_normalizer  # Slow to import, and seldom needed.

        words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
        # The small letters of an alphabet fill the last 32 bytes; characters of two bytes spread wider.
        is_alphabet = len(re.findall(rb"[\xe0-\xff]", sample)) > 0.7 * high
        likely = [name for name in _OTHER if name.startswith("cp125") or not is_alphabet]
        for match in charset_normalizer.from_bytes(words, cp_isolation=likely):
            if match.encoding in likely:
                return match.encoding
        if is_alphabet:
            return "cp1251"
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
