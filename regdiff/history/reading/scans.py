"""Pages that OCR read, as the archive keeps them."""

import contextlib
import zlib
from collections.abc import Iterable
from functools import cache

from regdiff.history.store.derived import MODEL
from regdiff.model.job import Recognised
from regdiff.processes.plain import Codec, values_in

Scans = tuple[tuple[str, bytes], ...]  # each page's key, and the page


@cache
def _codec() -> Codec:
    from regdiff.readers.paged import page

    return Codec([*MODEL, *values_in(page)])


def recalled(scans: Iterable[tuple[str, bytes]]) -> Recognised:
    """A page that does not load is left out, and so read again."""
    pages = Recognised()
    for key, packed in scans:
        with contextlib.suppress(ValueError, TypeError, zlib.error):
            pages.known[key] = _codec().decode(zlib.decompress(packed))
    return pages


def packed(pages: Recognised) -> Scans:
    return tuple((key, zlib.compress(_codec().encode(page), 1)) for key, page in sorted(pages.used.items()))
