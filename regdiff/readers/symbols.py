"""Characters of the symbol fonts, which draw other things than their codes spell."""

_GREEK = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", "αβχδεφγηιϕκλμνοπθρστυϖωξψζ"
_FONTS = {
    "symbol": {
        **dict(enumerate(_GREEK[0], ord("A"))),
        **dict(enumerate(_GREEK[1], ord("a"))),
        **{ord(same): same for same in " !#%&()+,./0123456789:;<=>?[]_{|}"},
        **dict(zip(b"*-\xa2\xa3\xa5\xae\xb0\xb1\xb2\xb3\xb4\xb7\xb8\xb9", "*−′≤∞→°±″≥×•÷≠", strict=True)),
        **dict(zip(b"\xbb\xbc\xbe\xd2\xd3\xd4\xd6\xd7\xe2\xe3\xe4\xe5", "≈…—®©™√⋅®©™∑", strict=True)),
    },
    "wingdings": {
        **dict.fromkeys(b"opqr\xa8", "☐"),
        **dict.fromkeys(b"x\xfd\xfe", "☒"),
        **dict.fromkeys(b"lnuv\x9f\xa7\xd8", "•"),
        **dict(zip(b" \xe0\xfb\xfc", " →✗✓", strict=True)),
    },
    "wingdings 2": {**dict.fromkeys(b"*\xa3", "☐"), **dict.fromkeys(b"QRST", "☒"), 0x4F: "✗", 0x50: "✓", 0x20: " "},
    "webdings": {0x61: "✓", 0x72: "✗"},
    "marlett": {0x61: "✓", 0x62: "✓", 0x72: "✗"},
}
_PRIVATE = 0xF000  # Windows also files a symbol font's characters at this offset


def drawn(text: str, font: str) -> str:
    """What text looks like in a font. A character with no known likeness is kept."""
    table = _FONTS.get(font.lower())
    if table is None:
        return text
    return "".join(table.get(ord(c)) or table.get(ord(c) - _PRIVATE, c) for c in text)
