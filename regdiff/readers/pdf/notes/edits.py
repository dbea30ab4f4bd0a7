"""Words that stand beside the text and belong in it: a caret's insertion, and a balloon's deletion."""

from regdiff.model.aside import set_aside
from regdiff.model.text import Place, Run, Style
from regdiff.readers.pdf.drawing import Drawing, Edit, Word

INSERTION = Style.UNDERLINE | Style.INSERTED
DELETION = Style.STRIKE | Style.DELETED
_REACH = 0.8  # sizes between an edit's point and the baseline of its line
_ENDINGS = frozenset("s es d ed ing ly 's ’s".split())
_CLOSERS, _OPENERS = ".,;:)]?!%”", "([“$§"


def put_in(drawing: Drawing, place: Place) -> None:
    """Writes each edit into the word at its point, once the marks are known. One with no place is set aside."""
    found: list[tuple[Word, int, Edit]] = []
    for edit in drawing.edits:
        if spot := _spot(edit, drawing):
            found.append((*spot, edit))
        else:
            drawing.asides.append(set_aside("comment", "edit in the margin", [Run(edit.text, edit.style, place)]))
    for word, at, edit in sorted(found, key=lambda each: each[1])[::-1]:  # so that no offset moves
        styles = [word.style | style for style in word.styles or [Style.NONE] * len(word.text)]
        text = _spaced(edit, word.text, styles, at)
        word.text = word.text[:at] + text + word.text[at:]
        word.style, word.styles = Style.NONE, [*styles[:at], *[edit.style] * len(text), *styles[at:]]


def _spot(edit: Edit, drawing: Drawing) -> tuple[Word, int] | None:
    near = [word for word in drawing.words if abs(word.baseline - edit.y) < _REACH * word.size]
    if not near:
        return None
    nearest = min(near, key=lambda word: abs(word.baseline - edit.y))
    line = [word for word in near if abs(word.baseline - nearest.baseline) < nearest.size / 2]
    if (x := edit.x) is None:  # level with one insertion, it is what that replaces
        added = [word.style & Style.UNDERLINE for word in line]
        starts = [word for n, word in enumerate(line) if added[n] and not (n and added[n - 1])]
        return (starts[0], 0) if len(starts) == 1 else None
    word = min(line, key=lambda word: max(word.left - x, x - word.right))
    return word, sum(centre < x for centre in drawing.centres(word))


def _spaced(edit: Edit, word: str, styles: list[Style], at: int) -> str:
    """The edit's text with the spaces that part it from its neighbours, which a balloon does not show."""
    text, before, after = edit.text.strip(), word[:at][-1:], word[at : at + 1]
    opposite = Style.UNDERLINE if edit.style == DELETION else Style.STRIKE
    if any(style & opposite for style in styles[max(at - 1, 0) : at + 1]) or (before.isalnum() and after.isalnum()):
        return edit.text
    leads = before and before not in _OPENERS and text[0] not in _CLOSERS and text not in _ENDINGS
    trails = after and after not in _CLOSERS and text[-1] not in _OPENERS + "-"
    return " " * bool(leads) + text + " " * bool(trails)
