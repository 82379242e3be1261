"""Plumbing that every layer shares. Internal."""
