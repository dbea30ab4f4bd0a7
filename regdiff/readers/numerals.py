"""A count as an automatic list writes it. The formats have Word's names."""

_ROMAN = tuple(
    zip((1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), "m cm d cd c xc l xl x ix v iv i".split(), strict=True)
)
_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen"
).split()
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()
_IRREGULAR = {
    "one": "first",
    "two": "second",
    "three": "third",
    "five": "fifth",
    "eight": "eighth",
    "nine": "ninth",
    "twelve": "twelfth",
}
_LARGEST_SPELLED = 3999  # where Roman numerals end; repeated letters are unreadable long before


def numeral(count: int, form: str) -> str:
    """Decimal where the format is unknown, or cannot write the count."""
    if form in ("none", "bullet"):
        return ""
    if form == "decimalZero":
        return f"{count:02}"
    if form.startswith("0"):  # a custom format is given by example: "001, 002, 003, ..."
        return str(count).zfill(len(form.partition(",")[0]))
    if not 0 < count <= _LARGEST_SPELLED:
        return str(count)
    text = _spelled(count, form)
    return text.upper() if form.startswith("upper") else text


def _spelled(count: int, form: str) -> str:
    if form in ("lowerLetter", "upperLetter"):
        return _repeated(count, "abcdefghijklmnopqrstuvwxyz")
    if form in ("lowerRoman", "upperRoman"):
        text = ""
        for size, letters in _ROMAN:
            times, count = divmod(count, size)
            text += letters * times
        return text
    if form == "ordinal":
        return str(count) + ("th" if count % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(count % 10, "th"))
    if form == "cardinalText":
        return _words(count).capitalize()
    if form == "ordinalText":
        words = _words(count)
        last = words.replace("-", " ").split()[-1]
        ordinal = _IRREGULAR.get(last) or (last[:-1] + "ieth" if last.endswith("y") else last + "th")
        return (words.removesuffix(last) + ordinal).capitalize()
    if form == "chicago":
        return _repeated(count, "*†‡§")
    forms = {"decimalEnclosedParen": "({})", "decimalEnclosedFullstop": "{}.", "numberInDash": "- {} -", "hex": "{:X}"}
    return forms.get(form, "{}").format(count)


def _repeated(count: int, signs: str) -> str:
    times, index = divmod(count - 1, len(signs))
    return signs[index] * (times + 1)


def _words(count: int) -> str:
    if count < len(_SMALL):
        return _SMALL[count]
    if count < 100:
        return _TENS[count // 10 - 2] + (f"-{_SMALL[count % 10]}" if count % 10 else "")
    size, name = (100, "hundred") if count < 1000 else (1000, "thousand")
    return f"{_words(count // size)} {name}" + (f" {_words(count % size)}" if count % size else "")
