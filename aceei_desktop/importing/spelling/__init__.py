"""Reads names, numbers, dates, days and times as people spell them. Knows nothing of files."""
