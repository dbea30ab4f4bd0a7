"""A paragraph's content as a flat list of pieces, and as the tokens that two paragraphs are aligned by."""

import re
import zlib
from collections.abc import Collection, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from regdiff.clean.key import TOKEN, words_of
from regdiff.model.aside import Fingerprint
from regdiff.readers import equations
from regdiff.readers.docx.fields import VOLATILE, target_in
from regdiff.readers.docx.package import Element, W, find
from regdiff.readers.fingerprints import of_bytes, of_picture
from regdiff.readers.zipped import name_of, shown, target_of
from regdiff.render.blackline.redline.files.contents import generated
from regdiff.render.blackline.redline.files.package import Editable
from regdiff.render.blackline.typeset import STRAIGHT

OBJECT = "\ufffc"
_WRAPPERS = frozenset("hyperlink smartTag customXml sdt sdtContent bdo dir".split())
_SPACES = {"tab": "\t", "ptab": "\t", "cr": "\n", "br": "\n", "noBreakHyphen": "-"}
# They take no room, and are no edit.
_ANCHORS = frozenset("commentReference lastRenderedPageBreak softHyphen annotationRef".split())
_INLINE = frozenset("fldSimple oMath oMathPara".split())
_UNITS = re.compile(rf"{TOKEN.pattern} | \s+", re.VERBOSE)
_ENTRY = re.compile(r"(.*\S)(?:[^\S\t]*\t|\s*(?:\.{3}|…))\s*(\d+|[ivxlc]+)\s*", re.S)
_TELLING = ("t", "instrText", "v", "sym", "chr", "checked", "default", "result", "listEntry", "textpath")


class Piece(NamedTuple):
    """Text or an element of a run; or, without `run`, an element that stands beside the runs.

    `key` is what it is compared by, and is empty for an anchor. `field` is the outermost field that holds it.
    """

    key: str
    content: str | Element
    run: Element | None
    wrappers: tuple[Element, ...]
    link: str
    field: Element | None = None


class Token(NamedTuple):
    key: str
    pieces: list[Piece]


class Pictures:
    """Gives one key to a picture, however each of two files has saved it."""

    def __init__(self, old: Editable, new: Editable) -> None:
        self._in_both = old.checksums() & new.checksums()
        self._seen: list[Fingerprint] = []

    def key(self, data: bytes) -> str:
        if zlib.crc32(data) in self._in_both:  # so it need not be decoded
            return f"[{of_bytes(data).digest}]"
        self._seen.append(own := of_picture(data))
        return f"[{next(at for at, each in enumerate(self._seen) if each.matches(own))}]"


class Reader:
    """`titles` are the entries of the file's table of contents. `pictures` is shared by the two files' readers."""

    def __init__(self, package: Editable, titles: Collection[tuple[str, ...]], pictures: Pictures) -> None:
        self._package, self._titles, self._pictures = package, titles, pictures
        self._files: dict[str, str] = {}
        self.generated = set(generated(package.document))

    def pieces(self, paragraph: Element) -> list[Piece]:
        return self._with_fields(paragraph, list(self._walk(paragraph, (), "")))

    def tokens(self, pieces: list[Piece]) -> list[Token]:
        """Words, spaces and objects. A field is one token, so that it is never tracked by halves."""
        units: list[Token] = []
        for field, group in groupby(pieces, lambda piece: piece.field):
            held = list(group)
            if field is not None:
                units.append(Token("".join(piece.key for piece in held), held))
            for piece in held if field is None else ():
                if isinstance(piece.content, str):
                    letters = zip(piece.key, piece.content, strict=True)
                    units += (Token(key, [Piece(key, letter, *piece[2:])]) for key, letter in letters)
                else:
                    units.append(Token(piece.key, [piece]))
        starts = [at for at, unit in enumerate(units) if unit.key]
        text = "".join(units[at].key if len(units[at].key) == 1 else OBJECT for at in starts)
        edges = [0, *(starts[found.start()] for found in _UNITS.finditer(text) if found.start()), len(units)]
        tokens = [_joined(units[start:end]) for start, end in pairwise(edges) if start < end]
        if (entry := _ENTRY.fullmatch(text)) and tuple(words_of(entry[1])) in self._titles:
            page = max(at for at, token in enumerate(tokens) if token.key.strip())
            tokens[page] = tokens[page]._replace(key=OBJECT)
        return tokens

    def _walk(self, parent: Element, wrappers: tuple[Element, ...], link: str) -> Iterator[Piece]:
        for child in parent:
            name = name_of(child)
            if name == "r" and child not in self.generated:
                for each in child:
                    if each.tag == W + "t":
                        yield Piece((text := each.text or "").translate(STRAIGHT), text, child, wrappers, link)
                    elif each.tag != W + "rPr":
                        yield Piece(self._key(each), each, child, wrappers, link)
            elif name in _WRAPPERS and next(child.iter(W + "r"), None) is not None:
                to = self._package.link(child) if name == "hyperlink" else None
                anchor = child.get(W + "anchor")
                target = to.target + (f"#{anchor}" if anchor else "") if to and to.external else link
                yield from self._walk(child, (*wrappers, child), target)
            elif name in _INLINE:
                yield self._inline(child, wrappers, link)
            elif not name.endswith("Pr") and name != "proofErr":
                yield Piece("", child, None, wrappers, link)

    def _inline(self, element: Element, wrappers: tuple[Element, ...], link: str) -> Piece:
        if element.tag != W + "fldSimple":
            return Piece(OBJECT + self._formula(element), element, None, wrappers, link)
        result = "".join(piece.key for piece in self._walk(element, (), ""))
        key, target = self._field(element, element.get(W + "instr", ""), result)
        return Piece(result if key is None else key, element, None, wrappers, target or link)

    def _formula(self, part: Element | str) -> str:
        """An equation on one line, with its grouping."""
        if isinstance(part, str):
            return part
        if (name := name_of(part)) == "r":
            return self._content(part)
        return "".join(map(self._formula, equations.of_word(part) if name in equations.WORD_CONSTRUCTS else part))

    def _key(self, element: Element) -> str:
        name = name_of(element)
        if name in _SPACES:
            return "\f" if element.get(W + "type") in ("page", "column") else _SPACES[name]
        if name in _ANCHORS:
            return ""
        if name in ("fldChar", "instrText"):
            return f"{OBJECT}{element.get(W + 'fldCharType', '')}{element.text or ''}{self._content(element)}"
        drawn = name in ("drawing", "pict", "object", "AlternateContent")
        return f"{OBJECT}{len(boxes_in(element)) if drawn else name} {self._content(element)}"

    def _content(self, element: Element) -> str:
        """What an object shows, less its text boxes, which are compared as text."""
        said = []
        if name_of(element) in _TELLING and element.tag != W + "instrText":
            said = [
                element.text or "",
                *(str(v) for k, v in element.items() if str(k).endswith(("val", "char", "string"))),
            ]
        for key, text in element.items():
            if "/relationships}" in str(key):
                said.append(self._file(self._package.path_of(element), str(text)))
        said += (self._content(child) for child in shown(element) if child.tag != W + "txbxContent")
        return "".join(said)

    def _file(self, source: str, key: str) -> str:
        link = self._package.links(source).get(key)
        if link is None or link.get("TargetMode") == "External":
            return "" if link is None else link.get("Target", "")
        kind, path = target_of(link, source)
        if path not in self._files:
            self._files[path] = f"[{of_bytes(self._package.file(path)).digest}]"
            if path.lower().endswith(".xml") and (part := self._package.part(path)) is not None:
                self._files[path] = "".join(each.text or "" for each in part.iter("{*}t", "{*}v"))
            elif kind == "image":
                self._files[path] = self._pictures.key(self._package.file(path))
        return self._files[path]

    def _with_fields(self, paragraph: Element, pieces: list[Piece]) -> list[Piece]:
        """A field that opens and closes in the paragraph is compared by what it shows."""
        opened: list[int] = []
        for at, piece in enumerate(pieces):
            if isinstance(piece.content, str) or piece.content.tag != W + "fldChar":
                continue
            if (kind := piece.content.get(W + "fldCharType")) == "begin":
                opened.append(at)
            elif kind == "end" and opened:
                start = opened.pop()
                pieces[start : at + 1] = self._closed(paragraph, pieces[start : at + 1])
        return pieces

    def _closed(self, paragraph: Element, pieces: list[Piece]) -> list[Piece]:
        start = pieces[0].content
        assert not isinstance(start, str)
        middle = next((at for at, piece in enumerate(pieces) if piece.key == OBJECT + "separate"), len(pieces) - 1)
        code = "".join(piece.key.lstrip(OBJECT) for piece in pieces[1:middle])
        key, target = self._field(paragraph, code, "".join(piece.key for piece in pieces[middle + 1 : -1]))
        if key is not None:
            keys = [key + self._content(start), *[""] * (len(pieces) - 1)]
        else:
            keys = [piece.key if middle < at < len(pieces) - 1 else "" for at, piece in enumerate(pieces)]
        return [p._replace(key=key, link=target or p.link, field=start) for p, key in zip(pieces, keys, strict=True)]

    def _field(self, near: Element, code: str, result: str) -> tuple[str | None, str]:
        """The key of a field that is not compared by its result, and the address that it links to."""
        kind = "".join(code.split()[:1]).upper()
        if kind in VOLATILE and near.getroottree().getroot() is not self._package.document:
            return OBJECT + "computed", ""
        target = target_in(code) if kind == "HYPERLINK" else ""
        return None if result else OBJECT + " ".join(code.split()), "" if target.startswith("#") else target


def boxes_in(element: Element, *, every_form: bool = False) -> list[Element]:
    """The outermost text boxes of a drawing. Word saves one twice, in two forms."""
    if element.tag == W + "txbxContent":
        return [element]
    return [
        box for child in (element if every_form else shown(element)) for box in boxes_in(child, every_form=every_form)
    ]


def look_of(piece: Piece) -> Element | None:
    return find(piece.run, "rPr")


def _joined(units: list[Token]) -> Token:
    pieces = [piece for unit in units for piece in unit.pieces]
    link = next((piece.link for piece in pieces if piece.key), "")
    return Token("".join(unit.key for unit in units) + (link and OBJECT + link), pieces)
