"""The order of a week, and the columns of a list that has one row a student."""

import re
from collections import defaultdict
from collections.abc import Iterable

from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.wording import natural_order, period_text
from aceei_desktop.timetable.model import Timetable

_NUMBERING = re.compile(r"\d+[a-z]?$|\b\w$")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_MOST_PERIODS = 80
_MOST_TIMES = 12


class WeekOrder:
    """Terms, then periods, then times."""

    def __init__(self, market: Market) -> None:
        self.terms = in_order(term for section in market.sections for term in section.terms)
        self.periods = in_order(period for section in market.sections for period in section.periods)
        self._terms = {name.casefold(): place for place, name in enumerate(self.terms)}
        self._periods = {name.casefold(): place for place, name in enumerate(self.periods)}

    def sorted(self, sections: Iterable[Section]) -> list[Section]:
        return sorted(sections, key=self._key)

    def _key(self, section: Section) -> tuple[int, int, bool, tuple[Meeting, ...], list[tuple[int, str]]]:
        return (
            min((self._terms[term.casefold()] for term in section.terms), default=-1),
            min((self._periods[name.casefold()] for name in section.periods), default=len(self._periods)),
            not section.meetings,
            section.meetings,
            natural_order(section.title or section.id),
        )


def in_order(names: Iterable[str]) -> list[str]:
    """Weekdays and numbers in their own order. Others, such as Morning and Afternoon, as first given."""
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(name.casefold(), name)
    stems = {name: _NUMBERING.sub("", name).strip() for name in spellings}
    places = {stem: place for place, stem in enumerate(dict.fromkeys(stems.values()))}
    ordered = sorted(spellings, key=lambda name: (_weekday(name), places[stems[name]], natural_order(name)))
    return [spellings[name] for name in ordered]


class Slots:
    """A column a period. With no periods, a column a time if there are few, or else Course 1, Course 2..."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable, self._order = timetable, WeekOrder(timetable.market)
        taught = self._order.sorted(s for s in timetable.market.sections if timetable.enrolled[s.id])
        self._slots_of = self._named_slots(taught)
        self.are_times = bool(self._slots_of)
        """Whether a column's name says when its sections meet."""
        if self.are_times:
            used = dict.fromkeys(slot for section in taught for slot in self._slots_of[section.id])
            periods = [name for name in map(period_text, self._order.periods) if name in used]
            self.names = list(dict.fromkeys([*periods, *used]))
        else:
            most = max(map(len, timetable.schedules.values()), default=0)
            self.names = [f"Course {number}" for number in range(1, most + 1)] if most > 1 else ["Course"]

    def of(self, student_id: str) -> list[list[Section]]:
        """What the student has in each column. A period can hold several sections, in different terms."""
        held = self._order.sorted(map(self._timetable.market.section, self._timetable.schedules[student_id]))
        if not self.are_times:
            return [held[place : place + 1] for place in range(len(self.names))]
        filled = defaultdict(list)
        for section in held:
            for slot in self._slots_of[section.id]:
                filled[slot].append(section)
        return [filled[name] for name in self.names]

    def _named_slots(self, taught: list[Section]) -> dict[str, list[str]]:
        if any(section.periods for section in taught):
            spelled = {name.casefold(): period_text(name) for name in self._order.periods}
            slots = {s.id: list(dict.fromkeys(spelled[p.casefold()] for p in s.periods)) for s in taught}
            most = _MOST_PERIODS
        else:
            slots = {s.id: [format_meetings(s.meetings)] if s.meetings else [] for s in taught}
            most = _MOST_TIMES
        if not 0 < len({slot for own in slots.values() for slot in own}) <= most:
            return {}
        return {section_id: own or ["Other"] for section_id, own in slots.items()}


def _weekday(name: str) -> int:
    word = re.split(r"[^a-z]", name)[0]
    return next((n for n, day in enumerate(_WEEKDAYS) if len(word) > 2 and day.startswith(word)), 7)
