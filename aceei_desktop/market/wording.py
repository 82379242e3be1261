"""Money, counts, lists, names and choices, as people read them."""

import math
import re
from collections.abc import Iterable, Sequence

from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.sections import Section

_DIGITS_OF_A_TICK = 6


def money_decimals(market: Market) -> int:
    """Shows the smallest Budget to four digits: 4,000 or 1.000."""
    return max(0, 3 - math.floor(math.log10(market.smallest_budget)))


def money_texts(market: Market, *ticks: int) -> list[str]:
    """In the school's Budget unit, with the decimals that it takes to tell them apart, and from zero."""
    amounts = {*ticks, 0}
    usual = money_decimals(market)
    for decimals in range(usual, usual + _DIGITS_OF_A_TICK + 1):
        texts = {amount: f"{market.money(amount):,.{decimals}f}" for amount in amounts}
        if len(set(texts.values())) == len(amounts):
            break
    return [texts[amount] for amount in ticks]


def money_text(market: Market, ticks: int) -> str:
    return money_texts(market, ticks)[0]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str]) -> str:
    """Such as "A, B and C"."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names) or "nothing"


def listed_briefly(names: Sequence[str], most: int = 8) -> str:
    """As `listed`, but a long list ends in a count, and an empty one is blank."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most + 1 else names
    return listed(shown) if shown else ""


def first_few(names: Iterable[str], most: int = 8) -> str:
    """Such as "A, B and 12 more"."""
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def limit_text(rule: Rule) -> str:
    """Such as "5 courses from FIN"."""
    return str(rule).removeprefix(f"{rule.kind} ")


def group_name(group: str) -> str:
    return group or "(no group)"


def natural_order(name: str) -> list[tuple[int, str]]:
    """A sort key that puts "Period 2" before "Period 10"."""
    parts = re.findall(r"([0-9]{1,18})|([^0-9]+)", name.casefold())
    return [(int(digits or -1), letters) for digits, letters in parts]


def ordinal(number: int) -> str:
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def choice_text(rank: int | None) -> str:
    """Such as "2nd choice", from `market.choices.choice_ranks`. None is a section with no bid."""
    return "not chosen" if rank is None else f"{ordinal(rank)} choice"


def student_label(student: Student) -> str:
    """Such as "Ann Lee (S001)"."""
    return _beside(student.name, student.id)


def section_label(section: Section) -> str:
    """Such as "Pottery (A-04)"."""
    return _beside(section.title, section.id)


def sections_text(market: Market, section_ids: Iterable[str]) -> str:
    """Such as "Pottery (A-04) and Chess (B-01)"."""
    return listed([section_label(market.section(section_id)) for section_id in section_ids])


def period_text(period: str) -> str:
    """A period named only by a letter or a number is "Period A"."""
    return f"Period {period}" if len(period) == 1 or period.isdigit() else period


def when_text(section: Section) -> str:
    """The periods and the times that the school gave, if any."""
    periods = ", ".join(map(period_text, section.periods))
    return "; ".join(filter(None, (periods, format_meetings(section.meetings))))


def in_order_of_time(market: Market, section_ids: Iterable[str]) -> list[Section]:
    sections = map(market.section, sorted(section_ids))
    return sorted(sections, key=lambda s: (natural_order(" ".join(s.periods[:1])), s.meetings[:1]))


def _beside(name: str, identifier: str) -> str:
    return f"{name} ({identifier})" if name and name != identifier else identifier
