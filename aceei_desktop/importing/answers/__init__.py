"""Reads students and their bids from rosters and the answers to forms."""
