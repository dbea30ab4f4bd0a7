"""What is done with a file. Each raises only for a fault in regdiff: a refusal is an answer."""

from contextlib import suppress

import regdiff
from regdiff.api import read_bytes
from regdiff.history.store.derived import MODEL
from regdiff.model.change import Comparison
from regdiff.model.errors import RegdiffError
from regdiff.processes.plain import Codec
from regdiff.readers.fingerprints import of_picture
from regdiff.readers.ocr.frames import frames
from regdiff.render.formats import Screen
from regdiff.render.formats.original import ORIGINAL_FORMATS
from regdiff.render.formats.results import with_formats

CODEC = Codec(MODEL)
_SMALL = 200_000  # pixels; a larger image is inside the limits, and only slow


def _written(result: object, *names: str) -> bytes:
    """The last of these formats."""
    formats, value = with_formats(result)
    content: str | bytes = b""
    for name in names:
        content = formats[name].render(value, Screen())
        content = content.encode() if isinstance(content, str) else content
    return bytes(content)


def read(file: bytes) -> None:
    document = read_bytes(file, "new")
    with suppress(RegdiffError):
        regdiff.read_table(document)
    _written(regdiff.compare(document), "html")


def _compared(old: bytes, new: bytes, *, formatting: bool = False) -> Comparison:
    return regdiff.compare(read_bytes(old, "old"), read_bytes(new, "new"), formatting=formatting)


def compare(old: bytes, new: bytes) -> None:
    result = _compared(old, new, formatting=True)
    _written(result, "html", "json")
    _written(regdiff.compare(result.new), "text")
    regdiff.list_tables(result.new)


def audit(old: bytes, new: bytes) -> None:
    result = _compared(old, new)
    _written(result, "html")
    _written(regdiff.check(result.new, result.old), "text")
    _written(result.new, "json")
    regdiff.read_table(result.new)


def apply(old: bytes, new: bytes) -> None:
    """The rulebook is the text before the marks of a filing that is nearly the same."""
    base = read_bytes(read_bytes(old, "old").text("before").encode(), "base")
    filing = read_bytes(new, "new")
    _written(regdiff.apply(base, filing, filing), "text", "json")
    _written(regdiff.compare(base, filing), "text")


def _redline(result: Comparison) -> None:
    made = _written(result, "docx")
    try:
        read_bytes(made, "redline")
    except RegdiffError as error:
        raise AssertionError(f"the redline cannot be read: {error}") from error


def redline(old: bytes, new: bytes) -> None:
    result = _compared(old, new)
    _redline(result)
    _redline(regdiff.compare(read_bytes(result.old.text().encode(), "text"), result.new))


def on_original(old: bytes, new: bytes) -> None:
    result = _compared(old, new)
    regdiff.locate(result)
    for each in ORIGINAL_FORMATS.values():
        with suppress(RegdiffError):
            each.render(result, Screen())


def decode_image(file: bytes) -> None:
    """As a picture in a document, as a page to show, and as a scan."""
    of_picture(file)
    sizes = [load().size for _, load, _ in frames(file, in_colour=True)[:4]]
    if sum(width * height for width, height in sizes) < _SMALL:
        read(file)


def decode_plain(data: bytes) -> None:
    with suppress(ValueError):
        CODEC.decode(data)
