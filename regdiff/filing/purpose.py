"""What a filing's letter says that it is for."""

import re

from regdiff.model.document import Document, blocks_at

_BOILERPLATE = re.compile(
    r"submits this weekly notification|certif(?:y|ies) that|additional information"
    r"|^(?:Re|RE|Subject) ?:|^Attachments?\b"
)
_ACTS = re.compile(r"\b(?:amend|implement|adopt|issu|revis|withdr|remov|certif|delist|propos)", re.I)
_SHORTEST = 60  # characters; the lines of an address and a signature are shorter


def stated_purpose(document: Document) -> str:
    """The letter's first paragraph that tells of an act, in its own words; empty if it has none."""
    letter = [block.text for block in blocks_at(document, "letter")]
    start = next((n for n, text in enumerate(letter) if text.startswith("Dear ")), 0)
    telling = [text for text in letter[start:] if len(text) >= _SHORTEST and _ACTS.search(text)]
    return next((text for text in telling if not _BOILERPLATE.search(text)), "")
