"""The manual, read from docs/ with no network."""
