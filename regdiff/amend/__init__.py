"""Marks applied to a text: the one engine behind `apply`, `check` and the history.

A filing is a patch. Its marks say what changes; its unmarked text says where, and is evidence about the prior text.
"""

from regdiff.amend.patching import Patched, patch
from regdiff.amend.printed import as_printed

__all__ = ["Patched", "as_printed", "patch"]
