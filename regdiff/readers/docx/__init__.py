"""Word files (.docx), with their tracked changes."""

from regdiff.model.blocks import Notice, Source
from regdiff.model.errors import RegdiffError
from regdiff.model.text import Place
from regdiff.readers.docx.inventory import inventory
from regdiff.readers.docx.package import Package, W
from regdiff.readers.docx.pages import page_turns
from regdiff.readers.docx.revisions import reviewers
from regdiff.readers.docx.story import Stories


def read_docx(data: bytes) -> Source:
    """Reads the body with its notes and text boxes. All else that the file holds is set aside."""
    package = Package(data)
    held = inventory(package)
    stories = Stories(package, held)
    turns = page_turns(package)
    blocks = stories.read(package.document, place=Place(1 if turns else None), turns=turns)
    unread = []
    if stories.uncounted:
        message = "numbers made by LISTNUM or AUTONUM fields are not stored in the file, and are left out"
        unread.append(f"{message}; to include them, save it as PDF")
    if stories.unread_chunks:
        unread.append("it embeds another document, which is not read; open it in Word and save it again")
        if not blocks:
            raise RegdiffError(unread[-1])
    if not blocks:
        raise RegdiffError("the Word file has no text; if it holds pictures of pages, save it as PDF")
    for kind in ("header", "footer"):
        for part in package.related(kind):
            stories.set_aside(part, "furniture", kind)
    for part in package.related("comments"):
        for comment in part:
            stories.set_aside(comment, "comment", "comment", comment.get(W + "author", ""))
    for note in stories.uncited():
        stories.set_aside(note, "hidden", "uncited note")
    if package.drawings.unread:
        unread.append("a picture, chart or object in it is missing or damaged, and is not compared; get a whole copy")
    warnings = tuple(Notice("unread-content", message) for message in unread)
    repairs = tuple(stories.repairs)
    return Source(
        "docx", tuple(blocks), repairs=repairs, warnings=warnings, inventory=held, reviewers=reviewers(package)
    )
