"""What is drawn or embedded in a Word file or a workbook: pictures, WordArt, SmartArt, charts and other files."""

from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from regdiff.model import limits
from regdiff.model.aside import Aside, Fingerprint, asides_in, set_aside
from regdiff.model.blocks import Source
from regdiff.model.text import CHANGED, Place, Run, Style
from regdiff.readers import arrange, asides
from regdiff.readers.embedded import fingerprint_of, read_embedded, unpacked_size
from regdiff.readers.fingerprints import of_picture
from regdiff.readers.zipped import ERRORS, Link, Zip, links_of, name_of, reference, shown

Element = etree._Element
_OBJECTS = ("OLEObject", "oleObject", "objectEmbed", "objectLink", "control", "contentPart", "subDoc")
_POINTS = {"cat": "names", "xVal": "names", "val": "values", "yVal": "values", "bubbleSize": "values"}


class Drawings:
    """`unread` counts the parts that are named and are missing or damaged."""

    def __init__(self, package: Zip, subject: str) -> None:
        self.unread = 0
        self._zip = package
        self._links: dict[str, dict[str, Link]] = {}
        self._pictures: dict[str, Fingerprint] = {}
        self._inner = limits.Budget(limits.XML, subject)

    def links(self, source: str) -> dict[str, Link]:
        if source not in self._links:
            try:
                self._links[source] = links_of(self._zip, source)
            except ERRORS:
                self._links[source] = {}
                self.unread += 1
        return self._links[source]

    def read(self, drawing: Element, source: str, beside: str, place: Place, style: Style = Style.NONE) -> list[Aside]:
        """All but Word's text boxes, which are text. `source` is the part, and `beside` the nearest words."""
        elements = list(_within(drawing))
        names = (e.get("descr") or e.get("alt") for e in elements if name_of(e) in ("docPr", "cNvPr", "shape"))
        descriptions = list(dict.fromkeys(" ".join(name.split()) for name in names if name))
        subject = asides.brief(descriptions[0] if descriptions else beside)
        # An object's picture is a preview, which each program draws anew.
        is_object = any(name_of(e) in _OBJECTS and (to := self._link(e, source)) and not to.external for e in elements)
        found: list[Aside] = []
        for element in elements:
            name, link = name_of(element), self._link(element, source)
            if name == "textpath" and element.get("string", "").strip():
                found.append(set_aside("watermark", "watermark", element.get("string", "")))
            elif name == "p" and (text := _words(element)):
                found.append(set_aside("diagram", "text box", text))
            elif link is None:
                continue
            elif name == "hlinkClick":
                found += asides.link(link.target, subject, place) if link.external else []
            elif link.external:
                found += asides.image(link.target, "", subject, place)
            elif name in ("relIds", "chart"):
                found += self._diagram(link.target, subject)
            elif name in _OBJECTS:
                found += self.attachment(link.target, subject)
            elif link.kind == "image" and name != "svgBlip" and not is_object:
                found += self._picture(link.target, subject)
        found += (aside for description in descriptions for aside in asides.described(description, place))
        return [placed(aside, place, style) for aside in found]

    def embedded(self, path: str) -> Source | None:
        data = self._file(path)
        self._inner.spend(max(len(data), unpacked_size(data)))
        return read_embedded(data) if data else None

    def attachment(self, path: str, subject: str) -> list[Aside]:
        name = "embedded object"
        if inner := self.embedded(path):
            lines = arrange.lines(inner.blocks)
            return [*(set_aside("attachment", name, x.runs, subject=subject) for x in lines), *asides_in(inner.repairs)]
        return [set_aside("attachment", name, name, subject=subject, fingerprint=fingerprint_of(self._file(path)))]

    def _link(self, element: Element, source: str) -> Link | None:
        key = reference(element, "embed", "dm", "id", "link", "relid")
        return self.links(source).get(key) if key else None

    def _file(self, path: str) -> bytes:
        try:
            data = self._zip.file(path)
        except ERRORS:
            data = None
        self.unread += data is None
        return data or b""

    def _picture(self, path: str, subject: str) -> list[Aside]:
        if path not in self._pictures:
            self._pictures[path] = of_picture(self._file(path))
        return [set_aside("picture", "picture", "picture", subject=subject, fingerprint=self._pictures[path])]

    def _diagram(self, path: str, subject: str) -> list[Aside]:
        try:
            root = self._zip.tree(path)
        except ERRORS:
            root = None
        if root is None:
            self.unread += 1
            return []
        name = "chart" if name_of(root) == "chartSpace" else "diagram"
        lines = [*(_words(p) for p in root.iter("{*}p")), *_figures(root)]
        return [set_aside("diagram", name, line, subject=subject) for line in lines if line]


def placed(aside: Aside, place: Place, style: Style = Style.NONE) -> Aside:
    """The aside at the place of what holds it, and under its tracked change."""
    runs = tuple(Run(run.text, run.style | style & CHANGED, place) for run in aside.runs)
    return replace(aside, runs=runs, place=place)


def _within(element: Element) -> Iterator[Element]:
    yield element
    for child in shown(element):
        if name_of(child) != "txbxContent":
            yield from _within(child)


def _words(paragraph: Element) -> str:
    return "".join(" " if name_of(e) == "br" else e.text or "" for e in paragraph.iter("{*}t", "{*}br")).strip()


def _figures(chart: Element) -> Iterator[str]:
    """A line for each point, with its series and its category."""
    for series in chart.iter("{*}ser"):
        title = " ".join(v.text or "" for v in series.iterfind("{*}tx//{*}v"))
        points: dict[str, dict[str, list[str]]] = {}
        for part in series:
            for point in part.iter("{*}pt") if name_of(part) in _POINTS else ():
                own = points.setdefault(point.get("idx", ""), {"names": [], "values": []})
                own[_POINTS[name_of(part)]].append(_figure(point.findtext("{*}v") or ""))
        for own in points.values():
            yield f"{', '.join(filter(None, [title, *own['names']]))}: {', '.join(own['values'])}".lstrip(": ")
    for level in chart.iter("{*}lvl"):  # the newer kinds of chart keep their data apart from their series
        yield ", ".join(_figure(point.text) for point in level if point.text and point.text.strip())


def _figure(text: str) -> str:
    """Programs write one number with more or fewer digits."""
    try:
        return f"{float(text):.12g}"
    except ValueError:
        return text
