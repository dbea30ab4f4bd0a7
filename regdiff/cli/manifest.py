"""A folder of pages that is written again and again. Its manifest says which files are regdiff's to replace."""

import contextlib
import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path

from regdiff.cli.output import make_folder
from regdiff.model.errors import RegdiffError
from regdiff.render.saving import save

MANIFEST = ".regdiff-site.json"
# Any other path in a manifest is ignored, so that none leads out of the folder.
_OURS = re.compile(r"([a-z0-9-]+/)*[a-z0-9-]+\.[a-z]+")
_REMEDY = "move it, or choose another folder with -o"

_Hashes = dict[str, list[str]]


class Standing(dict[str, str]):
    """The pages that were found in their places, with their hashes."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def found(self, name: str, digest: str) -> bool:
        if (self._folder / name).is_file() and not _obstacle(self._folder, name, [digest]):
            self[name] = digest
        return name in self


def write_site(folder: Path, pages: Mapping[str, str], standing: Mapping[str, str] | None = None) -> None:
    """Writes the pages that differ, leaves the `standing` ones, and removes the others of an earlier run.

    A file is replaced or removed only while it holds what regdiff wrote. If another is in the way, nothing is written.
    """
    make_folder(folder)
    written = _read_manifest(folder / MANIFEST)
    wanted = {name: [_hash(page.encode())] for name, page in pages.items()}
    wanted |= {name: [digest] for name, digest in (standing or {}).items()}
    either = {name: [*written.get(name, ()), *wanted.get(name, ())] for name in written | wanted}
    for name in pages:
        if obstacle := _obstacle(folder, name, either[name]):
            cause = (
                "was changed after regdiff wrote it" if obstacle.is_file() and name in written else "is not regdiff's"
            )
            raise RegdiffError(f"{obstacle}: this {cause}, and would be overwritten; {_REMEDY}")
    # Both versions are claimed first, so that the next run can finish one that was cut short.
    _save_manifest(folder, either)
    same = Standing(folder)
    for name in pages:
        if not same.found(name, wanted[name][0]):
            make_folder((folder / name).parent)
            save(folder / name, pages[name].encode())
    for name in written.keys() - wanted.keys():
        if not _obstacle(folder, name, written[name]):
            (folder / name).unlink(missing_ok=True)
            if "/" in name:
                with contextlib.suppress(OSError):  # it holds other files
                    (folder / name).parent.rmdir()
    _save_manifest(folder, wanted)


def pages_in(folder: Path) -> set[Path]:
    """The files that an earlier run wrote there, as resolved paths."""
    resolved = folder.resolve()
    return {resolved / name for name in _read_manifest(folder / MANIFEST)}


def _obstacle(folder: Path, name: str, hashes: list[str]) -> Path | None:
    """Whatever is on the way to a page, or in its place, that is not ours. A link never is."""
    path = folder
    for step in name.split("/")[:-1]:
        path /= step
        if path.is_symlink() or (path.exists() and not path.is_dir()):
            return path
    path = folder / name
    if path.is_symlink() or (path.exists() and not (path.is_file() and _hash(path.read_bytes()) in hashes)):
        return path
    return None


def _read_manifest(path: Path) -> _Hashes:
    if not (path.exists() or path.is_symlink()):
        return {}
    with contextlib.suppress(ValueError):
        match json.loads(path.read_bytes()) if path.is_file() and not path.is_symlink() else None:
            case {"format": 1, "files": dict(files)}:
                return {
                    name: list(map(str, h)) for name, h in files.items() if _OURS.fullmatch(name) and type(h) is list
                }
    raise RegdiffError(f"{path}: this is no manifest that regdiff can read; {_REMEDY}")


def _save_manifest(folder: Path, files: _Hashes) -> None:
    save(folder / MANIFEST, json.dumps({"format": 1, "files": files}, indent=1, sort_keys=True).encode() + b"\n")


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
