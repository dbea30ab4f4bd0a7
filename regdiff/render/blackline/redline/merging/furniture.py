"""The headers or the footers of two Word files, paired by the section and the pages that they are for."""

from collections.abc import Callable, Iterator, Sequence

from regdiff.readers.docx.package import Element, W, find
from regdiff.readers.zipped import reference, target_of
from regdiff.render.blackline.docx.xml import add
from regdiff.render.blackline.redline.files.borrowing import Lender
from regdiff.render.blackline.redline.files.package import Editable
from regdiff.render.blackline.redline.merging.pairing import held
from regdiff.render.blackline.redline.merging.tracking import Tracker

_PAGES = ("default", "first", "even")


class Furniture:
    """The bodies must be merged first, so that the new file has the sections of both. `words` reads one side's part."""

    def __init__(self, kind: str, lender: Lender, tracker: Tracker, words: Callable[[Element, int], list[str]]) -> None:
        self._kind, self._lender, self._tracker = kind, lender, tracker
        self._old, self._new = (
            {part: words(part, side) for part in package.related(kind)}
            for side, package in enumerate((lender.old, lender.new))
        )

    def merge(self, story: Callable[[Element, Element], None]) -> None:
        if not self._old and not self._new:
            return
        places = [place for pages in _PAGES for place in self._places(pages)]
        pairs: dict[Element, Element] = {}  # from the new part to the old
        for _, _, was, now in places:
            if was is not None and now is not None:
                pairs.setdefault(now, was)
        for now, was in pairs.items():
            story(was, now)
        for part, words in self._new.items():
            if part not in pairs and words and words not in self._old.values():
                self._tracker.whole(part, "after")
        homes = {was: now for now, was in reversed(pairs.items())}
        for section, pages, was, now in places:
            if was is None:
                continue
            deleted = _is_marked(section, "del")
            if was not in homes and self._old[was] and (deleted or self._old[was] not in self._new.values()):
                homes[was] = self._brought(was, now)
            elif not deleted:
                continue
            if now is None and was in homes:
                self._use(section, pages, homes[was])

    def _places(self, pages: str) -> Iterator[tuple[Element, str, Element | None, Element | None]]:
        """Each section of the redline, with the part that each file shows on these pages of it."""
        old, new = self._lender.old, self._lender.new
        if (body := find(new.document, "body")) is not None and not _sections(new):
            add(body, "sectPr")
        sections = _sections(new)
        sides = []
        for package, own, absent in (
            (old, _sections(old), "ins"),
            (new, [each for each in sections if not _is_marked(each, "del")], "del"),
        ):
            present = [each for each in sections if not _is_marked(each, absent)]
            sides.append(dict(zip(reversed(present), reversed(self._shown(package, own, pages)), strict=False)))
        for section in sections:
            yield section, pages, sides[0].get(section), sides[1].get(section)

    def _shown(self, package: Editable, sections: Sequence[Element], pages: str) -> list[Element | None]:
        """A section that names no part has that of the one before. A file that names none has its first."""
        parts = {package.path_of(part): part for part in package.related(self._kind)}
        tag = f"{W}{self._kind}Reference"
        unnamed = pages == "default" and all(each.find(tag) is None for each in sections)
        part = next(iter(parts.values()), None) if unnamed else None
        shown = []
        for section in sections:
            for use in section.iterchildren(tag):
                if use.get(W + "type", "default") == pages and (link := package.link(use)):
                    part = parts.get(link.target)
            shown.append(part)
        return shown or [part]

    def _brought(self, was: Element, now: Element | None) -> Element:
        """Sets an old part's text, deleted, above that of a new part, or in a part of its own."""
        old, new = self._lender.old, self._lender.new
        part = new.add_part(self._kind) if now is None else now
        for block in reversed(held(was, "p", "tbl")):
            part.insert(0, copy := self._lender.copy(block, old.path_of(was), new.path_of(part)))
            self._tracker.whole(copy, "before")
        if part[-1].tag != W + "p":
            add(part, "p")
        return part

    def _use(self, section: Element, pages: str, part: Element) -> None:
        new = self._lender.new
        section.insert(0, use := add(section, self._kind + "Reference", type=pages))
        use.set(f"{{{new.relationships}}}id", new.link_to(part))


def unprinted(package: Editable) -> set[str]:
    """The paths of the parts for first or even pages that the file has switched off."""
    settings, links = next(iter(package.related("settings")), None), package.links(package.main)
    return {
        target_of(link, package.main)[1]
        for section in _sections(package)
        for use in section.iterchildren(W + "headerReference", W + "footerReference")
        for pages, switch in (("first", find(section, "titlePg")), ("even", find(settings, "evenAndOddHeaders")))
        if use.get(W + "type") == pages and switch is None
        if (link := links.get(reference(use, "id") or "")) is not None
    }


def _sections(package: Editable) -> list[Element]:
    every = package.document.iter(W + "sectPr")
    return [each for each in every if next(each.iterancestors(W + "sectPrChange"), None) is None]


def _is_marked(section: Element, tag: str) -> bool:
    return find(find(section.getparent(), "rPr"), tag) is not None
