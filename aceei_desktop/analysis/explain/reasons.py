"""Why the equilibrium did not give a student a section that they bid on.

One test separates the two families of reason: would they have taken it, had it and its parts been free?
If so, its price kept them out. If not, their own bids and limits did.
"""

from dataclasses import dataclass
from typing import Literal

from aceei_desktop.analysis.audit.catalogue import MOST_MONEY
from aceei_desktop.analysis.audit.choices import Choices, Schedule
from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.phrases import parts_noun, quota_text
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Link, Pair, QuotaLimit, Rule
from aceei_desktop.market.units import weight_text
from aceei_desktop.market.wording import limit_text, listed, money_texts, sections_text
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

ReasonKind = Literal[
    "cancelled",
    "by hand",
    "moved",
    "closed",
    "no seats",
    "not allowed",
    "price",
    "quota",
    "affordable",
    "clash",
    "limit",
    "link",
    "tie",
    "requirement",
    "pair",
    "trade-off",
    "full",
    "free",
]

MANY_OPTIONS = 300
"""Past so many, a reason that needs no search comes before the test of price."""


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
    """Reasons about the schedule that the solver gave, in the market that it solved."""

    def __init__(self, timetable: Timetable, student_id: str, job: Job | None = None) -> None:
        background, placement = background_of(timetable), timetable.allocation.students[student_id]
        self._catalogue, self._offered = background.solved, background.offered
        self._market, self._allocation = self._catalogue.market, timetable.allocation
        self._student = student = self._market.student(student_id)
        self._held, self._budget = placement.sections, placement.budget
        self._chosen = tuple(held for held in self._held if held not in student.fixed)
        self._merit = schedules.merit(self._market, student, self._held)
        self._spendable = max(self._budget, self._cost(self._held))  # Backfill may have spent more.
        self._limits = [rule for rule in self._market.rules_of(student) if rule.kind == "at most"]
        self._room = {held: self._room_beside(held) for held in (student.fixed, self._held)}
        self.choices = Choices(self._catalogue, student, job=job)

    def reason(self, wanted: str) -> Reason:
        """For one of `choices.options` that the student bid on."""
        is_long_list = len(self.choices.options) > MANY_OPTIONS and bool(self._market.links)
        return (
            self._ruled_out(wanted)
            or self._mere_part(wanted)
            or (self._outranked(wanted) if is_long_list else None)
            or self._priced_out(wanted)
            or self._outranked(wanted)
            or self._parts_do_not_fit(wanted)
            or self._not_worth_it(wanted)
        )

    def offer(self, wanted: str) -> tuple[int, Schedule] | None:
        """The highest price at which the section would better their schedule, and that schedule."""
        price = self._catalogue.price(self._student, wanted)
        better = self.choices.cheapest(budget=self._spendable + price, beating=self._merit, holding=wanted)
        return None if better is None else (self._budget - self._cost(better) + price, better)

    def could_afford_better(self) -> bool:
        return self.choices.best(budget=self._budget, beating=self._merit) is not None

    def _ruled_out(self, wanted: str) -> Reason | None:
        section, fixed = self._market.section(wanted), self._student.fixed
        if wanted not in self._offered:
            text = "All its seats were fixed beforehand." if section.capacity else "It has no seats."
            return self._because(wanted, "no seats", text)
        if clashing := self._clashing(wanted, fixed):
            text = f"It clashes with your fixed seat in {self._named(clashing)}."
            return self._because(wanted, "not allowed", text, clashing)
        if rule := self._limit_passed(wanted, fixed):
            counting = self._counting(rule, fixed)
            how = f"With your fixed seat in {self._named(counting)}" if counting else "By itself"
            text = f"{how}, it is past your limit of {limit_text(rule)}."
            return self._because(wanted, "not allowed", text, counting)
        for link in self._unmet_links(wanted, fixed):
            if not any(part in self.choices.column for part in link.sections):
                text = f"It is taken with {link.name}, and no section of that runs and is open to you."
                return self._because(wanted, "not allowed", text)
        return None

    def _mere_part(self, wanted: str) -> Reason | None:
        """A lab is missed because its lecture is, and the lecture has the reason for that."""
        market = self._market
        for link in () if market.section(wanted).is_course else self._unmet_links(wanted, self._held):
            if all(market.section(whole).is_course for whole in link.sections):
                return self._because(
                    wanted, "link", f"It is taken with {link.name}, which you were not given."
                )
        return None

    def _priced_out(self, wanted: str) -> Reason | None:
        market, student, choices = self._market, self._student, self.choices
        parts = self._parts_of(wanted)
        if parts and choices.best(budget=self._spendable, beating=self._merit, holding=wanted, free=parts):
            better = choices.cheapest(budget=MOST_MONEY, beating=self._merit, holding=wanted)
        else:
            better = offer[1] if not parts and (offer := self.offer(wanted)) else None
        if better is None:
            return None
        price = self._catalogue.price(student, wanted)
        amount = price if price > self._budget else self._cost(better)
        cost, budget = money_texts(market, amount, self._budget)
        if amount <= self._budget:
            text = (
                "The result is not cleared, and the seats ran out: "
                f"a better schedule with it costs {cost}, within your {budget}."
            )
            return self._because(wanted, "affordable", text, schedule=better)
        subject = "The cheapest better schedule with it" + " and its parts" * bool(parts)
        text = (
            f"{'By itself it' if price > self._budget else subject} costs {cost}; your budget was {budget}."
        )
        if quotas := [q for q in self._catalogue.priced_quotas(student, wanted) if self._was_used_up(q)]:
            text = f"{quota_text(market, quotas[0], market.section(wanted))} {text}"
        return self._because(wanted, "quota" if quotas else "price", text, (), better)

    def _was_used_up(self, quota: QuotaLimit) -> bool:
        placements = self._allocation.students.items()
        return (
            self._allocation.cleared
            or sum(quota.used_by(s, p.sections) for s, p in placements) >= quota.seats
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
            text = f"It clashes with {self._named(clashing)}, which {both}you rated {rated}."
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

    def _parts_do_not_fit(self, wanted: str) -> Reason | None:
        """The section itself would fit beside what the student holds, but no section of some link would."""
        if self._clashing(wanted, self._held) or self._limit_passed(wanted, self._held):
            return None
        for link in self._unmet_links(wanted, self._held):
            parts = [part for part in link.sections if part in self.choices.column]
            in_the_way = [self._clashing(part, (*self._held, wanted)) for part in parts]
            if all(in_the_way):
                blockers = tuple(held for held in self._held if any(held in each for each in in_the_way))
                text = f"None of its {parts_noun(self._market, link)} fits your week."
                return self._because(wanted, "link", text, blockers)
        return None

    def _not_worth_it(self, wanted: str) -> Reason:
        student, market, parts = self._student, self._market, self._parts_of(wanted)
        best = self.choices.best(budget=self._spendable, holding=wanted, free=parts or (wanted,))
        if best is None:
            text = "It cannot be held together with the sections that it is taken with."
            return self._because(wanted, "not allowed", text)
        has_met, utility = schedules.merit(market, student, best)
        lost = tuple(held for held in self._chosen if held not in best and held in student.bids)
        if self._merit[0] and not has_met:
            needs = listed([str(rule) for rule in market.rules_of(student) if rule.kind == "at least"])
            text = f"Even if it were free, no schedule with it that you could afford has {needs}."
            return self._because(wanted, "requirement", text, lost, best)

        worth = f"is worth {weight_text(utility)} against your {weight_text(self._merit[1])}"
        if utility == self._merit[1]:
            worth = "is worth the same as yours"
        courses = tuple(held for held in lost if market.section(held).is_course) or lost
        giving_up = f"gives up {self._named(courses)} and " if lost else ""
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

    def _parts_of(self, wanted: str) -> set[str]:
        """A linked section and all that its links reach, but for what is held. Empty if it has no link."""
        links = self._market.links
        found, pending, seen = set[str](), [wanted], set[Link]()
        while pending:
            for link in set(links.get(pending.pop(), ())) - seen:
                seen.add(link)
                pending += set(link.sections) - found
                found.update(link.sections)
        return {wanted, *found.difference(self._held)} if seen else set()

    def _unmet_links(self, wanted: str, beside: Schedule) -> list[Link]:
        return [link for link in self._market.links.get(wanted, ()) if set(beside).isdisjoint(link.sections)]

    def _named(self, section_ids: Schedule) -> str:
        return sections_text(self._market, section_ids)

    def _cost(self, schedule: Schedule) -> int:
        return self._catalogue.cost(self._student, schedule)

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
