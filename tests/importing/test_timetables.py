import pytest

BANNER = """\
CRN,Subj,Crse,Sec,Cmp,Cred,Title,Days,Time,Cap,Act,Rem,WL Cap,Instructor,Date (MM/DD),Location
20011,BIO,101,001,M,4.000,Cells,MW,09:00 am-10:15 am,24,20,4,5,Ada Reed (P),01/19-05/07,SCI 12
,,,,,,,F,01:00 pm-03:50 pm,,,,,Ben Ito,01/19-05/07,SCI 3
20012,BIO,101,002,M,4.000,Cells,TR,09:00 am-10:15 am,24,24,0,5,Ada Reed (P),01/19-05/07,SCI 12
20020,ART,101,001,M,1.000-3.000,Studio,F,02:00 pm-04:00 pm,12,3,9,0,TBA,01/19-05/07,TBA
"""
TERMS = """\
Term,SectionName,SubjectCode,CourseNum,SectionCode,LocalMax,GlobalMax,RoomCapacity,MeetingDays,MeetingTime
26/FA,ECO-1-A,ECO,1,A,30,32,40,TTH,9:00AM - 9:50AM
27/SP,ECO-1-A,ECO,1,A,,25,40,TTH,9:00AM - 9:50AM
27/SP,ECO-2-A,ECO,2,A,20,20,0,TH,9:30AM - 10:20AM
"""


def test_a_row_for_each_meeting(read):
    found = read(BANNER)
    assert found.cells("Section", "Course", "Capacity", "Credits") == [
        ("20011", "BIO-101", "24", "4"),
        ("20012", "BIO-101", "24", "4"),
        ("20020", "ART-101", "12", "1"),
    ]
    assert found.clashes == {("20011", "20012"), ("20011", "20020")}
    assert found.cells("Instructor")[0] == "Ada Reed (P); Ben Ito"
    assert "F5" in found.told("credits-changed") and "“WL Cap”" in found.told("columns-unused")


@pytest.mark.parametrize("respell", [str, str.upper, str.lower])
def test_three_possible_capacities_are_asked_about(read, respell):
    header, rows = TERMS.split("\n", 1)
    found = read(f"{respell(header)}\n{rows}")
    assert set(found.questions["Capacity"].options) == set(
        map(respell, ("LocalMax", "GlobalMax", "RoomCapacity"))
    )
    found = read(f"{respell(header)}\n{rows}", columns={"Capacity": ("LocalMax",)})
    assert found.cells("Section", "Capacity") == [
        ("ECO-1-A 26/FA", "30"),
        ("ECO-1-A 27/SP", "25"),
        ("ECO-2-A 27/SP", "20"),
    ]
    assert "F3" in found.told("capacity-blank")
    assert found.clashes == {("ECO-1-A 26/FA", "ECO-1-A 27/SP"), ("ECO-1-A 27/SP", "ECO-2-A 27/SP")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Catalog,Section,Enrl Capacity,Room Cap\n101,01,5,9\n101,02,6,9\n102,01,7,9",
            "101-01 5, 101-02 6, 102-01 7",
        ),
        ("Course,Section,Seats\nArt,A,5\n,B,6\nGym,A,7", "Art-A 5, Art-B 6, Gym-A 7"),
        ("row_id,section_code,capacity,total_capacity\nX1001,X1,5,11\nX1002,X1,6,11", "X1001 5, X1002 6"),
        ("Class Nbr,Subject,Catalog,Section,Cap Enrl,Tot Enrl,Wait Cap\n881,X,1,01,5,2,9", "881 5"),
        ("Dept,Number,Section,Limit\nX,1,A,5\nY,1,A,6", "X-1-A 5, Y-1-A 6"),
        ("Course Code,Course Name,Max Students,Min Students\nX1,Art,5,2\nX2,Art,6,2", "X1 5, X2 6"),
        ("No,Course code,Seats\n1,ART1,5\n2,GYM1,6", "ART1 5, GYM1 6"),
        ("ProjectID,Capacity\n1.0,5.0\n2.0,6.0", "1 5, 2 6"),
        ("ID,Capacity\n007,5\n7,6", "007 5, 7 6"),
        ("Course,Seats\n6.0,5\n6.1,6\n6.10,7", "6.0 5, 6.1 6, 6.10 7"),
        ("Name,Description,Size\nArt,Paint things,5\nGym,Jump about,6", "Art 5, Gym 6"),
        ("Code;Intitulé;Nombre de places\nA;Été;5", "A 5"),
        ("Asignatura;Grupo;Plazas\nArte;1;5\nArte;2;6\nCoro;1;7", "Arte-1 5, Arte-2 6, Coro-1 7"),
        ("Wahlkurs;Lehrkraft;Min. TN;Max. TN\nChor;Ott;3;5", "Chor 5"),
        ("Курс;Количество мест\nХор;5", "Хор 5"),
        ("课程代码,课程名称,容量\nA1,书法,5", "A1 5"),
        ("Details,Values\nProjectID,Capacity\n1,5", "1 5"),
        ("Art,5\nGym,6", "Art 5, Gym 6"),
        ("Course,Seats\nSum,5\nGym,6", "Sum 5, Gym 6"),
        ("1,20\n2,4", "1 20, 2 4"),
        ("Project,5\nSeminar,6", "Project 5, Seminar 6"),
        (
            "Electives 2027\nExported:,today\n\n,Course,Room,Seats\n,Art,4,5\n\n,Gym,2,6\n,Total,,11",
            "Art 5, Gym 6",
        ),
        ("About,About,Limits\nCourse,Title,Seats\nA,Art,5\nCourse,Title,Seats\nB,Gym,6", "A 5, B 6"),
        ("Section,Title,Seats\nHumanities,,\nA1,Art,5\nA2,Gym,6\nA3,Tai,7", "A1 5, A2 6, A3 7"),
        ('Course,Seats\nA,"1,200"\nB,25 seats\nC,１２\nD,unlimited', "A 1200, B 25, C 12, D 100000"),
        ("Course,Enrolled/Cap\nA,3/25\nB,0/12", "A 25, B 12"),
        ("Section,Seats\n FIN‑1 ,5\nFIN–2,6", "FIN-1 5, FIN-2 6"),
    ],
)
def test_ids_and_capacities(read, text, expected):
    assert ", ".join(map(" ".join, read(text).cells("Section", "Capacity"))) == expected


def test_a_repeating_code_that_begins_each_id_is_the_course(read):
    assert read("row_id,section_code,capacity\nX1001,X1,5\nX1002,X1,5\n").cells("Course") == ["X1", "X1"]


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        ("", "capacity-blank"),
        ("about 20", "capacity-unreadable"),
        ("-1", "capacity-unreadable"),
        ("2.5", "capacity-unreadable"),
        ("#REF!", "faulty-cell"),
    ],
)
def test_a_bad_capacity_is_an_error_in_its_cell(read, cell, code):
    found = read(f"Course,Seats,Room\nA,1,x\nB,{cell},x\n")
    assert found.told(code).startswith("error: sections.csv, cell B3") and len(found.draft.errors) == 1


def test_an_unknown_header_is_asked_about(read):
    text = "Kurssi,Paikat\nKuoro,5\n"
    assert list(read(text).questions["Capacity"].options) == ["Paikat"]
    assert read(text, columns={"Capacity": ("paikat",)}).cells("Section", "Capacity") == [("Kuoro", "5")]


def test_a_course_in_two_rows_is_asked_about(read):
    text = "Course,Seats,When\nArt,5,M 9:00-10:00\nArt,5,W 9:00-10:00\n"
    assert read(text).asked == ["repeats"]
    assert read(text, answers={"repeats": "together"}).cells("Meetings") == ["Mon Wed 09:00-10:00"]
    assert read(text, answers={"repeats": "separate"}).clashes == {("Art-1", "Art-2")}


def test_rows_that_share_one_id_but_not_another_are_asked_about(read):
    text = "Section,Offer key,Seats,When\nART1,90001,5,M 9:00-10:00\nART1,90002,5,W 9:00-10:00\n"
    assert list(read(text).questions["Section"].options) == ["Offer key", "Section"]
    assert read(text, columns={"Section": ("Offer key",)}).cells("Section") == ["90001", "90002"]


def test_a_section_id_with_two_capacities_is_an_error(read):
    assert "rows 2, 3" in read("Section,Seats\nA1,5\na1,6\n").told("duplicate-id")


def test_a_repeated_row_counts_once(read):
    found = read("Section,Seats\nA1,5\nA1,5\n")
    assert found.cells("Capacity") == ["5"] and found.told("row-repeated")


def test_columns_can_be_joined_into_the_id(read):
    found = read("Site,Section,Seats\nN,A,5\nS,A,6\n", columns={"Section": ("Site", "Section")})
    assert found.cells("Section") == ["N-A", "S-A"]


@pytest.mark.parametrize(
    ("header", "terms", "clashes"),
    [
        ("Term", ["Fall", "fall", "Spring"], "AB"),
        ("Term", ["Full", "Q1", "Q2"], "AB AC"),
        ("Part of term", ["1", "H1", "H2"], "AB AC"),
        ("Part of term", ["1", "A", "B"], "AB AC"),
        ("Span", ["Full", "First half", "Second half"], "AB AC"),
        (
            "Session,Starts,Ends",
            ["1,2027-01-10,2027-05-01", "2,2027-01-10,2027-02-20", "3,2027-03-01,2027-05-01"],
            "AB AC",
        ),
        ("Term", ["Fall", "Fall A", "Fall B", "Spring"], "AB AC"),
        ("Term", ["Fall/Spring", "Fall", "Spring", "Summer"], "AB AC"),
        ("Term", ["Q1-Q3", "Q2", "Q4", "Q3 & Q4"], "AB AD CD"),
        ("Term", ["S1", "Q2", "Q3", "S2"], "AB CD"),
        ("Term", ["Full year", "Semester 1", "Semester 2"], "AB AC"),
        ("Term", ["Fall Full", "Fall Q1", "Spring Q1", "Fall Q2"], "AB AD"),
        ("Term,Session", ["Fall,Full", "Fall,7W1", "Fall,7W2", "Spring,7W1"], "AB AC"),
        ("Year,Semester", ["2026,Fall", "2027,Fall", "2026,Fall"], "AC"),
        (
            "Term,Starts,Ends",
            ["Long,2027-01-10,2027-05-01", "Early,2027-01-10,2027-02-20", "Late,2027-03-01,2027-05-01"],
            "AB AC",
        ),
    ],
)
def test_terms_overlap_as_they_should(read, header, terms, clashes):
    rows = "".join(f"{name},1,M 9:00-10:00,{term}\n" for name, term in zip("ABCD", terms, strict=False))
    assert read(f"Section,Seats,Meetings,{header}\n{rows}").clashes == set(map(tuple, clashes.split()))


def test_credits_with_a_decimal_comma(read):
    assert read("Kurs;Plätze;ECTS\nA;1;7,5\nB;1;0\nC;1;3 LP\n").cells("Credits") == ["7.5", "0", "3"]


def test_a_lab_can_be_taken_with_its_lecture(read):
    found = read("Section,Course,Type,Seats\nA1,BIO1,Lecture,5\nA2,BIO1,Lab,5\nA3,BIO1,Lab,5\n")
    assert found.clashes == {("A2", "A3")}


def test_a_cancelled_section_is_pointed_out(read):
    assert "C2" in read("Course,Seats,Status\nA,5,Cancelled\n").told("cancelled")


def test_a_table_with_no_rows_is_an_error(read):
    assert read("Course,Seats\n").told("empty")


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        ("Days,aaa\nA,1,MW,9:00-10:00", {"Meetings": ("aaa",)}),
        ("aaa,Time\nA,1,MW,9:00-10:00", {"Meetings": ("aaa",)}),
        ("aaa,bbb\nA,1,MW,9:00-10:00", {"Meetings": ("aaa", "bbb")}),
        ("Days,aaa,bbb\nA,1,MW,9:00,10:00", {"Starts": ("aaa",), "Ends": ("bbb",)}),
    ],
)
def test_the_workbooks_fields_may_be_given_for_parts_of_a_meeting(read, table, columns):
    assert read(f"Course,Seats,{table}\n", columns=columns).cells("Meetings") == ["Mon Wed 09:00-10:00"]


def test_naming_the_term_column_changes_nothing(read):
    text = "Course,Seats,Term,Academic year\nA,1,Fall,2026\nA,1,Spring,2026\n"
    assert read(text, columns={"Terms": ("Term",)}).cells("Terms") == ["Fall", "Spring"]
    assert read(text, columns={"Terms": ("Term",)}).market == read(text).market


def test_naming_the_section_column_keeps_the_course_that_another_holds(read):
    text = "forecast_id,section_code,capacity\nLAW1001,LAW1,5\nLAW1002,LAW1,5\nFIN2001,FIN2,5\n"
    assert read(text, columns={"Section": ("forecast_id",)}).clashes == {("LAW1001", "LAW1002")}
