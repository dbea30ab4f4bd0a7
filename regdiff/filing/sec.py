"""A rule change filed with the SEC on Form 19b-4, and the notice that publishes it."""

import re
from collections.abc import Sequence

from regdiff.filing.details import effective_date
from regdiff.filing.filers import legal_name
from regdiff.filing.timing.dates import first_date, mentions
from regdiff.model.blocks import Block
from regdiff.model.document import Filing

_NUMBER = r"SR ?[-–—] ?(?P<exchange>[A-Za-z0-9]{2,16}) ?[-–—] ?(?P<year>\d{4}) ?[-–—] ?(?P<serial>\d{1,4})\b"
# The form prints its number in boxes, of which an extractor keeps the captions and often drops the filer's.
_OWN_NUMBER = re.compile(rf"(?:^|File (?:No\.?|Number)\*?:? ?){_NUMBER}", re.M)
_OF_THE_FORM = re.compile(r"19b[-–]4|Self-Regulatory Organizations?;|(?im:^exhibit 5\b)")
_HEADER = 15  # blocks in which a filing gives its own number; later ones cite other filings
_FILED = re.compile(r"\bnotice is (?:hereby )?given that,? on,? |\bDate[d:]? ", re.I)


def read_rule_change(blocks: Sequence[Block], furniture: Sequence[str]) -> Filing | None:
    """`furniture` is the running headers, which often hold the number."""
    head = "\n".join([*(block.text[:300] for block in blocks[:_HEADER]), *furniture[:_HEADER]])
    number = _OWN_NUMBER.search(head) if "SR" in head else None
    if not number or not _OF_THE_FORM.search(head) or re.search(r"(?m)^(?:Re|RE) ?:|^Dear ", head):
        return None
    text = "\n".join(block.text for block in blocks)
    filed = next(
        (m.date for cue in _FILED.finditer(text) for m in mentions(text[cue.end() :][:40]) if not m.start), None
    )
    filed = filed or (None if re.search(r"(?im)^exhibit 5\b", head) else first_date(head))
    on_filing = re.search(r"Immediate Effectiveness|effective (?:immediately )?upon filing", text, re.I)
    delayed = re.search(r"(?:not become|become) operative (?:for|until|prior to) 30 days", text)
    effective = effective_date(text) or (filed if on_filing and not delayed else None)
    name = f"SR-{number['exchange']}-{number['year']}-{number['serial']}"
    return Filing(name, number["exchange"], filed, "19b-4", effective, legal_name(text))
