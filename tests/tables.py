"""Tables and workbooks written in a line or two."""

import shutil
import subprocess

import openpyxl
import pytest

from aceei_desktop.market.build import build_market
from aceei_desktop.market.tables import COLUMNS, Table

USUAL = {
    "Sections": [{"Section": name, "Capacity": "5"} for name in ("ART", "BIO", "CHE")],
    "Students": [{"Student": "ann", "Max courses": "2"}],
    "Bids": [("ann", "ART", "10"), ("ann", "BIO", "5")],
}


def tables(**sheets):
    """A sound market, with the given sheets in place of its own. A row is a dict, or its first cells."""
    made = {}
    for sheet, known in COLUMNS.items():
        rows = [
            row if isinstance(row, dict) else dict(zip(known, row, strict=False))
            for row in (USUAL | sheets).get(sheet, ())
        ]
        columns = tuple(dict.fromkeys([*known, *(name for row in rows for name in row)]))
        made[sheet] = Table(columns, tuple(tuple(row.get(name, "") for name in columns) for row in rows))
    return made


def sections(**first):
    """The usual sections, with other cells for ART."""
    cells = {name.replace("_", " "): text for name, text in first.items()}
    return [USUAL["Sections"][0] | cells, *USUAL["Sections"][1:]]


def ann(**cells):
    return [USUAL["Students"][0] | {name.replace("_", " "): text for name, text in cells.items()}]


def brief(problems):
    return [f"{p.severity} {p.code} {p.sheet}!{p.cell}".rstrip("!") for p in problems]


def found(**sheets):
    market, problems = build_market(tables(**sheets))
    assert (market is None) == any(problem.severity == "error" for problem in problems)
    assert all(problem.message and problem.remedy for problem in problems)
    return brief(problems)


def built(**sheets):
    market, problems = build_market(tables(**sheets))
    assert market, problems
    return market


def workbook(path, sheets):
    """As another program would write it."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def saved_by_libreoffice(path, suffix):
    program = shutil.which("soffice") or shutil.which("libreoffice") or pytest.skip("LibreOffice is absent")
    folder = path.parent / "resaved"
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", suffix, "--outdir", str(folder), str(path)]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    return folder / f"{path.stem}.{suffix}"
