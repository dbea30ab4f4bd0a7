"""The library's results, written as the commands write them."""

import html
import os
from pathlib import Path
from typing import Literal

from regdiff.model.change import Comparison
from regdiff.model.errors import RegdiffError
from regdiff.render.formats import Choices, Screen, format_for
from regdiff.render.formats.blackline import blackline_formats
from regdiff.render.formats.results import with_formats
from regdiff.render.saving import save

_FRAME = '<iframe sandbox="allow-scripts" title="regdiff" style="width:100%;height:44em;border:0" srcdoc="{}"></iframe>'


def write(
    result: object,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    excerpt: bool = False,
    on_original: bool = False,
    plain: bool = False,
    author: str | None = None,
    evidence: Literal["none", "uncertain", "all"] = "uncertain",
) -> None:
    """Writes any result in the format that the path's suffix or `format` names, whole or not at all.

    The keywords do what the command's options of those names do.
    """
    formats, value = with_formats(result)
    target = Path(path)
    if excerpt or on_original:
        if not isinstance(result, Comparison):
            raise RegdiffError("only a comparison is written as an excerpt, or on its originals")
        formats = blackline_formats(format, target, excerpt=excerpt, on_original=on_original)
    name = format or format_for(target, formats)
    if name not in formats:
        raise RegdiffError(f"{target}: this result cannot be written as {name}; choose one of {', '.join(formats)}")
    content = formats[name].render(value, Screen(choices=Choices(author, plain, evidence)))
    save(target, content.encode() if isinstance(content, str) else content)


def for_notebook(result: object) -> dict[str, str]:
    """A result by MIME type. Its page stands in a frame, so that its style and script keep to themselves."""
    formats, value = with_formats(result)
    bundle = {"text/plain": str(formats["outline" if "outline" in formats else "text"].render(value, Screen()))}
    if "html" in formats:
        bundle["text/html"] = _FRAME.format(html.escape(str(formats["html"].render(value, Screen()))))
    return bundle
