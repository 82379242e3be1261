import pytest

from tests.school_files import CLUBS, CODED, NUMBERED

MAPS = "Maps, Myths & Me"
BOTH = {"a": ["Chess", "Weaving"], "b": [MAPS, "Chess", "Weaving"]}
LAYOUTS = {
    "list": f'Student,Course,Points\na,Chess,9\na,weaving,2\nb,"{MAPS}",70\nb,Chess,8\nb,Weaving,1',
    "list of ranks": f'Student ID,Course,Rank\na,Chess,1\na,Weaving,2\nb,"{MAPS}",1\nb,Chess,2\nb,Weaving,3',
    "list with no header": f'a,Chess,90\na,Weaving,20\nb,"{MAPS}",70\nb,Chess,8\nb,Weaving,5',
    "grid": f'Student,Weaving,"{MAPS}",Chess\na,20,0,90\nb,5,70,8',
    "grid with a blank corner": f',Weaving,"{MAPS}",Chess\na,20,,90\nb,5,70,8',
    "grid of decimal commas": f"Student;Weaving;{MAPS};Chess\na;0,5;-;1\nb;0,25;2;1,5",
    "grid on its side": f'Course,a,b\nWeaving,20,5\n"{MAPS}",,70\nChess,90,8',
    "grid of ranks": f'Student,Rank them [Weaving],"Rank them [{MAPS}]",Rank them [Chess]\na,2,,1\nb,3,1,2',
    "grid where 1 is said to be best": (
        f'Student,Rate (1 = most wanted) [Weaving],"Rate (1 = most wanted) [{MAPS}]",'
        "Rate (1 = most wanted) [Chess]\na,2,,1\nb,3,1,2"
    ),
    "grid of ordinals": (
        f'Student,Pick [Weaving],"Pick [{MAPS}]",Pick [Chess]\n'
        "a,2nd choice,,1st choice\nb,3rd choice,1st choice,2nd choice"
    ),
    "grid of words": (
        f'Student,Weaving,"{MAPS}",Chess\na,good,Not interested,GREAT.\nb,Acceptable,Favourite,Good'
    ),
    "Moodle questionnaire": (
        f'Response,Submitted on:,Institution,Course,ID,Username,Q01_Rank->Weaving,"Q01_Rank->{MAPS}",'
        "Q01_Rank->Chess\n"
        "71,05/01/2027 09:00:00,,Options,12,a,2,,1\n72,06/01/2027 09:00:00,,Options,15,b,3,1,2"
    ),
    "Qualtrics": (
        "RecordedDate,Q1,Q2_1,Q2_2,Q2_3\n"
        f'Recorded Date,Student ID,Rank these - Weaving,"Rank these - {MAPS}",Rank these - Chess\n'
        + ",".join(['"{""ImportId"":""x""}"'] * 5)
        + "\n2027-01-05 09:00:00,a,2,,1\n2027-01-05 09:10:00,b,3,1,2"
    ),
    "SurveyMonkey": (
        "Respondent ID,Start Date,Email Address,Your student ID,Rank the clubs,,\n"
        f',,,Open-Ended Response,Weaving,"{MAPS}",Chess\n'
        "114,01/05/2027 09:00:00 AM,,a,2,,1\n115,01/05/2027 09:05:00 AM,,b,3,1,2"
    ),
    "grid with totals": f'Student,Weaving,"{MAPS}",Chess,Total\na,10,,90,100\nb,5,70,25,100',
    "choices": f'Student,1st choice,2nd choice,3rd choice\na,Chess,Weaving,None\nb,"{MAPS}",Chess,Weaving',
    "choices out of order": (
        "Third choice,First choice,Student,Second choice,Why your first choice?\n"
        f',Chess,a,Weaving,fun\nWeaving,"{MAPS}",b,Chess,'
    ),
    "choices with a reserve": (
        f'Student,Alternate,Choice 1,Choice 2\na,,Chess,Weaving\nb,Weaving,"{MAPS}",Chess'
    ),
    "choices called first and second": f'name,first,second,third\na,Chess,Weaving\nb,"{MAPS}",Chess,Weaving',
    "grid with the question last": f'Student,Weaving (rank),"{MAPS} (rank)",Chess (rank)\na,2,,1\nb,3,1,2',
    "grid of percentages": f'Student,Weaving,"{MAPS}",Chess\na,10%,,90%\nb,5%,70%,25%',
    "grid that ends in Average": f'Student,Chess,"{MAPS}",Weaving\na,Good,,Low\nb,Good,Great,Average',
    "choices in German": (
        f"Schüler;Erstwunsch;Zweitwunsch;Drittwunsch\na;Chess;Weaving;\nb;{MAPS};Chess;Weaving"
    ),
    "choices with no header": f'a,Chess,Weaving\nb,"{MAPS}",Chess,Weaving',
    "choices with points": (
        "Student,Course 1,Bid 1,Course 2,Bid 2,Course 3,Bid 3\n"
        f'a,Weaving,20,Chess,90,,\nb,Chess,8,"{MAPS}",70,Weaving,5'
    ),
    "Microsoft Forms ranking": (
        "ID,Start time,Completion time,Email,Name,Student number,Rank the clubs\n"
        "1,1/5/27 9:01:00,1/5/27 9:02:00,anonymous,,a,Chess;Weaving;\n"
        f'2,1/5/27 9:03:00,1/5/27 9:04:00,anonymous,,b,"{MAPS};Chess;Weaving;"'
    ),
    "a form's question as the ID's header": (
        "Timestamp,What is your student ID number?,Q3. Which is your first choice?,Q4. Which is your "
        "second choice?,"
        "Q5. Which is your third choice?\n"
        f'1/5/2027 9:00:00,a,Chess (Mon 15:00),Weaving,\n1/5/2027 9:01:00,b,"{MAPS}",3. Chess,Weaving'
    ),
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_order(read, text):
    found = read(CLUBS, text)
    assert found.orders == BOTH
    assert all(len(set(own.values())) == len(own) for own in found.bids.values())


@pytest.mark.parametrize(
    "text",
    [
        "Name;Wahl 1;Wahl 2\nAna;2;5\nBo;4;1",
        "Name;1;2\nAna;2;5\nBo;4;1",
        "Ana;2;5\nBo;4;1",
        "Name;1. Wahl;2. Wahl\nAna;2 - Schach;Tanz\nBo;4.0;1 Weben",
        "Name;1;2;3;4;5\nAna;0;9;0;0;4\nBo;3;0;0;7;0",
        "Name;Kurs;Punkte\nAna;2;5\nAna;5;4\nBo;4;3\nBo;1;2",
        "Name;Rang [Weben];Rang [Schach];Rang [Judo];Rang [Tanz]\nAna;;1;;2\nBo;2;;1;",
    ],
)
def test_sections_that_are_numbers(read, text):
    assert read(NUMBERED, text).orders == {"Ana": ["2", "5"], "Bo": ["4", "1"]}


def test_numbers_that_could_be_ranks_are_asked_about(read):
    text = "Student,Weaving,Chess\na,1,2\nb,2,1\n"
    assert read(CLUBS, text).asked == ["numbers"]
    assert read(CLUBS, text, answers={"numbers": "ranks"}).orders["a"] == ["Weaving", "Chess"]
    assert read(CLUBS, text, answers={"numbers": "weights"}).orders["a"] == ["Chess", "Weaving"]


def test_ticked_boxes_are_worth_the_same(read):
    text = f'Student,Select all that apply\na,"Weaving, {MAPS}"\nb,Chess\n'
    assert read(CLUBS, text).bids == {"a": {"Weaving": 50, MAPS: 50}, "b": {"Chess": 50}}
    assert read(CLUBS, text.replace("Select all that apply", "Clubs")).asked == ["lists"]


def test_a_moodle_choice_has_a_row_for_each_option(read):
    text = (
        "Last name,First name,ID number,Group,Choice\nLi,Al,01,,Chess\nLi,Al,01,,Weaving\nNg,Bo,02,,Not "
        "answered yet\n"
    )
    found = read(CLUBS, text)
    assert found.bids == {"01": {"Chess": 50, "Weaving": 50}}
    assert found.cells("Student", "Name", sheet="Students") == [("01", "Al Li"), ("02", "Bo Ng")]


def test_the_later_answer_stands_whatever_the_order_of_rows(read):
    text = (
        "Timestamp,Email Address,1st choice\n01/02/2027 8:00:00,A@x.example,Chess\n31/01/2027 "
        "9:00:00,a@x.example ,Weaving\n"
    )
    found = read(CLUBS, text)
    assert found.orders == {"a@x.example": ["Chess"]}
    assert "cell B2" in found.told("repeated-answer") and "cell B3" in found.told("repeated-answer")


def test_repeated_choices_and_empty_answers_are_reported(read):
    found = read(NUMBERED, "Klasse;Name;Vorname;Wahl 1;Wahl 2;Wahl 3\n9a;Roth;A;2;2;1\n9b;Roth;A;;;\n")
    assert found.bids == {"A Roth (9a)": {"2": 3, "1": 1}}
    assert found.cells("Student", "Group", sheet="Students") == [("A Roth (9a)", "9a"), ("A Roth (9b)", "9b")]
    assert "E2" in found.told("repeated-choice") and "A Roth (9b)" in found.told("no-choice")


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("Student,1st choice,2nd choice\na,Chess,1. Weving", "C2"),
        ("Student,Course,Weight\na,Chess,5\na,Weving,4", "B3"),
        ("Student,Rate [Chess],Rate [Weving]\na,Good,Great", "C1"),
        ("Student,Weving,Chess\na,40,50", "B1"),
        ("Student,Chess,Weving\na,40,50", "C1"),
        ("Student,Ranking\na,Chess;Weving", "B2"),
    ],
)
def test_an_unknown_name_is_never_guessed(read, text, cell):
    found = read(CLUBS, text)
    assert f"cell {cell}" in found.told("unknown-name") and "Did you mean “Weaving”?" in found.told(
        "unknown-name"
    )
    assert set(read(CLUBS, text, renames={"Weving": "Weaving"}).bids["a"]) == {"Chess", "Weaving"}
    assert set(read(CLUBS, text, renames={"Weving": ""}).bids["a"]) == {"Chess"}


@pytest.mark.parametrize("name", ["Chess II", "Chess (advanced)", "Chess - 2", "Chess 2"])
def test_a_similar_name_is_another_section(read, name):
    assert name in read(CLUBS, f"Student,1st choice,2nd choice\na,Weaving,{name}").told("unknown-name")


def test_codes_titles_and_courses_name_sections(read):
    found = read(CODED, "Student,1st choice,2nd choice\na,fin 1–2,Torts\nb,LAW2-1: Torts (Prof. Oak),FIN1\n")
    assert found.orders == {"a": ["FIN1-2", "LAW2-1"], "b": ["LAW2-1", "FIN1-1", "FIN1-2"]}
    assert "FIN1-1, FIN1-2" in found.told("course-bid")


def test_a_title_of_two_courses_is_not_guessed(read):
    found = read("Section,Title,Seats\nA1,Art,1\nB1,Art,1\n", "Student,1st choice\na,Art\n")
    assert "more than one" in found.told("unknown-name")


def test_a_course_and_its_section_number_in_two_columns(read):
    found = read(
        "Course,Section,Seats\nX1,01,1\nX1,02,1\nY1,01,1\n",
        "Student,Course,Section,Bid\na,X1,2,5\na,Y1,1,3\n",
    )
    assert found.orders == {"a": ["X1-02", "Y1-01"]}


def test_the_scale_can_be_changed_and_extended(read):
    text = "Student,Weaving,Chess\na,Splendid,Good\n"
    assert "cell B2" in read(CLUBS, text).told("unknown-word")
    assert "Did you mean “acceptable”?" in read(CLUBS, "Student,Chess\na,Acceptble\n").told("unknown-word")
    assert read(CLUBS, text, scale={"splendid": "9", "Good": "2.5"}).bids == {
        "a": {"Weaving": 9, "Chess": 2.5}
    }
    assert read(CLUBS, LAYOUTS["choices"], scale={"1": "100"}).bids["a"] == {"Chess": 100, "Weaving": 2}


def test_weights_can_scale_with_credits(read):
    assert read(CODED, "Student,FIN1-1,LAW2-1\na,10,30\n", by_credits=True).bids == {
        "a": {"FIN1-1": 30, "LAW2-1": 45}
    }


def test_small_weights_keep_their_order(read):
    assert read(CLUBS, "Student,Weaving,Chess\na,0.0001,0.0002\n").orders == {"a": ["Chess", "Weaving"]}


def test_a_mark_that_may_separate_thousands_is_asked_about(read):
    text = "Student,Weaving,Chess\na,1.200,900\n"
    assert read(CLUBS, text).asked == ["decimal"]
    assert read(CLUBS, text, answers={"decimal": "comma"}).bids["a"]["Weaving"] == 1200
    assert read(CLUBS, "Student,Weaving,Chess\na,1.234,0.5\n").bids["a"]["Weaving"] == 1.234


@pytest.mark.parametrize(
    ("cell", "code"), [("-5", "weight-unreadable"), ("#N/A", "faulty-cell"), ("about 5", "unknown-word")]
)
def test_a_bad_weight_is_an_error_in_its_cell(read, cell, code):
    assert "error: bids.csv, cell B2" in read(CLUBS, f"Student,Weaving,Chess\na,{cell},20\n").told(code)


def test_two_questions_about_the_same_sections_are_asked_about(read):
    text = "Student,Want [Chess],Want [Weaving],Had [Chess],Had [Weaving]\na,Good,,No,Yes\n"
    assert read(CLUBS, text).asked == ["grid"]
    assert read(CLUBS, text, answers={"grid": "Want"}).orders == {"a": ["Chess"]}


def test_ids_stay_as_they_are_meant(read):
    found = read(CLUBS, "Student,Chess\n007,50\n1.0,50\n'0012,50\n")
    assert found.cells("Student", sheet="Students") == ["007", "1", "0012"]
    assert "lost digits" in read(CLUBS, "Student,Chess\n1.23457E+11,50\n").told("id-rounded")


ROSTER = (
    "Student ID,Name,Email,Cohort,Budget,Max courses\n007,Ann Lee,ann@x.example,Y1,4000,\n012,Bo "
    "Ng,bo@x.example,y1,5000,1\n"
)


@pytest.mark.parametrize("who", ["Student\n7", "Email\nANN@x.example", 'Name\n"Lee, Ann"'])
def test_answers_are_joined_to_the_roster(read, who):
    found = read(CLUBS, who.replace("\n", ",1st choice\n") + ",Chess", ROSTER, max_courses=3)
    assert found.orders == {"007": ["Chess"]}
    assert found.cells("Group", "Budget", "Max courses", sheet="Students") == [
        ("Y1", "4000", "3"),
        ("Y1", "5000", "1"),
    ]
    assert "012" in found.told("no-bids")


def test_a_student_who_is_not_on_the_roster_is_named(read):
    text = "Student,1st choice\n013,Chess\n"
    assert "Did you mean “012”?" in read(CLUBS, text, ROSTER).told("unknown-name")
    assert read(CLUBS, text, ROSTER, renames={"013": "012"}).orders == {"012": ["Chess"]}
    assert read(CLUBS, text, ROSTER, renames={"013": "013"}).orders == {"013": ["Chess"]}


def test_an_answer_with_no_student_is_an_error(read):
    assert "cell A3" in read(CLUBS, "Student,1st choice\na,Chess\n,Weaving\n").told("no-id")


def test_answers_that_name_no_section_are_asked_about(read):
    assert read(CLUBS, "Student,Shoe size\na,40\n").asked == ["Section"]
