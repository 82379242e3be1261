"""Writes one synthetic market as many schools would, with columns that are there to mislead."""

import csv
import io
import random

TITLES = [
    "Kites",
    "Mosaic",
    "First Aid",
    "Maps, Myths & Me",
    "Projekt Zirkus",
    "Échecs",
    "Rowing",
    "Room Design",
    "Judo",
]
FIRST = ["Ina", "Olaf", "Pia", "Udo", "Vera", "Emil", "Lia", "Max", "Zoë", "Noor"]
LAST = ["Brook", "Teller", "Marsh", "Fenn", "Quill", "Roth", "Sand", "Tann"]
WORDS = ["Favourite", "Great", "Good", "Acceptable"]
KEYS = ("section", "seats", "period", "id", "first", "last", "class", "when", "choice", "rank", "points")
LANGUAGES = [
    dict(zip(KEYS, words.split("|"), strict=True))
    for words in (
        "Workshop|Capacity|Period|Student ID|First name|Surname|Class|Timestamp|Choice {}|Rank|Points",
        "title|maxSize|block|studentNumber|firstName|lastName|className|submittedAt|pref_{}|priority|score",
        "Kurs|Max. Teilnehmer|Schiene|Schülernummer|Vorname|Nachname|Klasse|Zeit|{}. Wunsch|Rang|Punkte",
        "Atelier|Places|Créneau|Matricule|Prénom|Nom|Classe|Horodateur|Vœu {}|Ordre|Poids",
        "Taller|Plazas|Turno|Matrícula|Nombre|Apellidos|Grupo|Marca temporal|Opción {}|Prioridad|Puntos",
        "Työpaja|Max|Jakso|Tunnus|Etunimi|Sukunimi|Luokka|Aikaleima|Toive {}|Sija|Pisteet",
    )
]


class School:
    """`wishes` is the truth: for each student, a list of titles, the best first."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.words = dice.choice(LANGUAGES)
        self.titles = dice.sample(TITLES, dice.randint(4, 9))
        self.seats = {title: dice.randint(2, 30) for title in self.titles}
        self.names = dice.sample([(first, last) for first in FIRST for last in LAST], dice.choice([4, 9, 30]))
        self.length = dice.randint(2, 4)
        self.wishes = [dice.sample(self.titles, self.length - (dice.random() < 0.2)) for _ in self.names]
        self.layout = dice.choice(
            [self._choices, self._ranks, self._ratings, self._long, self._list, self._glossed]
        )
        self.is_numbered = self.layout in (self._choices, self._long) and dice.random() < 0.4
        self.who = dice.choice(
            [("id", "first", "last"), ("first", "last"), ("id",), ("last", "first", "class")]
        )
        self.is_timed = dice.random() < 0.6
        self.separator = dice.choice(",;\t")

    def timetable(self):
        words, dice = self.words, self.dice
        rows = [{words["section"]: title, words["seats"]: seats} for title, seats in self.seats.items()]
        number = dice.choice(["Nr", "ID", "sujet", "xq"])
        decoys = dice.sample(["Fee", "Rating", "Teacher", "Enrolled last year"], dice.randint(0, 2))
        for position, row in enumerate(rows, 1):
            row |= {number: position} if self.is_numbered else {}
            row |= {
                decoy: f"Mx {dice.choice(LAST)}" if decoy == "Teacher" else dice.randint(10, 40)
                for decoy in decoys
            }
        return self._text(rows, dice.sample(list(rows[0]), len(rows[0])))

    def answers(self):
        dice, rows = self.dice, []
        again = [(0, dice.sample(self.titles, self.length))] * (self.is_timed and dice.random() < 0.5)
        decoys = dice.sample(
            ["Age", "School", "Last year's workshop", "Comments", "Date{}", "Shirt size"], dice.randint(0, 3)
        )
        for turn, (student, wishes) in enumerate(again + list(enumerate(self.wishes))):
            first, last = self.names[student]
            known = {"id": 7001 + student, "first": first, "last": last, "class": "4B"}
            person = (
                {self.words["when"]: f"2027-06-01 {8 + turn // 4}:{turn % 4 * 15:02}:00"}
                if self.is_timed
                else {}
            )
            person |= {self.words[key]: known[key] for key in self.who}
            others = self._decoys(decoys)
            rows += [person | answer | others for answer in self.layout(wishes)]
        return self._text(rows, list(rows[0]))

    def _decoys(self, decoys):
        dice = self.dice
        cells = {
            "Age": dice.randint(11, 14),
            "School": "Hill",
            "Last year's workshop": dice.choice(self.titles),
        }
        cells |= {
            "Comments": dice.choice(["", "", "not with my sister", "Judo is too early"]),
            "Shirt size": dice.choice("SML"),
        }
        dates = {f"Date{n}": day for n, day in enumerate(dice.sample([1, 2, 3], 3), 1)}
        return {decoy: cells[decoy] for decoy in decoys if decoy in cells} | (
            dates if "Date{}" in decoys else {}
        )

    def _called(self, title):
        return self.titles.index(title) + 1 if self.is_numbered else title

    def _choices(self, wishes):
        cells = [*map(self._called, wishes), ""][: self.length]
        return [{self.words["choice"].format(rank): cell for rank, cell in enumerate(cells, 1)}]

    def _ranks(self, wishes):
        return [
            {f"{self.words['rank']} [{t}]": wishes.index(t) + 1 if t in wishes else "" for t in self.titles}
        ]

    def _ratings(self, wishes):
        return [{title: WORDS[wishes.index(title)] if title in wishes else "No" for title in self.titles}]

    def _long(self, wishes):
        value = "rank" if self.length % 2 else "points"
        return [
            {
                self.words["section"]: self._called(title),
                self.words[value]: rank if value == "rank" else 100 - 20 * rank,
            }
            for rank, title in enumerate(wishes, 1)
        ]

    def _list(self, wishes):
        return [{self.words["rank"] + "?": "".join(f"{title};" for title in wishes)}]

    def _glossed(self, wishes):
        row = {}
        for title in self.titles:
            rank = wishes.index(title) + 1 if title in wishes else 0
            row[title] = (rank and self.length + 1 - rank) or ""
            row[f"{title} - Text"] = (
                self.words["choice"].format(f"{rank}.").replace("..", ".") if rank else "?"
            )
            row[f"{title} - Result"] = "No"
        return [row]

    def _text(self, rows, headers):
        text = io.StringIO()
        lines = (
            [["Summer 2027"]] * (self.dice.random() < 0.2)
            + [headers]
            + [[row[h] for h in headers] for row in rows]
        )
        csv.writer(text, delimiter=self.separator).writerows(lines)
        return text.getvalue()
