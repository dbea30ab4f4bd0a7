"""What the checks are given, and what they give back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from regdiff.diff.asides import Beside
from regdiff.model.blocks import Block, Notice
from regdiff.model.document import Section
from regdiff.model.finding import Code, Quote
from regdiff.model.text import cut

_CONTEXT = 6  # words on either side


@dataclass(frozen=True, slots=True)
class Prior:
    """The texts that a filing amends, by address. `advisories` are the numbers of those that carry them, and `sources`
    names the file of each text where they come from several. `besides` holds what stands beside each.

    Of a `rulebook`, the one text is the whole of which the filing prints a part.
    """

    name: str
    texts: Mapping[str, Section]
    lossy: bool
    advisories: frozenset[str] = frozenset()
    warnings: tuple[Notice, ...] = ()
    sources: Mapping[str, str] = field(default_factory=dict)
    besides: Mapping[str, Beside] = field(default_factory=dict)
    rulebook: bool = False


class Instance(NamedTuple):
    """One occurrence. Those of one code and address make one finding, which says each of their sentences once."""

    code: Code
    address: str
    sentences: Sequence[str]
    quotes: tuple[Quote, ...] = ()


def quoted(source: str, block: Block, start: int, end: int) -> Quote:
    runs = cut(block.runs, start, end) if block.text.count("\t") == 0 else ()
    lead, trail = block.text[:start].split()[-_CONTEXT:], block.text[end:].split()[:_CONTEXT]
    return Quote(source, block.text[start:end], runs[0].place if runs else block.place, " ".join(lead), " ".join(trail))


def first_quote(source: str, blocks: Sequence[Block], pattern: str) -> Quote | None:
    for block in blocks:
        if found := re.search(pattern, block.text):
            return quoted(source, block, *found.span())
    return None
