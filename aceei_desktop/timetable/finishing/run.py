"""Takes the steps that the school chose."""

from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing, FinishingNotes


def finish(
    market: Market,
    allocation: Allocation,
    finishing: Finishing,
    job: Job | None = None,
    *,
    threads: int | None = None,
    remedies: bool = True,
) -> Timetable:
    """Cancelling solves again, on the same lottery and with `threads`.

    A stopped job gives the best timetable so far, whose `notes.unproved` names the steps left undone.
    """
    finishing.check(market)
    has_small_class = allocation.cancelled or any(
        allocation.enrolled[section.id] < section.min_students for section in market.sections
    )
    if not market.students or not (finishing.has_steps or has_small_class):
        return Timetable(market, allocation, finishing=finishing)

    # These load numba and OR-Tools, which a market with nothing to finish need not wait for.
    from aceei_desktop.timetable.finishing.cancelling import cancel
    from aceei_desktop.timetable.finishing.recording import changes_of
    from aceei_desktop.timetable.finishing.remedies import remedies_for
    from aceei_desktop.timetable.finishing.steps import Steps

    steps = Steps(market, finishing, job or Job())
    draft, notes = cancel(steps, allocation, threads)
    notes = FinishingNotes(
        cancelled=notes.cancelled,
        kept=notes.kept,
        unproved=(*notes.unproved, *draft.unproved),
        remedies=remedies_for(steps, draft) if remedies else (),
    )
    steps.report_end()
    return Timetable(market, draft.allocation, changes_of(draft), finishing, notes)


def compile_kernels() -> None:
    """Do finishing's one-off compilation and imports now. Later processes load the code from the cache."""
    market = Market((Section("A", 1),), (Student("1"),))
    allocation = Allocation(
        settings=Settings(seed=0),
        prices={"A": 0},
        students={"1": Placement(0, 0, ())},
        ending="cleared",
        clearing_error=0,
        solve_seconds=0,
    )
    finish(market, allocation, Finishing(fallback=True))
