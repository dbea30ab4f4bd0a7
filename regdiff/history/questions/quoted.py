"""The stored files that a check's findings quote, so that a page can show them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit
from regdiff.model.history import Stored

if TYPE_CHECKING:
    from regdiff.history.archive import Archive


def with_originals(
    audit: Audit, archive: "Archive", own: Stored | None = None, files: Callable[[], Iterable[Stored]] | None = None
) -> Audit:
    """`own` is the file that was checked, if it is a stored one. `files` stands in for the archive's list."""
    if not audit.findings:
        return audit
    quoted = {quotes[0].source for each in audit.findings if each.code == "unmarked-change" for quotes in each.quotes}
    priors = []
    for file in (files or archive.files)() if quoted else ():
        if file.title in quoted:
            try:
                priors.append((file.title, replace(archive.document(file), original=archive.original(file))))
            except RegdiffError:
                continue  # the findings stand without its picture
    document = replace(audit.document, original=archive.original(own)) if own else audit.document
    return replace(audit, document=document, priors=tuple(priors))
