"""Compare regulatory filings into blacklines, and keep their history."""

from importlib import import_module
from typing import TYPE_CHECKING

from regdiff.model.errors import RegdiffError
from regdiff.version import __version__

if TYPE_CHECKING:
    from regdiff.api import apply, check, compare, read
    from regdiff.api_tables import list_tables, read_cells, read_table
    from regdiff.api_write import write
    from regdiff.history import Archive
    from regdiff.model.protocols import Filter
    from regdiff.places import locate

__all__ = [
    "Archive",
    "Filter",
    "RegdiffError",
    "__version__",
    "apply",
    "check",
    "compare",
    "list_tables",
    "locate",
    "read",
    "read_cells",
    "read_table",
    "write",
]

_HOMES = {
    "Archive": "regdiff.history",
    "apply": "regdiff.api",
    "check": "regdiff.api",
    "compare": "regdiff.api",
    "locate": "regdiff.places",
    "read": "regdiff.api",
    "write": "regdiff.api_write",
    "list_tables": "regdiff.api_tables",
    "read_cells": "regdiff.api_tables",
    "read_table": "regdiff.api_tables",
    "Filter": "regdiff.model.protocols",
}


def __getattr__(name: str) -> object:
    """Loads the engine on first use, so that `regdiff --help` need not wait for it."""
    if name not in _HOMES:
        raise AttributeError(f"module 'regdiff' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
