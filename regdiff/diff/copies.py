"""A filing's second copies: an exhibit's text of a rule or an advisory, where another exhibit's stands for it."""

from collections.abc import Iterator
from typing import NamedTuple

from regdiff.clean.key import words_of
from regdiff.model.document import Document, Section, is_omission, readdressed


class SecondCopy(NamedTuple):
    """`text` is addressed below its exhibit: `exhibit/A/rule/X/7`. It `strays` if the standing text lacks its words."""

    of: str
    text: Section
    struck: Section | None
    strays: bool


def second_copies(document: Document) -> Iterator[SecondCopy]:
    standing = {root.address: root for root in document.after}
    printed = {id(block) for root in document.after for section in root.walk() for block in section.content}
    for exhibit in document.exhibits if document.exhibits[1:] else ():
        befores = {root.address: root for root in exhibit.before}
        for root in exhibit.after:
            spare = [b for s in root.walk() for b in s.content if id(b) not in printed and not is_omission(b)]
            if not spare or root.address not in standing:
                continue
            known = {block.text for section in standing[root.address].walk() for block in section.content}
            others = [block.text for block in spare if block.text not in known]
            strays = bool(others) and not {_key(text) for text in others} <= set(map(_key, known))
            address = f"exhibit/{exhibit.name}/{root.address}"
            struck = readdressed(befores[root.address], address) if exhibit.marked and root.address in befores else None
            yield SecondCopy(root.address, readdressed(root, address), struck, strays)


def _key(text: str) -> tuple[str, ...]:
    return tuple(words_of(text))
