"""The manual's pages, and where their links lead."""

import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

# The pages for users come first, in this order; any other follows by name.
_READING_ORDER = (
    *("guide", "student", "import", "edit", "timetable", "expla"),
    *("result", "amend", "manip", "cli", "format"),
)


class Page(NamedTuple):
    title: str
    path: Path


class Target(NamedTuple):
    page: Page
    anchor: str


def find_pages(folder: Path) -> list[Page]:
    return [Page(_title(path), path) for path in sorted(folder.glob("*.md"), key=_place)]


def follow(link: str, current: Page, pages: list[Page]) -> Target | None:
    """None for a link that leaves the manual."""
    parts = urlsplit(link)
    name = unquote(parts.path).removeprefix("./") or current.path.name
    page = next((page for page in pages if page.path.name == name), None)
    return Target(page, unquote(parts.fragment)) if page and not (parts.scheme or parts.netloc) else None


def anchor_of(heading: str) -> str:
    """As repository hosts name a heading, so that one link works there and here."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _title(path: Path) -> str:
    heading = re.search(r"^# (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return heading[1].replace("`", "").strip() if heading else path.stem


def _place(path: Path) -> tuple[int, str]:
    ranks = (rank for rank, word in enumerate(_READING_ORDER) if word in path.stem)
    return next(ranks, len(_READING_ORDER)), path.name
