"""A table of contents that Word makes from the headings, and so is never tracked."""

from collections.abc import Iterator

from regdiff.readers.docx.package import Element, W


def generated(document: Element) -> Iterator[Element]:
    """The runs of a table of contents that Word makes, and the paragraphs that end inside it or with it."""
    opened: list[tuple[Element, str]] = []
    for sign in document.iter(W + "fldChar", W + "instrText"):
        kind = sign.get(W + "fldCharType")
        if kind == "begin":
            opened.append((sign, ""))
        elif opened and kind is None:
            opened[-1] = opened[-1][0], opened[-1][1] + (sign.text or "")
        elif opened and kind == "end":
            start, code = opened.pop()
            if code.upper().split()[:1] == ["TOC"]:
                yield from _between(document, start, sign)


def _between(document: Element, start: Element, end: Element) -> Iterator[Element]:
    inside, last = False, next(end.iterancestors(W + "p"), None)
    for run in document.iter(W + "r", W + "p"):
        if run is start.getparent():
            inside = True
            yield from (each for each in start.iterancestors(W + "p") if each is not last)
        if inside and run is not last:
            yield run
        if run is end.getparent():
            break
    if last is not None and last.find(f"{W}pPr/{W}sectPr") is None and end.getparent() is list(last.iter(W + "r"))[-1]:
        yield last
