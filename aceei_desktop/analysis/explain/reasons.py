"""Why a student did not get a section that they bid on.

One test separates the two families of reason: would they have taken it, had it been free?
If so, its price kept them out. If not, their own bids and limits did.
"""

from dataclasses import dataclass
from typing import Literal

from aceei_desktop.analysis.audit.choices import Choices, Schedule
from aceei_desktop.analysis.explain.catalogue import catalogue_of
from aceei_desktop.analysis.wording import limit_text, listed, money_texts
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Pair, Rule, Student
from aceei_desktop.market.units import weight_text
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

ReasonKind = Literal[
    "by hand",
    "closed",
    "no seats",
    "not allowed",
    "price",
    "affordable",
    "clash",
    "limit",
    "tie",
    "requirement",
    "pair",
    "trade-off",
]


@dataclass(frozen=True, slots=True)
class Reason:
    """`blockers` are the student's sections that stand in the way; `text` cites `schedule`."""

    section: str
    weight: int
    kind: ReasonKind
    text: str
    blockers: tuple[str, ...] = ()
    schedule: Schedule = ()


class Reasoner:
    """Reasons about the schedule that the solver gave, before any change by hand."""

    def __init__(self, timetable: Timetable, student: Student, job: Job | None = None) -> None:
        self._timetable, self._market, self._student = timetable, timetable.market, student
        placement = timetable.allocation.students[student.id]
        self._prices, self._held, self._budget = (
            timetable.allocation.prices,
            placement.sections,
            placement.budget,
        )
        self._chosen = tuple(held for held in self._held if held not in student.fixed)
        self._merit = schedules.merit(self._market, student, self._held)
        self._spendable = max(self._budget, self._cost(self._held))  # Backfill may have spent more.
        self._limits = [rule for rule in self._market.rules_of(student) if rule.kind == "at most"]
        self._room = {held: self._room_beside(held) for held in (student.fixed, self._held)}
        self.choices = Choices(catalogue_of(timetable), student, job=job)

    def reason(self, wanted: str) -> Reason:
        return (
            self._ruled_out(wanted)
            or self._priced_out(wanted)
            or self._outranked(wanted)
            or self._not_worth_it(wanted)
        )

    def offer(self, wanted: str) -> tuple[int, Schedule] | None:
        """The highest price at which the section would better their schedule, and that schedule."""
        price = self._prices[wanted]
        better = self.choices.cheapest(budget=self._spendable + price, beating=self._merit, holding=wanted)
        return None if better is None else (self._budget - self._cost(better) + price, better)

    def _ruled_out(self, wanted: str) -> Reason | None:
        section, fixed = self._market.section(wanted), self._student.fixed
        if wanted in self._held:
            return self._because(
                wanted, "by hand", "You were given it; the registrar then took it off by hand."
            )
        if not self._student.may_take(section):
            return self._because(wanted, "closed", f"It is open only to {listed(section.open_to)}.")
        if wanted not in self._timetable.sections_on_offer:
            text = "All its seats were fixed beforehand." if section.capacity else "It has no seats."
            return self._because(wanted, "no seats", text)
        if clashing := self._clashing(wanted, fixed):
            text = f"It clashes with your fixed seat in {listed(clashing)}."
            return self._because(wanted, "not allowed", text, clashing)
        if rule := self._limit_passed(wanted, fixed):
            counting = self._counting(rule, fixed)
            how = f"With your fixed seat in {listed(counting)}" if counting else "By itself"
            text = f"{how}, it is past your limit of {limit_text(rule)}."
            return self._because(wanted, "not allowed", text, counting)
        return None

    def _priced_out(self, wanted: str) -> Reason | None:
        if (offer := self.offer(wanted)) is None:
            return None
        better, price = offer[1], self._prices[wanted]
        amount = price if price > self._budget else self._cost(better)
        cost, budget = money_texts(self._market, amount, self._budget)
        if amount <= self._budget:
            text = f"Not an equilibrium: a better schedule with it costs {cost}, within your {budget}."
            return self._because(wanted, "affordable", text, schedule=better)
        subject = "By itself it" if price > self._budget else "The cheapest better schedule with it"
        return self._because(
            wanted, "price", f"{subject} costs {cost}; your budget was {budget}.", (), better
        )

    def _outranked(self, wanted: str) -> Reason | None:
        """The plain cases, where the weights alone show it."""
        bids = self._student.bids
        weight = bids[wanted]
        if clashing := self._clashing(wanted, self._chosen):
            together = sum(bids.get(held, 0) for held in clashing)
            if together < weight:
                return None
            both = "together " if len(clashing) > 1 else ""
            rated = "higher" if together > weight else "the same"
            text = f"It clashes with {listed(clashing)}, which {both}you rated {rated}."
            return self._because(wanted, "clash" if together > weight else "tie", text, clashing)
        if rule := self._limit_passed(wanted, self._held):
            counting = self._counting(rule, self._chosen)
            lowest = min(bids.get(held, 0) for held in counting)
            if lowest < weight:
                return None
            rated = "higher" if lowest > weight else "the same or higher"
            text = f"Your limit of {limit_text(rule)} leaves no room for it beside what you rated {rated}."
            return self._because(wanted, "limit" if lowest > weight else "tie", text, counting)
        return None

    def _not_worth_it(self, wanted: str) -> Reason:
        student = self._student
        best = self.choices.best(budget=self._spendable + self._prices[wanted], holding=wanted)
        assert best is not None  # The section alone is valid, or it was ruled out.
        has_met, utility = schedules.merit(self._market, student, best)
        lost = tuple(held for held in self._chosen if held not in best)
        if self._merit[0] and not has_met:
            needs = listed([str(rule) for rule in self._market.rules_of(student) if rule.kind == "at least"])
            text = f"Even if it were free, no schedule with it that you could afford has {needs}."
            return self._because(wanted, "requirement", text, lost, best)

        worth = f"is worth {weight_text(utility)} against your {weight_text(self._merit[1])}"
        if utility == self._merit[1]:
            worth = "is worth the same as yours"
        giving_up = f"gives up {listed(lost)} and " if lost else ""
        text = f"Even if it were free, your best affordable schedule with it {giving_up}{worth}."
        pairs = [pair for pair in student.pairs if self._counts_against(pair, wanted, best)]
        for pair in pairs:
            change = f"{'+' if pair.adjustment > 0 else ''}{weight_text(pair.adjustment)}"
            text += f" You rated {pair.first} together with {pair.second} at {change}."
        kind: ReasonKind = "tie" if utility == self._merit[1] else "pair" if pairs else "trade-off"
        return self._because(wanted, kind, text, lost, best)

    def _counts_against(self, pair: Pair, wanted: str, best: Schedule) -> bool:
        both = {pair.first, pair.second}
        if pair.adjustment > 0:
            return both <= set(self._held) and not both <= set(best)
        return pair.adjustment < 0 and wanted in both and both <= {*self._held, *best}

    def _because(
        self, wanted: str, kind: ReasonKind, text: str, blockers: Schedule = (), schedule: Schedule = ()
    ) -> Reason:
        return Reason(wanted, self._student.bids[wanted], kind, text, blockers, schedule)

    def _cost(self, schedule: Schedule) -> int:
        return schedules.cost(self._student, schedule, self._prices)

    def _clashing(self, wanted: str, among: Schedule) -> Schedule:
        index = self._market.section_index
        return tuple(held for held in among if self._market.clashes[index[wanted], index[held]])

    def _counting(self, rule: Rule, among: Schedule) -> Schedule:
        return tuple(held for held in among if rule.counts(self._market.section(held)))

    def _room_beside(self, held: Schedule) -> list[int]:
        sections = [self._market.section(section_id) for section_id in held]
        return [max(0, rule.amount - sum(map(rule.counts, sections))) for rule in self._limits]

    def _limit_passed(self, wanted: str, beside: Schedule) -> Rule | None:
        section = self._market.section(wanted)
        rooms = zip(self._limits, self._room[beside], strict=True)
        return next((rule for rule, room in rooms if rule.counts(section) > room), None)
