"""Whether two stretches of Word text are formatted alike, however each file came to say so."""

from regdiff.readers.docx.numbering import Counter, read_lists
from regdiff.readers.docx.package import Element, Package, W, find, value
from regdiff.readers.docx.styles import Styles
from regdiff.readers.zipped import name_of

Look = dict[str, str]

# Kept in properties, but no formatting: what proofing, line fitting, other scripts and a table's style leave there.
_UNSEEN = frozenset(
    "lang noProof webHidden bCs iCs szCs hint cs eastAsia cstheme eastAsiaTheme cnfStyle divId "
    "widowControl suppressAutoHyphens kern rPr numPr sectPr headerReference footerReference".split()
)
_DEFAULTS = {"type@val": "nextPage", "textDirection@val": "lrTb", "pgNumType@fmt": "decimal"}
_THEMED = {"rFonts@asciiTheme": "rFonts@ascii", "rFonts@hAnsiTheme": "rFonts@hAnsi"}
_AS_UNSAID = frozenset(("0", "false", "off", "none", "nil", "auto", "clear", "left", "start", "baseline"))
STYLE_REFERENCES = ("pStyle", "rStyle", "tblStyle")


class Looks:
    def __init__(self, package: Package) -> None:
        self.styles = Styles(package)
        self.lists = read_lists(package, self.styles)
        self._counter = Counter(self.lists, self.styles, before=False)
        self._defaults = next(
            (found for part in package.related("styles") for found in part.iter(W + "docDefaults")), None
        )
        self._inherited: dict[tuple[str, str], Look] = {}

    def said(self, properties: Element | None, path: str = "") -> Look:
        """What the element itself sets, by the path of each attribute."""
        look: Look = {}
        for child in () if properties is None else properties:
            name = name_of(child)
            if name in _UNSEEN or not str(child.tag).startswith(W):
                continue
            if name in STYLE_REFERENCES:
                look[name] = self.styles.name(child.get(W + "val", ""))
                continue
            if name == "tab":
                name += child.get(W + "pos", "")
            for key, text in child.items() or ([] if len(child) or name.endswith("Borders") else [("val", "1")]):
                if (short := str(key).rpartition("}")[2]) not in _UNSEEN:
                    look[f"{path}{name}@{short}"] = "1" if text in ("true", "on") else str(text)
            if len(child):
                look |= self.said(child, f"{path}{name}/")
        for theme in _THEMED.keys() & look.keys():  # the theme's font prevails over the one named beside it
            look[_THEMED[theme]] = look.pop(theme)
        return look

    def shown(self, properties: Element | None, kind: str, paragraph: Element | None = None) -> Look:
        """What it comes to, with the styles behind it. `paragraph` is the properties of a run's paragraph."""
        look: Look = {}
        if kind in ("pPr", "rPr"):
            own = self.styles.of(properties if kind == "pPr" else paragraph)
            look = self._of_style(kind, "") | self._of_style(kind, own)
            if kind == "pPr":
                look["pStyle"] = self.styles.name(own) or "normal"
            elif character := value(properties, "rStyle"):
                look |= self._of_style(kind, character)
        settings = (look | self.said(properties)).items()
        return {k: v for k, v in settings if (v != _DEFAULTS[k] if k in _DEFAULTS else v not in _AS_UNSAID)}

    def list_of(self, properties: Element | None) -> tuple[str, int]:
        """The id of a paragraph's list, and its level there; "0" stands for none."""
        name, found, depth = self._counter.list_of(properties)
        return (name, depth) if found else ("0", 0)

    def _of_style(self, kind: str, style: str) -> Look:
        """The style "" stands for the document's defaults."""
        if (kind, style) not in self._inherited:
            owners = reversed(self.styles.chain(style)) if style else [find(self._defaults, kind + "Default")]
            self._inherited[kind, style] = {k: v for owner in owners for k, v in self.said(find(owner, kind)).items()}
        return self._inherited[kind, style]
