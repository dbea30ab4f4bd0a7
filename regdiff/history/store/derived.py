"""Derived values as bytes, and the stamp that says which code derived them."""

import dataclasses
import hashlib
import io
import pickle
import zlib
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from regdiff.model.errors import RegdiffError

_PACKAGE = Path(__file__).resolve().parents[2]
_DERIVING = ("model", "readers", "clean", "outline", "diff", "amend", "filing", "part40", "tables", "history")
_MODULES = frozenset(
    f"regdiff.model.{name}"
    for name in ("aside", "blocks", "change", "document", "history", "protocols", "status", "text")
)
_OTHERS = frozenset(
    (
        ("datetime", "date"),
        ("regdiff.model.text", "Place"),
        ("regdiff.model.text", "Style"),
        ("regdiff.model.protocols", "TimingChange"),
    )
)


class DamagedError(RegdiffError):
    """Derived bytes that do not load."""


@cache
def engine_stamp() -> str:
    """A hash of the code that derives things. It changes with any improvement, with no number to remember to raise."""
    digest = hashlib.sha256()
    for path in sorted(path for name in _DERIVING for path in (_PACKAGE / name).rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()


def pack(value: object) -> bytes:
    return zlib.compress(pickle.dumps(value, protocol=5), 1)


def unpack(packed: bytes) -> Any:
    try:
        return _Values(io.BytesIO(zlib.decompress(packed))).load()
    except Exception as error:
        raise DamagedError(f"derived data does not load ({error})") from error


class _Values(pickle.Unpickler):
    """Makes the model's plain values and nothing else, for an archive may come from anyone."""

    def find_class(self, module: str, name: str) -> Any:
        if module in _MODULES or (module, name) in _OTHERS:
            found = getattr(import_module(module), name, None)
            if (module, name) in _OTHERS or (isinstance(found, type) and dataclasses.is_dataclass(found)):
                return found
        raise pickle.UnpicklingError(f"{module}.{name} is no value of the model")
