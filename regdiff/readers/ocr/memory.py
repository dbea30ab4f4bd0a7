"""The name under which what OCR made of a page is kept: a hash of all that it depends on."""

import hashlib
from functools import cache
from pathlib import Path

from PIL import Image

from regdiff.readers.installed import versions

_HERE = Path(__file__).resolve().parent


@cache
def _code() -> bytes:
    values = (_HERE.parents[1] / name for name in ("readers/paged/page.py", "model/text.py", "model/box.py"))
    paths = [*sorted(_HERE.glob("*.py")), *values]
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).digest()


def page_key(number: int, image: Image.Image, dpi: float, engine: str) -> str:
    digest = hashlib.sha256(_code())
    digest.update(ascii((number, image.size, dpi, engine, versions().get("pyspellchecker"))).encode())
    digest.update(image.tobytes())
    return digest.hexdigest()
