"""Decides which sections do not run: closes the weakest, solves again, and then tries to reopen each."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Link
from aceei_desktop.market.wording import counted, listed_briefly, section_label
from aceei_desktop.support.jobs import Stopped
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.kernels.arrays import MERIT, Ints
from aceei_desktop.timetable.finishing.placing import fill_free_seats
from aceei_desktop.timetable.finishing.steps import Steps
from aceei_desktop.timetable.policy import FinishingNotes

_BIDS_SOLVED_AGAIN = 1_000_000
_FEWEST_SOLVES, _MOST_SOLVES = 10, 200
_SPARE_SOLVES = 6
"""Once out of solves: for finding which class of several it is that would strand students."""


def cancel(steps: Steps, allocation: Allocation, threads: int | None) -> tuple[Draft, FinishingNotes]:
    """The finished draft, and why each section is cancelled, or kept below its minimum."""
    search = _Search(steps, allocation, threads)
    try:
        search.run()
    except Stopped:
        search.is_whole = not search.current.cancelled and not _lacking(search.current.seated)
    draft = steps.balance(search.current.seated)
    spent = replace(draft.allocation, solve_seconds=search.seconds)
    return replace(draft, allocation=spent), FinishingNotes(
        cancelled={section_id: search.reasons[section_id] for section_id in spent.cancelled},
        kept={section_id: search.why_kept(section_id, draft) for section_id in sorted(_lacking(draft))},
        unproved=() if search.is_whole else ("cancel",),
    )


class _Trial:
    """The market without some sections: its equilibrium, and what the later steps make of it."""

    def __init__(self, steps: Steps, allocation: Allocation) -> None:
        self._steps = steps
        self.cancelled = frozenset(allocation.cancelled)
        self.start = steps.start(allocation)
        self.unavoidable = 0
        self._counted = self.start.answered | steps.finishing.fallback

    @cached_property
    def seated(self) -> Draft:
        return self._steps.seat(self.start)

    @cached_property
    def estimate(self) -> dict[str, int]:
        below = self._steps.estimate(self.start) if self.start.below_minimum.any() else None
        return {} if below is None else _lacking(self.start, below)

    @cached_property
    def stranded_at_most(self) -> int:
        return self._unseated(self.start)

    @cached_property
    def stranded(self) -> int:
        """The seats that would be missing even with fallback."""
        draft = self.seated if self._steps.finishing.fallback else self._steps.fall_back(self.seated)
        return min(self.stranded_at_most, self._unseated(draft))

    def _unseated(self, draft: Draft) -> int:
        """A student who could meet every requirement by giving up a choice has somewhere to go."""
        return int(fill_free_seats(draft, self._counted, self._steps.job, MERIT).missing[self._counted].sum())

    def lacking(self, excused: Collection[str]) -> dict[str, int]:
        """By the estimate if that already shows that some class must be too small, which saves the steps."""
        return (
            self.estimate
            if self.estimate and self.estimate.keys().isdisjoint(excused)
            else _lacking(self.seated)
        )

    def strands_more_than(self, other: "_Trial") -> bool:
        """Closing frees no seat, so a trial that strands no more than an earlier one needs no steps."""
        self.unavoidable = other.unavoidable if self.cancelled > other.cancelled else 0
        if self.stranded_at_most <= self.unavoidable:
            return False
        self.unavoidable = other.stranded
        if self.stranded_at_most <= self.unavoidable or self.stranded <= self.unavoidable:
            return False
        return bool(self.seated.missing.sum() > other.seated.missing.sum())


class _Search:
    def __init__(self, steps: Steps, allocation: Allocation, threads: int | None) -> None:
        self._steps, self._market, self._threads = steps, steps.market, threads
        self._settings = allocation.settings
        self.seconds = allocation.solve_seconds
        self.is_whole = True
        self.current = _Trial(steps, allocation)
        self._trials = {self.current.cancelled: self.current}
        bids = sum(len(student.bids) for student in self._market.students)
        self._solves_left = min(_MOST_SOLVES, max(_FEWEST_SOLVES, _BIDS_SOLVED_AGAIN // max(1, bids)))
        self._spare_solves = _SPARE_SOLVES
        self._fixed = Counter(fixed for student in self._market.students for fixed in student.fixed)
        self.reasons = dict.fromkeys(allocation.cancelled, "It was cancelled in an earlier run.")
        self._kept: dict[str, str] = {}

    def run(self) -> None:
        self.current = self._trial(frozenset())
        visited = set()
        while self.current.cancelled not in visited:
            visited.add(self.current.cancelled)
            self._kept = dict.fromkeys(self._fixed, "it has fixed seats")
            self._kept |= dict.fromkeys(self._steps.finishing.must_run, "the school chose to run it")
            self._close()
            if not self._reopen():
                break

    def why_kept(self, section_id: str, draft: Draft) -> str:
        why = self._kept.get(section_id, "finishing was stopped before it was decided")
        minimum = self._market.section(section_id).min_students
        size = counted(minimum - _lacking(draft)[section_id], "student")
        return f"It runs with {size}, below its minimum of {minimum:,}, because {why}."

    def _close(self) -> None:
        while True:
            self._steps.job.check()
            below = self.current.lacking(self._kept)
            lacking = {each: lack for each, lack in below.items() if each not in self._kept}
            if not lacking:
                return
            batch = self._weakest(lacking)
            while not self._try_to_close(batch) and batch[0] not in self._kept:
                batch = batch[: len(batch) // 2]

    def _weakest(self, lacking: dict[str, int]) -> list[str]:
        """The section that lacks most, and each other that the students so freed could not save.

        Where there are too few solves left for that, it is the weakest part of them all.
        """
        market, index = self._market, self._market.section_index
        ordered = sorted(lacking, key=lambda each: (-lacking[each], self._bidders[each], each))
        rounds = 1 if self._is_out_of_solves else max(1, self._solves_left // 2)
        batch = ordered[: -(-len(ordered) // rounds)]
        is_untimed = {
            each: not (market.section(each).periods or market.section(each).meetings) for each in ordered
        }
        for section_id in ordered[len(batch) :]:
            freed = sum(
                market.section(closed).min_students - lacking[closed]
                for closed in batch
                if is_untimed[closed]
                or is_untimed[section_id]
                or market.clashes[index[closed], index[section_id]]
            )
            if freed < lacking[section_id]:
                batch.append(section_id)
        return batch

    def _try_to_close(self, batch: Sequence[str]) -> bool:
        cancelled = self.current.cancelled.union(batch)
        why = ""
        if any(link.sections and cancelled.issuperset(link.sections) for link in self._links_of_fixed):
            why = "a fixed seat must be taken with it"
        elif quota := self._quota_passed_by_fixed(cancelled):
            why = f"without it fixed seats would take those reserved by {quota}"
        elif (trial := self._trial(cancelled)).strands_more_than(self.current) and self._has_students(batch):
            more = counted(trial.stranded - self.current.stranded, "more seat")
            why = f"without it students would be {more} short, and no free seat elsewhere would mend that"
        if why:
            if len(batch) == 1:
                self._kept[batch[0]] = why
            elif self._spare_solves <= 0:
                self.is_whole = False
                self._kept |= dict.fromkeys(batch, "it is one of several that could not all be cancelled")
            return False
        self.reasons |= {section_id: self._too_few(section_id, self.current) for section_id in batch}
        self.current = trial
        return True

    def _has_students(self, batch: Sequence[str]) -> bool:
        seated = self.current.seated
        return any(seated.used[seated.indexed.section_number[section_id]] for section_id in batch)

    def _quota_passed_by_fixed(self, cancelled: Collection[str]) -> str:
        """A reservation leaves fewer seats for others once a section of it has gone."""
        holders = [student for student in self._market.students if student.fixed]
        for quota in self._market.without(cancelled).quota_limits if holders and self._market.quotas else ():
            if sum(quota.used_by(student.id, student.fixed) for student in holders) > quota.seats:
                return quota.name
        return ""

    def _reopen(self) -> bool:
        """Whether any was reopened. Each is tried again until none has been since its last try."""
        before, untried = self.current, self._likeliest_first(self.current.cancelled)
        while untried:
            if self._is_out_of_solves:
                self.is_whole = False
                break
            if self._try_to_reopen(untried.pop(0)):
                untried += [
                    each for each in self._likeliest_first(self.current.cancelled) if each not in untried
                ]
        return self.current is not before

    def _likeliest_first(self, cancelled: Collection[str]) -> list[str]:
        """Leaves out those that all their bidders and everyone short could not fill."""
        short = int(np.count_nonzero(self.current.start.missing)) * self._steps.finishing.fallback
        spare = {}
        for section in map(self._market.section, cancelled):
            spare[section.id] = (
                min(section.capacity, self._bidders[section.id] + short) - section.min_students
            )
        likely = (section_id for section_id in spare if spare[section_id] >= 0)
        return sorted(
            likely, key=lambda each: (-self._bidders[each] / self._market.section(each).min_students, each)
        )

    def _try_to_reopen(self, section_id: str) -> bool:
        excused = _lacking(self.current.seated)
        trial = self._trial(self.current.cancelled - {section_id})
        lacking = trial.lacking(excused)
        self._steps.job.check()
        if section_id in lacking:
            self.reasons[section_id] = self._too_few(section_id, trial)
        elif others := [
            section_label(self._market.section(each)) for each in sorted(lacking.keys() - excused)
        ]:
            self.reasons[section_id] = (
                f"It could reach its minimum only by leaving {listed_briefly(others)} with too few students."
            )
        elif trial.strands_more_than(self.current):
            self.reasons[section_id] = (
                "It could reach its minimum only in a timetable that leaves more students short."
            )
        elif self.current.start.allocation.cleared and not trial.start.allocation.cleared:
            self.reasons[section_id] = "It could reach its minimum only in a market that did not clear."
        else:
            self.current = trial
        return self.current is trial

    def _too_few(self, section_id: str, trial: _Trial) -> str:
        section = self._market.section(section_id)
        needs = f"It needs {counted(section.min_students, 'student')}"
        if section.capacity < section.min_students:
            return f"{needs}, but has only {counted(section.capacity, 'seat')}."
        if not self._bidders[section_id]:
            return f"{needs}, and nobody chose it."
        size = trial.start.allocation.enrolled[section_id]
        return f"{needs}. The allocation gave it {size or 'none'}, and too few others could be moved in."

    def _trial(self, cancelled: frozenset[str]) -> _Trial:
        if cancelled not in self._trials:
            from aceei_desktop.solver.run import solve  # Slow to import, and amending never gets here.

            job, market = self._steps.job, self._market
            self._steps.effort()
            job.check()
            solved = solve(
                market.without(cancelled), self._settings, stop=job.is_stopped, threads=self._threads
            )
            job.check()
            self._spare_solves -= self._is_out_of_solves
            self._solves_left -= 1
            self.seconds += solved.solve_seconds
            prices = {section.id: solved.prices.get(section.id, 0) for section in market.sections}
            allocation = replace(solved, prices=prices, cancelled=tuple(sorted(cancelled)))
            self._trials[cancelled] = _Trial(self._steps, allocation)
        return self._trials[cancelled]

    @property
    def _is_out_of_solves(self) -> bool:
        is_late = self.seconds > self._settings.time_limit
        return is_late or self._solves_left <= 0 or self._steps.is_overworked

    @cached_property
    def _bidders(self) -> Counter[str]:
        market = self._market
        return Counter(each for student in market.students for each in schedules.choosable(market, student))

    @cached_property
    def _links_of_fixed(self) -> list[Link]:
        return [link for fixed in self._fixed for link in self._market.links.get(fixed, ())]


def _lacking(draft: Draft, estimate: Ints | None = None) -> dict[str, int]:
    """The sections below their minimum, with the students that each lacks."""
    below = draft.below_minimum if estimate is None else estimate
    return {draft.indexed.sections[at].id: int(below[at]) for at in np.flatnonzero(below).tolist()}
