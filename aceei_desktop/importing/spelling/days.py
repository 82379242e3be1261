"""Days of the week: names in many languages, and registrars' codes such as MWF, TR, TTH and MoWe."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

from rapidfuzz import fuzz, process

from aceei_desktop.importing.spelling.text import fold, phrase, phrases

_NAMES = (
    "monday mondays mon montag montags lundi lun lunes lunedi segunda seg maandag mandag poniedzialek "
    "pazartesi понедельник пн 月 月曜 月曜日 周一 星期一 월 월요일 שני",
    "tuesday tuesdays tue tues dienstag dienstags mardi mar martes martedi terca ter dinsdag tisdag tirsdag "
    "wtorek sali вторник вт 火 火曜 火曜日 周二 星期二 화 화요일 שלישי",
    "wednesday wednesdays wed weds mittwoch mittwochs mercredi mer miercoles mie mercoledi quarta qua "
    "woensdag onsdag sroda carsamba среда ср 水 水曜 水曜日 周三 星期三 수 수요일 רביעי",
    "thursday thursdays thu thur thurs thr donnerstag donnerstags jeudi jeu jueves jue giovedi "
    "gio quinta qui "
    "donderdag torsdag czwartek persembe четверг чт 木 木曜 木曜日 周四 星期四 목 목요일 חמישי",
    "friday fridays fri freitag freitags vendredi ven viernes vie venerdi sexta sex vrijdag fredag piatek "
    "cuma пятница пт 金 金曜 金曜日 周五 星期五 금 금요일 שישי",
    "saturday saturdays sat samstag samstags samedi sam sabado sab sabato zaterdag lordag sobota "
    "cumartesi суббота сб 土 土曜 土曜日 周六 星期六 토 토요일 שבת",
    "sunday sundays sun sonntag sonntags dimanche dim domingo dom domenica zondag sondag niedziela "
    "pazar воскресенье вс 日 日曜 日曜日 周日 星期日 일 일요일 ראשון",
)
DAY_OF_NAME = {name: day for day, names in enumerate(_NAMES) for name in names.split()}
_CODES = {
    "English": "m mo|t tu|w we|r th h|f fr|s sa|u su sn",
    "English, H for Thursday": "m|t|w|h|f|s|u",
    "German": "mo|di|mi|do|fr|sa|so",
    "Spanish": "l lu|m ma|x mi|j ju|v vi|s sa|d do",
    "French or Italian": "lu|ma|me|je gi|ve|sa|di do",
    "Dutch": "ma|di|wo|do|vr|za|zo",
}
_WORKING_WEEK = phrases("daily|weekdays|täglich")
_THROUGH = {"-", "to", "through", "thru", "bis", "au", "t/m", "a"}
_FILLERS = phrases(
    "and|und|et|y|e|en|on|every|each|weekly|from|at|von|um|de|van|das|las|les|le|lec|lecture|lab|seminar|sem|"
    "disc|discussion|tutorial|class|meets|wöchentlich|dalle|day|days|time"
)
_PIECE = re.compile(r"[^\W\d_]+|\d+|-+")


@dataclass(frozen=True)
class DaySpelling:
    """How one file writes days. A hyphen lists two days up to `joined_gap` apart, and spans wider gaps."""

    codes: str = "English"
    joined_gap: int = 0


def day_spelling(cells: Iterable[str]) -> DaySpelling:
    """The codes that read the most words. H is Thursday only where it appears without a T."""
    texts = {fold(cell) for cell in cells}
    words = {word for text in texts for word in _PIECE.findall(text)}
    codes = max(_CODES, key=lambda name: sum(bool(_days_of(word, name)) for word in words))
    lone_h = any(re.search("(?<!t)h", word) and _days_of(word, codes) for word in words - DAY_OF_NAME.keys())
    if codes == "English" and lone_h and not any("tth" in word for word in words):
        codes = "English, H for Thursday"
    lists = any(
        re.search(r"\b[a-z]{1,3}-[a-z]{1,3}-[a-z]{1,3}\b|^-[a-z]|\b[a-z]-[a-z] \|", text) for text in texts
    )
    return DaySpelling(
        codes, 6 if lists else 2 * any(re.search(r"\b(m-w|t-r|t-th)\b", text) for text in texts)
    )


def read_days(text: str, spelling: DaySpelling) -> list[int] | None:
    """None unless the text is days and nothing else."""
    days, rest = trailing_days(text, spelling)
    return days if days and not rest else None


@lru_cache(maxsize=4096)
def trailing_days(text: str, spelling: DaySpelling) -> tuple[list[int], list[str]]:
    """The days with which the text ends, and the words that come before them."""
    if phrase(text) in _WORKING_WEEK:
        return list(range(5)), []
    pieces = _PIECE.findall(fold(text).replace("-feira", "").replace(" t/m ", "-"))
    start = len(pieces)
    while start and (_days_of(pieces[start - 1], spelling.codes) or _is_link(pieces[start - 1])):
        start -= 1
    run = pieces[start:]
    groups = [(index, days) for index, piece in enumerate(run) if (days := _days_of(piece, spelling.codes))]
    found = {day for _, days in groups for day in days}
    positional = bool(re.fullmatch(r"[-m][-t][-w][-rh][-f][-s]?[-u]?", "".join(run)))
    if (not positional and run.count("-") != len(groups) - 1 > 1) or (len(groups) == 2 and not positional):
        for (left, before), (right, after) in pairwise(groups):
            gap = (after[0] - before[-1]) % 7
            joined = run[left + 1] == "-" and gap <= spelling.joined_gap
            if right == left + 2 and run[left + 1] in _THROUGH and not joined:
                found.update((before[-1] + step) % 7 for step in range(gap))
    return sorted(found), [piece for piece in pieces[:start] if not _is_link(piece)]


def leading_days(text: str, spelling: DaySpelling) -> tuple[list[int], list[str]]:
    """The days with which the text starts, and the words that follow them."""
    for piece in _PIECE.finditer(text := fold(text)):
        if not (_days_of(piece[0], spelling.codes) or _is_link(piece[0])):
            return trailing_days(text[: piece.start()], spelling)[0], _PIECE.findall(text[piece.start() :])
    return trailing_days(text, spelling)


def resembles_day(word: str) -> bool:
    english = [name for names in _NAMES for name in names.split()[:3]]
    return word in DAY_OF_NAME or bool(process.extractOne(word, english, scorer=fuzz.ratio, score_cutoff=80))


def _is_link(piece: str) -> bool:
    return piece in _FILLERS or piece in _THROUGH or piece.startswith("-")


@lru_cache(maxsize=4096)
def _days_of(word: str, codes: str) -> tuple[int, ...]:
    if word in DAY_OF_NAME:
        return (DAY_OF_NAME[word],)
    if word in _FILLERS or len(word) > 30:
        return ()
    day_of, pattern = _run_together(codes)
    parts = pattern.findall(word)
    days = [day_of[part] for part in parts]
    if codes == "English" and "w" in parts and parts[parts.index("w") + 1 :][:1] == ["t"]:
        days[parts.index("w") + 1] = 3  # In MTWTF the second T is Thursday.
    in_order = days == sorted(set(days)) or (days[0] == 6 and days[1:] == sorted(set(days[1:]) - {6}))
    return tuple(days) if "".join(parts) == word and in_order else ()


@cache
def _run_together(codes: str) -> tuple[dict[str, int], re.Pattern[str]]:
    day_of = {code: day for day, group in enumerate(_CODES[codes].split("|")) for code in group.split()}
    if codes == "English":
        day_of |= DAY_OF_NAME
    return day_of, re.compile("|".join(sorted(day_of, key=len, reverse=True)))
