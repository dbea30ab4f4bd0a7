"""A file inside another: read as text where it is a document, and otherwise known by its content."""

import hashlib
import io
import re
import zipfile
from contextvars import ContextVar

from regdiff.model.aside import Fingerprint
from regdiff.model.blocks import Source
from regdiff.model.errors import RegdiffError
from regdiff.readers.fingerprints import of_bytes
from regdiff.readers.formats import format_of
from regdiff.readers.zipped import ERRORS, Zip

_inside = ContextVar("inside", default=False)  # only one level is read, since files within files multiply
# An entry of an OLE file's directory, up to the two times at which it was saved.
_OLE_ENTRY = re.compile(rb"((?:..){32}[\x02-\x40]\x00[\x01\x02\x05][\x00\x01].{32}).{16}(.{12})", re.S)


def unpacked_size(data: bytes) -> int:
    try:
        return sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (*ERRORS, NotImplementedError):
        return 0


def read_embedded(data: bytes) -> Source | None:
    """None unless it is a Word file, a workbook, a web page or text, and can be read."""
    from regdiff.readers import read_source

    if _inside.get():
        return None
    token = _inside.set(True)
    try:
        return read_source(_page_of(data)) if format_of(data) in ("docx", "xlsx", "text") else None
    except RegdiffError:
        return None
    finally:
        _inside.reset(token)


def _page_of(data: bytes) -> bytes:
    """The web page in a MIME archive, which is how many programs put HTML in a Word file."""
    if not data.lstrip()[:13].lower().startswith(b"mime-version:"):
        return data
    import email

    pages = (part for part in email.message_from_bytes(data.lstrip()).walk() if part.get_content_type() == "text/html")
    page = next((part.get_payload(decode=True) for part in pages), None)
    return page if isinstance(page, bytes) else data


def fingerprint_of(data: bytes) -> Fingerprint:
    """Leaves out what changes with each save: dates, a package's properties, its order and its compression."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        slots = (data[at : at + 128] for at in range(0, len(data), 128))
        return of_bytes(b"".join(e[1] + e[2] if (e := _OLE_ENTRY.fullmatch(slot)) else slot for slot in slots))
    try:
        package, digest = Zip(data, "an embedded file"), hashlib.sha256()
        for path in sorted(package.paths()):
            if not path.startswith("docprops/") and not path.endswith("/"):
                digest.update(path.encode() + hashlib.sha256(package.file(path) or b"").digest())
        return Fingerprint(digest.hexdigest())
    except (*ERRORS, NotImplementedError):
        return of_bytes(data)
