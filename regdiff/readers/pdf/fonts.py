"""What a font's name says: whether it is bold, and which signs a symbol font keeps at the codes of letters."""

import functools
import re
from typing import NamedTuple

from regdiff.model.text import Style

_BOLD = re.compile(r"bold|black|heavy|demi|-medi(?!um)|(?:^|\+)(?:cm|sf|ec)(?:ss)?bx|[-,]bd", re.I)
_WINGDINGS = dict(zip(b"\xfc\xfb\xfe\xfdx\xa8opqr\xa7\x9flnuv\xd8\xe0\xe8", "✓✗☒☒☒☐☐☐☐☐▪•●▪◆❖➢→→", strict=True))
_WINGDINGS_2 = dict(zip(b"POQRST\xa3*\x97", "✓✗☒☒☒☒☐☐•", strict=True))
_SYMBOL = {code: chr(code) for code in b"!#%&()+,./0123456789:;<=>?[]_{|}"} | dict(
    zip(b"\xb7\xd6\xa3\xb3\xb1\xb4\xb8\xb9\xbb\xb0-*\xae\xd2\xd3\xd4\xe2\xe3\xe4abdDmpsS", "•√≤≥±×÷≠≈°−*→®©™®©™αβδΔμπσΣ", strict=True)
)  # fmt: skip
_PRIVATE = 0xF000  # Windows files a symbol font's signs here, in Unicode's private use area


class Font(NamedTuple):
    """`signs` is a table for `str.translate`, and empty for a font of letters."""

    style: Style
    signs: dict[int, str]


@functools.lru_cache(maxsize=256)  # far more fonts than a filing has
def font_named(name: str) -> Font:
    plain = re.sub(r"[\s_-]", "", name.lower())
    if "wingdings" in plain:
        bare = _WINGDINGS_2 if "wingdings2" in plain else {} if "wingdings3" in plain else _WINGDINGS
        return Font(Style.NONE, bare | {_PRIVATE + code: sign for code, sign in bare.items()})
    signs = {_PRIVATE + code: sign for code, sign in _SYMBOL.items()} if "symbol" in plain else {}
    return Font(Style.BOLD if _BOLD.search(name) else Style.NONE, signs)
