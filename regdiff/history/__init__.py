"""The archive: files kept whole, and the history of each text drawn from them."""

from regdiff.history.archive import Archive

__all__ = ["Archive"]
