"""One word or figure changed on a random line of a file itself: text, Markdown, HTML, XML, Word or Excel."""

import re
from collections.abc import Sequence
from io import BytesIO
from random import Random
from typing import NamedTuple
from zipfile import ZipFile

WORD = re.compile(r"[A-Za-z]+|[0-9]+")
_MARKUP = r"<!--.*?-->|<(style|script|w:instrText)\b.*?</\1>|<[A-Za-z/?!][^<>]*>|&#?\w+;"
_ENDS_LINE = re.compile(r"</(?:w:p|si|c|div|td|p|text|header|content)>|<br\b", re.I)
_PARTS = re.compile(r"word/(?:document|(?:foot|end)notes|(?:head|foot)er\d*)\.xml|xl/(?:shared.*|worksheets/\w+)\.xml")
_BESIDE = 0.25  # of a Word file's edits go to a part at random, since a line at random is seldom in a note or header


class Edit(NamedTuple):
    """`where` is a line, a part or a page. `texts` are the words around the edit, before and after it."""

    data: bytes
    where: str
    old: str
    new: str
    texts: tuple[str, str]


def another(word: str, vocabulary: Sequence[str], random: Random) -> str | None:
    """A figure with one digit changed, or a word of the same file that is as long and in the same case."""
    if word.isdigit():
        at = random.randrange(len(word))
        return word[:at] + random.choice([d for d in "123456789" if d != word[at]]) + word[at + 1 :]
    fitting = [
        each for each in vocabulary if len(each) == len(word) and each.isalpha() and each.lower() != word.lower()
    ]
    if not fitting:
        return None
    return "".join(b.upper() if a.isupper() else b.lower() for a, b in zip(word, random.choice(fitting), strict=True))


def _shown(source: str) -> str:
    """The source with its tags blanked out, so that offsets hold."""

    def blank(tag: re.Match[str]) -> str:
        return ("\n" if _ENDS_LINE.match(tag[0]) else " ").ljust(len(tag[0]))

    return re.sub(_MARKUP, blank, source, flags=re.S)


def in_text(data: bytes, random: Random, others: Sequence[str] = ()) -> Edit | None:
    source = data.decode()
    shown = _shown(source)
    lines = [line for line in re.finditer(r".+", shown) if WORD.search(line[0])]
    if not lines:
        return None
    line = random.choice(lines)
    word = random.choice(list(WORD.finditer(shown, *line.span())))
    if not (new := another(word[0], others or WORD.findall(shown), random)):
        return None
    start, end = word.span()
    texts = line[0], shown[line.start() : start] + new + shown[end : line.end()]
    number = source.count("\n", 0, start) + 1
    return Edit((source[:start] + new + source[end:]).encode(), f"line {number}", word[0], new, texts)


def in_package(data: bytes, random: Random) -> Edit | None:
    package = ZipFile(BytesIO(data))
    parts = sorted(filter(_PARTS.fullmatch, package.namelist()))
    main = parts[0] if parts[0].startswith("word/") else random.choice(parts)
    part = random.choice(parts) if main.startswith("word/") and random.random() < _BESIDE else main
    if not (edit := in_text(package.read(part), random, WORD.findall(_shown(package.read(main).decode())))):
        return None
    with ZipFile(saved := BytesIO(), "w") as copy:
        for name in package.namelist():
            copy.writestr(name, edit.data if name == part else package.read(name))
    return edit._replace(data=saved.getvalue(), where=part)
