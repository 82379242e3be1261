"""Streams the XML parts of an .xlsx or .ods file, within the limits."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from xml.parsers import expat
from zipfile import ZipFile

from aceei_desktop.files.sheets import limits
from aceei_desktop.support.jobs import Job

Attributes = dict[str, str]
_CHUNK_BYTES = 2**17
_MAX_BYTES_BETWEEN_TAGS = 2**22


class Archive:
    def __init__(self, package: ZipFile, job: Job) -> None:
        self._package = package
        self._job = job
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in package.infolist()}
        self._total = sum(part.file_size for part in package.infolist())
        self._done = 0
        self._count(0)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def chunks(self, name: str) -> Iterator[bytes]:
        untagged = 0
        with self._package.open(self._parts[name.lower()]) as part:
            while chunk := part.read(_CHUNK_BYTES):
                self._count(len(chunk))
                untagged = 0 if b"<" in chunk else untagged + len(chunk)
                if untagged > _MAX_BYTES_BETWEEN_TAGS:
                    raise limits.too_large("the text of one cell", limits.MAX_CELL_CHARACTERS, "characters")
                yield chunk

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """The tags of a small part in order, with their attributes, all without prefixes."""
        found: list[tuple[str, Attributes]] = []

        def start(tag: str, attributes: Attributes) -> None:
            if len(found) > limits.MAX_ROWS:
                raise limits.too_large("its formatting", limits.MAX_ROWS, "entries")
            found.append((local(tag), {local(key): value for key, value in attributes.items()}))

        parse(self.chunks(name), start)
        return found

    def _count(self, size: int) -> None:
        # A part that several sheets share counts each time that it is read.
        self._done += size
        if max(self._done, self._total) > limits.MAX_UNPACKED_BYTES:
            raise limits.too_large("its unpacked size", limits.MAX_UNPACKED_BYTES // 2**20, "MB")
        self._job.advance(min(self._done, self._total), self._total)


def text_chunks(text: str, job: Job) -> Iterator[bytes]:
    """Of an XML file that has been decoded, so its declaration no longer holds."""
    data = re.sub(r"\A\s*(<\?xml\s[^>]*>)?", "", text).encode()
    for start in range(0, len(data), _CHUNK_BYTES):
        job.advance(start, len(data))
        yield data[start : start + _CHUNK_BYTES]


def local(tag: str) -> str:
    return tag.rpartition(":")[2]


def parse(
    chunks: Iterator[bytes],
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
    end: Callable[[str], None] | None = None,
) -> None:
    deque(parsing(chunks, start, text, end), maxlen=0)


def parsing(
    chunks: Iterator[bytes],
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
    end: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Pauses after each chunk."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.EndElementHandler = end
    parser.EntityDeclHandler = _refuse_entities
    for chunk in chunks:
        parser.Parse(chunk)
        yield
    parser.Parse(b"", True)


def _refuse_entities(*_: object) -> None:
    raise ValueError("no spreadsheet declares XML entities")
