"""Word files (.docx), with their tracked changes."""

from regdiff.model.blocks import Notice, Repair, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.readers.docx.package import Package, W
from regdiff.readers.docx.pages import page_turns
from regdiff.readers.docx.story import Stories


def read_docx(data: bytes) -> Source:
    """Reads the body with its notes and text boxes. Headers, footers, comments and hidden text become repairs."""
    package = Package(data)
    stories = Stories(package)
    turns = page_turns(package)
    blocks = stories.read(package.document, place=Place(1 if turns else None), turns=turns)
    warnings = []
    if stories.uncounted:
        message = "numbers made by LISTNUM or AUTONUM fields are not stored in the file, and are left out"
        warnings.append(Notice("unread-content", f"{message}; to include them, save it as PDF"))
    if next(package.document.iter(W + "altChunk"), None) is not None:
        message = "it embeds another document, which is not read; open it in Word and save it again"
        if not blocks:
            raise RegdiffError(message)
        warnings.append(Notice("unread-content", message))
    if not blocks:
        raise RegdiffError("the Word file has no text; if it holds pictures of pages, save it as PDF")
    aside = [
        Repair(name, " ".join(block.text.split()))
        for kind, name in (("header", "header"), ("footer", "footer"), ("comments", "comment"))
        for part in package.related(kind)
        for block in stories.read(part)
    ]
    return Source("docx", tuple(blocks), repairs=(*stories.repairs, *dict.fromkeys(aside)), warnings=tuple(warnings))
