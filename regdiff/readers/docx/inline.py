"""The content of a paragraph: runs, tracked changes, fields, controls and what is anchored in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from regdiff.model import limits
from regdiff.model.aside import Aside
from regdiff.model.blocks import lead_up
from regdiff.model.text import CHANGED, NOWHERE, Place, Run, Style, plain
from regdiff.readers import asides, equations
from regdiff.readers.arrange import BREAK
from regdiff.readers.docx.fields import VOLATILE, Field, target_in
from regdiff.readers.docx.package import Element, Package, W, find, is_on, number, value
from regdiff.readers.docx.regions import NO_CELL, CellStyle
from regdiff.readers.docx.styles import Look, Styles, capitals
from regdiff.readers.symbols import drawn
from regdiff.readers.zipped import name_of, shown

_TRACKING = {
    **dict.fromkeys(("ins", "moveTo", "cellIns"), Style.INSERTED),
    **dict.fromkeys(("del", "moveFrom", "cellDel"), Style.DELETED),
}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": BREAK, "cr": BREAK, "noBreakHyphen": "-", "softHyphen": "\xad"}
_LINKS = ("HYPERLINK", "FORMTEXT", "FORMDROPDOWN")
_COUNTERS = ("AUTONUM", "AUTONUMLGL", "AUTONUMOUT", "LISTNUM")
_FORM_CONTROLS = ("text", "date", "dropDownList", "comboBox")
_SYMBOL = re.compile(r'\s*SYMBOL\s+(\d{1,4})\b(?:.*\\f\s+"([^"]*)")?', re.I)
_DRAWINGS = ("drawing", "pict", "object", "contentPart")
_PLAIN = Look(Style.NONE, False, "")
CONTENTS, HIDDEN, UNDONE, COMPUTED = "table of contents", "hidden text", "inserted, then deleted", "field result"


def tracked(properties: Element | None) -> Style:
    """The tracked change that the properties of a row, a cell or a paragraph mark record."""
    style = Style.NONE
    for child in () if properties is None else properties:
        style |= _TRACKING.get(name_of(child), Style.NONE)
    return style


def children(parent: Element, names: tuple[str, ...], style: Style) -> Iterator[tuple[Element, Style]]:
    """The children with these names, through controls and other wrappers, each with its tracked change."""
    for child in shown(parent):
        name = name_of(child)
        if name in names:
            yield child, style
        elif not name.endswith("Pr"):
            yield from children(child, names, style | _TRACKING.get(name, Style.NONE))


@dataclass
class Content:
    """`anchored` holds text boxes and references to notes, each with the text that leads up to it.

    `aside` holds what is no part of the text, by its reason.
    """

    paragraph_style: str
    cell: CellStyle = NO_CELL
    runs: list[Run] = field(default_factory=list)
    anchored: list[tuple[Element, Style, str]] = field(default_factory=list)
    aside: dict[str, list[Run]] = field(default_factory=dict)
    drawings: list[tuple[Element, Style]] = field(default_factory=list)
    links: list[Aside] = field(default_factory=list)


class Inline:
    """Reads the paragraphs of one story in order, since a field may run over many."""

    def __init__(
        self, package: Package, styles: Styles, story: Element, turns: set[Element], place: Place = NOWHERE
    ) -> None:
        self._package = package
        self._is_furniture = name_of(story.getroottree().getroot()) in ("hdr", "ftr", "header", "footer")
        self.place = place
        self.uncounted = 0  # fields that number a paragraph and store no result
        self._styles, self._turns = styles, turns
        self._fields: list[Field] = []
        self._linked: list[list[Run]] = []  # the words of each link that is open
        self._content = Content("")
        signs = [sign.get(W + "fldCharType") for sign in story.iter(W + "fldChar")]
        self._fields_close = signs.count("begin") <= signs.count("end")

    def read(self, paragraph: Element, paragraph_style: str, style: Style, cell: CellStyle) -> Content:
        if not self._fields_close:  # or one stray field would swallow the rest of the document
            self._fields.clear()
        self._content = Content(paragraph_style, cell)
        self._walk(paragraph, style)
        return self._content

    def _look(self, properties: Element | None) -> Look:
        return self._styles.look(properties, self._content.paragraph_style, self._content.cell)

    def _walk(self, parent: Element, style: Style) -> None:
        for child in shown(parent):
            name = name_of(child)
            if name == "r":
                self._run(child, self._look(find(child, "rPr")), style)
            elif name == "fldSimple":
                self._fields.append(Field(child, has_result=len(child) > 0))
                self._fields[-1].add_code(child.get(W + "instr", ""), style)
                self._walk(child, style)
                self._end_field(_PLAIN, style)
            elif name == "sdt":
                self._control(child, style)
            elif name == "hyperlink":
                self._link(child, style)
            elif name in equations.WORD_CONSTRUCTS:
                self._equation(child, style)
            elif name in (*_DRAWINGS, "subDoc"):
                self._content.drawings.append((child, style))
                self._run(child, _PLAIN, style)
            elif not name.endswith("Pr"):
                self._walk(child, style | _TRACKING.get(name, Style.NONE))

    def _link(self, link: Element, style: Style) -> None:
        self._linked.append([])
        self._walk(link, style | Style.LINK)
        words = self._linked.pop()
        if (to := self._package.link(link)) and to.external:
            anchor = link.get(W + "anchor")
            self._add_link(to.target + (f"#{anchor}" if anchor else ""), words, style)

    def _add_link(self, target: str, words: list[Run], style: Style) -> None:
        style |= asides.shared_mark(words)
        sides = [plain([run for run in words if not run.style & absent]) for absent in (Style.DELETED, Style.INSERTED)]
        said = sides[bool(style & Style.DELETED)]
        self._content.links += asides.link(target, said, self.place, style)

    def _equation(self, construct: Element, style: Style) -> None:
        for control in construct.iterfind("*/{*}ctrlPr"):
            style |= tracked(control)
        for piece in equations.of_word(construct):
            if isinstance(piece, str):
                self._add(piece, _PLAIN, style)
            elif name_of(piece) in equations.WORD_CONSTRUCTS:
                self._equation(piece, style)
            else:
                self._walk(piece, style)

    def _control(self, control: Element, style: Style) -> None:
        properties = find(control, "sdtPr")
        box = control.find(W + "sdtPr/{*}checkbox")
        if box is not None and next(control.iter(W + "ins", W + "del"), None) is None:
            states = [state for checked in box.iterfind("{*}checked") for state in checked.attrib.values()]
            look = self._look(control.find(f"{W}sdtContent/{W}r/{W}rPr"))
            self._add("☒" if {"1", "true"} & set(states) else "☐", look, style)
        else:
            is_form = any(find(properties, kind) is not None for kind in _FORM_CONTROLS)
            self._walk(control, style | Style.LINK if is_form else style)

    def _run(self, run: Element, look: Look, style: Style) -> None:
        marks_note = False  # a note's own sign, such as an asterisk, follows the reference in its run
        for child in shown(run):
            name = name_of(child)
            if name in ("t", "delText"):
                text = (child.text or "").replace("\n", " ")
                self._add("" if marks_note else drawn(text, look.font), look, style)
                if marks_note:
                    self._set_aside(COMPUTED, f" {text} ", style)
            elif name in _CHARACTERS:
                self._add(_CHARACTERS[name], look, style)
            elif name == "sym":
                code = child.get(W + "char", "")
                sign = chr(int(code, 16)) if re.fullmatch("(?![dD][89a-fA-F]..)[0-9a-fA-F]{1,4}", code) else "\ufffd"
                self._add("" if marks_note else drawn(sign, child.get(W + "font", "")), look, style)
            elif name in ("instrText", "delInstrText"):
                if self._fields:
                    self._fields[-1].add_code(child.text or "", style)
            elif name == "fldChar":
                self._field_sign(child, look, style)
            elif name in ("footnoteReference", "endnoteReference", "txbxContent"):
                marks_note = child.get(W + "customMarkFollows") in ("1", "true", "on")
                struck = look.style & Style.STRIKE if name != "txbxContent" else Style.NONE
                self._content.anchored.append((child, style & CHANGED | struck, lead_up(self._content.runs)))
            elif name == "lastRenderedPageBreak":
                if child in self._turns:
                    self.place = Place((self.place.page or 1) + 1)
            elif name == "rt":  # a reading aid above the word
                self._set_aside(HIDDEN, "".join(t.text or "" for t in child.iter(W + "t")) + " ", style)
            elif name != "rPr":
                if name in _DRAWINGS:
                    self._content.drawings.append((child, style))
                self._run(child, look, style | _TRACKING.get(name, Style.NONE))

    def _field_sign(self, sign: Element, look: Look, style: Style) -> None:
        kind = sign.get(W + "fldCharType")
        if kind == "begin":
            self._fields.append(Field(sign))
            limits.FIELD_DEPTH.check(len(self._fields), "the Word file")
        elif kind == "end":
            self._end_field(look, style)
        elif self._fields:
            self._fields[-1].has_result = True

    def _end_field(self, look: Look, style: Style) -> None:
        """Adds what a field draws without storing it as text."""
        if not self._fields:
            return
        ended = self._fields.pop()
        form = find(ended.start, "ffData")
        if (box := find(form, "checkBox")) is not None:
            checked = find(box, "checked")
            self._add("☒" if is_on(find(box, "default") if checked is None else checked) else "☐", look, style)
        elif (choice := find(form, "ddList")) is not None:
            entries = [entry.get(W + "val", "") for entry in choice.iterchildren(W + "listEntry")]
            chosen = number(value(choice, "result") or value(choice, "default"), 0)
            self._add("".join(entries[chosen : chosen + 1]), look, style | Style.LINK)
        elif ended.kind == "HYPERLINK":
            for code, its in ended.codes():
                self._add_link(target_in(code), ended.result, its)
        elif ended.kind == "EQ" and not ended.result:
            for code, its in ended.codes():
                self._add(equations.of_field(code), look, style & ~CHANGED | its)
        elif ended.kind in VOLATILE and self._is_furniture:
            self._add("#", look, style)
            self._set_aside(COMPUTED, " ", style)
        elif not ended.has_result and (symbol := _SYMBOL.match(ended.code)):
            self._add(drawn(chr(int(symbol[1])), symbol[2] or look.font), look, style)
        elif not ended.has_result and ended.kind in _COUNTERS:
            self.uncounted += 1

    def _set_aside(self, reason: str, text: str, style: Style) -> None:
        self._content.aside.setdefault(reason, []).append(Run(text, style, self.place))

    def _add(self, text: str, look: Look, style: Style) -> None:
        if not text:
            return
        if coding := [outer for outer in self._fields[:-1] if not outer.has_result]:  # part of another field's code
            coding[-1].add_code(text, style)
            self._set_aside(COMPUTED, text, style)
            return
        kinds = [each.kind for each in self._fields]
        style |= look.style
        if look.capitals:
            text = capitals(text)
        if any(kind in _LINKS for kind in kinds):
            style |= Style.LINK
        runs = self._content.runs
        for words in (*self._linked[-1:], *(each.result for each in self._fields if each.kind in ("HYPERLINK", "EQ"))):
            words.append(Run(text, style))
        if self._is_furniture and not VOLATILE.isdisjoint(kinds):
            self._set_aside(COMPUTED, text, style)
        elif look.hidden or "TOC" in kinds or CHANGED in style:
            self._set_aside(UNDONE if CHANGED in style else CONTENTS if "TOC" in kinds else HIDDEN, text, style)
        elif runs and (runs[-1].style, runs[-1].place) == (style, self.place) and BREAK not in (text, runs[-1].text):
            runs[-1] = Run(runs[-1].text + text, style, self.place)
        else:
            runs.append(Run(text, style, self.place))
