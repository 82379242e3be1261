"""Audit, welfare and explanations. Internal."""
