"""Derived values as bytes, and the stamp that says which code derived them."""

import hashlib
import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from regdiff.model import aside, blocks, box, cells, change, document, history, protocols, status, text
from regdiff.model.errors import RegdiffError
from regdiff.processes.plain import Codec, values_in

_PACKAGE = Path(__file__).resolve().parents[2]
_DERIVING = (
    "model",
    "processes",
    "readers",
    "clean",
    "outline",
    "diff",
    "amend",
    "filing",
    "part40",
    "tables",
    "history",
)
MODEL = values_in(aside, blocks, box, cells, change, document, history, protocols, status, text)
_CODEC = Codec(MODEL)


class DamagedError(RegdiffError):
    """Derived bytes that do not load."""


@cache
def engine_stamp() -> str:
    """A hash of the code that derives things. It changes with any improvement, with no number to remember to raise."""
    paths = [*_PACKAGE.glob("api*.py"), *(path for name in _DERIVING for path in (_PACKAGE / name).rglob("*.*"))]
    return code_stamp(paths)


def code_stamp(paths: Iterable[Path], opening: str = "") -> str:
    """Data files count, and litter does not."""
    digest = hashlib.sha256(opening.encode())
    for path in sorted(paths):
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith("."):
            digest.update(path.read_bytes())
    return digest.hexdigest()


def pack(value: object) -> bytes:
    return zlib.compress(_CODEC.encode(value), 1)


def digest_of(value: object) -> str:
    """Values that differ have different digests. Equal ones may too, if they were made in different ways."""
    return hashlib.sha256(_CODEC.encode(value)).hexdigest()


def unpack(packed: bytes) -> Any:
    try:
        return _CODEC.decode(zlib.decompress(packed))
    except (ValueError, TypeError, zlib.error) as error:
        raise DamagedError(f"derived data does not load ({error})") from error
