"""The solver's compiled code. Internal."""
