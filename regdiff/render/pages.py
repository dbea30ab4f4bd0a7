"""The Jinja environment that every page is rendered in."""

import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from regdiff.model.address import cite, exchange_of
from regdiff.model.job import QUIET, Job
from regdiff.processes.plain import Codec
from regdiff.render import wording
from regdiff.render.controls import safe
from regdiff.version import __version__

if TYPE_CHECKING:
    from jinja2 import BytecodeCache, Environment

_PACKAGE = Path(__file__).resolve().parent.parent
_CACHE = f"regdiff-{__version__}-%s.cache"
_USED = re.compile(r'{% (?:extends|import|include) "(.+?)"')


def template_folder() -> Path:
    """Inside the package in an installed wheel; beside it in a checkout."""
    packaged = _PACKAGE / "templates"
    return packaged if packaged.is_dir() else _PACKAGE.parent / "templates"


def render(template: str, **values: object) -> str:
    """A page, with every value escaped and its control characters spelled out."""
    return safe(_environment().get_template(template).render(values))


@contextmanager
def compiling(template: str) -> Iterator[None]:
    """On a machine's first run, compiles a page's templates on another core while the caller does its work."""
    from regdiff.processes.cores import Copy, workers_for

    def compile_all(_: Job) -> None:
        waiting = [template]
        for name in waiting:
            source = (template_folder() / name).read_text(encoding="utf-8")
            waiting += (used for used in _USED.findall(source) if used not in waiting)
        for name in waiting:
            _environment().get_template(name)

    known = Path(os.environ.get("TMPDIR", "/tmp")).glob(f"_jinja2-cache-*/{_CACHE % '*'}")
    copy = Copy(compile_all, QUIET, Codec(())) if workers_for(QUIET) > 1 and not any(known) else None
    try:
        yield
    finally:
        if copy:
            copy.end()


class _Late:
    """A module of this package that is imported when a page first uses it; a blackline needs none of them."""

    def __init__(self, name: str) -> None:
        self._name = f"regdiff.render.{name}"

    def __getattr__(self, name: str) -> Any:
        return getattr(import_module(self._name), name)


def _digest(code: bytes) -> bytes:
    return hashlib.sha256(code).hexdigest().encode()


def _is_private(path: Path) -> bool:
    """Whether only this user can write it. On Windows the temporary folder is the user's own."""
    status = path.lstat()
    return not hasattr(os, "getuid") or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


def _compiled() -> "BytecodeCache | None":
    """Compiling the templates takes longer than comparing two filings. Jinja keeps them in a folder of the user's own
    under the temporary one, and compiles again whenever a template changes. They hold no document's text."""
    from jinja2 import FileSystemBytecodeCache, bccache

    class Forgiving(FileSystemBytecodeCache):
        """Damaged bytecode can crash Python or print something else, so each file opens with a hash of the rest."""

        def load_bytecode(self, bucket: bccache.Bucket) -> None:
            with suppress(OSError, EOFError, ValueError, TypeError):
                path = Path(self.directory, self.pattern % bucket.key)
                if _is_private(path.parent) and _is_private(path):
                    digest, _, code = path.read_bytes().partition(b"\n")
                    if digest == _digest(code):
                        bucket.bytecode_from_string(code)

        def dump_bytecode(self, bucket: bccache.Bucket) -> None:
            with suppress(OSError):
                path, code = Path(self.directory, self.pattern % bucket.key), bucket.bytecode_to_string()
                path.unlink(missing_ok=True)
                path.touch(0o600, exist_ok=False)
                path.write_bytes(_digest(code) + b"\n" + code)

    try:
        return Forgiving(pattern=_CACHE)
    except (OSError, RuntimeError):  # there is no safe folder
        return None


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
        bytecode_cache=_compiled(),
    )
    phrases, grid = _Late("history.phrases"), _Late("tables.protocols.grid")
    environment.globals.update(
        version=__version__,
        wording=wording,
        phrases=phrases,
        protocols=_Late("tables.protocols.phrases"),
        tables=_Late("tables.phrases"),
        review=_Late("audit"),
        sign=lambda *values: grid.sign(*values),
        # Style sheets and scripts are read as they are, so that their braces mean nothing to Jinja.
        asset=lambda name: Markup((folder / name).read_text(encoding="utf-8")),
    )
    environment.filters.update(cite=cite, exchange=exchange_of, counted=wording.counted)
    environment.tests.update(changed=lambda edition: phrases.has_changes(edition))
    return environment
