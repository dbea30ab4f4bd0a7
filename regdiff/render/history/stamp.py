"""The stamp that says which code wrote a page or a passage."""

import hashlib
from functools import cache
from pathlib import Path

from regdiff.readers.installed import versions
from regdiff.render.pages import template_folder
from regdiff.version import __version__

_PACKAGE = Path(__file__).resolve().parents[2]
_LIBRARIES = ("jinja2", "markupsafe", "pillow", "pypdfium2")


@cache
def writer_stamp() -> str:
    """A hash of the code that writes. A change to the code that derives empties all that is kept."""
    digest = hashlib.sha256(ascii((__version__, [versions().get(name) for name in _LIBRARIES])).encode())
    for folder in (_PACKAGE / "render", _PACKAGE / "places", template_folder()):
        for path in sorted(folder.rglob("*.*")):
            if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith("."):
                digest.update(path.read_bytes())
    return digest.hexdigest()
