"""Whether a document is a whole text, or a filing that prints only what it amends."""

from collections.abc import Sequence

from regdiff.clean.key import squash
from regdiff.model.address import exchange_of, is_submission_detail
from regdiff.model.document import Document, Section, blocks_at, walk

# The share of a text below which a filing prints only a part of it; and a marked document, which may be a cut draft.
_FILED_PART, _PROPOSED_PART = 0.75, 0.25


def prints_part_of(filing: Document, rulebook: Document) -> bool:
    """Whether one document is a whole text, and the other a filing or a marked proposal that is too short to be."""
    if rulebook.filing or not (filing.filing or any(exhibit.marked for exhibit in filing.exhibits)):
        return False
    if [root.address for root in rulebook.after] != ["body"] or any(exhibit.marked for exhibit in rulebook.exhibits):
        return False
    letter = [squash(block.text) for block in blocks_at(filing, "letter")]
    text = squash(rulebook.text()) if letter else ""
    if 2 * sum(len(line) for line in letter if line in text) > sum(map(len, letter)):
        return False  # another copy of the filing, which was not known for one

    def length(roots: Sequence[Section]) -> int:
        return sum(len(line) for s in walk(roots) if not is_submission_detail(s.address) for line in s.lines())

    # A filing may print a rule once for each exchange, and an advisory besides.
    exchanges = {exchange_of(root.address) for root in filing.before}
    own = max((length([r for r in filing.before if exchange_of(r.address) == name]) for name in exchanges), default=0)
    return own < length(rulebook.after) * (_FILED_PART if filing.filing else _PROPOSED_PART)
