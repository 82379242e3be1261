"""Synthetic markets, the same for the same seed on every machine."""

from aceei_desktop.market.generator.assembly import generate_market
from aceei_desktop.market.generator.subjects import LAW

__all__ = ["LAW", "generate_market"]
