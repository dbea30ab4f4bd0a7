"""Characters that act on whatever displays them: controls, escapes and overrides of writing direction."""

import re

# Surrogates come from file names that are not valid Unicode, and cannot be written out.
UNSAFE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def safe(text: str) -> str:
    """The text with each such character spelled out, as "[U+001B]". Tabs and line feeds stay."""
    return UNSAFE.sub(lambda found: f"[U+{ord(found[0]):04X}]", text)
