"""Compiled parts of `auto` that make no search for a schedule."""
