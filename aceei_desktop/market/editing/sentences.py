"""Rules, quotas, links and eligibility, read back in plain words."""

from collections.abc import Mapping, Sequence

from aceei_desktop.market.editing.vocabulary import NAME_LISTS
from aceei_desktop.market.tables import COLUMNS, Row, Tables

Lists = Mapping[str, Sequence[str]]
"""The names in each of a row's lists, by column."""

_VERBS = {
    "at most": ("may take at most", "may each take at most"),
    "at least": ("needs at least", "each need at least"),
}


class Sentences:
    """Reads the rows of Rules, Quotas, Sections or Students. A row with nothing to say gives a blank."""

    def __init__(self, tables: Tables, sheet: str) -> None:
        self._tables, self._sheet = tables, sheet
        self._lists = {each.column: each for each in NAME_LISTS.values() if each.sheet == sheet}
        self._kinds = {c: each.choices(tables) for c, each in self._lists.items() if sheet in _LISTING_IDS}

    def by_row(self) -> dict[Row, str]:
        names = {column: each.names(self._tables) for column, each in self._lists.items()}
        return {
            row: self.of(row, {column: cells[at] for column, cells in names.items()})
            for at, row in enumerate(self._tables[self._sheet].rows)
        }

    def of(self, row: Row, lists: Lists) -> str:
        cells = dict(zip(COLUMNS[self._sheet], row, strict=False))
        write = {"Rules": self._rule, "Quotas": self._quota, "Sections": _section, "Students": _student}
        return write[self._sheet](cells, lists)

    def _rule(self, cells: Mapping[str, str], lists: Lists) -> str:
        kind, amount, noun = (
            cells["Rule"].casefold(),
            cells["Amount"],
            cells["Unit"].casefold().removesuffix("s"),
        )
        if kind not in _VERBS or not amount or noun not in ("course", "credit"):
            return ""
        subjects = self._students(lists["Students"], "each student")
        subject = _listed(subjects, "and") or "every student"
        scope = f"from {_listed(lists['Sections'], 'or')}" if lists["Sections"] else "in all"
        return _sentence(f"{subject} {_VERBS[kind][len(subjects) > 1]} {_counted(amount, noun)} {scope}")

    def _quota(self, cells: Mapping[str, str], lists: Lists) -> str:
        kind, seats = cells["Rule"].casefold(), _counted(cells["Seats"], "seat")
        if kind not in ("at most", "reserved") or not cells["Seats"]:
            return ""
        kinds = self._kinds["Sections"]
        among = [f"the sections of {n}" if kinds.get(n) == "instructor" else n for n in lists["Sections"]]
        place = _listed(among, "and") or "all sections"
        whom = _listed(self._students(lists["Students"], "students"), "and")
        if kind == "reserved":
            verb = "is" if cells["Seats"] == "1" else "are"
            return _sentence(f"{seats} in {place} {verb} kept for {whom or 'everyone'}")
        return _sentence(
            f"at most {seats} in {place}, in all, may {f'go to {whom}' if whom else 'be filled'}"
        )

    def _students(self, names: Sequence[str], members: str) -> list[str]:
        groups = [name for name in names if self._kinds["Students"].get(name) == "group"]
        subjects = [f"{members} in {_listed(groups, 'or')}"] if groups else []
        return subjects + [f"student {name}" for name in names if name not in groups]


_LISTING_IDS = ("Rules", "Quotas")


def _section(cells: Mapping[str, str], lists: Lists) -> str:
    linked = _listed([f"a section of {name}" for name in lists["Take with"]], "and")
    whom = [
        *([f"are in {_listed(lists['Open to'], 'or')}"] if lists["Open to"] else []),
        *([f"have completed {_listed(lists['Prerequisites'], 'and')}"] if lists["Prerequisites"] else []),
    ]
    said = [
        linked and f"whoever takes it also takes {linked}",
        " and ".join(whom) and f"it is open to students who {' and '.join(whom)}",
        cells["Min students"] and f"it runs only with at least {_counted(cells['Min students'], 'student')}",
    ]
    return " ".join(map(_sentence, filter(None, said)))


def _student(cells: Mapping[str, str], lists: Lists) -> str:
    groups = [cells["Group"]] * bool(cells["Group"]) + list(lists["Also in"])
    said = [
        *([f"is in {_listed(groups, 'and')}"] if lists["Also in"] else []),
        *([f"has completed {_listed(lists['Completed'], 'and')}"] if lists["Completed"] else []),
        *([f"needs at least {_counted(cells['Min courses'], 'course')}"] if cells["Min courses"] else []),
    ]
    return " ".join(map(_sentence, said))


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def _counted(amount: str, noun: str) -> str:
    return f"{amount} {noun}{'' if amount == '1' else 's'}"


def _listed(names: Sequence[str], conjunction: str) -> str:
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
