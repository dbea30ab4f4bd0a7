"""The title by which an exhibit that is no rule, such as a fee schedule, is known from filing to filing."""

import re
from collections.abc import Iterable

from regdiff.filing.filers import name_key
from regdiff.filing.timing.dates import mentions
from regdiff.model.blocks import Paragraph
from regdiff.model.document import Section, is_omission
from regdiff.model.prose import is_title

_AT_THE_TOP = 4  # lines in which a title stands, under the filer's name or a date
# What a title says of this copy, and not of the document.
_OF_THE_COPY = re.compile(
    r"\([^()]*\b(?:clean|marked|(?:black|red)-?lined?|amended|revised|effective|as of|additions|deletions)\b[^()]*\)"
    r"|^(?:(?:proposed|amended|revised|restated|updated|and|text of|amendments? to|changes to|the) )+"
    r"|\b(?:clean|marked|(?:black|red)-?lined?)(?: (?:copy|version))?(?: of(?: the)?)?\b"
    r"|\b(?:effective|as of|dated|version \d[\d.]*)\W*$|\b(?:19|20)\d\d\b",
    re.I,
)
_NO_TITLE = re.compile(r"(?:rule ?book|rules|confidential.*|redacted|under separate cover|amendments?|text)?", re.I)


def title_of(exhibit: Section, filers: Iterable[str]) -> str | None:
    """Without the filer's names, a date, or words such as "Amended" and "Clean Copy"."""
    first = exhibit.children[0].content[:1] if exhibit.children and not exhibit.children[0].label else ()
    blocks = [block for block in (*exhibit.content, *first) if not is_omission(block)]
    names = sorted(filers, key=len, reverse=True)
    for block in blocks[:_AT_THE_TOP]:
        if not isinstance(block, Paragraph):
            break
        text = block.text
        if dated := next(mentions(text), None):
            text = text[: dated.start] + text[dated.end :]
        text = _without(text, names)
        if _NO_TITLE.fullmatch(text) or name_key(text) in map(name_key, names):
            continue
        return text if is_title(text) and len(blocks) + len(exhibit.children) > 1 else None
    return None


def _without(text: str, names: Iterable[str]) -> str:
    text = _OF_THE_COPY.sub("", text).strip()
    for name in names:
        text = re.sub(rf"^{re.escape(name)}(?:['’]s)?(?!\w)", "", text, flags=re.I)
    return " ".join(_OF_THE_COPY.sub("", text.strip()).replace("()", "").split()).strip(" ,:–—-")
