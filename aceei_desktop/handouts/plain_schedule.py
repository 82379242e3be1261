"""A student's schedule in words that a child can read. It holds no budget, price or weight."""

import unicodedata
from collections.abc import Iterator
from functools import cached_property

from aceei_desktop.handouts.slots import in_order
from aceei_desktop.market import schedules
from aceei_desktop.market.choices import choice_lists, choice_ranks
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import choice_text, listed, natural_order, period_text
from aceei_desktop.timetable.model import Timetable

_ASK = "Please ask at the school office."


class PlainSchedule:
    def __init__(self, timetable: Timetable, student: Student) -> None:
        self._timetable, self._student = timetable, student
        self._held = timetable.schedules[student.id]

    def choice(self, section: Section) -> str:
        """How the student came to be in it, such as "your 2nd choice"."""
        student, step = self._student, self._timetable.step_of(self._student.id, section.id)
        if section.id in student.fixed:
            return "set by the school"
        if step in ("request", "waitlist"):
            return "you asked for it"
        if section.id in self.ranks:
            return f"your {choice_text(self.ranks[section.id])}" + ", set by the school" * (step == "hand")
        if step == "hand":
            return "set by the school"
        return f"goes with {name_of(other)}" if (other := self._linked_to(section)) else "chosen for you"

    def notes(self) -> Iterator[str]:
        """What the student would otherwise come and ask."""
        timetable, student = self._timetable, self._student
        if missed := self._cancelled_choices():
            names = [f"{name_of(s)} (your {choice_text(self.ranks[s.id])})" for s in missed]
            yield f"{listed(names)} {'is' if len(names) == 1 else 'are'} not running this time."
        waiting = (r.add for r in timetable.waitlist if r.student == student.id and r.add)
        known = [add for add in dict.fromkeys(waiting) if add in timetable.market.section_index]
        if known:
            names = [name_of(timetable.market.section(add)) for add in known]
            yield f"You are on the waiting list for {listed(names)}."
        if not self._held:
            yield f"You do not have a place yet. {_ASK}"
        elif student.id in timetable.unmet:
            taken = {period for held in self._held for period in timetable.market.section(held).periods}
            empty = [period for period in in_order(choice_lists(*self._asked)) if period not in {"", *taken}]
            gaps = f": you have nothing in {listed(list(map(period_text, empty)))}" * bool(empty)
            yield f"Your schedule is not complete yet{gaps}. {_ASK}"

    @cached_property
    def _asked(self) -> tuple[Market, Student]:
        """Removing a 1st choice from the market must not turn the 2nd into a 1st."""
        solved, student = self._timetable.solved_market, self._student
        if student.id in solved.student_index:
            earlier = solved.student(student.id)
            left = {s: w for s, w in earlier.bids.items() if s in self._timetable.market.section_index}
            if left == student.bids:
                return solved, earlier
        return self._timetable.market, student

    @cached_property
    def ranks(self) -> dict[str, int]:
        return choice_ranks(*self._asked)

    def _linked_to(self, section: Section) -> Section | None:
        market = self._timetable.market
        if section.id in schedules.unwanted(market, self._student, self._held):
            return None
        links = ((held, link) for held in self._held for link in market.links.get(held, ()))
        return next((market.section(held) for held, link in links if section.id in link.sections), None)

    def _cancelled_choices(self) -> list[Section]:
        """Those that the student put above something that they got, unless they have its course anyway."""
        market = self._timetable.market
        courses = {market.section(held).course for held in self._held}
        missed = []
        for bids in choice_lists(*self._asked).values() if self._timetable.cancelled else ():
            got = [self.ranks[bid] for bid in bids if bid in self._held]
            wanted = [bid for bid in bids if not got or self.ranks[bid] < max(got)]
            missed += [market.section(bid) for bid in wanted if bid in self._timetable.cancelled]
        return [section for section in missed if section.course not in courses]


def name_of(section: Section) -> str:
    return section.title or section.id


def teachers_of(section: Section) -> str:
    return "; ".join(section.instructors)


def by_class_and_name(student: Student) -> tuple[bool, list[tuple[int, str]], str, list[tuple[int, str]]]:
    """The order in which papers are handed out. Accents do not move a name to the end."""
    letters = unicodedata.normalize("NFKD", student.name or student.id)
    name = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return not student.group, natural_order(student.group), student.group, natural_order(name)
