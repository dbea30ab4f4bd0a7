"""The CFTC's cover sheet and citations, and CME Group's advisories and reports."""

import re
from collections.abc import Sequence

from regdiff.filing.details import NUMBER, effective_date, short_name
from regdiff.filing.filers import legal_name
from regdiff.filing.timing.dates import first_date
from regdiff.model.blocks import Block, Repair
from regdiff.model.document import Advisory, Filing, Section
from regdiff.part40 import advisory

_CAPTION = re.compile(r"COVER SHEET|Identifier Code|Filing Date \(|FILING TYPE", re.I)
_IDENTIFIER = re.compile(rf"Code(?: \(optional\))? ?: ?{NUMBER}")
_REGULATION = re.compile(r"(?<![\d.$])40\.\d\d?(?: ?\([a-z]\))?")
# A price and a comment letter can hold any one of these, so it takes two to show a filing.
_OF_A_FILING = (
    re.compile(
        r"(?:\b(?:regulations?|rules?|sections?|C\.?F\.?R\.?)|§) ?40\.(?:[2-6]|10)\b"
        r"|\b40\.\d\d? ?\([a-z]\)|\bPart 40\b",
        re.I,
    ),
    re.compile(r"\bSubmission (?:No\b|Number|#)", re.I),
    re.compile(r"\b(?:certif(?:y|ies|ying|ication)|notif(?:ies|ying|ication)|request\w* (?:\w+ )?approval)\b", re.I),
)
_HEADER = 12  # blocks in which a report says what it is


class Part40:
    def cover_fields(self, text: str) -> int:
        return len(_CAPTION.findall(text))

    def is_filing(self, subject: str, opening: str) -> bool:
        regulation, numbered, act = (bool(sign.search(opening)) for sign in _OF_A_FILING)
        if regulation and numbered:
            return True
        to_the_cftc = regulation or (numbered and bool(re.search(r"\bCFTC\b|Futures Trading Commission", opening)))
        return to_the_cftc and (act or numbered) and not re.search(r"(?i)\b(?:comments?|petitions?)\b", subject)

    def regulation(self, text: str) -> str | None:
        found = _REGULATION.search(text)
        return found and found[0].replace(" ", "")

    def read_cover(self, blocks: Sequence[Block]) -> Filing:
        text = "\n".join(block.text for block in blocks).replace("\t", " ")
        identifier = _IDENTIFIER.search(text)
        organization = re.search(r"nization ?:(.*)", text)
        filed = re.search(r"Filing Date.{0,40}", text)
        ticked = {found[0] for box in ticked_boxes(text) if (found := _REGULATION.search(box))}
        return Filing(
            identifier and identifier["number"].replace("–", "-"),
            organization and short_name(organization[1]),
            filed and first_date(filed[0]),
            ticked.pop() if len(ticked) == 1 else None,
            filer=organization and legal_name(organization[1]),
        )

    def read_report(self, blocks: Sequence[Block]) -> Filing | None:
        """A Special Executive Report, under either of the headers that it has had."""
        head = "\n".join(block.text for block in blocks[:_HEADER]).replace("\t", " ")
        title = (
            re.search(r"(?im)(?:^|: )Special Executive Report\b(?! [a-z])", head)
            if "xecutive" in head.lower()
            else None
        )
        number = title and re.search(
            r"\b(SER|S) ?(?:#|No\.|-)[:\s]*(?:S(?:ER)?-)?(\d{3,5}R{0,3})\b", head[title.start() :]
        )
        if not title or not number:
            return None
        text = "\n".join(block.text for block in blocks[: 4 * _HEADER])[title.start() :]
        name = f"{number[1]}-{number[2]}"
        return Filing(name, short_name(text), first_date(text), None, effective_date(text), legal_name(text))

    def opens_advisory(self, blocks: Sequence[Block], at: int) -> bool:
        return advisory.opens_advisory(blocks, at)

    def resumes_advisory(self, text: str) -> bool:
        return advisory.resumes_advisory(text)

    def parse_advisory(self, blocks: Sequence[Block], repairs: list[Repair], *, blackline: bool) -> Section:
        return advisory.parse_advisory(blocks, "advisory", repairs, blackline=blackline)

    def read_advisory(self, root: Section) -> Advisory:
        return advisory.read_advisory(root)


PART_40 = Part40()


def ticked_boxes(text: str) -> list[str]:
    """Each ticked box, with its words up to the next box or the end of the line."""
    return re.findall(r"[☒☑✓✔][^☐☒☑\n]*", text)
