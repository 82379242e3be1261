from dataclasses import replace

import pytest
from ortools.sat.python import cp_model

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.model import Market, Quota, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.finishing import finish, optimise, steps
from aceei_desktop.timetable.finishing.free_seats import place_in_free_seats
from aceei_desktop.timetable.finishing.short_lists import gave_fewer, usual_choices
from aceei_desktop.timetable.finishing.trade import trade_of_most
from aceei_desktop.timetable.policy import Finishing
from tests.timetable.finishing import truth
from tests.timetable.finishing.truth import ranked, seated, solved_and_finished
from tests.truth import all_schedules

ART_AND_BIO = (Section("Art", 1), Section("Bio", 1), Section("Che", 0))


def placed(students, held, sections=ART_AND_BIO, quotas=(), **policy):
    market = Market(tuple(sections), tuple(students), quotas=quotas)
    return finish(market, seated(market, held), Finishing(**policy))


def test_harmless_uses_an_equal_move_and_most_moves_one_down():
    content = replace(ranked("ann"), bids={"Art": 1000, "Bio": 1000})
    timetable = placed([content, ranked("bob", "Art")], {"ann": ["Art"]}, place="harmless")
    assert [str(change) for change in timetable.changes] == ["ann moved from Art to Bio; bob placed in Art"]
    assert "equally good" in timetable.moves[0].note

    students = [ranked("ann", "Art", "Bio"), ranked("bob", "Art")]
    assert placed(students, {"ann": ["Art"]}, place="harmless").short == ("bob",)
    timetable = placed(students, {"ann": ["Art"]}, place="most")
    assert timetable.schedules == {"ann": ("Bio",), "bob": ("Art",)}
    assert "lower choice" in timetable.moves[0].note and "bob" not in timetable.moves[0].note


@pytest.mark.parametrize("order", [("ann", "bob"), ("bob", "ann")])
def test_the_unluckier_of_two_moves_down(order):
    students = [ranked("ann", "Art", "Bio"), ranked("bob", "Art", "Bio"), ranked("cy", "Art")]
    sections = (Section("Art", 2), Section("Bio", 1))
    timetable = placed(students, {name: ["Art"] for name in order}, sections, place="most")
    assert timetable.rosters["Bio"] == (order[1],)


@pytest.mark.parametrize(("choices", "short"), [(("Art",), ("bob",)), (("Art", "Che"), ())])
def test_nobody_is_moved_down_for_a_short_list(choices, short):
    students = [ranked("ann", "Art", "Bio"), ranked("bob", *choices)]
    assert placed(students, {"ann": ["Art"]}, place="most", choices_asked=2).short == short


def test_choices_are_counted_by_period_and_by_course_and_only_if_open():
    market = truth.period_school(1, 8, 2, 4, silent=1)
    one_less = replace(market.students[1], bids=dict(list(market.students[1].bids.items())[1:]))
    market = market.with_students((market.students[0], one_less, *market.students[2:]))
    assert usual_choices(market) == 3
    assert gave_fewer(market, 3) == {"S000", "S001"}
    assert gave_fewer(market, 2) == {"S000"}

    sections = (
        Section("A1", 1, "A"),
        Section("A2", 1, "A"),
        Section("B", 1),
        Section("C", 1, open_to=("old",)),
    )
    students = (ranked("twice", "A1", "A2"), ranked("closed", "A1", "C"), ranked("full", "A1", "B"))
    assert gave_fewer(Market(sections, students), 2) == {"twice", "closed"}
    assert "full" not in gave_fewer(Market(sections, students), 3), "nothing more is open to them"


def test_fallback_serves_the_silent_last_however_lucky_and_spreads_them():
    timetable = placed([ranked("ann"), ranked("bob", "Che")], {"ann": []}, ART_AND_BIO[1:], fallback=True)
    assert timetable.schedules == {"ann": (), "bob": ("Bio",)}

    sections = [Section(name, 10) for name in "ABC"]
    timetable = placed([ranked(f"S{n}", max_courses=3) for n in range(9)], {}, sections, fallback=True)
    assert timetable.enrolled == {"A": 3, "B": 3, "C": 3}
    assert {move.note for move in timetable.moves} == {
        "No choices were given, so a class with a free seat was picked."
    }


def test_reserved_seats_are_released_only_if_the_school_says_so():
    students = (
        ranked("ann", "Art", "Bio"),
        ranked("bob", "Art", "Bio"),
        ranked("old", "Art", group="senior"),
    )
    market = Market(
        (Section("Art", 2), Section("Bio", 5)),
        students,
        quotas=(Quota("Seniors", "reserved", 2, ("Art",), ("senior",)),),
    )
    assert solved_and_finished(market, place="most", fallback=True).rosters["Art"] == ("old",)

    timetable = solved_and_finished(market, release_reserved=True)
    luckier = max(("ann", "bob"), key=truth.luck_of(timetable.allocation).get)
    assert timetable.rosters["Art"] == (luckier, "old")
    assert [change.step for change in timetable.changes] == ["release"]
    assert audit_timetable(timetable).passed


def test_a_lecture_is_never_given_without_its_lab():
    sections = (
        Section("Che", 5, take_with=("Lab",)),
        Section("Lab-1", 5, "Lab", credits=0),
        Section("Art", 5),
    )
    market = Market(sections, (Student("ann", bids={"Che": 1000}),))
    assert place_in_free_seats(market, {}, ["ann"], fallback=False) == {"ann": ("Che", "Lab-1")}
    assert place_in_free_seats(market, {"ann": ["Che"]}, ["ann"], fallback=False) == {"ann": ("Che", "Lab-1")}
    assert place_in_free_seats(market, {}, ["ann"], fallback=False, cancelled=["Lab-1"]) == {}
    assert place_in_free_seats(market, {}, ["ann"], fallback=True, cancelled=["Lab-1"]) == {"ann": ("Art",)}


def score(timetable):
    market, before, luck = (
        timetable.market,
        truth.held_in(timetable.allocation),
        truth.luck_of(timetable.allocation),
    )
    return truth.total(
        truth.place_score(market, s, before[s.id], timetable.schedules[s.id], luck[s.id])
        for s in market.students
    )[:4]


def optimum_by_cp_sat(market, allocation):
    model, luck, seats, scores = cp_model.CpModel(), truth.luck_of(allocation), {}, []
    for student in market.students:
        old = allocation.students[student.id].sections
        allowed = [new for new in all_schedules(market, student) if len(new) >= len(old)]
        taken = [model.new_bool_var("") for _ in allowed]
        model.add_exactly_one(taken)
        for new, variable in zip(allowed, taken, strict=True):
            scores.append((variable, truth.place_score(market, student, old, new, luck[student.id])))
            for section_id in new:
                seats.setdefault(section_id, []).append(variable)
    for section_id, holders in seats.items():
        model.add(sum(holders) <= market.section(section_id).capacity)
    solver, figures = cp_model.CpSolver(), []
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    for place in range(4):
        figure = sum(variable * own[place] for variable, own in scores)
        model.minimize(figure)
        assert solver.solve(model) == cp_model.OPTIMAL
        figures.append(solver.value(figure))
        model.add(figure <= figures[-1])
    return tuple(figures)


@pytest.mark.parametrize("seed", range(4))
def test_most_agrees_with_cp_sat_on_tight_schools(seed, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(optimise, "_LARGE", 0)
    market = truth.period_school(seed, 30, 3, 4, choices=2)
    timetable = finish(market, truth.random_seating(market, seed), Finishing(place="most"))
    assert score(timetable) == optimum_by_cp_sat(market, timetable.allocation)
    assert score(timetable)[1] > 0 and not timetable.notes.unproved


def test_with_too_little_work_allowed_it_says_that_nothing_is_proved(monkeypatch):
    monkeypatch.setattr(steps, "_WORK_A_STEP", 1e-4)
    timetable = solved_and_finished(truth.period_school(0, 30, 3, 4, choices=1), place="most")
    assert timetable.notes.unproved == ("place",)
    assert audit_timetable(timetable).passed


def test_the_trade_is_what_most_then_does():
    students = [ranked("ann", "Art", "Bio"), ranked("bob", "Art")]
    trade = trade_of_most(placed(students, {"ann": ["Art"]}))
    assert trade.sentence == "1 more student gets one of their choices; 1 moves down one."
    trade = trade_of_most(placed([ranked("ann", "Art"), students[1]], {"ann": ["Art"]}))
    assert trade.sentence == "Moving students down would place nobody more."


def test_everyone_in_the_project_week_gets_a_choice(shared):
    timetable = solved_and_finished(read_market(shared / "schools" / "week-300x20.xlsx"), place="most")
    trade = trade_of_most(timetable)
    assert not timetable.short and not timetable.notes.unproved
    assert trade.moved_down == score(timetable)[1]
    assert trade.placed == sum(not placement.sections for placement in timetable.allocation.students.values())
