"""Saving a project."""

import json
from dataclasses import asdict
from pathlib import Path
from zipfile import ZipFile

from aceei_desktop.files.project.layout import FORMAT, INDEX, excess
from aceei_desktop.files.project.model import Project
from aceei_desktop.files.result_json.encoding import encoded
from aceei_desktop.files.zipping import add_part
from aceei_desktop.market.model import Market
from aceei_desktop.market.tables import COLUMNS, Table, Tables
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import VERSION

_ROWS_A_CHUNK = 5000  # json holds the GIL, so the window waits for each chunk.


def write_project(project: Project, path: Path, job: Job | None = None) -> None:
    """Atomic: if it fails or is stopped, whatever was at `path` stays."""
    job = job or Job()
    with replacing(path) as scratch:
        with ZipFile(scratch, "w") as package:
            store = _TableStore(package, job)
            tables = store.add(project.tables)
            runs = []
            for number, run in enumerate(project.runs, 1):
                job.advance(number, len(project.runs) + 1)
                part = f"runs/{number}.json"
                add_part(package, part, [run.result_text])
                market = store.add_market(run.market)
                runs.append(
                    {"name": run.name, "when": run.when.isoformat(), "market": market, "result": part}
                    | ({"published": True} if run.published else {})
                )
            settings = asdict(project.settings)
            index = {
                "format": FORMAT,
                "version": VERSION,
                "settings": settings,
                "finishing": encoded(project.finishing),
                "tables": tables,
                "runs": runs,
            }
            add_part(package, INDEX, [json.dumps(index, indent=1)])
        if fault := excess(scratch.stat().st_size, [part.file_size for part in package.infolist()]):
            raise InputError(f"Cannot write {path}: {fault}. Delete some runs, and save again.")
        job.check()


class _TableStore:
    """Stores equal tables once, so that a run after a changed capacity does not repeat the bids."""

    def __init__(self, package: ZipFile, job: Job) -> None:
        self._package, self._job = package, job
        self._parts: dict[Table, str] = {}
        self._markets: dict[int, dict[str, str]] = {}

    def add(self, tables: Tables) -> dict[str, str]:
        return {sheet: self._part(tables[sheet]) for sheet in COLUMNS}

    def add_market(self, market: Market) -> dict[str, str]:
        if id(market) not in self._markets:
            self._markets[id(market)] = self.add(tables_of(market))
        return self._markets[id(market)]

    def _part(self, table: Table) -> str:
        new = f"tables/{len(self._parts) + 1}.json"
        part = self._parts.setdefault(table, new)
        if part == new:
            chunks = []
            for start in range(0, len(table.rows), _ROWS_A_CHUNK):
                self._job.check()
                chunks.append(
                    json.dumps(table.rows[start : start + _ROWS_A_CHUNK], separators=(",", ":"))[1:-1]
                )
            opening = f'{{"columns":{json.dumps(table.columns)},"rows":['
            add_part(self._package, part, [opening, ",".join(chunks), "]}"])
        return part
