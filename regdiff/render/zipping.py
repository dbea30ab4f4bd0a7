"""Zip files, such as Word's and Excel's, whose bytes depend on their content alone."""

import zipfile
from collections.abc import Iterable
from io import BytesIO

EPOCH = (1980, 1, 1, 0, 0, 0)  # the earliest time that a zip file can state


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    out = BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for path, content in files:
            entry = zipfile.ZipInfo(path, EPOCH)
            entry.create_system = 0  # which otherwise depends on the platform
            package.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()
