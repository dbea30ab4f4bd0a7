"""Which libraries and which OCR are installed, found without loading any."""

import contextlib
import hashlib
import importlib.util
import os
import site
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

_ENGLISH = "eng.traineddata"
_SAMPLE = 65_536  # bytes at each end of a large file, which with its size tell one build from another


@cache
def versions() -> dict[str, str]:
    """By the name of each distribution, in lower case and with underscores."""
    found: dict[str, str] = {}
    for folder in _absolute(sys.path):
        with contextlib.suppress(OSError):
            for entry in sorted(os.listdir(folder)):  # noqa: PTH208 (every command pays for this)
                stem, _, kind = entry.rpartition(".")
                if kind in ("dist-info", "egg-info"):
                    name, _, version = stem.partition("-")
                    found.setdefault(name.lower().replace(".", "_"), version)
    return found


def tesseract_program() -> Path | None:
    """Not by `shutil.which`, which takes it from the working folder on Windows, or for a relative entry of PATH."""
    name = "tesseract.exe" if sys.platform == "win32" else "tesseract"
    for folder in _absolute(entry.strip('"') for entry in os.get_exec_path()):
        if os.access(folder / name, os.X_OK) and (folder / name).is_file():
            return folder / name
    return None


def tessdata() -> Path | None:
    """The folder of the English data for the library tesserocr."""
    folders = [Path(prefix, "share", "tessdata") for prefix in (sys.prefix, site.getuserbase())]
    folders += [Path(folder) for folder in [os.environ.get("TESSDATA_PREFIX")] if folder]
    return next((folder for folder in folders if (folder / _ENGLISH).is_file()), None)


def ocr_stamp() -> str:
    """A hash of each Tesseract that is installed, with its English data. Empty if there is none."""
    marks = []
    with contextlib.suppress(ImportError, ValueError):
        if (library := importlib.util.find_spec("tesserocr")) and (data := tessdata()):
            marks += [versions().get("tesserocr", ""), _sampled(Path(library.origin or "")), _sampled(data / _ENGLISH)]
    if program := tesseract_program():
        home = program.resolve().parent
        folders = [home / "tessdata", home.parent / "share/tessdata", *home.parent.glob("share/tesseract*/*/tessdata")]
        folders += [Path(folder) for folder in [os.environ.get("TESSDATA_PREFIX")] if folder]
        marks += [_sampled(program), *sorted(_sampled(folder / _ENGLISH) for folder in folders)]
    return hashlib.sha256(ascii(marks).encode()).hexdigest() if marks else ""


def _sampled(path: Path) -> str:
    try:
        with path.open("rb") as file:
            start, size = file.read(_SAMPLE), file.seek(0, os.SEEK_END)
            file.seek(max(size - _SAMPLE, 0))
            return f"{size} {hashlib.sha256(start + file.read()).hexdigest()}"
    except OSError:
        return ""


def _absolute(entries: Iterable[str]) -> list[Path]:
    return [folder for folder in map(Path, entries) if folder.is_absolute()]
