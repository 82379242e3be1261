from dataclasses import replace

import pytest

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.finishing import cancelling, finish
from aceei_desktop.timetable.policy import Finishing
from tests.timetable.finishing import truth
from tests.timetable.finishing.truth import ranked, seated, solved_and_finished


def school(*lists, capacity=10, minimum=3, more=()):
    """Each list is a number of students, and their choices."""
    choices = [own for count, *own in lists for _ in range(count)]
    names = sorted({name for own in choices for name in own})
    sections = tuple(Section(name, capacity, min_students=minimum) for name in names)
    return Market(sections, (*(ranked(f"S{n}", *own) for n, own in enumerate(choices)), *more))


TWO_WANT_LATIN = school((4, "Art"), (2, "Latin", "Art"))


def test_the_result_is_the_equilibrium_without_the_small_class():
    timetable = solved_and_finished(TWO_WANT_LATIN)
    assert timetable.allocation.cancelled == ("Latin",) and timetable.allocation.prices["Latin"] == 0
    assert (
        timetable.allocation.students == solve(TWO_WANT_LATIN.without(["Latin"]), Settings(seed=1)).students
    )
    assert timetable.notes.cancelled["Latin"].startswith("It needs 3 students. The allocation gave it 2,")
    assert not timetable.changes and audit_timetable(timetable, redraw=True).passed


def test_the_school_may_force_a_class_to_run_even_after_it_was_cancelled():
    cancelled = solved_and_finished(TWO_WANT_LATIN).allocation
    timetable = finish(TWO_WANT_LATIN, cancelled, Finishing(must_run=("Latin",)))
    assert timetable.enrolled["Latin"] == 2 and not timetable.cancelled
    assert timetable.notes.kept == {
        "Latin": "It runs with 2 students, below its minimum of 3, because the school chose to run it."
    }
    with pytest.raises(InputError, match="Did you mean 'Latin'"):
        finish(TWO_WANT_LATIN, cancelled, Finishing(must_run=("Latn",)))


def test_an_equally_good_move_rescues_a_class():
    content = replace(ranked("either"), bids={"Art": 1000, "Latin": 1000})
    market = school((3, "Art"), (2, "Latin", "Art"), more=[content])
    held = {student.id: [next(iter(student.bids))] for student in market.students}
    timetable = finish(market, seated(market, held), Finishing())
    assert [(change.step, str(change)) for change in timetable.changes] == [
        ("rescue", "either moved from Art to Latin")
    ]
    assert not timetable.cancelled


def test_nobody_is_moved_for_a_class_that_stays_too_small():
    content = replace(ranked("either"), bids={"Art": 1000, "Latin": 1000})
    market = school((3, "Art"), (1, "Latin", "Art"), more=[content])
    held = {student.id: [next(iter(student.bids))] for student in market.students}
    assert not finish(market, seated(market, held), Finishing(must_run=("Latin",))).changes


def test_fallback_students_go_where_they_save_the_most_classes():
    market = school((4, "Art"), (2, "Latin", "Art"), (2, "Music", "Art"), (1, "Greek", "Art"), (2,))
    assert solved_and_finished(market).cancelled == {"Greek", "Latin", "Music"}
    timetable = solved_and_finished(market, fallback=True)
    assert timetable.enrolled == {"Art": 5, "Greek": 0, "Latin": 3, "Music": 3}


def test_closing_one_class_saves_another():
    timetable = solved_and_finished(school((1, "Greek", "Latin"), (2, "Latin", "Greek")))
    assert timetable.cancelled == {"Greek"} and timetable.enrolled["Latin"] == 3


def test_the_weakest_class_is_reopened_once_others_have_closed():
    market = school((3, "Art"), (1, "Greek", "Art"), (2, "Latin", "Greek", "Art"))
    timetable = solved_and_finished(market)
    assert timetable.enrolled == {"Art": 3, "Greek": 3, "Latin": 0}


@pytest.mark.parametrize("fallback", [False, True])
def test_a_class_is_kept_if_its_students_would_have_nowhere_to_go(fallback):
    timetable = solved_and_finished(school((4, "Art"), (2, "Latin", "Art"), capacity=5), fallback=fallback)
    assert not timetable.cancelled and not timetable.short
    assert "1 more seat short" in timetable.notes.kept["Latin"]


def test_with_no_solves_to_spare_classes_close_together_and_that_is_said(monkeypatch):
    monkeypatch.setattr(cancelling, "_MOST_SOLVES", 0)
    timetable = solved_and_finished(school((3, "Art"), (1, "Greek", "Art"), (2, "Latin", "Greek", "Art")))
    assert timetable.cancelled == {"Greek", "Latin"} and timetable.notes.unproved == ("cancel",)
    either = school((1, "Greek", "Latin"), (2, "Latin", "Greek"))
    assert solved_and_finished(either).cancelled == {"Greek"}
    monkeypatch.setattr(cancelling, "_SPARE_SOLVES", 0)
    timetable = solved_and_finished(either)
    assert timetable.notes.kept.keys() == {"Greek", "Latin"} and timetable.notes.unproved == ("cancel",)


def test_a_class_is_kept_for_a_fixed_seat_or_its_link_or_its_quota():
    small = Section("Lab", 5, min_students=3)
    market = Market((small,), (Student("ann", fixed=("Lab",)),))
    assert "it has fixed seats" in solved_and_finished(market).notes.kept["Lab"]
    market = Market((Section("Che", 5, take_with=("Lab",)), small), (Student("ann", fixed=("Che",)),))
    assert "must be taken with it" in solved_and_finished(market).notes.kept["Lab"]
    quotas = (Quota("Seniors", "reserved", 2, (), ("senior",)),)
    market = Market((Section("Che", 2), small), market.students, quotas=quotas)
    assert "reserved by Seniors" in solved_and_finished(market).notes.kept["Lab"]


@pytest.mark.parametrize("seed", range(3))
def test_no_cancelled_class_could_have_run(seed):
    market = truth.period_school(seed, 24, 2, 7, minimum=4, silent=2)
    market = replace(market, sections=tuple(replace(section, capacity=8) for section in market.sections))
    timetable = solved_and_finished(market, place="most", fallback=True)
    assert timetable.cancelled and not timetable.below_minimum and not timetable.short
    for section_id in timetable.cancelled:
        rest = market.without(timetable.cancelled - {section_id})
        forced = solved_and_finished(rest, place="most", fallback=True, must_run=tuple(rest.section_index))
        assert forced.below_minimum


def test_the_clubs_are_complete(shared):
    market = read_market(shared / "schools" / "clubs-200x60.xlsx")
    timetable = solved_and_finished(market, place="most", fallback=True)
    assert not timetable.short and not timetable.below_minimum and not timetable.notes.unproved
    assert audit_timetable(timetable).passed
