"""Counts and names, for finishing's sentences."""

from collections.abc import Sequence

from aceei_desktop.market.sections import Section


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else list(names)
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def section_label(section: Section) -> str:
    return f"{section.title} ({section.id})" if section.title not in ("", section.id) else section.id
