"""Earlier reviewers' changes accepted, since a file is compared as it stands after them."""

from regdiff.readers.docx.package import Element, W, find
from regdiff.readers.docx.revisions import GONE, KEPT, RECORDS
from regdiff.readers.zipped import name_of
from regdiff.render.blackline.redline.files.package import CALLS, Editable, remove

_ANCHORS = tuple(W + name for name in "bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd".split())


def accept_all(package: Editable) -> None:
    called = _called(package)
    for story in package.stories():
        _accept(story)
    notes = package.notes()
    for call in called - _called(package):
        if call in notes:
            remove(notes[call])


def _called(package: Editable) -> set[tuple[str, str | None]]:
    return {(str(call.tag), call.get(W + "id")) for call in package.document.iter(*CALLS)}


def _accept(story: Element) -> None:
    ended = []
    for each in list(story.iter(*RECORDS)):
        remove(each)
    for each in list(story.iter(*KEPT, *GONE)):
        parent = each.getparent()
        if parent is None:
            continue
        owner = parent.getparent()
        if each.tag in KEPT:
            _unwrap(each)
        elif owner is None or not name_of(parent).endswith("Pr"):
            _discard(each if name_of(parent) != "r" else parent)  # in an equation, the mark stands inside the run
        elif owner.tag == W + "pPr":
            parent.remove(each)
            ended.append(owner.getparent())
        elif name_of(parent) == "ctrlPr":
            _discard(next(owner.iterancestors()))
        else:
            remove(owner)  # a row or a cell
    for table in [table for table in story.iter(W + "tbl") if next(table.iter(W + "tr"), None) is None]:
        remove(table)
    for paragraph in ended:
        if paragraph is not None:
            run_on(paragraph)


def run_on(paragraph: Element) -> None:
    """Removes a paragraph's mark, so that its words open the next paragraph."""
    following = next((each for each in paragraph.itersiblings() if each.tag not in _ANCHORS), None)
    content = [child for child in paragraph if child.tag != W + "pPr"]
    if following is not None and following.tag == W + "p":
        at = int(find(following, "pPr") is not None)
        following[at:at] = content
        remove(paragraph)
    elif all(child.tag in _ANCHORS for child in content) and _can_go(paragraph, following):
        _discard(paragraph)


def _can_go(paragraph: Element, following: Element | None) -> bool:
    """A cell, a note and the body each end on a paragraph, and two tables need one between them."""
    above = paragraph.getprevious()
    if above is None:
        return following is not None and following.tag != W + "sectPr"
    return above.tag == W + "p"


def _unwrap(element: Element) -> None:
    for child in list(element):
        element.addprevious(child)
    remove(element)


def _discard(element: Element) -> None:
    """Keeps the anchors of bookmarks and comments, whose other ends may stand elsewhere."""
    for kept in list(element.iter(*_ANCHORS, W + "commentReference")):
        if kept.tag in _ANCHORS:
            element.addprevious(kept)
        elif element.tag != W + "p":
            run = element.makeelement(W + "r")
            run.append(kept)
            element.addprevious(run)
    remove(element)
