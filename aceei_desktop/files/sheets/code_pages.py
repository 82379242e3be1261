"""Infers the code page of text that is not Unicode, starting from the one that this system saves in."""

import codecs
import locale
import math
import os
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from itertools import pairwise

ENCODINGS = {
    "cp1252": "Windows-1252 (Western European)",
    "mac_roman": "Mac Roman",
    "cp1250": "Windows-1250 (Central European)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp1257": "Windows-1257 (Baltic)",
    "cp850": "DOS 850",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1255": "Windows-1255 (Hebrew)",
    "cp1256": "Windows-1256 (Arabic)",
    "cp874": "Windows-874 (Thai)",
    "cp932": "Shift JIS (Japanese)",
    "gb18030": "GBK or GB 18030 (Simplified Chinese)",
    "cp950": "Big5 (Traditional Chinese)",
    "cp949": "Windows-949 (Korean)",
}
"""What to offer a user, by the name of Python's codec."""

_LATIN = ("cp1252", "mac_roman", "cp1250", "cp1254", "cp850")
_OTHER_ALPHABETS = ("cp1251", "cp1253", "cp1255", "cp1256")
_SUPERSETS = {"gbk": "gb18030", "gb2312": "gb18030", "big5": "cp950", "shift_jis": "cp932", "euc_kr": "cp949"}
_SUPERSETS |= {"iso8859-1": "cp1252", "ascii": "cp1252", "mac-roman": "mac_roman"}
_LANGUAGES = {
    "cp950": "zh.(tw|hk|mo|hant)",
    "gb18030": "zh",
    "cp932": "ja",
    "cp949": "ko",
    "cp874": "th",
    "cp1250": "cs|hr|hu|pl|ro|sk|sl",
    "cp1251": "be|bg|kk|mk|ru|sr|uk",
    "cp1253": "el",
    "cp1254": "az|tr",
    "cp1255": "he",
    "cp1256": "ar|fa|ur",
    "cp1257": "et|lt|lv",
}
# Each standard puts its everyday characters in blocks: (first code, last, how many, rough share of text).
_EVERYDAY = {
    "gb18030": ((0xB0A1, 0xD7F9, 3755, 0.93), (0xA1A1, 0xA3FE, 260, 0.04)),
    "cp949": ((0xA1A1, 0xA3FE, 260, 0.01),),
    "cp950": ((0xA440, 0xC67E, 5401, 0.94), (0xA140, 0xA2CE, 260, 0.04)),
    "cp932": ((0x889F, 0x9872, 2965, 0.6), (0x829F, 0x8396, 170, 0.33), (0x8140, 0x829A, 210, 0.05)),
}
_IN_LATIN_WORD = re.compile(
    r"(?<=[A-Za-z])[^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f](?=[A-Za-z])"
    r"|(?<=[A-Za-z])[^\0-\x7f]+(?=[a-z])"
)
# By Unicode name. Korean seldom has such a syllable; in Chinese that is read as Korean, half are such.
_UNUSUAL_HANGUL = re.compile(r"\b(GG|DD|BB|SS|JJ)|YAE|WAE|WE(?!O)|[AEIOU](?!(NG|[GNLMB])$)[^AEIOU]+$")
_RARE = 0.01 / 5000
_ODDS_OF_OWN = 1000
_WESTERN = "äöüßàâæçéèêëîïôœùûáíñóúãõìòåø"
_ALPHABETS = {
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľô", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıİöşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
_WESTERN_ALPHABETS = ("äöüßé", "àâæçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áðéíóúýþæö")
_PUNCTUATION = "\xa0–—‘’“”„«»…€°§·"


def codec_named(name: str) -> str:
    """Blank if there is none. Files that name a standard often use Windows' additions to it."""
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(name.strip()).name
        b"ab".decode(codec, "replace")
        return _SUPERSETS.get(codec, codec)
    return ""


def system_code_page() -> str:
    """Windows says which it is. Elsewhere, it is the one that Excel uses for the user's language."""
    for name in (locale.getpreferredencoding(False), locale.getencoding()):
        if not name.upper().startswith(("ANSI_X3", "US-ASCII")) and codec_named(name) in ENCODINGS:
            return codec_named(name)
    language = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "").lower()
    return next(
        (page for page, names in _LANGUAGES.items() if re.match(rf"({names})(?![a-z])", language)), "cp1252"
    )


def east_asian_code_page(sample: bytes) -> str:
    """The one in which the text is likeliest, of those in which it is mostly everyday characters."""
    own, likelihoods = system_code_page(), {}
    if own in (*_OTHER_ALPHABETS, "cp874") and _reads_as_words(sample, own):
        return ""
    for encoding in _EVERYDAY:
        try:
            text = sample.decode(encoding)
        except UnicodeDecodeError:
            continue
        counts = Counter(re.findall(r"[^\x00-\x7f]", text))
        chances = [(_chance(character, encoding), count) for character, count in counts.items()]
        everyday = sum(count for chance, count in chances if chance > _RARE)
        # An accent and the letter after it make one character, in the middle of a Latin word.
        in_latin = sum(map(len, _IN_LATIN_WORD.findall(text)))
        enough = (
            everyday >= 0.5 * counts.total() if encoding == own else everyday > max(0.6 * counts.total(), 1)
        )
        if enough and 3 * in_latin <= counts.total():
            likelihood = sum(math.log(chance) * count for chance, count in chances)
            likelihoods[encoding] = likelihood + math.log(_ODDS_OF_OWN) * (encoding == own)
    return max(likelihoods, key=likelihoods.__getitem__, default="")


def alphabet_code_page(sample: bytes) -> str:
    """Accents stand alone among plain letters; another script fills whole words."""
    own = system_code_page()
    if _fills_words(sample):
        if own in (*_OTHER_ALPHABETS, "cp874") and _reads_as_words(sample, own):
            return own
        if not re.search(rb"[\x80-\xdf\xfb-\xff]", sample):  # Cyrillic and Greek would have capitals.
            return "cp1255"
        import charset_normalizer  # Slow to import, and seldom needed.

        words = b" ".join(re.findall(rb"(?:[\x80-\xff][\x40-\x7e]?)+", sample))
        # The small letters of an alphabet fill the last 32 bytes; characters of two bytes spread wider.
        is_alphabet = len(re.findall(rb"[\xe0-\xff]", sample)) > 0.7 * len(
            re.findall(rb"[\x80-\xff]", sample)
        )
        likely = [*_OTHER_ALPHABETS, *(() if is_alphabet else _EVERYDAY)]
        for match in charset_normalizer.from_bytes(words, cp_isolation=likely):
            if match.encoding in likely:
                return match.encoding
        if is_alphabet:
            return "cp1251"
    usual = own if own in _ALPHABETS else "cp1252"
    return min((usual, *_LATIN), key=lambda page: _oddness(sample.decode(page, "replace"), page, usual))


def _chance(character: str, encoding: str) -> float:
    code = int.from_bytes(character.encode(encoding, "replace"))
    if encoding in ("gb18030", "cp949") and code % 256 < 0xA1:  # Later additions lie between the blocks.
        return _RARE
    if encoding == "cp949" and "가" <= character <= "힣":
        return 0.08 / 1200 if _UNUSUAL_HANGUL.search(unicodedata.name(character).split()[-1]) else 0.9 / 1150
    return next((share / n for first, last, n, share in _EVERYDAY[encoding] if first <= code <= last), _RARE)


def _fills_words(sample: bytes) -> bool:
    in_words = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\x7e]){3,}", sample)))
    return in_words > len(re.findall(rb"[\x80-\xff]", sample)) / 2


def _reads_as_words(sample: bytes, encoding: str) -> bool:
    """With next to no symbols, and no capital after a small letter."""
    words = re.findall(r"[^\x00-\x7f]{3,}", sample.decode(encoding, "replace"))
    odd = sum(
        any(unicodedata.category(letter)[0] not in "LM" and letter not in _PUNCTUATION for letter in word)
        or any(before.islower() and after.isupper() for before, after in pairwise(word))
        for word in words
    )
    return 10 * odd < len(words)


def _oddness(text: str, encoding: str, usual: str) -> float:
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
    return 2 * (symbols + misplaced) + foreign + (encoding != usual) * (0.5 + len(letters) / 20)
