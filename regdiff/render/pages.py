"""The Jinja environment that every page is rendered in."""

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from regdiff.model.address import cite, exchange_of
from regdiff.render import audit, wording
from regdiff.render.controls import safe
from regdiff.render.history import phrases
from regdiff.render.protocols import phrases as protocols
from regdiff.render.protocols.grid import sign
from regdiff.version import __version__

if TYPE_CHECKING:
    from jinja2 import Environment

_PACKAGE = Path(__file__).resolve().parent.parent


def template_folder() -> Path:
    """Inside the package in an installed wheel; beside it in a checkout."""
    packaged = _PACKAGE / "templates"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "templates"


def render(template: str, **values: object) -> str:
    """A page, with every value escaped and its control characters spelled out."""
    return safe(_environment().get_template(template).render(values))


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined
    from markupsafe import Markup

    folder = template_folder()
    environment = Environment(
        loader=FileSystemLoader(folder),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(
        version=__version__,
        wording=wording,
        phrases=phrases,
        protocols=protocols,
        review=audit,
        sign=sign,
        # Style sheets and scripts are read as they are, so that their braces mean nothing to Jinja.
        asset=lambda name: Markup((folder / name).read_text(encoding="utf-8")),
    )
    environment.filters.update(cite=cite, exchange=exchange_of, counted=wording.counted)
    environment.tests.update(changed=phrases.has_changes)
    return environment
