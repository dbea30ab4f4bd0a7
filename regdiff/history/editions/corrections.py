"""What is left of an amendment when a correction prints only some of it again."""

from collections.abc import Sequence
from dataclasses import replace

from regdiff.filing.timing.passages import section_of
from regdiff.model.document import Document, Section, walk
from regdiff.model.status import Term


def reprinted(term: Term, correction: Term) -> tuple[set[str], set[str]]:
    """The sections with changes that a correction prints again, and those with changes that it does not."""
    shown = {*correction.printed}
    shown |= {f"{section_of(each)}#" for each in shown if not each.endswith("#heading")}
    changed = {each for each in term.changed if section_of(each) not in term.replaced}
    return {section_of(each) for each in changed & shown}, {section_of(each) for each in changed - shown}


def without(document: Document, addresses: Sequence[str]) -> Document:
    """A filing as if it did not amend these sections."""
    if not addresses:
        return document
    was, now = ({section.address: section for section in walk(side)} for side in (document.before, document.after))

    def kept(sections: Sequence[Section]) -> tuple[Section, ...]:
        found = []
        for section in sections:
            section = replace(section, children=kept(section.children))
            old, new = was.get(section.address), now.get(section.address)
            if section.address not in addresses:
                found.append(section)
            elif old and new and [b.text for b in old.content] != [b.text for b in new.content]:
                found.append(replace(section, title=old.title, blocks=old.blocks))
            elif section.children:
                found.append(section)
        return tuple(found)

    exhibits = tuple(replace(e, before=kept(e.before), after=kept(e.after)) for e in document.exhibits)
    return replace(document, before=kept(document.before), after=kept(document.after), exhibits=exhibits)
