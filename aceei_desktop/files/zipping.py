"""Writing the parts of a zip file, such as a workbook or a project."""

from collections.abc import Iterable
from typing import IO, Any, Literal
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


class UndatedZip(ZipFile):
    """For a library to write into."""

    def open(
        self, name: str | ZipInfo, mode: Literal["r", "w"] = "r", *more: Any, **options: Any
    ) -> IO[bytes]:
        if mode == "w" and isinstance(name, ZipInfo):
            size, name = name.file_size, _entry(name.filename)
            name.file_size = size
        return super().open(name, mode, *more, **options)


def add_part(package: ZipFile, name: str, chunks: Iterable[str]) -> None:
    """As UTF-8."""
    with package.open(_entry(name), "w") as part:
        for chunk in chunks:
            part.write(chunk.encode())


def _entry(name: str) -> ZipInfo:
    """With no date, so that equal content gives equal bytes."""
    entry = ZipInfo(name)
    entry.compress_type = ZIP_DEFLATED
    entry.create_system = 0
    return entry
