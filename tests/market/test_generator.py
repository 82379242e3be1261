from collections import Counter

import pytest

from aceei_desktop.market.build import build_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.errors import InputError

EVERYTHING = {"terms": ("Fall", "Spring"), "cohorts": True, "rules": True, "pairs": True, "fixed": True}


@pytest.mark.parametrize("options", [{}, EVERYTHING])
@pytest.mark.parametrize(("students", "sections"), [(0, 1), (1, 1), (2, 2), (50, 3), (3, 400), (200, 40)])
def test_any_size_is_sound_and_as_asked(students, sections, options):
    market = generate_market(students, sections, 3, **options)
    assert (len(market.students), len(market.sections)) == (students, sections)
    built, problems = build_market(tables_of(market))
    assert built == market
    assert options or not problems


def test_the_seed_decides():
    assert generate_market(20, 10, 1) == generate_market(20, 10, 1) != generate_market(20, 10, 2)


def test_seats_suffice_but_stars_are_contested():
    market = generate_market(500, 50, 1)
    assert sum(section.capacity for section in market.sections) == 2300
    favourites = Counter(max(s.bids, key=s.bids.get) for s in market.students)
    star, fans = favourites.most_common(1)[0]
    assert fans > market.section(star).capacity
    assert len(favourites) > 10
    assert 0.02 < market.clashes.mean() < 0.25


def test_options():
    market = generate_market(100, 200, 1, bids=150, **EVERYTHING)
    assert {len(student.bids) for student in market.students} == {150}
    assert {student.budget for student in market.students} == {4000, 5000}
    assert {rule.kind for rule in market.rules} == {"at most", "at least"}
    assert {section.terms for section in market.sections} == {("Fall",), ("Spring",)}
    assert any(s.pairs for s in market.students) and any(s.fixed for s in market.students)
    assert any(section.open_to for section in market.sections)


@pytest.mark.parametrize("arguments", [(-1, 5, 1), (5, 0, 1), (5, 10**9, 1), (5, 5, -1)])
def test_impossible_sizes_are_refused(arguments):
    with pytest.raises(InputError, match="cannot be"):
        generate_market(*arguments)
