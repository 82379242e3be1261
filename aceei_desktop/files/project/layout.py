"""What the writer and the reader of a project file agree on."""

FORMAT = 2
INDEX = "project.json"
MAX_FILE_MEGABYTES = 200
MAX_PART_MEGABYTES = 200
MAX_UNPACKED_MEGABYTES = 1024


def excess(file_bytes: int, part_bytes: list[int]) -> str:
    """Which limit a project is over, if any."""
    for what, size, limit in (
        ("its size", file_bytes, MAX_FILE_MEGABYTES),
        ("one of its tables or runs", max(part_bytes, default=0), MAX_PART_MEGABYTES),
        ("its unpacked size", sum(part_bytes), MAX_UNPACKED_MEGABYTES),
    ):
        if size > limit * 2**20:
            return f"{what} is over the limit of {limit:,} MB"
    return ""
