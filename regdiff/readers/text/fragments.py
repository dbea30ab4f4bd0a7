"""Block-level HTML inside a text file, as extractors emit it."""

import re
from collections import defaultdict
from collections.abc import Callable

from regdiff.model import limits
from regdiff.model.blocks import Block, Repair

# Takes HTML, its first line, the cells left and a list for what it sets aside. Gives None for what it cannot read.
HtmlReader = Callable[[str, int, limits.Budget, list[Repair] | None], list[Block] | None]
_BLOCK_TAG = re.compile(
    r"(?P<indent>^[ \t]*)?<(?P<slash>/?)(?P<name>table|p|ul|ol|div|h[1-6]|blockquote)(?:\s[^<>]*)?>", re.I | re.M
)


def lift_fragments(
    text: str, read_html: HtmlReader, cells: limits.Budget, repairs: list[Repair] | None = None
) -> tuple[str, dict[int, list[Block]]]:
    """Reads block-level HTML, and leaves blank lines in its place. The blocks are keyed by their first line.

    What the HTML sets aside is added to `repairs`.
    """
    fragments: dict[int, list[Block]] = {}
    pieces: list[str] = []
    at, line, unread = 0, 1, 0
    for start, end, name in _elements(text) if "</" in text else ():
        if start < unread or (name == "div" and text.find("\n\n", start, end) >= 0):  # a wrapper around Markdown
            continue
        line_end = text.find("\n", end)
        unread = line_end if line_end >= 0 else len(text)
        source = text[start:unread]
        first_line = line + text.count("\n", at, start)
        blocks = read_html(re.sub(r"~~([^~]+)~~", r"<s>\1</s>", source), first_line, cells, repairs)
        if blocks is not None:
            fragments[first_line] = blocks
            pieces += (text[at:start], "\n" * source.count("\n"))
            at, line = unread, first_line + source.count("\n")
    return "".join([*pieces, text[at:]]), fragments


def _elements(text: str) -> list[tuple[int, int, str]]:
    """The span and name of each block-level element that starts a line and is closed."""
    found = []
    waiting: dict[str, list[re.Match[str]]] = defaultdict(list)
    for tag in _BLOCK_TAG.finditer(text):
        name = tag["name"].lower()
        if not tag["slash"]:
            waiting[name].append(tag)
        elif waiting[name] and (opener := waiting[name].pop())["indent"] is not None:
            found.append((opener.start(), tag.end(), name))
    return sorted(found)
