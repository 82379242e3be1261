import pytest

from aceei_desktop.importing.changes import apply_changes
from tests.tables import workbook

PROJECTS = [
    ["Project", "Seats", "Supervisor"],
    ["Moss", 2, "Ash, Jo"],
    ["Lichen", 2, "Ash, Jo"],
    ["Ferns", 2, "Birch"],
]
CHOICES = [
    ["Student", "Class", "Choice 1", "Choice 2"],
    ["Ina", "7A", "Moss", "Ferns"],
    ["Udo", "9B", "Lichen", "Moss"],
]
ROSTER = "Student,Class\na,7A\nb,8A\nc,10B\n"


def limits(market):
    return {(" ".join(sorted(limit.sections)), limit.seats) for limit in market.quota_limits}


def open_to(market):
    return {student.id: [s.id for s in market.sections if student.may_take(s)] for student in market.students}


@pytest.fixture
def with_sheet(read, tmp_path):
    def with_sheet(name, rows, **options):
        workbook(tmp_path / "book.xlsx", {"Courses": PROJECTS, "Choices": CHOICES, name: rows})
        return read(tmp_path / "book.xlsx", tmp_path / "book.xlsx", **options)

    return with_sheet


@pytest.mark.parametrize(("header", "kinds"), [("Type", "LEC LAB DIS"), ("Art", "Vorlesung Praktikum Übung")])
def test_a_lecture_is_taken_with_one_of_each_of_its_parts(read, header, kinds):
    lecture, lab, talk = kinds.split()
    rows = [
        f"A,B1,Cells,{lecture}",
        f"L1,B1,Cells,{lab}",
        f"L2,B1,Cells,{lab}",
        f"D,B1,Cells,{talk}",
        f"X,C2,Clay,{lab}",
    ]
    text = f"Section,Course,Title,{header},Seats\n" + "".join(f"{row},5\n" for row in rows)
    market = read(text, "Student,1st choice\na,Cells\n").market
    links = {name: [link.sections for link in own] for name, own in market.links.items()}
    assert links == {"A": [("L1", "L2"), ("D",)], "L1": [("A",)], "L2": [("A",)], "D": [("A",)]}
    assert [section.is_course for section in market.sections] == [True, False, False, False, True]
    assert list(market.student("a").bids) == ["A"]
    assert read(text, answers={"labs": "free"}).market.links == {}


def test_a_lab_is_of_its_lectures_term(read):
    rows = "1,B1,Lecture,Fall,5\n2,B1,Lab,Fall,5\n3,B1,Lecture,Spring,5\n4,B1,Lab,Spring,5\n"
    market = read(f"Section,Course,Type,Term,Seats\n{rows}").market
    assert {name: own[0].sections for name, own in market.links.items()} == {
        "1": ("2",),
        "2": ("1",),
        "3": ("4",),
        "4": ("3",),
    }


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("XLST_GROUP,XLST_MAX", "K1,7|K1,7|,"),
        ("Cross-listed with,Combined capacity", "B-2,7|A-1,7|,0"),
        ("Shared seats", "7|7|"),
    ],
)
def test_cross_listed_sections_share_their_seats(read, header, cells):
    rows = zip(("A-1", "B-2", "C-3"), cells.split("|"), strict=True)
    text = f"Section,Cap,Meetings,{header}\n" + "".join(
        f"{name},5,M 9:00-10:00,{more}\n" for name, more in rows
    )
    market = read(text).market
    assert limits(market) == {("A-1 B-2", 7)} and {section.capacity for section in market.sections} == {5}


def test_a_supervisors_limit_in_the_timetable(read):
    text = "Project,Supervisor,Supervisor limit,Seats\nMoss,Ash,3,2\nLichen,Ash,3,2\nFerns,Birch,,2\n"
    assert limits(read(text).market) == {("Lichen Moss", 3)}


def test_a_sheet_of_supervisors_limits(with_sheet):
    found = with_sheet(
        "Betreuer", [["Name", "Büro", "Anzahl"], ["Jo Ash", 12, 3], ["Birch", 14, 1], ["Cedar", 9, 2]]
    )
    assert limits(found.market) == {("Lichen Moss", 3), ("Ferns", 1)} and "Cedar" in found.told(
        "limit-unused"
    )


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        (
            "Eligibility",
            [["Student", "Moss", "Lichen", "Ferns"], ["Ina", "x", "x", "x"], ["Udo", "", "x", "x"]],
        ),
        ("Zulassung", [["Klasse", "Moss", "Ferns"], ["7A", "ja", "ja"], ["9B", "nein", "ja"]]),
        ("Exclusions", [["Student", "Project"], ["Udo", "Moss"]]),
    ],
)
def test_a_sheet_of_who_may_take_what(with_sheet, name, rows):
    assert open_to(with_sheet(name, rows).market) == {
        "Ina": ["Moss", "Lichen", "Ferns"],
        "Udo": ["Lichen", "Ferns"],
    }


def test_a_grid_of_ticks_with_no_name_is_asked_about(with_sheet):
    rows = [["Student", "Moss", "Ferns"], ["Ina", 1, 0], ["Udo", 0, 0]]
    assert with_sheet("Taul3", rows).asked == ["taul-3-holds"]
    assert with_sheet("Taul3", rows, answers={"taul-3-holds": "fixed"}).market.student("Ina").fixed == (
        "Moss",
    )


def test_a_table_that_is_not_used_is_named(with_sheet):
    assert "“Rooms”" in with_sheet("Rooms", [["Room", "Floor"], ["R1", 1], ["R2", 2]]).told("sheet-unused")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Grades", "7-8|8+|all"),
        ("Open to", "Years 7 to 8|8-10|"),
        ("Min grade,Max grade", "7,8|8,|,"),
        ("Klasse von,Klasse bis", "7,8|8,12|5,13"),
        ("Year group", "7/8|8; 10|"),
    ],
)
def test_a_range_of_grades(read, header, cells):
    rows = "".join(f"{name},5,{more}\n" for name, more in zip("ABC", cells.split("|"), strict=True))
    market = read(f"Course,Seats,{header}\n{rows}", students=ROSTER).market
    assert open_to(market) == {"a": ["A", "C"], "b": ["A", "B", "C"], "c": ["B", "C"]}


def test_a_column_whose_groups_no_student_has_closes_nothing(read):
    found = read("Course,Seats,Level\nA,5,Beginner\nB,5,Advanced\n", students=ROSTER)
    assert found.cells("Open to") == ["", ""] and "Level" in found.told("columns-unused")


def test_places_given_beforehand(read):
    sections = "Course,Seats\nArt,5\nGym,5\n"
    found = read(sections, "Name,Choice 1,Choice 2,Pre-assigned\na,Art,Gym,\nb,,,Gym\nc,Art,,\n")
    assert found.tables["Fixed"].rows == (("b", "Gym"),) and "b" not in found.bids
    assert read(sections, students="Student,Assigned\na,Art\nb,\n").tables["Fixed"].rows == (("a", "Art"),)
    assert read(sections, "Name,Choice 1,Choice 2,Valmis\na,Art,Gym,\nb,,,Gym\n").asked == ["placed"]
    assert (
        read(sections, "Name,Choice 1,Choice 2,Allocated\na,Art,Gym,Art\nb,Gym,,Gym\n").tables["Fixed"].rows
        == ()
    )


COURSES = (
    "Course,Seats,Prerequisites\nBIO-101,5,None\nBIO-201,5,BIO 101 and CHM100\nBIO-301,5,BIO 201 or consent\n"
)


@pytest.mark.parametrize(
    "students",
    [
        "Student,Completed\na,bio 101; CHM 100\nb,CHM 100\n",
        "Student ID,Course,Term,Grade\na,BIO101,F26,B+\na,CHM 100,F26,A\nb,BIO101,F26,F\nb,CHM 100,F26,C\n",
    ],
)
def test_a_transcript_opens_and_closes_courses(read, students):
    found = read(COURSES, students=students)
    assert open_to(found.market) == {"a": ["BIO-201", "BIO-301"], "b": ["BIO-101", "BIO-301"]}
    assert "cell C4" in found.told("prerequisites-unread") and found.cells("Group", sheet="Students") == [
        "",
        "",
    ]


def test_prerequisites_close_nothing_while_no_transcript_is_known(read):
    found = read(COURSES, students=ROSTER)
    assert found.cells("Prerequisites") == [""] * 3 and found.questions["prerequisites"].is_doubtful


def test_importing_again_updates_rules_and_keeps_the_rest(read, with_sheet):
    grid = [["Student", "Moss", "Ferns"], ["Ina", 1, 1], ["Udo", 0, 1]]
    current = with_sheet("Eligibility", grid, min_courses=1).tables
    header = "Project,Seats,Min,Period,XL group,XL cap\n"
    current = read(f"{header}Moss,2,1,A,K,3\nLichen,2,1,A,K,3\nFerns,2,2,B,,\n", current=current).tables
    roster = "Student,Class,Grade\nIna,8A,8\nUdo,9B,9\n"
    found = read(f"{header}Moss,2,2,A,K,2\nLichen,2,1,A,K,2\n", students=roster, current=current)
    market = found.market
    assert limits(market) == {("Lichen Moss", 2)} and "Quotas: K: seats 3 → 2" in map(
        str, found.draft.changes
    )
    assert [(s.min_students, s.periods) for s in market.sections] == [(2, ("A",)), (1, ("A",)), (2, ("B",))]
    assert (market.student("Ina").also_in, market.student("Ina").min_courses) == (("8", "May take Moss"), 1)
    assert (
        read(f"{header}Moss,2,2,A,K,2\nLichen,2,1,A,K,2\n", students=roster, current=found.tables).tables
        == found.tables
    )
    removal = read("Project,Seats\nMoss,2\nFerns,2\n", current=found.tables).draft.changes
    assert apply_changes(found.tables, removal)["Quotas"].rows[0][3] == "Moss"


def test_the_answers_are_told_from_a_roster_and_a_grid_in_one_workbook(read, tmp_path):
    sheets = {
        "A": PROJECTS,
        "B": [["Student ID", "First name", "Last name", "Email", "Class"], ["Ina", "I", "B", "i@x.y", "7A"]],
        "Eligibility": [["Student", "Moss", "Lichen", "Ferns"], ["Ina", 1, 1, 0]],
        "D": [["Student", "Moss", "Ferns"], ["Ina", 70, 30]],
    }
    workbook(tmp_path / "book.xlsx", sheets)
    found = read(tmp_path / "book.xlsx", tmp_path / "book.xlsx")
    assert found.bids == {"Ina": {"Moss": 70, "Ferns": 30}} and "“B”" in found.told("sheet-unused")


def test_a_year_closes_sections_only_if_the_bids_bear_it_out(read):
    sections, bids = "Module,Year,Seats\nA,1,5\nB,2,5\n", "Student,Year,Choice 1\na,1,{}\nb,2,{}\n"
    assert read(sections, bids.format("A", "B")).cells("Open to") == ["1", "2"]
    assert read(sections, bids.format("B", "A")).cells("Open to") == ["", ""]
