"""A whole rulebook, or a chapter of one, as an exchange's rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from regdiff.clean.sides import take_side
from regdiff.filing.filers import address_name
from regdiff.filing.parts.exhibits import opens_table, parse_table
from regdiff.filing.parts.rulebooks import Heading, only_heads, parse_rules
from regdiff.model.blocks import Block, Notice, Paragraph
from regdiff.model.document import Document, Section, is_omission, readdressed
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Run, Side
from regdiff.outline import outline


def as_rulebook(document: Document, exchange: str) -> Document:
    """The document with each rule at the address that a filing of this exchange gives it, such as `rule/NAME/410`.

    A chapter's heading and own text, or an appendix, is a part too: `rule/NAME/Chapter-4`. A document that has no
    `body`, such as a filing, is returned as it is.
    """
    name = address_name(exchange)
    if not name:
        raise RegdiffError(f"{exchange!r} is no name of an exchange; give its short or its legal name")
    exhibit = next((each for each in document.exhibits if any(root.address == "body" for root in each.after)), None)
    if exhibit is None:
        return document

    def roots(side: Side) -> tuple[Section, ...]:
        blocks = take_side(exhibit.blocks, side) if exhibit.marked else exhibit.blocks
        own = document.roots(side)
        if any(root.address.startswith("table/") for root in own):  # a short file passes for a table and its notes
            own = (outline(blocks, "body", []),)
        found = (_parts(root, blocks, name) if root.address == "body" else [root] for root in own)
        return _distinct([part for parts in found for part in parts])

    after = roots("after")
    if not any(root.number[:1].isdigit() for root in after):
        raise RegdiffError(f"{document.name}: no numbered rule is found in it, so it is not read as a rulebook")
    before = roots("before") if exhibit.marked else after
    front = [block for root in exhibit.after if root.address == "body" for block in root.blocks]
    message = f"{document.name}: the text before its first chapter or rule is no rule, and is left out"
    warnings = [Notice("front-matter", message)] * any(
        block.text.endswith(".") and not only_heads(block) for block in front
    )
    return replace(
        document,
        before=before,
        after=after,
        exhibits=tuple(replace(e, before=before, after=after) if e is exhibit else e for e in document.exhibits),
        warnings=(*document.warnings, *warnings),
    )


def is_rulebook(document: Document) -> bool:
    """Whether a document states rules as they stand, and is no amendment of them."""
    amends = document.filing or document.advisory or any(e.marked or e.announced for e in document.exhibits)
    return not amends and any(root.address.startswith("rule/") for root in document.after)


def chapter_of(number: str) -> str:
    """Rules 410 and 4.07 are in chapter 4, and rule 10102 in chapter 101."""
    first, dot, _ = number.partition(".")
    return (first if dot else re.sub(r"\d\d[A-Za-z]?$", "", first)).lstrip("0")


def _parts(body: Section, blocks: Sequence[Block], name: str) -> Iterator[Section]:
    """Each rule is outlined again from its own blocks, as a filing that printed it alone would be."""
    tops = [top for child in body.children for top in _tops(child) if not opens_table(_printed(top), 0)]
    starts: list[int | None] = []
    at = 0
    for top in tops:
        start = next((n for n in range(at, len(blocks)) if _opens(blocks[n], top)), None)
        starts.append(start)
        at = at if start is None else start + 1
    for top, (start, end) in zip(tops, pairwise([*starts, len(blocks)]), strict=True):
        own = readdressed(top, f"rule/{name}/{top.address.partition('/')[2]}")
        if start is None or end is None or not _is_rule(top):
            yield own
            continue
        tables = [n for n in range(start, end) if opens_table(blocks, n)]
        if text := blocks[start : min(tables, default=end)]:
            rules, other = parse_rules(text, Heading(name), [], blackline=False)
            yield rules[0] if len(rules) == 1 and all(map(is_omission, other)) else own
        yield from (parse_table(blocks[first:last]) for first, last in pairwise([*tables, end]))


def _printed(section: Section) -> list[Block]:
    return [Paragraph((Run(next(section.lines(), "")),)), *section.blocks]


def _is_rule(section: Section) -> bool:
    return section.number[:1].isdigit() and (section.title is not None or len(section.number) > 2)


def _tops(section: Section) -> Iterator[Section]:
    """A rule, or else a division without the rules in it, and then those. An appendix numbers its text anew."""
    if _is_rule(section) and not _is_chapter(section):
        yield section
        return
    inner = [child for child in section.children if any(map(_stands_alone, child.walk()))]
    yield replace(section, children=tuple(child for child in section.children if child not in inner))
    for child in inner:
        yield from _tops(child)


def _is_chapter(section: Section) -> bool:
    """Whether a bare "4." heads the rules 4.1 and 4.2."""
    bare = section.number.isdigit() and len(section.number) < 3 and not section.label.lower().startswith("rule")
    return bare and any(child.title and child.label.count(".") and _stands_alone(child) for child in section.children)


def _stands_alone(section: Section) -> bool:
    return section.address.partition("/")[2][:1].isdigit() and bool(re.search(r"\d\.\d|\d{3}|(?i:rule)", section.label))


def _opens(block: Block, section: Section) -> bool:
    opening = next(section.lines(), "").split()
    words = block.text.split()[: len(opening)] if isinstance(block, Paragraph) else []
    return bool(words) and words == opening[: len(words)]


def _distinct(roots: Sequence[Section]) -> tuple[Section, ...]:
    found: dict[str, Section] = {}
    for root in roots:
        address, count = root.address, 1
        while address in found:
            count += 1
            address = f"{root.address}~{count}"
        found[address] = readdressed(root, address)
    return tuple(found.values())
