import shlex

import pytest

from aceei_desktop.cli.import_choices import inputs_with_choices
from aceei_desktop.cli.main import main
from aceei_desktop.files.markets import read_market, write_market
from aceei_desktop.files.sheets import read_sheets
from aceei_desktop.importing.columns.fields import FIELDS
from aceei_desktop.importing.inputs import load
from aceei_desktop.importing.inquiry import Choices
from aceei_desktop.importing.memory import remember
from aceei_desktop.market.generator import generate_market
from tests.school_files import CLUBS, CODED, saved
from tests.tables import saved_by_libreoffice, workbook

TWO_LIMITS = "Code,Local Max,Room Max\nA,5,9\n"


@pytest.fixture
def aceei(tmp_path, monkeypatch, capsys):
    """Runs `aceei import` on files given as keywords. Returns the status, and all that was printed."""
    monkeypatch.chdir(tmp_path)

    def run(words="", **files):
        named = [
            word
            for role, text in files.items()
            for word in (f"--{role}", saved(tmp_path, f"{role}.csv", text).name)
        ]
        status = main(["import", *named, "--out", "out.xlsx", *shlex.split(words)])
        return status, "".join(capsys.readouterr())

    return run


def test_sections_alone_make_a_market_with_no_students(aceei):
    assert aceei(sections=CLUBS) == (0, "Wrote out.xlsx: 3 sections, 0 students, 0 bids.\n")
    assert read_market("out.xlsx").students == ()


def test_bids_are_written_one_a_row(aceei, tmp_path):
    status, _ = aceei(
        "--max-courses 2 --scale good=7 --by-credits",
        sections=CODED,
        bids="Student,FIN1-1,LAW2-1\n007,Good,\n",
    )
    bids = next(sheet for sheet in read_sheets(tmp_path / "out.xlsx") if sheet.name == "Bids")
    assert (status, bids.rows) == (0, [["Student", "Section", "Weight"], ["007", "FIN1-1", "21"]])
    assert read_market("out.xlsx").student("007").max_courses == 2


@pytest.mark.parametrize(
    ("files", "flag"),
    [
        ({"sections": TWO_LIMITS}, "--column"),
        ({"sections": CLUBS, "bids": "Student,Weaving,Chess\na,1,2\n"}, "--answer"),
    ],
)
def test_each_option_that_a_question_names_works(aceei, tmp_path, files, flag):
    status, printed = aceei(**files)
    assert status == 2 and not (tmp_path / "out.xlsx").exists()
    options = [line.split("    ")[0] for line in printed.splitlines() if line.startswith(f"  {flag}")]
    markets = [aceei(option, **files)[0] == 0 and read_market("out.xlsx") for option in options]
    assert len(markets) == 2 and all(markets) and markets[0] != markets[1]


def test_what_the_wizard_remembers_plays_no_part(aceei):
    remember([("sections", ["Code", "Local Max", "Room Max"], Choices({"Capacity": ("Room Max",)}))], {})
    assert aceei(sections=TWO_LIMITS)[0] == 2


def test_an_unknown_name_stops_the_import_until_it_is_settled(aceei):
    files = {"sections": CLUBS, "bids": "Student,1st choice,2nd choice\na,Chess,Weving\n"}
    status, printed = aceei(**files)
    assert status == 2 and "cell C2" in printed and "--rename Weving=Weaving" in printed
    assert aceei("--rename Weving=Weaving", **files)[0] == 0
    assert set(read_market("out.xlsx").student("a").bids) == {"Chess", "Weaving"}


def test_columns_by_letter_joined_or_ruled_out(aceei):
    options = "--column section=Site+Code --column capacity=D --column Credits="
    assert aceei(options, sections="Site,Code,Credits,x\nN,A,3,5\nS,A,3,6\n")[0] == 0
    assert [(s.id, s.capacity, s.credits) for s in read_market("out.xlsx").sections] == [
        ("N-A", 5, 100),
        ("S-A", 6, 100),
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--column Colour=Seats", "no such field"),
        ("--column Capacity=Chairs", "no column “Chairs”"),
        ("--answer colour=red", "no such question"),
        ("--scale Great=lots", "must be a number"),
        ("--scale Great=5", "no such rank or word"),
        ("--max-courses 0", "1 or more"),
        ("--bids missing.csv", "no such file"),
        ("--out out.csv", ".xlsx"),
    ],
)
def test_a_wrong_option_is_refused(aceei, words, cause):
    status, printed = aceei(words, sections=CLUBS)
    assert status == 2 and cause in printed


def test_an_input_is_never_overwritten(aceei, tmp_path):
    workbook(tmp_path / "out.xlsx", {"Fall": [["Course", "Seats"], ["A", 1]]})
    before = (tmp_path / "out.xlsx").read_bytes()
    assert aceei("--sections out.xlsx")[0] == 2 and (tmp_path / "out.xlsx").read_bytes() == before


def test_the_sheet_is_found_or_asked_about(aceei, tmp_path):
    fall, spring = [["Course", "Seats"], ["A", 1]], [["Course", "Seats"], ["B", 1]]
    answers = [["Student", "1st choice"], ["s", "A"]]
    workbook(
        tmp_path / "one.xlsx",
        {"Read me": [["Notes"], ["Seats are provisional"]], "Fall": fall, "Form": answers},
    )
    assert "1 section, 1 student, 1 bid" in aceei("--sections one.xlsx --bids one.xlsx")[1]
    workbook(tmp_path / "two.xlsx", {"Fall": fall, "Spring": spring})
    assert "--answer sections-sheet=Spring" in aceei("--sections two.xlsx")[1]
    assert aceei("--sections two.xlsx --answer sections-sheet=Spring")[0] == 0
    assert read_market("out.xlsx").sections[0].id == "B"


def test_changes_go_into_a_market(aceei, tmp_path):
    aceei(sections=CLUBS, bids="Student,1st choice\na,Chess\n")
    (tmp_path / "out.xlsx").rename(tmp_path / "old.xlsx")
    status, printed = aceei("--into old.xlsx", sections="Section,Capacity\nChess,9\n")
    assert status == 0 and "Chess: capacity 2 → 9" in printed and "3 sections, 1 student, 1 bid" in printed


def test_export_then_import_gives_the_same_market_after_libreoffice(aceei, tmp_path):
    market = generate_market(20, 14, 5, terms=("Q1", "Q2"), cohorts=True, rules=True, pairs=True, fixed=True)
    write_market(market, tmp_path / "market.xlsx")
    resaved = saved_by_libreoffice(tmp_path / "market.xlsx", "ods").relative_to(tmp_path).as_posix()
    for words in (f"--sections {resaved}", f"--sections {resaved} --bids {resaved} --students {resaved}"):
        assert aceei(words)[0] == 0 and read_market("out.xlsx") == market


@pytest.mark.parametrize("field", ["Student", "student", "STUDENT", "bids.Student", "student_id"])
def test_the_student_column_is_not_taken_for_a_grid_of_students(aceei, field):
    bids = "aaa,bbb,ccc\nann,Chess,10\nann,Weaving,5\nbo,Chess,3\n"
    status, _ = aceei(f"--column {field}=aaa --column weight=ccc", sections=CLUBS, bids=bids)
    assert status == 0
    assert {student.id: student.bids for student in read_market("out.xlsx").students} == {
        "ann": {"Chess": 10_000, "Weaving": 5_000},
        "bo": {"Chess": 3_000},
    }


@pytest.mark.parametrize(("role", "name"), [(role, name) for role in FIELDS for name in FIELDS[role]])
def test_every_field_is_reached_by_its_own_name(tmp_path, role, name):
    files = {role: load(saved(tmp_path, "any.csv", "aaa,bbb\nann,1\n"))}
    for spelling in (name, name.upper(), name.lower().replace(" ", "_")):
        assert inputs_with_choices(files, [(spelling, "bbb")], [])[0].choices.columns == {name: ("bbb",)}


def test_a_field_may_go_by_a_usual_header(aceei):
    assert aceei('--column "seats=Room Max"', sections=TWO_LIMITS)[0] == 0
    assert read_market("out.xlsx").section("A").capacity == 9


def test_a_header_that_the_user_names_shows_which_row_is_the_header(aceei):
    roster = "aaa,bbb\nann,red\nbo,blue\n"
    assert aceei("--column student=aaa --column group=bbb", sections=CLUBS, students=roster)[0] == 0
    assert [(s.id, s.group) for s in read_market("out.xlsx").students] == [("ann", "red"), ("bo", "blue")]
