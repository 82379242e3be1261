import pytest

from aceei_desktop.importing.requests import requests_from_form
from aceei_desktop.support.errors import InputError
from tests.school_files import BY_PERIOD, saved

HELD = {"1": ("Judo", "Yoga"), "2": ("Judo", "Chess-2"), "3": ("Chess-1",)}


@pytest.fixture
def asked(read, tmp_path):
    market = read(**BY_PERIOD).market

    def asked(text, held=HELD):
        requests, notes = requests_from_form(saved(tmp_path, "form.csv", text), market, held)
        return [(request.student, request.drop, request.add) for request in requests], "\n".join(notes)

    return asked


@pytest.mark.parametrize(
    "header",
    [
        "Student,Drop,Add 1,Add 2",
        "Pupil number,Which club do you want to leave?,Which would you like instead? (1st choice),2nd choice",
        "Schülernummer,Bisheriger Kurs,Erstwunsch,Zweitwunsch",
        "Student,Vanha,Uusi 1,Uusi 2",
        "Student,Move from,Move to,Or else move to",
    ],
)
def test_choices_to_add_share_their_drop(asked, header):
    requests, _ = asked(f"{header}\n2,Chess,Yoga,\n3,,Yoga,Judo\n1,Yoga,,\n")
    assert requests == [
        ("2", "Chess-2", "Yoga"),
        ("3", None, "Yoga"),
        ("3", None, "Judo"),
        ("1", "Yoga", None),
    ]


def test_a_later_answer_stands_and_names_find_their_students(asked):
    requests, notes = asked(
        "Timestamp,Email Address,Your full name,Class to drop,Class to add,Why do you want to change?\n"
        "1/6/2027 9:00:00,al@x.example,Al Li,Yoga,Chess,bored\n"
        "1/5/2027 9:00:00,al@x.example,Al Li,Judo,None,\n"
    )
    assert requests == [("1", "Yoga", "Chess-2"), ("1", "Yoga", "Chess-1")] and "answered twice" in notes


def test_each_period_has_its_own_drop(asked):
    requests, _ = asked(
        "Student,Period A drop,Period A add,Period B drop,Period B add\n1,Judo,Chess,,\n2,,,Chess,Yoga\n"
    )
    assert requests == [("1", "Judo", "Chess-1"), ("2", "Chess-2", "Yoga")]


@pytest.mark.parametrize(
    ("text", "held", "cause"),
    [
        ("Student,Drop,Add 1\n1,Judo,Yogga\n", HELD, "cell C2: “Yogga” is not a known section"),
        ("Student,Drop,Add 1\n1,Judo,\n9,Judo,Yoga\n", HELD, "cell A3: “9” is not a known student"),
        ("Student,Vanha,Uusi\n1,Judo,Yoga\n", None, "Student, Drop and Add"),
        ("Student,Shoe size\n1,40\n", HELD, "Student, Drop and Add"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(asked, text, held, cause):
    with pytest.raises(InputError, match=cause):
        asked(text, held)
