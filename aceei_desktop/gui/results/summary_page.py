"""What a school asks first: who got which choice, what is left to do, and what was given up."""

from collections.abc import Iterator

from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.explain.overview import remedies, unfilled_reserved_seats
from aceei_desktop.analysis.listing import Figure, Listing
from aceei_desktop.analysis.tally import ChoiceTally, tally_listing
from aceei_desktop.gui.finishing.wording import chosen_steps, unproved_sentence
from aceei_desktop.gui.results.bar_chart import BarChart
from aceei_desktop.gui.results.parts import ListingTable, column, side_by_side
from aceei_desktop.gui.widgets.text import heading, hint
from aceei_desktop.handouts.labels import finishing_changes
from aceei_desktop.market.wording import counted, listed, section_label
from aceei_desktop.timetable.model import Timetable

_NO_NOTES = "Nobody is short, every class runs, and nobody was moved after the allocation."
_IF_SHORT = "Finish, or Amend once published, may place them. By student lists the free seats that fit each."
_IF_TOO_SMALL = "On Sections, lower its Min students to let it run, or give it Capacity 0 to cancel it."


class SummaryPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sentence, self._counting = heading("", 1.1), hint("")
        self.choices, self.chart = ListingTable("Choices", sortable=False), BarChart("Choices")
        self.notes = ListingTable("Notes on this timetable", wrap=True, sortable=False, if_none=_NO_NOTES)
        self._timetable: Timetable | None = None
        self._report: AuditReport | None = None
        figures = side_by_side(column(self.choices, self._counting), self.chart, 58)
        column(self.sentence, figures, self.notes, on=self, margin=6)

    def clear(self) -> None:
        self._timetable = None
        self.sentence.clear()
        self._counting.clear()
        self.choices.clear()
        self.notes.clear()
        self.chart.show_bars((), {})

    def show_timetable(self, timetable: Timetable, tally: ChoiceTally) -> None:
        self._timetable = timetable
        listing = tally_listing(tally)
        self.sentence.setText(tally.summary)
        self.choices.show_listing(listing)
        self._counting.setText(listing.note)
        self.chart.show_bars(tally.outcomes, {"All": [Figure(tally.total[each]) for each in tally.outcomes]})
        self.show_report(self._report)

    def show_report(self, report: AuditReport | None) -> None:
        self._report = report
        if self._timetable:
            given_up = [("Guarantee given up", sentence) for sentence in (report.given_up if report else ())]
            rows = [*_notes(self._timetable), *given_up]
            self.notes.show_listing(Listing("Notes", ("What", "Details"), rows))


def _notes(timetable: Timetable) -> Iterator[tuple[str, str]]:
    market, notes = timetable.market, timetable.notes
    if timetable.short:
        advice = " ".join(remedies(timetable)) or _IF_SHORT
        yield f"{counted(len(timetable.short), 'student')} short", advice
    if unproved := unproved_sentence(timetable):
        yield "Not proved", unproved
    for section in map(market.section, timetable.below_minimum):
        why = notes.kept.get(section.id, "Students have left it.")
        size = f"{timetable.enrolled[section.id]:,} of {section.min_students:,}"
        yield (
            f"Too small: {section_label(section)}, {size}",
            why if section.id in timetable.finishing.must_run else f"{why} {_IF_TOO_SMALL}",
        )
    for section in map(market.section, sorted(timetable.cancelled)):
        yield (
            f"Cancelled: {section_label(section)}",
            notes.cancelled.get(section.id, "It had too few students."),
        )
    if reserved := unfilled_reserved_seats(timetable):
        advice = "" if timetable.finishing.release_reserved else " Finish can release them to everyone."
        yield (
            f"{counted(reserved, 'reserved seat')} empty",
            f"Their group did not fill them; see Quotas.{advice}",
        )
    if steps := chosen_steps(timetable.finishing):
        moved = {move.student for change in finishing_changes(timetable) for move in change.moves}
        yield (
            "Finished",
            f"You chose to {listed(steps)}. That placed or moved {counted(len(moved), 'student')}.",
        )
