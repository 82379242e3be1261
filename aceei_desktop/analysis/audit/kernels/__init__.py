"""The audit's compiled code. It shares neither code nor method with the solver's demand search."""
