"""Edits to a market's tables, with no tie to a window. Internal."""
