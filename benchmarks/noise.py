"""The damage that extractors do, each kind at a stated rate. It falls on planted changes as on any other text."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from random import Random

from benchmarks.planting import Span
from benchmarks.scoring import PAGE

Cut = tuple[int, int, str]  # a span of the text, and what takes its place
Noise = Callable[[str, Random], Iterator[Cut]]

_WORD = r"(?<= )[^\W_]+(?=[ .,)])"
_LABEL = r"(?m)^(?:\([a-z]+\)|[a-z]\.|\d\.(?= [A-Z][a-z]* [a-z]))(?= )"
# Rows, tags and links are the sample's own markup, which an extractor writes and does not misread.
_MARKUP = re.compile(r"(?m)^\|.*$|<[^>\n]*>|\]\([^)\n]*\)")
_LOOK_ALIKES = {"l": "1I", "1": "l", "I": "l", "o": "0", "O": "0", "0": "O", "m": ["rn"], "rn": "m"}
_WIDTH = 78


def _some(pattern: str, share: float, text: str, chance: Random) -> Iterator[re.Match[str]]:
    return (found for found in re.finditer(pattern, text) if chance.random() < share)


def markup(text: str, chance: Random) -> Iterator[Cut]:
    for word in _some(r"(?<= )[a-z]+(?= )", 0.01, text, chance):
        opening, closing = chance.choice([("**", "**"), ("*", "*"), ("<b>", "</b>"), ("<i>", "</i>")])
        yield from ((word.start(), word.start(), opening), (word.end(), word.end(), closing))
    for heading in _some(r"(?m)^#+ |^(?=\d+\.\d+ |\d+\. [A-Z]{3})", 0.5, text, chance):
        yield *heading.span(), "#" * chance.randint(1, 5) + " "


def quotes(text: str, chance: Random) -> Iterator[Cut]:
    return ((*found.span(), "'" if found[0] == "’" else '"') for found in _some("[“”’]", 0.8, text, chance))


def wrapping(text: str, chance: Random) -> Iterator[Cut]:
    for line in re.finditer(r"(?m)^[^#\n].*", text):
        start = line.start()
        for word in re.compile(r" (\S+)").finditer(text, *line.span()):
            if word.end() - start <= _WIDTH:
                continue
            if re.fullmatch("[a-z]{8,}", word[1]) and word.start() + 6 - start <= _WIDTH and chance.random() < 0.3:
                start = word.start(1) + 4
                yield start, start, "-\n"
            else:
                start = word.start(1)
                yield word.start(), start, "\n"


def pages(text: str, chance: Random) -> Iterator[Cut]:
    count = len(text) // PAGE + 1
    for page in range(1, count + 1):
        space = re.compile(r"\n\n|(?<=[a-z,]) (?=[a-z])|\Z").search(text, min(page * PAGE, len(text)))
        assert space
        yield *space.span(), f"\n\nGulliver Group, 1 Harbour Street, Mildendo\n\nPage {page} of {count}\n\n"
    for gap in _some(r"(?<=[a-z]\.)\n\n(?=[A-Z][a-z ]{5})", 0.1, text, chance):
        yield *gap.span(), " "


def hyphens(text: str, chance: Random) -> Iterator[Cut]:
    for hyphen in _some(r"(?<=[A-Za-z]{2})-(?=[A-Za-z]{2})", 0.15, text, chance):
        yield *hyphen.span(), chance.choice(["", "", " "])


def labels(text: str, chance: Random) -> Iterator[Cut]:
    return ((*label.span(), "-") for label in _some(_LABEL, 0.04, text, chance))


def skips(text: str, chance: Random) -> Iterator[Cut]:
    """About one in eight pages, as in the rougher of the real twins."""
    jumps = list(re.finditer(r" ([a-z]+)(?=((?: [\w,.-]+){2,10}? \1) )", text))
    for jump in jumps:
        if chance.random() < len(text) / (8 * PAGE) / len(jumps):
            yield *jump.span(2), ""


def look_alikes(text: str, chance: Random) -> Iterator[Cut]:
    for word in _some(_WORD, 0.01, text, chance):
        if found := list(re.compile("rn|[l1IoO0m]").finditer(text, *word.span())):
            letter = chance.choice(found)
            yield *letter.span(), chance.choice(_LOOK_ALIKES[letter[0]])


def spaces(text: str, chance: Random) -> Iterator[Cut]:
    for word in _some(r"(?<= )[A-Za-z]{2,}(?= [A-Za-z])", 0.006, text, chance):
        at = chance.randrange(word.start() + 1, word.end())
        yield chance.choice([(at, at, " "), (word.end(), word.end() + 1, "")])


def encodings(text: str, chance: Random) -> Iterator[Cut]:
    for found in re.finditer("f[il]|[“’–§]", text):
        yield *found.span(), {"fi": "ﬁ", "fl": "ﬂ"}.get(found[0]) or found[0].encode().decode("cp1252")


# In the order in which they are applied together.
NOISES: dict[str, Noise] = {
    "skipped words": skips,
    "lost labels": labels,
    "lost hyphens": hyphens,
    "l/1, O/0, rn/m": look_alikes,
    "split and glued words": spaces,
    "quotes": quotes,
    "ligatures and mojibake": encodings,
    "page breaks and footers": pages,
    "markup": markup,
    "wrapping": wrapping,
}


def damaged(text: str, spans: Sequence[Span], noise: Noise, chance: Random) -> tuple[str, list[Span]]:
    """The text with one kind of damage, and where the spans are in it.

    A skip spares the spans: it could undo a planted change, and leave no difference to find.
    """
    spared = [found.span() for found in _MARKUP.finditer(text)] + (list(spans) if noise is skips else [])
    cuts: list[Cut] = []
    for start, end, new in sorted(noise(text, chance)):
        if (not cuts or start >= cuts[-1][1]) and not any(a < end and start < b for a, b in spared):
            cuts.append((start, end, new))
    ends = [0, *(end for _, end, _ in cuts)]
    shifts = [0, *accumulate(len(new) - (end - start) for start, end, new in cuts)]
    pieces = [text[at:start] + new for at, (start, _, new) in zip(ends, cuts, strict=False)]

    def moved(offset: int) -> int:
        return offset + shifts[bisect_right(ends, offset) - 1]

    return "".join(pieces) + text[ends[-1] :], [(moved(start), moved(end)) for start, end in spans]
