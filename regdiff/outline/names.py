"""Finding the paragraphs that open a section without a number: headings and defined terms."""

import re
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, takewhile

from regdiff.model.address import step_from
from regdiff.model.blocks import Block, Paragraph
from regdiff.model.label import Label
from regdiff.model.prose import is_closed, is_title
from regdiff.model.text import Style
from regdiff.outline.evidence import LOWEST, is_listed
from regdiff.outline.items import Item, is_lone_term

_LONGEST_HEADING = 200  # characters
_LONGEST_BOLD = 12  # words; a longer line in bold is a warning
_LONGEST_TERM = 8  # words
_NEAR = 12  # paragraphs, within which a second definition shows a list of them
_TITLE_LINES = 3  # at the top of a document
_CAPTION = re.compile(
    r"(?i)(?:table|figure) [\dA-Z]{1,3}\b|(?:practice )?notes?\b(?::|$)|(?:table of )?contents$|(?:and|or)$"
)
# An official commentary heads its comments with the paragraph that they explain: "4(a)(1) Dates."
_COMMENTED = re.compile(r"(?:Paragraph )?\d{1,3}(?:\(\w{1,4}\))+(?:\.| [A-Z][^.:;]{0,80}\.?)?")
_CAPITALS = re.compile(r"[^\W\d_]{3}[\w ,&/'’-]{0,60}(?<=\w)")
_DEFINITIONS = re.compile(r"(?i)\b(?:definitions?|defined terms|glossary|interpretation)\b")
_VERB = r"(?:shall |will )?(?:means?|ha(?:s|ve) the (?:same )?meanings?|includes?|refers? to|is defined)\b"
_QUOTED = re.compile(
    rf"(?:The terms? |An? |The )?[“\"‘]([^“”\"]{{1,80}}?)[”\"’](?!\w)(?P<verb>[^.;]{{0,80}}?\b{_VERB})?"
)
_UNQUOTED = re.compile(r"([^\W_][^:;,“”\"]{0,80}?)(?:: | [–—-] |—| (?:shall )?means?\b| has the (?:same )?meaning)")
_NO_TERM = re.compile(
    r"(?i)(?:notes?|examples?|for example|source|dated|see|where)\b|.*\b(?:is|are|shall|must|may|this|the)\b"
)


def find_headings(blocks: Sequence[Block], labelled: Container[int], listed: frozenset[str]) -> dict[int, int]:
    """The rank of each unnumbered heading, by its place. The document's title and a subtitle are none."""
    found: dict[int, int] = {}
    for at, block in enumerate(blocks):
        if isinstance(block, Paragraph) and at not in labelled and _is_heading(block, listed):
            found[at] = block.level or LOWEST
    if not found:
        found = dict.fromkeys(_in_capitals(blocks, labelled), LOWEST)
    dropped = {at for at, rank in found.items() if rank == found.get(at - 1) and _is_subtitle(blocks[at], rank)}
    dropped.update(_title_lines(blocks, found, labelled))
    if listed:
        dropped.update(_title_page(blocks, found, labelled, listed))
    return {at: rank for at, rank in found.items() if at not in dropped}


def _in_capitals(blocks: Sequence[Block], labelled: Container[int]) -> list[int]:
    """Short lines in capitals that each head prose, in a document with no other way to show a heading."""
    if any(isinstance(block, Paragraph) and block.kind == "heading" for block in blocks):
        return []
    found = [
        at
        for at, (block, below) in enumerate(pairwise(blocks))
        if isinstance(block, Paragraph) and block.kind == "text" and _CAPITALS.fullmatch(block.text)
        if block.text.isupper() and at not in labelled and not _CAPTION.match(block.text)
        if _is_prose(below) and not below.text.isupper() and not below.text[:1].islower()
        if at - 1 not in labelled or _is_prose(blocks[at - 1])  # else it is that label's title
    ]
    return found if len(found) > 1 else []


def _is_guessed(block: Block, rank: int) -> bool:
    """Whether only its type makes a line a heading."""
    return rank == LOWEST or block.place.page is not None


def _is_subtitle(block: Block, rank: int) -> bool:
    return _is_guessed(block, rank) or block.text.startswith("(")


def _title_lines(blocks: Sequence[Block], found: dict[int, int], labelled: Container[int]) -> Iterator[int]:
    """Of the headings before any prose: large type that heads no text, and a first one that outranks all others."""
    for at, block in enumerate(blocks):
        if at in labelled or (at not in found and _is_prose(block)):
            break
        heads_text = at + 1 not in found and at + 1 not in labelled and any(map(_is_prose, blocks[at + 1 : at + 2]))
        if at in found and _is_guessed(block, found[at]) and not heads_text:
            yield at
    first = next(iter(found), _TITLE_LINES)
    if first < _TITLE_LINES and found[first] != LOWEST and not any(at in labelled for at in range(first)):
        levels = (b.level for b in blocks[first + 1 :] if isinstance(b, Paragraph) and b.kind == "heading")
        if all(level > found[first] for level in levels if level):
            yield first


def _title_page(
    blocks: Sequence[Block], found: dict[int, int], labelled: Container[int], listed: frozenset[str]
) -> list[int]:
    """Large type that heads no prose, ahead of the first heading that the contents list."""
    start = next((at for at, b in enumerate(blocks) if (at in found or at in labelled) and is_listed(b, listed)), 0)
    front = [*(at for at in found if at < start), start]
    return [
        at
        for at, end in pairwise(front)
        if _is_guessed(blocks[at], found[at]) and not any(map(_is_prose, blocks[at + 1 : end]))
    ]


def _is_prose(block: Block) -> bool:
    return not isinstance(block, Paragraph) or is_closed(block.text) or len(block.text) > _LONGEST_HEADING


def _is_heading(block: Paragraph, listed: frozenset[str]) -> bool:
    text = block.text
    if len(text) > _LONGEST_HEADING or block.kind not in ("heading", "text"):
        return False
    if block.kind == "text" and not is_listed(block, listed) and not _COMMENTED.fullmatch(text):
        bold = all(run.style & Style.BOLD for run in block.runs if run.text.strip())
        if not bold or text.endswith((".", ",", ";", ":")) or text.count(" ") >= _LONGEST_BOLD or text[:1].islower():
            return False
    return any(map(str.isalpha, text)) and not _CAPTION.match(text)


def find_terms(blocks: Sequence[Block], items: Sequence[Item], headings: Container[int]) -> list[Item]:
    """Under a heading that announces definitions, any run-in term. Elsewhere, only a list of “Term” means."""
    labelled = {item.at: item for item in items}
    found: list[tuple[int, str, bool]] = []
    announced = False
    for at, block in enumerate(blocks):
        if not isinstance(block, Paragraph):
            continue
        if item := labelled.get(at):
            if says := _DEFINITIONS.search(item.rest[:60].partition(". ")[0]):
                announced = True
            announced &= bool(says) or (item.role == "relative" and not item.rank and not _heads(item, block))
        elif at in headings or block.kind == "heading":
            announced = bool(_DEFINITIONS.search(block.text)) or (announced and len(block.text) == 1)  # "A", "B"
        elif announced and is_lone_term(block.text) and at + 1 in labelled and labelled[at + 1].starts_list:
            found.append((at, step_from(block.text), True))
        elif block.kind in ("text", "bullet") and (term := step_from(_term(block, announced))):
            found.append((at, term, announced))
    return [
        Item(at, Label("", (term,), "term"), blocks[at].text, False, "term")
        for n, (at, term, sure) in enumerate(found)
        if sure or any(0 < abs(other[0] - at) <= _NEAR for other in found[max(n - 1, 0) : n + 2])
    ]


def _heads(item: Item, block: Paragraph) -> bool:
    return item.titled and (block.kind == "heading" or item.label.form == ".") and item.rest[-1].isalpha()


def _term(block: Paragraph, announced: bool) -> str:
    if quoted := _QUOTED.match(block.text):
        return quoted[1] if announced or quoted["verb"] else ""
    if not announced:
        return ""
    bold = "".join(run.text for run in takewhile(lambda run: run.style & Style.BOLD or run.text == " ", block.runs))
    if bold.strip() and len(bold) < len(block.text):
        term = bold
    elif match := _UNQUOTED.match(block.text):
        term = match[1] if is_title(match[1]) or "mean" in match[0][len(match[1]) :] else ""
    else:
        return ""
    return "" if len(term.split()) > _LONGEST_TERM or _NO_TERM.match(term) else term.partition(" (")[0]
