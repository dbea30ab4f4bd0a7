"""Pairs of texts, and the words that a Word or PDF blackline of them must give back."""

from tests.samples import compared, parsed, resolved

_QUOTES = str.maketrans("“”‘’", "\"\"''")
_MOVED = "Each member keeps a record of every order for {} years."
_RULE = "1. Fees\n\nA member pays the fee on time.\n\n{}\n\n2. Records\n\nRecords are kept in English.\n\n{}"

PAIRS = {
    "words": ("A member (the payer) pays a four-day fee.", "A member (the first payer) pays a three-day fee."),
    "insertion": ("1. Fees\n\nA member pays.", "1. Fees\n\nA member pays.\n\n2. Late Fees\n\nInterest runs daily."),
    "deletion": ("1. Fees\n\nA member pays.\n\n2. Late Fees\n\nInterest runs daily.", "1. Fees\n\nA member pays."),
    "split": ("A member pays the fee. The Board sets it.", "A member pays the fee.\n\nThe Board sets it."),
    "added before a stop": ("A member pays the fee.", "A member pays the fee in cash.\n\nThe Board sets it."),
    "odd label": ("(a) Pay now.\n\n(ii) Keep ten records.", "(a) Pay now.\n\n(ii) Keep six records."),
    "move": (_RULE.format(_MOVED.format("five"), ""), _RULE.format("", _MOVED.format("five"))),
    "edited move": (_RULE.format(_MOVED.format("five"), ""), _RULE.format("", _MOVED.format("ten"))),
    "label that outlives its words": ("1. Each member pays.\n\n2. Fees are due.", "1. Fees are due."),
    "hyphen": ("A pre-trade call is a pre-trade talk.", "A pretrade call is a pre-trade talk."),
    "table": (
        "| Product | Fee | Cap |\n|---|---|---|\n| Silk | 1 | 10 |\n| Ore | 2 | 20 |\n| Tea | 3 | 30 |",
        "| Product | Fee | Venue |\n|---|---|---|\n| Silk | 5 | Pit |\n| Tea | 3 | Web |\n| Oil | 4 | Both |",
    ),
}


def pair(name):
    return compared(*PAIRS[name])


def straight(text):
    return text.translate(_QUOTES)


def read_back(data):
    """The before and the after."""
    document = parsed(data)
    return [straight(document.text(side)) for side in ("before", "after")]


def texts(comparison):
    """The old text and the new, less what was not compared."""
    if comparison.not_compared:
        return [straight(" ".join(resolved(comparison, side))) for side in ("old", "new")]
    return [straight(document.text()) for document in (comparison.old, comparison.new)]


def words(sides):
    return [text.split() for text in sides]
