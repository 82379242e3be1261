"""The checks of each student's schedule: valid, affordable, the best affordable, and free of envy."""

from collections.abc import Iterator
from functools import cache
from itertools import compress

from aceei_desktop.analysis.audit.bundles import Bundles
from aceei_desktop.analysis.audit.catalogue import MOST_MONEY, Catalogue
from aceei_desktop.analysis.audit.choices import Choices, Merit, Schedule
from aceei_desktop.analysis.audit.ledger import check_validity
from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import weight_text
from aceei_desktop.market.wording import listed, money_texts, student_label
from aceei_desktop.support.jobs import Job

MOST_ENVIED_NAMED = 5


class StudentChecks:
    """Passes over students and sections that the market lacks: `check_names` reports those."""

    def __init__(self, market: Market, allocation: Allocation) -> None:
        self._market, self._allocation = market, allocation
        placements, seed = allocation.students, allocation.settings.seed or 0
        self._catalogue = Catalogue(market, allocation.prices, allocation.quota_prices)
        self._lowest_first = sorted(
            (student for student in market.students if student.id in placements),
            key=lambda student: (placements[student.id].initial_budget, lottery.draw(seed, student.id)),
        )
        self._held = {
            student.id: tuple(
                held for held in placements[student.id].sections if held in market.section_index
            )
            for student in self._lowest_first
        }
        self._bundles = Bundles(self._catalogue, self._lowest_first, self._held)

    def violations(self, job: Job) -> Iterator[Violation]:
        market = self._market
        for rank, student in enumerate(self._lowest_first):
            job.advance(rank, len(self._lowest_first))
            held, budget = self._held[student.id], self._allocation.students[student.id].budget
            yield from check_validity(market, student, held)
            if (cost := self._catalogue.cost(student, held)) > budget:
                spent, had = money_texts(market, cost, budget)
                message = (
                    f"{student_label(student)} holds a schedule that costs {spent}, with a budget of {had}."
                )
                yield Violation("unaffordable", message, (student.id,), held)

            choices = Choices(self._catalogue, student, job=job)
            merit = schedules.merit(market, student, held)
            better = choices.best(budget=budget, beating=merit)
            if better is not None:
                message = f"{student_label(student)} can afford {self._compared(choices, better, merit)}."
                yield Violation("not optimal", message, (student.id,), better)
            if self._allocation.settings.envy != "none":
                # Whoever holds the best that they can afford can envy only what they cannot afford.
                dearer_than = max(-1, min(budget, MOST_MONEY - 1)) if better is None else None
                yield from self._envy(choices, merit, rank, dearer_than)

    def _envy(
        self, choices: Choices, merit: Merit, rank: int, dearer_than: int | None
    ) -> Iterator[Violation]:
        bundles = self._bundles
        is_free = (choices.prices == 0) & (self._allocation.settings.envy == "contested")
        tempting = bundles.tempting(choices, merit, first=rank, is_free=is_free, dearer_than=dearer_than)
        if not tempting:
            return
        free = frozenset(compress(choices.options, is_free.tolist()))
        better_from = cache(lambda priced: choices.best(beating=merit, among=free | priced))
        envied: dict[str, Schedule] = {}
        for bundle in tempting:
            if (better := better_from(bundles.on_offer(bundle, choices) - free)) is not None:
                lower = [place for place in bundles.holders[bundle][:MOST_ENVIED_NAMED] if place < rank]
                envied.update({self._lowest_first[place].id: better for place in lower})
                if len(envied) >= MOST_ENVIED_NAMED:
                    break
        if envied:
            names = list(envied)[:MOST_ENVIED_NAMED]
            labels = [student_label(self._market.student(name)) for name in names]
            source = f"the sections of {names[0]}{' and the free ones' if free else ''}"
            message = (
                f"{student_label(choices.student)} envies {listed(labels)}, who drew less: "
                f"{source} give {self._compared(choices, envied[names[0]], merit)}."
            )
            yield Violation("envy", message, (choices.student.id, *names), envied[names[0]])

    def _compared(self, choices: Choices, better: Schedule, merit: Merit) -> str:
        has_met, utility = schedules.merit(self._market, choices.student, better)
        if has_met and not merit[0]:
            return f"{listed(better)}, which would meet their requirements"
        return f"{listed(better)}, worth {weight_text(utility)} against their {weight_text(merit[1])}"
