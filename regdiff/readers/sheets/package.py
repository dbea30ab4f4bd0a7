"""A workbook's XML parts, and the links between them."""

import io
from collections.abc import Iterator

from lxml import etree

from regdiff.model.errors import RegdiffError
from regdiff.readers.drawings import Drawings
from regdiff.readers.zipped import ERRORS, Zip, links_path, target_of

Element = etree._Element
DAMAGED = "the workbook is damaged ({}); open it in a spreadsheet program and save it again"


class Package:
    """Elements are found by their local names, so strict files read like transitional ones."""

    def __init__(self, data: bytes) -> None:
        self._zip = Zip(data, "the workbook")
        self.drawings = Drawings(self._zip, "the workbook")

    def elements(self, path: str, *names: str) -> Iterator[Element]:
        """A part's elements of these names. Each is emptied once the next is asked for."""
        entry = self._zip.entry(path)
        if entry is None:
            raise RegdiffError(DAMAGED.format(f"its part {path} is missing"))
        try:
            with io.BytesIO(self._zip.unpack(entry)) as stream:
                tags = [f"{{*}}{name}" for name in names]
                for _, element in etree.iterparse(stream, tag=tags, resolve_entities=False, remove_comments=True):
                    if element.getroottree().docinfo.doctype:
                        raise RegdiffError(DAMAGED.format("it declares XML entities"))
                    yield element
                    element.clear()
        except ERRORS as error:
            self._zip.check_depth(error)
            raise RegdiffError(DAMAGED.format(f"its part {path} cannot be read")) from None

    def links(self, source: str) -> dict[str, tuple[str, str]]:
        """The kind and path of each part that a part uses, by the link's id."""
        return {
            link.get("Id", ""): target_of(link, source) for link in self.elements(links_path(source), "Relationship")
        }
