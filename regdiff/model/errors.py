"""The one exception that regdiff raises on purpose."""


class RegdiffError(Exception):
    """A job that cannot be done. The message is one line: the file, the cause and the remedy."""
