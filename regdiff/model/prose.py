"""What a line of English looks like: a title, a finished sentence, or one that runs on."""

import re

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_UNITS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen "
    "eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
NUMBER_WORDS = {w: n for n, w in enumerate(_UNITS.split())} | {w: 10 * n for n, w in enumerate(_TENS.split(), 2)}
# Spelled out because strftime follows the locale, and the same input must give the same bytes.
MONTHS = "January February March April May June July August September October November December".split()
_DATELINE = re.compile(
    r"\(?(?:(?:effective|as|of|at|from|on|date|dated|last|revised|updated|amended|issued):? ){0,4}"
    rf"(?:(?:\d\d? )?(?:{'|'.join(MONTHS)})(?: \d\d?\w{{0,2}})?,? \d{{4}}|\d{{1,4}}[-/]\d\d?[-/]\d{{1,4}})\)?",
    re.I,
)
_TITLE_WORDS = 20  # the longest rule headings in public rulebooks run to about this
_MINOR_WORDS = frozenset(
    "a an and as at between by for from in into of on or over per than that the to under upon v via vs with within "
    "without".split()
)
# A number after one of these is a citation, not a label.
_CITING = re.compile(
    r"(?:\b(?:rules?|sections?|chapters?|paragraphs?|regulations?|articles?|parts?|exhibits?|appendix|no\.)|§)$", re.I
)
_CLOSED = re.compile(r"""(?:[.!?:;][)\]"”’'*]*|[;,] (?:and|or|and/or),?)$""")
_TWO_LETTERS = re.compile(r"(?!e\.g|i\.e|[ap]\.m)[a-z]\.[a-z]\. [A-Z]")  # an old label beside the new one
_SENTENCE_END = re.compile(r"(?:(?<=\w\w\.)|(?<=[)”\"%]\.))(?<!\bInc\.)(?<!\bNo\.)(?<!\bMr\.)(?<!\bMs\.) (?=[A-Z])|\n")
_ADDRESS = re.compile(r"https?://|www\.|[\w.+-]{1,64}@[\w-]+\.")
LETTERHEAD_PARTS = (
    re.compile(r"\b[A-Z][A-Za-z]+,? \d{5}\b"),
    re.compile(r"\d{3}\)?[ .-]\d{3}[ .-]\d{4}"),
    re.compile(r"\w\.(?:com|org|gov|net|example)\b"),
)
_REACHING = re.compile(
    r"(?:\+\d{1,3}[ .-]?)?\(?\d{2,3}\)?[ .-]?\d{3,4}[ .-]\d{4}(?:,? (?:x|ext\.?) ?\d+)?|[\w.+-]{1,64}@[\w.-]+"
)
_BESIDE_NAMES = frozenset("s de van von la email e mail phone tel fax".split())
_TERMS = frozenset(("shall", "must", "may", "not", "no", *map(str.lower, WEEKDAYS)))
_LONGEST_LETTERHEAD = 220  # characters: two lines of small print


def is_title(text: str) -> bool:
    """Whether text reads as a heading: short, and capitalised like one."""
    if len(text) > 200:
        return False
    words = text.split()
    if not words or len(words) > _TITLE_WORDS or text.endswith((";", ",")) or text[0].islower():
        return False
    major = [w for w in (word.strip("([\"“‘'”’)].,:") for word in words) if w[:1].isalpha() and w not in _MINOR_WORDS]
    lower = sum(word[0].islower() for word in major)
    return bool(major) and lower <= (0 if text.endswith(".") else len(major) // 4)


def is_dateline(text: str) -> bool:
    """Whether a line only gives a date, as under a title: "Effective 1 May 2030"."""
    return bool(_DATELINE.fullmatch(text))


def is_closed(text: str) -> bool:
    """Whether text ends as a sentence or a list item does."""
    return bool(_CLOSED.search(text[-12:]))


def ends_citing(text: str) -> bool:
    return bool(_CITING.search(text[-16:]))


def leads_into(above: str, below: str) -> bool:
    """Whether the number that opens a line belongs to the line above: "Rule" over "7.", "two" over "(2) days"."""
    figure = re.match(r"\((\d{1,2})\) ", below)
    spelled = [NUMBER_WORDS.get(word, -100) for word in above[-16:].rpartition(" ")[2].lower().split("-")]
    return ends_citing(above) or bool(figure and int(figure[1]) == sum(spelled))


def is_link(word: str) -> bool:
    return bool(_ADDRESS.match(word))


def runs_on(text: str) -> bool:
    """Whether text plainly stops in mid-sentence: on a comma, a hyphen, or a word in lower case."""
    last = text.rsplit(None, 1)[-1] if text.strip() else ""
    if not last or is_closed(text) or is_link(last):
        return False
    return last[-1] in ",-\xad" or (last[0].islower() and last[-1].isalpha())


def starts_lower(text: str) -> bool:
    return text[:1].islower() and not is_link(text) and not _TWO_LETTERS.match(text)


def is_letterhead(text: str) -> bool:
    """Whether a line is a postal address with a telephone number or web address, and no sentence."""
    postal, *others = LETTERHEAD_PARTS
    if len(text) > _LONGEST_LETTERHEAD or not postal.search(text) or not any(part.search(text) for part in others):
        return False
    return sum(word.isalpha() and word.islower() for word in text.split()) <= 2


def only_names(text: str) -> bool:
    """Whether text holds nothing but names, titles and ways to reach someone: no date, figure or sentence."""
    rest = _REACHING.sub(" ", text)
    words = re.findall(r"[^\W_]+", rest)
    if re.search(r"\b\d|[$€£%]", rest) or not _TERMS.isdisjoint(map(str.lower, words)):
        return False
    others = sum(not (word[0].isupper() or word in _MINOR_WORDS or word in _BESIDE_NAMES) for word in words)
    return others <= len(words) // 3 * (rest != text)  # beside a number or an address, a name may be split or misread


def sentences(text: str) -> list[str]:
    """A full stop after a label, an initial or "Inc." ends none, so "Rule 7.A. Fees Table" stays whole."""
    return [sentence for sentence in _SENTENCE_END.split(text) if sentence]
