"""A file written whole or not at all."""

import errno
import os
import shutil
from pathlib import Path

from regdiff.model.errors import RegdiffError


def save(path: Path, content: bytes) -> None:
    """Writes a file whole or not at all. A link to the file, and its permissions, stay as they were."""
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(content)  # a device or a named pipe, which must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), content)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise RegdiffError(f"{path}: cannot be written ({cause_of(error)}); choose another place with -o") from error


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = path.with_name(f".regdiff-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def cause_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
