"""The steps that follow an equilibrium, in their order, with their progress and their limits on work."""

from contextlib import suppress

import numpy as np

from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job, Stopped
from aceei_desktop.timetable.finishing import placing
from aceei_desktop.timetable.finishing.balancing import balance
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.kernels.arrays import Ints
from aceei_desktop.timetable.finishing.short_lists import gave_fewer
from aceei_desktop.timetable.policy import Finishing

_WORK_A_STEP = 16.0
_WORK_FOR_TRIALS = 60.0
_PROGRESS_SCALE = 1000


class Steps:
    def __init__(self, market: Market, finishing: Finishing, job: Job) -> None:
        self.market, self.finishing, self.job = market, finishing, job
        asked = finishing.choices_asked
        self.gave_fewer = gave_fewer(market, asked) if asked and finishing.place == "most" else frozenset()
        self._left = 1.0
        self._all = Effort(job, _WORK_FOR_TRIALS)

    @property
    def is_overworked(self) -> bool:
        """Whether cancelling should make no trial that it can do without."""
        return self._all.left <= 0

    def effort(self, share: float = 1.0) -> Effort:
        """For the next piece of work. How many follow is unknown, so each takes a part of what is left."""
        self._report(1 - self._left)
        self._left *= 0.9
        return self._all.part(share * _WORK_A_STEP)

    def report_end(self) -> None:
        self._report(1)

    def start(self, allocation: Allocation) -> Draft:
        return Draft.of(self.market, allocation, release_reserved=self.finishing.release_reserved)

    def place(self, draft: Draft) -> Draft:
        if self.finishing.place == "none":
            return draft
        may_move_down = self.finishing.place == "most"
        return placing.place(draft, self.effort(), may_move_down=may_move_down, gave_fewer=self.gave_fewer)

    def seat(self, draft: Draft) -> Draft:
        """Every step but balance, which changes neither who is short nor which classes may run."""
        draft = self.place(draft)
        if self.finishing.release_reserved:
            draft = placing.release(draft, self.effort(0.5))
        draft = placing.rescue(draft, self.effort(0.25), may_fall_short=self.finishing.fallback)
        return self.fall_back(draft) if self.finishing.fallback else draft

    def fall_back(self, draft: Draft) -> Draft:
        return placing.fall_back(draft, self.effort(0.5), with_chains=self.finishing.place != "none")

    def balance(self, draft: Draft) -> Draft:
        return balance(draft, self.effort(0.5)) if self.finishing.balance else draft

    def estimate(self, draft: Draft) -> Ints | None:
        """By good: the students that it would lack, as a rule, even after `seat`. None if not known."""
        if self.finishing.release_reserved:
            return None
        may_be_seated = draft.answered & (self.finishing.place != "none") | np.bool_(self.finishing.fallback)
        return placing.least_below_minimum(draft, self.effort(0.05), may_be_seated)

    def _report(self, share: float) -> None:
        with suppress(Stopped):
            self.job.advance(round(share * _PROGRESS_SCALE), _PROGRESS_SCALE)
