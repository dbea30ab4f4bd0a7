"""Lengths of time as a rule words them."""

import re

from regdiff.model.prose import NUMBER_WORDS

_WORD = "|".join(sorted([*NUMBER_WORDS, "hundred"], key=len, reverse=True))
_MORE_WORDS = r"thousand|(?:and (?:a|one)[- ])?half|tenths?|quarters?|(?<=hundred )and"  # read only by their figure
_FIGURE = r"\d+(?:,\d{3})*(?:\.\d+)?"
AMOUNT = (
    rf"\b(?:(?:{_WORD})(?:[- ](?:{_WORD}|{_MORE_WORDS})){{0,4}} ?\({_FIGURE}\)"
    rf"|(?:{_WORD})(?:(?:[- ]|(?<=hundred) and )?(?:{_WORD})){{0,3}}|{_FIGURE})"
)
_SECONDS = {"millisecond": 0.001, "second": 1, "minute": 60, "hour": 3600}
_UNITS = "|".join(_SECONDS)
UNIT = rf"[- ](?:{_UNITS})s?\b"
_SHORT = {"ms": "millisecond", "msec": "millisecond", "sec": "second", "min": "minute", "hr": "hour"}
_ABBREVIATED = re.compile(rf"(?<=[\d)]) ?((?a:{'|'.join(_SHORT)}))s?\b\.?", re.I)
_QUALIFIED = re.compile(rf" (?:full|whole|consecutive|continuous)(?={UNIT})", re.I)
_HALF = re.compile(
    rf"(?:(?P<whole>{AMOUNT}) and (?:a|one)[- ]half|\b(?:(?:a|one)[- ])?half(?: of)?(?: an?)?)(?P<unit>{UNIT})", re.I
)
_ARTICLE = re.compile(r"\ban?(?= (?:minute|hour)\b)", re.I)  # "a second" is more often an ordinal
_COMPOUND = re.compile(rf"({AMOUNT} (?:hour|minute)s?),?(?: and)? ({AMOUNT} (?:minute|second)s?)\b", re.I)


def plainly(text: str) -> str:
    """Text with each length of time as one amount and one unit: "half an hour", "1 minute and 30 seconds"."""

    def half(found: re.Match[str]) -> str:
        return f"{_amount(found['whole'] or '') + 0.5}{found['unit']}"

    def compound(found: re.Match[str]) -> str:
        large, small = found.groups()
        if seconds(small, small) >= _unit(large) or _unit(small) == _unit(large):
            return found[0]  # the two ends of a range
        return f"{seconds(large, large) + seconds(small, small)} seconds"

    text = _ABBREVIATED.sub(lambda found: f" {_SHORT[found[1].lower()]}s", _QUALIFIED.sub("", text))
    return _COMPOUND.sub(compound, _ARTICLE.sub("1", _HALF.sub(half, text)))


def seconds(text: str, beside: str) -> float:
    """`beside` lends its unit to an amount that has none."""
    value = round(_amount(text) * (_unit(text) or _unit(beside) or 1), 6)
    return int(value) if value.is_integer() else value


def _amount(text: str) -> float:
    """A figure decides over the word before it."""
    if figure := re.search(_FIGURE, text):
        return float(figure[0].replace(",", ""))
    value = 0.0
    for word in re.findall(_WORD, text.lower()):
        value = value * 100 if word == "hundred" else value + NUMBER_WORDS[word]
    return value


def _unit(text: str) -> float:
    found = re.search(_UNITS, text.lower())
    return _SECONDS[found[0]] if found else 0
