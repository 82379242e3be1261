"""What `most` would gain and cost, to show before it is chosen."""

from dataclasses import dataclass, replace

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.wording import counted
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing.steps import Steps
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing


@dataclass(frozen=True)
class Trade:
    """Counts of students. Those `moved_down_one` exchange one section for their next choice, and no more."""

    placed: int
    moved_down: int
    moved_down_one: int

    @property
    def sentence(self) -> str:
        if not self.placed:
            return "Moving students down would place nobody more."
        gets = "gets" if self.placed == 1 else "get"
        gain = f"{counted(self.placed, 'more student')} {gets} one of their choices"
        if not self.moved_down:
            return f"{gain}; nobody moves down."
        loss = f"{gain}; {self.moved_down:,} {'moves' if self.moved_down == 1 else 'move'} down"
        if self.moved_down_one == self.moved_down:
            return f"{loss} one."
        return (
            f"{loss}, {self.moved_down_one:,} of them by one choice." if self.moved_down_one else f"{loss}."
        )


def trade_of_most(timetable: Timetable, finishing: Finishing | None = None, job: Job | None = None) -> Trade:
    """`most` against `harmless` if the policy has that, or else against the timetable's equilibrium.

    The policy is the timetable's own unless another is given. Raises `Stopped`.
    """
    market, finishing, job = timetable.solved_market, finishing or timetable.finishing, job or Job()
    steps = Steps(market, replace(finishing, place="most"), job)
    start = steps.start(timetable.allocation)
    most = steps.place(start)
    other = Steps(market, finishing, job).place(start) if finishing.place == "harmless" else start
    job.check()
    before, after = (start.indexed.schedules_of(draft.seats) for draft in (start, most))
    down = down_one = 0
    for student in start.indexed.students:
        old, new = set(before.get(student.id, ())), set(after.get(student.id, ()))
        running = start.indexed.market
        if old != new and schedules.merit(running, student, new) < schedules.merit(running, student, old):
            ranks = choice_ranks(market, market.student(student.id))
            dropped, added = (
                [ranks[each] for each in own if each in ranks] for own in (old - new, new - old)
            )
            down += 1
            down_one += len(dropped) == len(added) and sum(added) - sum(dropped) == 1
    placed = int(
        np.count_nonzero(most.missing < start.missing) - np.count_nonzero(other.missing < start.missing)
    )
    return Trade(max(placed, int(most.missing.sum() < other.missing.sum())), down, down_one)
