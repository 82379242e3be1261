"""The audit and the explanations, on what the real engines make of random terms."""

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.analysis.explain import listings, overview
from aceei_desktop.analysis.explain.free_seats import free_seats
from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.explain.student import explain_student
from aceei_desktop.analysis.school import school_figures
from aceei_desktop.analysis.tally import tally_listing, tally_timetable
from tests.analysis.terms import random_term


def test_every_stage_of_a_term_passes_the_audit_and_is_explained():
    steps = set()
    for seed in range(12):
        *_, last = stages = list(random_term(seed))
        assert [audit_timetable(timetable).violations for timetable in stages] == [()] * len(stages)
        check_explanations(last)
        steps |= {change.step for change in last.changes}
    assert steps >= {"place", "fallback", "edit", "request", "hand"}


def check_explanations(timetable):
    market, figures = timetable.market, school_figures(timetable)
    assert [shortage.student for shortage in figures.shortages] == list(timetable.short)
    shown = [
        tally_listing(tally_timetable(timetable)),
        overview.student_overview(timetable),
        overview.section_overview(timetable),
        overview.small_class_listing(timetable),
        overview.quota_listing(timetable),
        overview.shortage_listing(timetable, figures.shortages),
        listings.school_listing(figures),
        listings.change_listing(timetable),
    ]
    for student in market.students:
        explanation, held = explain_student(timetable, student.id), timetable.schedules[student.id]
        assert {reason.section for reason in explanation.missed} == student.bids.keys() - held
        assert all(set(reason.blockers) <= set(held) for reason in explanation.missed)
        assert len(explanation.why_changed) == len(timetable.moves_of(student.id))
        shown += [
            listings.schedule_listing(timetable, student.id),
            listings.missed_listing(timetable, explanation),
            listings.top_listing(timetable, explanation),
            listings.free_seat_listing(timetable, free_seats(timetable, student.id), student.id),
        ]
    for section in market.sections:
        explanation = explain_section(timetable, section.id)
        assert {taker.student for taker in explanation.takers}.isdisjoint(explanation.roster)
        shown += [
            listings.roster_listing(timetable, section.id),
            listings.taker_listing(timetable, explanation),
        ]
    assert all(len(row) == len(listing.header) for listing in shown for row in listing.rows)
