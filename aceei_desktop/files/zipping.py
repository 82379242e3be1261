"""Writing the parts of a zip file, such as a workbook or a project."""

from collections.abc import Iterable
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def add_part(package: ZipFile, name: str, chunks: Iterable[str]) -> None:
    """As UTF-8, and with no date, so that equal content gives equal bytes."""
    entry = ZipInfo(name)
    entry.compress_type = ZIP_DEFLATED
    entry.create_system = 0
    with package.open(entry, "w") as part:
        for chunk in chunks:
            part.write(chunk.encode())
