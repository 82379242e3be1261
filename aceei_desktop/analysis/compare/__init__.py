"""Runs, mechanisms and budgets side by side. Internal."""
