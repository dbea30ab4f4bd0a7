"""Paragraphs that were deleted in one place and inserted unchanged in another, tracked as a move."""

from collections.abc import Iterator

from regdiff.readers.docx.package import Element, W
from regdiff.readers.zipped import name_of
from regdiff.render.blackline.docx.xml import NO_DATE

_SHORTEST = 5  # words; fewer recur by chance
_TEXT = frozenset(W + name for name in ("r", "rPr", "t", "delText", "tab"))


def track_moves(body: Element, ids: Iterator[int]) -> None:
    gone, come = (_whole_paragraphs(body, tag) for tag in ("del", "ins"))
    for text, sources in gone.items():
        for pair in zip(sources, come.get(text, ()), strict=False):
            name = f"move{next(ids)}"
            for (mark, holder), tag in zip(pair, ("moveFrom", "moveTo"), strict=True):
                mark.tag = holder.tag = W + tag
                for each in holder.iter(W + "delText"):
                    each.tag = W + "t"
                key = {W + "id": str(next(ids))}
                holder.addprevious(
                    holder.makeelement(f"{W}{tag}RangeStart", {**key, W + "name": name, W + "date": NO_DATE})
                )
                next(holder.iterancestors()).addnext(holder.makeelement(f"{W}{tag}RangeEnd", key))


def _whole_paragraphs(body: Element, tag: str) -> dict[str, list[tuple[Element, Element]]]:
    """The marks on the ending and on the words of each that holds only text, by that text."""
    found: dict[str, list[tuple[Element, Element]]] = {}
    for paragraph in body.iterchildren(W + "p"):
        mark = paragraph.find(f"{W}pPr/{W}rPr/{W}{tag}")
        content = [] if mark is None else [each for each in paragraph if not name_of(each).startswith(("pPr", "book"))]
        if mark is None or len(content) != 1 or content[0].tag != W + tag:
            continue
        parts = [each for run in content[0] for each in (run, *run)]
        text = "".join(each.text or "" for each in parts)
        if all(each.tag in _TEXT for each in parts) and len(text.split()) >= _SHORTEST:
            found.setdefault(text, []).append((mark, content[0]))
    return found
