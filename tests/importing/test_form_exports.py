"""Invented answers in the layouts that the common form tools export. None needs an option."""

import pytest

SECTIONS = "title,explanation,maxsize,active,groups\nKites,Fly,2,1,\nMosaic,Glue,2,1,\nJudo,Fall,2,1,\n"
WISHES = [["Judo", "Kites"], ["Mosaic", "Judo", "Kites"]]


def moodle(suffixes, first, second, between=""):
    header = ",".join(
        f"{title}{suffix}" for title in ("Kites", "Mosaic", "Judo") for suffix in ("", *suffixes)
    )
    return (
        f"ID,Username,First name,Last name,{header}\n"
        f"{between}7,ib,Ina,Brook,{first}\n8,uf,Udo,Fenn,{second}\n"
    )


def qualtrics(questions, *rows):
    fixed = (
        "Start Date,End Date,Response Type,IP Address,Progress,Duration (in seconds),Finished,Recorded Date,"
    )
    fixed += (
        "Response ID,Recipient Last Name,Recipient First Name,"
        "Recipient Email,Distribution Channel,User Language"
    )
    codes = fixed.replace(" ", "").split(",") + [f"Q{n}" for n in range(len(questions) + 1)]
    lines = [",".join(codes), f"{fixed},What is your student ID?,{','.join(questions)}"]
    lines.append(",".join(['"{""ImportId"":""x""}"'] * len(codes)))
    for n, (kind, finished, row) in enumerate(rows):
        when = f"2027-01-05 09:0{n}:00"
        lines.append(
            f"{when},{when},{kind},10.0.0.{n},100,{n + 2},{finished},{when},R_{n},,,,anonymous,EN,{row}"
        )
    return "\n".join(lines)


ENGLISH, GERMAN = (" - Text", " - Allocation"), ("- Text", "- Verteilung")
ASKED = [f"Rank the workshops - {title}" for title in ("Kites", "Mosaic", "Judo")]
MICROSOFT = "Id,Start time,Completion time,Email,Name,Total points,Quiz feedback,Last modified time"
STARTS = [
    f"{n},1/5/27 9:0{n}:00,1/5/27 9:0{n}:30,{who}@x.example,{who},,," for n, who in ((1, "Ina"), (2, "Udo"))
]
EXPORTS = {
    "Moodle, ranked and already allocated": moodle(
        ENGLISH, "2,2. Choice,No,,Unrated,No,3,1. Choice,Yes", "1,3. Choice,No,3,1. Choice,Yes,2,2. Choice,No"
    ),
    "Moodle, ranked in German, with a row of groups": moodle(
        GERMAN,
        "2,2. Wahl,Nein,,Nicht bewertet,Nein,3,1. Wahl,Nein",
        "1,3. Wahl,Nein,3,1. Wahl,Nein,2,2. Wahl,Nein",
        ",,,,5a;5b,5a;5b,5a;5b,,,,,,\n",
    ),
    "Moodle, ranked in a language that we do not know": moodle(
        ("- Teksti", "- Jako"),
        "2,2. valinta,Ei,,Tyhjä,Ei,3,1. valinta,Kyllä",
        "1,3. valinta,Ei,3,1. valinta,Kyllä,2,2. valinta,Ei",
    ),
    "Moodle, Likert": moodle(
        ENGLISH, "1,1,No,0,0 - Exclude,No,2,2,No", "1,1,No,3,3 - Highly appreciated,No,2,2,No"
    ),
    "Moodle, points": moodle(ENGLISH, "30,30,No,0,0,No,70,70,Yes", "10,10,No,60,60,Yes,30,30,No"),
    "Qualtrics, with a preview and unfinished answers": qualtrics(
        ASKED + [question.replace(" - ", " - Display Order - ") for question in ASKED],
        ("Survey Preview", "True", "test,1,2,3,1,2,3"),
        ("IP Address", "True", "a,2,,1,3,1,2"),
        ("IP Address", "True", "b,3,1,2,2,1,3"),
        ("IP Address", "False", "a,,,,,,"),
        ("IP Address", "False", ",,,,,,"),
    ),
    "Qualtrics, pick, group and rank": qualtrics(
        ["Drag - Groups - Wanted"]
        + [f"Drag - Ranks - Wanted - {t} - Rank" for t in ("Kites", "Mosaic", "Judo")],
        ("IP Address", "True", 'a,"Kites,Judo",2,,1'),
        ("IP Address", "True", 'b,"Kites,Mosaic,Judo",3,1,2'),
    ),
    "Google Forms, a grid of choices": (
        "Timestamp,Username,Your class,Pick three [1st choice],"
        "Pick three [2nd choice],Pick three [3rd choice]\n"
        "2027/01/05 9:01:12 AM GMT+1,a@x.example,5a,Judo,Kites,\n"
        "2027/01/05 9:04:12 AM GMT+1,b@x.example,5a,Mosaic,Judo,Kites"
    ),
    "Google Forms, a quiz": (
        "Timestamp,Total score,Name,Name [Score],Name [Feedback],"
        + ",".join(f"{n} choice,{n} choice [Score],{n} choice [Feedback]" for n in ("1st", "2nd", "3rd"))
        + "\n2027/01/05 9:01:12 AM EST,0.00 / 0,Ina,-- / 0,,Judo,-- / 0,,Kites,-- / 0,,,-- / 0,"
        "\n2027/01/05 9:04:12 AM EST,0.00 / 0,Udo,-- / 0,,Mosaic,-- / 0,,Judo,-- / 0,,Kites,-- / 0,"
    ),
    "Microsoft Forms, a quiz": (
        f"{MICROSOFT},"
        + ",".join(f"Choice {n},Points - Choice {n},Feedback - Choice {n}" for n in (1, 2, 3))
        + f"\n{STARTS[0]},Judo,,,Kites,,,,,\n{STARTS[1]},Mosaic,,,Judo,,,Kites,,"
    ),
    "Microsoft Forms, Likert": (
        f"{MICROSOFT},Kites,Mosaic,Judo\n{STARTS[0]},2nd choice,,1st choice\n"
        f"{STARTS[1]},3rd choice,1st choice,2nd choice"
    ),
    "Microsoft Forms in German, anonymous": (
        "ID;Startzeit;Fertigstellungszeit;E-Mail;Name;"
        "Vor- und Nachname;Bringe die Kurse in eine Reihenfolge\n"
        '1;5.1.27 9:01:00;5.1.27 9:02:00;anonymous;;Ina Brook;"Judo;Kites;"\n'
        '2;5.1.27 9:03:00;5.1.27 9:04:00;anonymous;;Udo Fenn;"Mosaic;Judo;Kites;"'
    ),
}


@pytest.mark.parametrize("text", EXPORTS.values(), ids=EXPORTS)
def test_an_export_reads_with_no_option(read, text):
    found = read(SECTIONS, text)
    assert list(found.orders.values()) == WISHES and len(found.market.students) == 2
    assert all(len(set(own.values())) == len(own) for own in found.bids.values())


def test_moodles_accept_and_deny(read):
    text = moodle(ENGLISH, "3,Neutral,No,0,Deny,No,5,Accept,No", "5,Accept,No,5,Accept,No,0,Deny,No")
    assert read(SECTIONS, text).bids == {"7": {"Kites": 3, "Judo": 5}, "8": {"Kites": 5, "Mosaic": 5}}


def test_a_withdrawn_choice_is_no_bid_and_no_unknown_name(read):
    found = read(SECTIONS.replace("Fly,2,1", "Fly,2,0"), "Name,1st choice,2nd choice\na,Kites,Judo\n")
    assert found.cells("Section") == ["Mosaic", "Judo"] and found.orders == {"a": ["Judo"]}
    assert "cell B2" in found.told("bid-withdrawn")
