"""What every route shares: uploads, pages, downloads, and waiting for work."""

import io
from collections.abc import Mapping
from typing import Any

from flask import Response, abort, jsonify, request, send_file
from werkzeug.datastructures import FileStorage

from regdiff.history.reading.apart import Named
from regdiff.history.reading.intake import is_litter
from regdiff.model import limits
from regdiff.render import pages
from regdiff.render.formats import Format, Screen
from regdiff.web.desk import Running, desk

_BRIEF = 1.5  # seconds for which a request waits, so that quick work shows no page of progress
FORMAT_NAMES = {
    "docx": "Word",
    "pdf": "PDF",
    "html": "Web page",
    "xlsx": "Excel",
    "csv": "CSV",
    "md": "Markdown",
    "text": "Plain text",
    "json": "JSON",
}


def uploads(*fields: str) -> list[Named]:
    """Each is held to the limit before it is read."""
    return [_named(file) for field in fields for file in request.files.getlist(field) if file.filename]


def folder_uploads(field: str) -> list[Named]:
    """As the library takes a folder: by path, and without litter or what lies in a hidden folder."""
    found = [((file.filename or "").split("/"), file) for file in request.files.getlist(field) if file.filename]
    found.sort(key=lambda each: each[0])
    return [_named(file) for path, file in found if not any(map(is_litter, path[1:] or path))]


def _named(file: FileStorage) -> Named:
    name = (file.filename or "").replace("\\", "/").rpartition("/")[2] or "file"
    limits.FILE.check(file.stream.seek(0, io.SEEK_END), f"{name}: the file")
    file.stream.seek(0)
    return Named(name, file.read())


def frame() -> dict[str, Any]:
    """What the templates of the page need, besides their own values."""
    return {"home": request.script_root + "/", "largest": limits.FILE, "format_names": FORMAT_NAMES}


def page(template: str, **values: object) -> str:
    return pages.render(f"web/{template}.html", **frame(), **values)


def waiting(work: Running[Any], title: str, cancel: str) -> Response | None:
    """The page of progress, or its state for that page's script; None once the work has ended."""
    ended = work.ended.wait(_BRIEF)
    what, done, total = work.state
    if "progress" in request.args:
        return jsonify(ended=ended, what=what, done=done, total=total)
    return None if ended else Response(page("progress", title=title, cancel=cancel, what=what, done=done, total=total))


def download(formats: Mapping[str, Format[Any]], name: str, value: object, stem: str) -> Response:
    if name not in formats:
        abort(404, "There is no such format.")
    with desk().drawing:
        content = formats[name].render(value, Screen())
    data = io.BytesIO(content.encode() if isinstance(content, str) else content)
    named = stem + (formats[name].suffixes or (".txt",))[0]
    return send_file(data, "application/octet-stream", as_attachment=True, download_name=named)
