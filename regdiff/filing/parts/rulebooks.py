"""Each exchange's rules: the heading that names the exchange, and the rules under it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from regdiff.clean.omissions import is_end_mark
from regdiff.clean.words import is_english
from regdiff.model.aside import set_aside
from regdiff.model.blocks import Block, Paragraph, Repair
from regdiff.model.document import Section, is_omission
from regdiff.model.label import label_of
from regdiff.model.prose import is_title
from regdiff.model.text import Run, cut
from regdiff.outline import outline

_ACRONYM = r"[A-Z][A-Z0-9]{1,9}"
_AND = r"(?: ?/ ?|,? (?:and|AND|&) |, )"
_NAMES = rf"{_ACRONYM}(?:{_AND}{_ACRONYM})*"
_WORDS = r"[A-Z][\w.]*(?: [A-Z][\w.]*){0,4}?"
_RULEBOOK = re.compile(rf"(?P<names>{_NAMES}|{_WORDS}) (?i:rule ?book)\b")
_NAMED_RULE = re.compile(rf"(?P<names>{_NAMES}|{_WORDS}) (?=(?:Rule|RULE) \d)|(?P<bare>{_NAMES}) (?=\d{{3,5}}\.)")
_TEXT_OF = re.compile(
    rf"(?i:text of (?:the )?(?:(?:amended|revised|new) )?)(?:(?P<names>{_NAMES}) )?(?=(?i:rules?) \d)"
)
# What a heading may hold besides words: a citation, a notice's number.
_CITATION = re.compile(
    r"(?i:\b(?:rule|chapter|section|part|exhibit|appendix|regulation|no\.)s?|§) ?(?:\d[\w.()-]*(?:,? (?:and |& )?)?)+"
    r"|\b[A-Z]+-?\d[\w-]*"
)
_STATES_A_TERM = re.compile(r"\d|\b(?:shall|must|may|will|not)\b", re.I)
_NO_NAME = frozenset(
    "RULE RULES CHAPTER PART SECTION NOTICE CFTC TEXT OF THE NEW AMENDED PROPOSED REVISED TO EXHIBIT APPENDIX "
    "AMENDMENT AMENDMENTS EXCHANGE DEFINITIONS GENERAL FAQ SEE".split()
)
_LONGEST_HEADING = 250  # characters, with the chapter's title and the legend run into it


class Heading(NamedTuple):
    """`exchange` is empty if it names none. `rule_at` is where the rule's own label starts in the same line.

    `chapters` are the headings below it that are amended, and so are text.
    """

    exchange: str
    rule_at: int | None = None
    chapters: frozenset[str] = frozenset()


def exchange_heading(blocks: Sequence[Block], at: int) -> Heading | None:
    """Reads "X" over "539.", "X Rule 539" and "X Rulebook Chapter 5". "X and Y" and "X/Y" are both "X-Y"."""
    text = blocks[at].text
    if not isinstance(blocks[at], Paragraph) or len(text) > _LONGEST_HEADING or not text[:1].isupper():
        return None
    rule_at = None
    if (found := _TEXT_OF.match(text)) and is_title(text):
        exchange = "-".join(re.split(_AND, found["names"] or ""))
        if any(opens_rule(block.text) for block in _next_lines(blocks, at)):
            return Heading(exchange)
        named_below = (
            at + 1 < len(blocks) and not _TEXT_OF.match(blocks[at + 1].text) and exchange_heading(blocks, at + 1)
        )
        return Heading(exchange, found.end()) if opens_rule(text[found.end() :]) and not named_below else None
    if (found := _RULEBOOK.match(text)) and not text.endswith(".") and is_title(text.partition("(")[0].strip()):
        names = found["names"]
    elif (found := _NAMED_RULE.match(text)) and opens_rule(text[found.end() :]):
        names, rule_at = found["names"] or found["bare"], found.end()
    elif re.fullmatch(_NAMES, text) and any(opens_rule(b.text) for b in _next_lines(blocks, at)):
        first = re.split(_AND, text)[0]
        if len(first) > 4 and sum(first in block.text for block in blocks) == 1 and is_english(first):
            return None  # a heading in capitals, such as "SETTLEMENT"
        names = text
    else:
        return None
    if not _NO_NAME.isdisjoint(re.findall(r"\w+", names.upper())[:1]):
        return None
    return Heading("-".join(re.split(_AND, names)), rule_at)


def _next_lines(blocks: Sequence[Block], at: int) -> Iterator[Block]:
    """The first line after a heading that is neither a chapter's heading nor a sign of omission."""
    for block in blocks[at + 1 : at + 5]:
        yield block
        if not is_omission(block) and not re.match(r"(?i)chapter\b|\(", block.text):
            break


def only_heads(block: Block) -> bool:
    """Whether a block is a heading and no more. A line with a figure or a duty states a term, however it is set."""
    if not isinstance(block, Paragraph) or not is_title(block.text.lstrip('(“"')):
        return False
    return not _STATES_A_TERM.search(_CITATION.sub("", block.text))


def opens_rule(text: str) -> bool:
    label = label_of(text)
    if not label or not label.steps[0][0].isdigit():
        return False
    rest = text[len(label.text) :].strip()
    numbered = label.form == "rule" or (label.form in (".", "path") and len(label.steps[0]) >= 3)
    return numbered and (not rest or is_title(rest) or rest[:12].isupper())


def parse_rules(
    blocks: Sequence[Block], heading: Heading, repairs: list[Repair], *, blackline: bool
) -> tuple[list[Section], list[Block]]:
    """The rules in blocks that follow one exchange's heading, and any text before the first of them."""
    blocks = list(blocks)
    printed = ""
    if heading.rule_at is not None:
        first = blocks[0]
        assert isinstance(first, Paragraph)
        printed, blocks[0] = first.text[: heading.rule_at], replace(first, runs=cut(first.runs, heading.rule_at))
        own, following = label_of(blocks[0].text), label_of(blocks[1].text) if blocks[1:] else None
        if own and following and own.text == blocks[0].text and own.steps == following.steps:
            printed += blocks.pop(0).text.split()[0] + " "  # "X Rule 539" over "539. TITLE"
    start = next(
        (n for n, block in enumerate(blocks) if opens_rule(block.text) or block.text in heading.chapters), None
    )
    if start is None:
        start = next(
            (n for n, b in enumerate(blocks) if (label := label_of(b.text)) and label.form == "path"), len(blocks)
        )
    preamble = []
    for n, block in enumerate(blocks[:start]):
        if n == 0 and start == 1 and block.text.isupper():
            printed = block.text + " "
        elif only_heads(block):
            repairs.append(set_aside("heading", "rulebook heading", block.text, block.place))
        elif not is_omission(block):
            preamble.append(block)
    tree = outline(blocks[start:], f"rule/{heading.exchange}", repairs, blackline=blackline)
    rules: list[Section] = []
    for section in _under_their_rules(tree.children, heading.exchange):
        if section.label[:1].isdigit() or section.label.lower().startswith("rule"):
            section = replace(section, label=printed + section.label)
            printed = ""
        rules.append(section)
    return [_with_ends(rule) for rule in rules], [*preamble, *tree.blocks]


def _under_their_rules(sections: Sequence[Section], exchange: str) -> list[Section]:
    """Gives "539.C", printed without "539.", a rule to stand in. That rule has no title, and is an excerpt."""
    rules: list[Section] = []
    for section in sections:
        number, _, rest = section.number.partition(".")
        if not rest[:1].isalpha():
            rules.append(section)
            continue
        if not rules or rules[-1].number != number:
            label = f"{exchange.replace('-', '/')} Rule {number}"
            rules.append(
                Section(f"rule/{exchange}/{number}", number, label, None, (_omission(section),), place=section.place)
            )
        rules[-1] = replace(rules[-1], children=(*rules[-1].children, replace(section, number=rest)))
    return rules


def _omission(beside: Section) -> Paragraph:
    return Paragraph((Run("* * *", place=beside.place),), "omission")


def _with_ends(rule: Section) -> Section:
    """A closing "[End of Rule.]" says that nothing more follows. Where an excerpt lacks it, what follows is unknown."""
    path = [rule]
    while path[-1].children:
        path.append(path[-1].children[-1])
    last = path[-1]
    if last.blocks and is_end_mark(last.blocks[-1]):
        last = replace(last, blocks=last.blocks[:-1])
    elif (
        rule.title is None
        and rule.blocks[:1]
        and is_omission(rule.blocks[0])
        and not any(map(is_omission, last.blocks[-1:]))
    ):
        last = replace(last, blocks=(*last.blocks, _omission(last)))
    for parent in reversed(path[:-1]):
        last = replace(parent, children=(*parent.children[:-1], last))
    return last
