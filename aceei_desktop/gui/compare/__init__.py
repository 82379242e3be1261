"""The Compare dialog. Internal."""
