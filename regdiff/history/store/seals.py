"""A user's mark that what is derived in one file was derived there, and did not arrive with it."""

import contextlib
import hmac
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_SIZE = 32  # bytes of key


def seal_of(path: str) -> str:
    """It holds while the file is written or renamed, and not for a copy."""
    try:
        status = Path(path).stat()
        identity = (status.st_ino or str(Path(path).resolve()), getattr(status, "st_birthtime", 0))
    except OSError:  # removed while it is open
        identity = (path, 0)
    return signature(ascii(identity).encode())


def signature(data: bytes) -> str:
    return hmac.digest(_key(), data, "sha256").hex()


def signer() -> str:
    """What tells this user's signatures from another's."""
    return signature(b"signer")[:16]


@cache
def _key() -> bytes:
    """Where none can be kept, one for this run alone: every archive is then from elsewhere."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            folder.mkdir(0o700, parents=True, exist_ok=True)
            status = folder.lstat()
            if not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022):
                return _kept(folder / "key")
    return os.urandom(_SIZE)


def _folders() -> Iterator[Path]:
    home = os.path.expanduser("~/.local/state")  # noqa: PTH111 (Path's raises for a user with no home)
    for named in (os.environ.get("XDG_STATE_HOME"), os.environ.get("LOCALAPPDATA"), home):
        if named and Path(named).is_absolute():
            yield Path(named, "regdiff")
    import tempfile

    with contextlib.suppress(OSError):
        yield Path(tempfile.gettempdir(), f"regdiff-{os.getuid() if hasattr(os, 'getuid') else 'state'}")


def _kept(path: Path) -> bytes:
    with contextlib.suppress(FileNotFoundError):
        if len(key := path.read_bytes()) == _SIZE:
            return key
        path.unlink()
    draft = path.with_name(f"key-{os.urandom(8).hex()}")
    try:
        draft.touch(0o600)
        draft.write_bytes(os.urandom(_SIZE))
        try:
            os.link(draft, path)  # of two programs that start at once, the first wins
        except OSError:
            if not path.exists():
                draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return path.read_bytes()
