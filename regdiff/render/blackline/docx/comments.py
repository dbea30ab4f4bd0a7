"""What a Word file says beside its marks: who made each, and comments."""

from collections.abc import Sequence

from regdiff.model.change import Change, Comparison
from regdiff.render import wording
from regdiff.render.blackline.docx.xml import Element, add, add_paragraph
from regdiff.render.controls import safe


def author_of(significance: str, author: str | None) -> str:
    """Word colours, filters and accepts changes by their author, so each class has its own unless one is named."""
    return safe(author) if author else f"regdiff: {significance}"


def notices(comparison: Comparison) -> list[str]:
    said = [f"Warning: {wording.sentence(notice.message)}" for notice in comparison.warnings]
    return said + [f"Not compared: {line}" for line in wording.not_compared(comparison.not_compared)]


def doubt(change: Change) -> str:
    return " Check the original: this may be damage from extraction." * (change.significance == "uncertain")


def review(change: Change) -> list[str]:
    """A reviewer's mark and note, as the lines of a comment."""
    return ": ".join(filter(None, (change.review.capitalize(), change.note))).splitlines()


def add_comment(comments: Element, number: int, lines: Sequence[str], author: str | None) -> None:
    name = safe(author or "regdiff")
    initials = "".join(word[0] for word in name.split()) if author else "rd"
    comment = add(comments, "comment", id=number, author=name, initials=initials)
    for text in lines:
        add_paragraph(comment, "CommentText", text)
