"""The usual search: survey the truthful runs, screen many kinds of report, and race the rest."""
