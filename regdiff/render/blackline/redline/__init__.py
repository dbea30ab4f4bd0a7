"""The new Word file itself, with its differences from the old one as tracked changes."""

from regdiff import api
from regdiff.clean.key import words_of
from regdiff.model.aside import asides_in
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.readers.docx.package import find
from regdiff.render import wording
from regdiff.render.blackline import typeset
from regdiff.render.blackline.docx.comments import notices
from regdiff.render.blackline.redline.files.accepting import accept_all
from regdiff.render.blackline.redline.files.borrowing import Lender
from regdiff.render.blackline.redline.files.contents import generated
from regdiff.render.blackline.redline.files.package import Editable
from regdiff.render.blackline.redline.merging.moves import track_moves
from regdiff.render.blackline.redline.merging.pieces import Pictures, Reader
from regdiff.render.blackline.redline.merging.stories import Merger
from regdiff.render.blackline.redline.merging.tracking import Tracker
from regdiff.render.blackline.redline.remarks import Remarks
from regdiff.render.blackline.redline.undoing import undo


def is_possible(comparison: Comparison) -> bool:
    return comparison.new.format == "docx" and bool(comparison.new.original) and not comparison.own_marks


def redline(comparison: Comparison, author: str | None = None) -> bytes:
    """Accepting every change gives the new file. Rejecting gives the old words, or a comment says where it does not."""
    try:
        return _redline(comparison, author)
    except RegdiffError as error:
        raise RegdiffError(f"{comparison.old.name} and {comparison.new.name}: {error}") from None


def _redline(comparison: Comparison, author: str | None) -> bytes:
    was, now = comparison.old, comparison.new
    opening = notices(comparison) + _accepted(was) + _accepted(now)
    new = _opened(now)
    if was.format == "docx" and was.original and not comparison.only and not comparison.not_compared:
        old = _opened(was)
    else:
        was, old = now, _opened(now)
        undo(old, comparison, set(generated(old.document)))
        opening += _not_restored(comparison, old)
    pictures = Pictures(old, new)
    old_reader, new_reader = Reader(old, _titles(was), pictures), Reader(new, _titles(now), pictures)
    lender = Lender(old, new, old_reader.generated | new_reader.generated)
    tracker = Tracker(lender)
    Merger(lender, tracker, old_reader, new_reader).merge()
    lender.order_notes()
    if (body := find(new.document, "body")) is not None:
        track_moves(body, tracker.ids)
    remarks = Remarks(new, typeset.whole(comparison), new_reader.generated, tracker.ids)
    remarks.name_reviewers(author)
    remarks.comment(opening, author)
    return new.saved()


def _opened(document: Document) -> Editable:
    package = Editable(document.original)
    accept_all(package)
    return package


def _titles(document: Document) -> set[tuple[str, ...]]:
    return {tuple(words_of(aside.old)) for aside in asides_in(document.repairs) if aside.kind == "contents"}


def _accepted(document: Document) -> list[str]:
    names = wording.listed(document.reviewers) if document.reviewers else ""
    return [f"The changes that {names} had tracked in {document.name} were accepted first."] if names else []


def _not_restored(comparison: Comparison, undone: Editable) -> list[str]:
    """Compares the old text with what rejecting will give."""
    if not comparison.changes:
        return []
    try:
        left = api.compare(comparison.old, api.read_bytes(undone.saved(), comparison.new.name), only=comparison.only)
    except RegdiffError:
        return ["It could not be checked that rejecting the changes gives the old text; --plain has both texts whole."]
    missed = (change for change in left.changes if change.to_read and change.unit != "object")
    places = list(dict.fromkeys(map(wording.citation, missed)))
    said = "Rejecting the changes does not give back all of the old text at {}; --plain has both texts whole."
    return [said.format(wording.listed(places))] if places else []
