from aceei_desktop.handouts.notices.words import notice_lines
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.amending.run import amend
from aceei_desktop.timetable.amending.since import Difference
from tests.timetable.amending.terms import asking, pupil, seated


def test_a_notice_names_a_section_as_the_schedule_does_and_tells_namesakes_apart():
    sections = [
        Section("ART1", 5, title="Drawing"),
        *(Section(f"CH{p}", 5, title="Chess", periods=(f"Period {p}",)) for p in "AB"),
        *(Section(f"GO{n}", 5, title="Go", periods=("Period C",)) for n in "12"),
    ]
    term = seated(sections, [(pupil("a", "ART1"), "ART1"), (pupil("b", "GO1"), "GO1")])
    difference = Difference(term, amend(term, term.market, asking("a:ART1>CHB b:GO1>GO2")))
    assert list(notice_lines(difference, "a")) == [
        "You are no longer in Drawing.",
        "You are now in Chess (Period B).",
    ]
    assert list(notice_lines(difference, "b")) == [
        "You are no longer in Go (GO1).",
        "You are now in Go (GO2).",
    ]
