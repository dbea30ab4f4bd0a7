"""The stamp that says which code wrote a page or a passage."""

from functools import cache
from pathlib import Path

from regdiff.history.store.derived import code_stamp
from regdiff.readers.installed import versions
from regdiff.render.pages import template_folder
from regdiff.version import __version__

_PACKAGE = Path(__file__).resolve().parents[2]
_LIBRARIES = ("jinja2", "markupsafe", "pillow", "pypdfium2")


@cache
def writer_stamp() -> str:
    """A hash of the code that writes. A change to the code that derives empties all that is kept."""
    folders = _PACKAGE / "render", _PACKAGE / "places", template_folder()
    releases = ascii((__version__, [versions().get(name) for name in _LIBRARIES]))
    return code_stamp((path for folder in folders for path in folder.rglob("*.*")), releases)
