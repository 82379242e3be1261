"""Every quantity is an integer, so that sums and comparisons are exact."""

WEIGHT_SCALE = 1000
"""Weights, pair adjustments and utilities are in thousandths."""

CREDIT_SCALE = 100
"""Credits are in hundredths."""

TICKS = 1_000_000_000
"""The smallest Budget in the market, in ticks of money."""

# These limits keep every sum inside 64 bits.
MAX_WEIGHT = 1_000_000_000 * WEIGHT_SCALE
MAX_CREDITS = 100_000 * CREDIT_SCALE
MAX_CAPACITY = 1_000_000_000
MAX_BUDGET_RATIO = 10_000
MAX_BIDS_PER_STUDENT = 2_000
MAX_PAIRS_PER_STUDENT = 2_000
MAX_QUOTAS = 10_000
MAX_RESERVATIONS_TOGETHER = 6
MAX_SECTIONS = 10_000
MAX_STUDENTS = 100_000


def weight_text(thousandths: int) -> str:
    return _decimal_text(thousandths, WEIGHT_SCALE)


def credit_text(hundredths: int) -> str:
    return _decimal_text(hundredths, CREDIT_SCALE)


def _decimal_text(amount: int, scale: int) -> str:
    whole, rest = divmod(abs(amount), scale)
    decimals = str(scale + rest)[1:].rstrip("0")
    return f"{'-' if amount < 0 else ''}{whole}{'.' if decimals else ''}{decimals}"
