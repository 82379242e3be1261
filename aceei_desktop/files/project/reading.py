"""Opening a project."""

import json
import zlib
from collections.abc import Mapping
from datetime import datetime
from itertools import chain
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from aceei_desktop.files.project.layout import FORMAT, INDEX, excess
from aceei_desktop.files.project.model import Project, Run
from aceei_desktop.files.result_json import result_from_dict
from aceei_desktop.files.result_json.fields import FieldError, Fields
from aceei_desktop.market.build import build_market
from aceei_desktop.market.headers import header_key
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import ALGORITHMS, ENVY_RULES, Settings
from aceei_desktop.market.tables import COLUMNS, SCHOOL_COLUMNS, Table, Tables, blank_tables, own_name
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import APP_NAME, VERSION
from aceei_desktop.timetable.policy import Finishing

_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)
_REMEDY = "Open an undamaged copy, or the workbook that it was made from."
_FORMAT_1_COLUMNS: Mapping[str, tuple[str, ...]] = {
    sheet: older
    for sheet, columns in COLUMNS.items()
    if (older := tuple(name for name in columns if name not in SCHOOL_COLUMNS.get(sheet, ())))
}


class _Refusal(Exception):
    """A cause and its remedy."""


def read_project(path: Path, job: Job | None = None) -> Project:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check its name and folder.") from error
    try:
        with file:
            _check_size(path.stat().st_size, [])
            with ZipFile(file) as package:
                _check_size(0, [part.file_size for part in package.infolist()])
                return _Reader(package, job or Job()).project()
    except _Refusal as error:
        raise InputError(f"Cannot read {path}: {error}") from error
    except FieldError as error:
        raise InputError(f"Cannot read {path}: it is damaged: {error}. {_REMEDY}") from error
    except _DAMAGE as error:
        raise InputError(
            f"Cannot read {path}: it is damaged, cut short, or not a project. {_REMEDY}"
        ) from error


def _check_size(file_bytes: int, part_bytes: list[int]) -> None:
    if fault := excess(file_bytes, part_bytes):
        raise _Refusal(f"{fault}, so {APP_NAME} did not save it. Choose another file.")


class _Reader:
    def __init__(self, package: ZipFile, job: Job) -> None:
        self._package, self._job = package, job
        self._parts: dict[tuple[str, str], Table] = {}
        self._markets: dict[tuple[str, ...], Market] = {}
        self._columns = COLUMNS

    def project(self) -> Project:
        if INDEX not in self._package.namelist():
            raise _Refusal("it is not a project. If it is a workbook, end its name in .xlsx or .ods.")
        index = Fields(self._json(INDEX))
        version = index.whole("format")
        if version > FORMAT:
            raise _Refusal(
                f"it is in project format {version}, and this version ({VERSION}) reads up to "
                f"format {FORMAT}. Open it with a newer {APP_NAME}."
            )
        if version < 1:
            raise FieldError(f"there is no format {version}")
        self._columns = _FORMAT_1_COLUMNS if version == 1 else COLUMNS
        entries = index.listed_parts("runs")
        try:
            tables, settings = self._tables(index.part("tables")), _settings(index.part("settings"))
            finishing = index.decoded("finishing", Finishing, Finishing())
            runs = []
            for done, entry in enumerate(entries, 1):
                self._job.advance(done, len(entries) + 1)
                runs.append(self._run(entry))
        except InputError as error:
            raise _Refusal(str(error)) from error
        return Project(tables, settings, tuple(runs), finishing)

    def _json(self, part: str) -> object:
        self._job.check()
        try:
            entry = self._package.getinfo(part)
        except KeyError:
            raise FieldError(f"{part[:80]!r} is missing") from None
        with self._package.open(entry) as content:  # Never unpacks more than the size that was checked.
            return json.loads(content.read(entry.file_size + 1))

    def _tables(self, parts: Fields) -> Tables:
        stored = {sheet: self._table(sheet, parts.text(sheet)) for sheet in self._columns}
        return {**blank_tables(), **stored}

    def _table(self, sheet: str, part: str) -> Table:
        if (sheet, part) not in self._parts:
            content = self._json(part)
            columns = tuple(Fields(content, part).texts("columns"))
            rows = content.get("rows") if isinstance(content, dict) else None
            if not (
                columns[: len(self._columns[sheet])] == self._columns[sheet]
                and isinstance(rows, list)
                and set(map(type, rows)) <= {list}
                and set(map(len, rows)) <= {len(columns)}
                and set(map(type, chain.from_iterable(rows))) <= {str}
            ):
                raise FieldError(f"{part} is not a {sheet} table with a text for each column")
            self._parts[sheet, part] = _widened(sheet, columns, rows, len(self._columns[sheet]))
        return self._parts[sheet, part]

    def _market(self, parts: Fields, run: str) -> Market:
        key = tuple(map(parts.text, self._columns))
        if key not in self._markets:
            market, problems = build_market(self._tables(parts), diagnose=False)
            if market is None:
                raise FieldError(f"the market of {run} has an error: {problems[0].message.rstrip('.')}")
            self._markets[key] = market
        return self._markets[key]

    def _run(self, entry: Fields) -> Run:
        name = entry.text("name")
        run = f"the run {name!r}"
        market = self._market(entry.part("market"), run)
        result = result_from_dict(self._json(entry.text("result")), run)
        timetable = result.timetable(market)
        allocation, solved = timetable.allocation, timetable.solved_market
        if not (
            allocation.students.keys() == solved.student_index.keys()
            and allocation.prices.keys() == solved.section_index.keys()
            and all(held in allocation.prices for p in allocation.students.values() for held in p.sections)
        ):
            raise FieldError(f"{run} names other students or sections than its market")
        timetable.check()
        when = datetime.fromisoformat(entry.text("when"))
        return Run(name, when, timetable, result.version, entry.has("published") and entry.flag("published"))


def _widened(sheet: str, columns: tuple[str, ...], rows: list[list[str]], known: int) -> Table:
    """Adds the columns that the file's format lacks. An own column of such a name stays an own column."""
    added = COLUMNS[sheet][known:]
    if not added:
        return Table(columns, tuple(map(tuple, rows)))
    keys, blanks = set(map(header_key, added)), ("",) * len(added)
    own = (own_name(name, columns) if header_key(name) in keys else name for name in columns[known:])
    return Table((*COLUMNS[sheet], *own), tuple((*row[:known], *blanks, *row[known:]) for row in rows))


def _settings(fields: Fields) -> Settings:
    return Settings(
        algorithm=fields.choice("algorithm", ALGORITHMS),
        envy=fields.choice("envy", ENVY_RULES),
        beta=fields.number("beta"),
        seed=fields.whole("seed") if fields.has("seed") else None,
        time_limit=fields.number("time_limit"),
        step=fields.number("step"),
        backfill=fields.flag("backfill"),
    )
