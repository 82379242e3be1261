"""Amounts of money, counts and lists, as people read them."""

import math
from collections.abc import Iterable, Sequence

from aceei_desktop.market.model import Market, Rule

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


def first_few(names: Iterable[str], most: int = 8) -> str:
    """Such as "A, B and 12 more"."""
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def limit_text(rule: Rule) -> str:
    """Such as "5 courses from FIN"."""
    return str(rule).removeprefix(f"{rule.kind} ")


def group_name(group: str) -> str:
    return group or "(no group)"
