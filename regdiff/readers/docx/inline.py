"""The content of a paragraph: runs, tracked changes, fields, controls and what is anchored in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from regdiff.model import limits
from regdiff.model.text import CHANGED, NOWHERE, Place, Run, Style
from regdiff.readers.arrange import BREAK
from regdiff.readers.docx.package import Element, W, find, is_on, number, value
from regdiff.readers.docx.styles import Look, Styles
from regdiff.readers.symbols import drawn
from regdiff.readers.zipped import name_of

_TRACKING = {
    **dict.fromkeys(("ins", "moveTo", "cellIns"), Style.INSERTED),
    **dict.fromkeys(("del", "moveFrom", "cellDel"), Style.DELETED),
}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": BREAK, "cr": BREAK, "noBreakHyphen": "-", "softHyphen": "\xad"}
_LINKS = ("HYPERLINK", "FORMTEXT", "FORMDROPDOWN")
_COUNTERS = ("AUTONUM", "AUTONUMLGL", "AUTONUMOUT", "LISTNUM")
_FORM_CONTROLS = ("text", "date", "dropDownList", "comboBox")
_SYMBOL = re.compile(r'\s*SYMBOL\s+(\d{1,4})\b(?:.*\\f\s+"([^"]*)")?', re.I)
# The signs that an equation draws and does not store: before, between and after the parts of each construct.
_EQUATIONS = {"f": ("(", ")/(", ")"), "d": ("(", ",", ")"), "rad": ("√(", "", ")"), "sSup": ("", "^", "")}
CONTENTS = "table of contents"


def tracked(properties: Element | None) -> Style:
    """The tracked change that the properties of a row, a cell or a paragraph mark record."""
    style = Style.NONE
    for child in () if properties is None else properties:
        style |= _TRACKING.get(name_of(child), Style.NONE)
    return style


def children(parent: Element, names: tuple[str, ...], style: Style) -> Iterator[tuple[Element, Style]]:
    """The children with these names, through controls and other wrappers, each with its tracked change."""
    for child in _shown(parent):
        name = name_of(child)
        if name in names:
            yield child, style
        elif not name.endswith("Pr"):
            yield from children(child, names, style | _TRACKING.get(name, Style.NONE))


def _shown(parent: Element) -> list[Element]:
    """The children, or one of them where they are the same content for different versions of Word."""
    if not str(parent.tag).endswith("}AlternateContent"):
        return list(parent)
    return [form for form in parent if next(form.iter(W + "t", W + "delText"), None) is not None][:1] or parent[-1:]


@dataclass
class Content:
    """`anchored` holds text boxes and references to notes; `aside` holds what is no part of the text, by its reason."""

    paragraph_style: str
    runs: list[Run] = field(default_factory=list)
    anchored: list[tuple[Element, Style]] = field(default_factory=list)
    aside: dict[str, list[str]] = field(default_factory=dict)


@dataclass
class _Field:
    start: Element
    code: str = ""
    has_result: bool = False

    @property
    def kind(self) -> str:
        return "".join(self.code.split(None, 1)[:1]).upper()


class Inline:
    """Reads the paragraphs of one story in order, since a field may run over many."""

    def __init__(self, styles: Styles, story: Element, turns: set[Element], place: Place = NOWHERE) -> None:
        self.place = place
        self.uncounted = 0  # fields that number a paragraph and store no result
        self._styles, self._turns = styles, turns
        self._fields: list[_Field] = []
        self._content = Content("")
        signs = [sign.get(W + "fldCharType") for sign in story.iter(W + "fldChar")]
        self._fields_close = signs.count("begin") <= signs.count("end")

    def read(self, paragraph: Element, paragraph_style: str, style: Style) -> Content:
        if not self._fields_close:  # or one stray field would swallow the rest of the document
            self._fields.clear()
        self._content = Content(paragraph_style)
        self._walk(paragraph, style)
        return self._content

    def _walk(self, parent: Element, style: Style) -> None:
        for child in _shown(parent):
            name = name_of(child)
            if name == "r":
                self._run(child, self._styles.look(find(child, "rPr"), self._content.paragraph_style), style)
            elif name == "fldSimple":
                self._fields.append(_Field(child, child.get(W + "instr", ""), has_result=len(child) > 0))
                self._walk(child, style)
                self._end_field(Look(Style.NONE, False, ""), style)
            elif name == "sdt":
                self._control(child, style)
            elif name in _EQUATIONS:
                self._equation(child, style)
            elif not name.endswith("Pr"):
                self._walk(child, style | (Style.LINK if name == "hyperlink" else _TRACKING.get(name, Style.NONE)))

    def _equation(self, construct: Element, style: Style) -> None:
        opener, between, closer = _EQUATIONS[name_of(construct)]
        look = Look(Style.NONE, False, "")
        for control in construct.iterfind("*/{*}ctrlPr"):
            style |= tracked(control)
        for n, part in enumerate(part for part in construct if not name_of(part).endswith("Pr")):
            self._add(between if n else opener, look, style)
            self._walk(part, style)
        self._add(closer, look, style)

    def _control(self, control: Element, style: Style) -> None:
        properties = find(control, "sdtPr")
        box = control.find(W + "sdtPr/{*}checkbox")
        if box is not None and next(control.iter(W + "ins", W + "del"), None) is None:
            states = [state for checked in box.iterfind("{*}checked") for state in checked.attrib.values()]
            look = self._styles.look(control.find(f"{W}sdtContent/{W}r/{W}rPr"), self._content.paragraph_style)
            self._add("☒" if {"1", "true"} & set(states) else "☐", look, style)
        else:
            is_form = any(find(properties, kind) is not None for kind in _FORM_CONTROLS)
            self._walk(control, style | Style.LINK if is_form else style)

    def _run(self, run: Element, look: Look, style: Style) -> None:
        marks_note = False  # a note's own sign, such as an asterisk, follows the reference in its run
        for child in _shown(run):
            name = name_of(child)
            if name in ("t", "delText"):
                text = (child.text or "").replace("\n", " ")
                self._add("" if marks_note else drawn(text, look.font), look, style)
            elif name in _CHARACTERS:
                self._add(_CHARACTERS[name], look, style)
            elif name == "sym":
                code = child.get(W + "char", "")
                sign = chr(int(code, 16)) if re.fullmatch("(?![dD][89a-fA-F]..)[0-9a-fA-F]{1,4}", code) else "\ufffd"
                self._add("" if marks_note else drawn(sign, child.get(W + "font", "")), look, style)
            elif name in ("instrText", "delInstrText"):
                if self._fields:
                    self._fields[-1].code += child.text or ""
            elif name == "fldChar":
                self._field_sign(child, look, style)
            elif name in ("footnoteReference", "endnoteReference", "txbxContent"):
                marks_note = child.get(W + "customMarkFollows") in ("1", "true", "on")
                struck = look.style & Style.STRIKE if name != "txbxContent" else Style.NONE
                self._content.anchored.append((child, style & CHANGED | struck))
            elif name == "lastRenderedPageBreak":
                if child in self._turns:
                    self.place = Place((self.place.page or 1) + 1)
            elif name not in ("rPr", "rt"):
                self._run(child, look, style | _TRACKING.get(name, Style.NONE))

    def _field_sign(self, sign: Element, look: Look, style: Style) -> None:
        kind = sign.get(W + "fldCharType")
        if kind == "begin":
            self._fields.append(_Field(sign))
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
        elif not ended.has_result and (symbol := _SYMBOL.match(ended.code)):
            self._add(drawn(chr(int(symbol[1])), symbol[2] or look.font), look, style)
        elif not ended.has_result and ended.kind in _COUNTERS:
            self.uncounted += 1

    def _add(self, text: str, look: Look, style: Style) -> None:
        if not text or any(not outer.has_result for outer in self._fields[:-1]):  # part of another field's code
            return
        kinds = [each.kind for each in self._fields]
        style |= look.style
        if any(kind in _LINKS for kind in kinds):
            style |= Style.LINK
        runs = self._content.runs
        if look.hidden or "TOC" in kinds or CHANGED in style:
            reason = "hidden text" if look.hidden else CONTENTS if "TOC" in kinds else "inserted, then deleted"
            self._content.aside.setdefault(reason, []).append(text)
        elif runs and (runs[-1].style, runs[-1].place) == (style, self.place) and BREAK not in (text, runs[-1].text):
            runs[-1] = Run(runs[-1].text + text, style, self.place)
        else:
            runs.append(Run(text, style, self.place))
