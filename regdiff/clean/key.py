"""The keys that text is compared by. Results always show the source's own words."""

import functools
import re
import unicodedata

# A word keeps its inner hyphens and apostrophes, a number its separators, sign and unit, and a link all of itself.
TOKEN = re.compile(
    r"""(?:https?://|www\.)[^\s<>"”)\]]*[^\s<>"”)\].,;:]
    | (?:[$€£\#]|(?<![\w).\]])[-−+.](?=\d))? [^\W_]+
      (?: (?:[-‐‑'’@&]|(?<=\d)[.,:/–](?=\d)|(?<=\d)\.(?=[A-Za-z]\b)|(?<=\b[A-Za-z])\.(?=\d|[A-Za-z]\b)) [^\W_]+ )* %?
    | _+ | \S""",
    re.VERBOSE,
)
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("“”„‟″«»", '"')
    | dict.fromkeys("‘’‚‛′`´", "'")
    | dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("✔√🗸", "✓")
)
_CONFUSED = str.maketrans("1i|0", "lllo")


@functools.lru_cache(maxsize=1 << 16)
def plain_key(token: str) -> str:
    """A token without typography: one kind of quote, dash and tick, and plain forms of styled characters."""
    if token.isascii():
        return token.replace("`", "'")
    # Compatibility forms would turn 10² into 102.
    return "".join(c if c.isnumeric() else unicodedata.normalize("NFKC", c) for c in token.translate(_TYPOGRAPHY))


@functools.lru_cache(maxsize=1 << 16)
def loose_key(token: str) -> str:
    """A token without case, hyphens or the differences that OCR makes. Equal keys align; they need not be noise."""
    key = plain_key(token).lower()
    if len(key) > 1 and not re.search(r"\d", key):
        key = key.replace("-", "")
    return key.translate(_CONFUSED).replace("rn", "m").replace("vv", "w")


def words_of(text: str) -> list[str]:
    """The loose keys of a text's words, without its punctuation."""
    return [key for chunk in text.split() for key in _chunk_words(chunk)]


@functools.lru_cache(maxsize=1 << 17)
def _chunk_words(chunk: str) -> tuple[str, ...]:
    return tuple(loose_key(token) for token in TOKEN.findall(chunk) if is_word(token))


def is_word(token: str) -> bool:
    """Whether a token means something by itself: a word, a number, or a symbol such as a tick or ≥."""
    first = token[0]
    if first.isalnum() or (len(token) > 1 and first != "_"):
        return True
    return first in "%&§" or (first not in "|~" and unicodedata.category(first) in ("Sm", "Sc", "So"))


def squash(text: str) -> str:
    """Text reduced to its letters and digits, so that split, glued and misread words still match."""
    return re.sub(r"[\W_]+", "", text.lower()).translate(_CONFUSED).replace("rn", "m")
