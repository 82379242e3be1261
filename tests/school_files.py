"""Small invented files in the layouts that schools have, and a way to import them."""

from aceei_desktop.importing.changes import bids_of
from aceei_desktop.importing.draft import Options, draft_import
from aceei_desktop.importing.inputs import Input, load
from aceei_desktop.importing.inquiry import Choices
from aceei_desktop.market.build import build_market

CLUBS = 'Course,Seats\nWeaving,2\n"Maps, Myths & Me",1\nChess,2\n'
NUMBERED = "Nr.;Kurs;Plätze\n1;Weben;2\n2;Schach;1\n3;Chor;2\n4;Judo;5\n5;Tanz;5\n"
CODED = (
    "Section,Course,Title,Capacity,Credits\nFIN1-1,FIN1,Money,5,3\n"
    "FIN1-2,FIN1,Money,5,3\nLAW2-1,LAW2,Torts,5,1.5\n"
)
BY_PERIOD = {
    "sections": "Club,Period,Teacher,Max pupils,Min pupils\nJudo,Period A,Ash,9,2\nChess,Period A,Bo,9,\n"
    "Chess,Period B,Cy,9,2\nYoga,Period B,Di,9,2\n",
    "students": "Pupil number,First name,Surname,Email,Grade,Class\n1,Al,Li,al@x.example,8,8A\n"
    "2,Bea,Ng,bea@x.example,8,8B\n3,Cal,Oz,cal@x.example,9,9A\n",
    "bids": "Email,Period A - 1st choice,Period A - 2nd choice,Period B - 1st choice,Period B - 2nd choice\n"
    "al@x.example,Judo,Chess,Yoga,\nbea@x.example,Judo,,Chess,Yoga\n",
}


def saved(folder, name, text):
    path = folder / name
    path.write_bytes(text.encode())
    return path


class Import:
    """Each file is its text or its path. `columns` apply to the last file."""

    def __init__(
        self,
        folder,
        sections=None,
        bids=None,
        students=None,
        *,
        columns=None,
        answers=None,
        current=None,
        **options,
    ):
        files = {"sections": sections, "students": students, "bids": bids}
        paths = {
            role: saved(folder, f"{role}.csv", file) if isinstance(file, str) else file
            for role, file in files.items()
            if file is not None
        }
        choices = {list(paths)[-1]: Choices(columns or {}, answers or {})}
        inputs = [
            Input(load(path), role, choices.get(role, Choices({}, answers or {})))
            for role, path in paths.items()
        ]
        self.draft = draft_import(inputs, Options(**options), current)
        self.questions = {q.key: q for reading in self.draft.readings for q in reading.questions}
        self.asked = [key for key, question in self.questions.items() if question.answer is None]

    @property
    def tables(self):
        assert not self.asked and not self.draft.errors, (self.asked, list(map(str, self.draft.errors)))
        return self.draft.tables

    @property
    def market(self):
        return build_market(self.tables)[0]

    @property
    def bids(self):
        return {s: {name: float(w) for name, w in own.items()} for s, own in bids_of(self.tables).items()}

    @property
    def orders(self):
        """Each student's sections, the best first."""
        return {student: sorted(own, key=own.get, reverse=True) for student, own in self.bids.items()}

    @property
    def clashes(self):
        market = self.market
        ids = [section.id for section in market.sections]
        return {(ids[a], ids[b]) for a, b in zip(*market.clashes.nonzero(), strict=True) if a < b}

    def cells(self, *columns, sheet="Sections"):
        table = self.tables[sheet]
        rows = [tuple(row[table.columns.index(column)] for column in columns) for row in table.rows]
        return [row[0] for row in rows] if len(columns) == 1 else rows

    def told(self, code):
        return "\n".join(str(finding) for finding in self.draft.findings if finding.code == code)
