"""Where on its page each change stands. `docs/originals.md` gives the method.

Nothing here runs while files are read or compared, and only the pages that are asked for are opened.
"""

from regdiff.places.changes import locate, locate_changes
from regdiff.places.locator import Locator

__all__ = ["Locator", "locate", "locate_changes"]
