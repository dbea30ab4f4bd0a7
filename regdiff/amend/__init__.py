"""Marks applied to a text: the one engine behind `apply`, `check` and the history.

A filing is a patch. Its marks say what changes; its unmarked text says where, and is evidence about the prior text.
"""

from regdiff.amend.excerpts import as_printed
from regdiff.amend.patching import Patched, patch

__all__ = ["Patched", "as_printed", "patch"]
