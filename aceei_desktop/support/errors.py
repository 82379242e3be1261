"""The errors that reach users as a message, never as a traceback."""


class InputError(ValueError):
    """Bad input, or a file that cannot be used. The message names the place, the value and the remedy."""
