from tests.importing.layouts import School

SEEDS = 100


def outcome(read, seed):
    school = School(seed)
    found = read(school.timetable(), school.answers())
    if found.asked:
        return "asked"
    titles = {section: title or section for section, title in found.cells("Section", "Title")}
    numbers = {str(number): title for number, title in enumerate(school.titles, 1)}
    titles |= numbers if school.is_numbered else {}
    seats = {titles[section]: int(capacity) for section, capacity in found.cells("Section", "Capacity")}
    wishes = [[titles[section] for section in order] for order in found.orders.values()]
    is_strict = all(len(set(own.values())) == len(own) for own in found.bids.values())
    return "right" if (seats, wishes, is_strict) == (school.seats, school.wishes, True) else f"wrong: {seed}"


def test_a_known_market_in_any_layout_is_read_rightly_or_asked_about(read):
    outcomes = [outcome(read, seed) for seed in range(SEEDS)]
    assert set(outcomes) <= {"right", "asked"}
    assert outcomes.count("right") > 0.8 * SEEDS
