"""Equations as a line of text that keeps their grouping and operators: Word's, its EQ fields, and MathML.

A construct gives its pieces in order: the signs that it draws and does not store, and the elements between them.
"""

import re
from collections.abc import Sequence

from lxml import etree

from regdiff.readers.zipped import name_of

Element = etree._Element
Pieces = list[str | Element]

# Word stores each part under a name. A part that is absent or empty takes its signs with it.
_SCRIPTS = {"sub": "_({})", "sup": "^({})"}
_WORD = {
    "f": {"num": "({})", "den": "/({})"},
    "rad": {"deg": "root({})", "e": "√({})"},
    "func": {"fName": "{}", "e": "({})"},
    "limLow": {"e": "{}", "lim": "_({})"},
    "limUpp": {"e": "{}", "lim": "^({})"},
    "sPre": {**_SCRIPTS, "e": "{}"},
    **{name: {"e": "{}", **_SCRIPTS} for name in ("sSub", "sSup", "sSubSup")},
    "nary": {**_SCRIPTS, "e": "({})"},
    **{name: {"e": "({})"} for name in ("acc", "bar", "groupChr")},
}
_OPERATORS = {"nary": "∫", "acc": "^", "bar": "‾", "groupChr": "⏟"}  # where the file names none
_LISTS = {"m": ("[", "; ", "]"), "mr": ("", ", ", ""), "eqArr": ("", "; ", "")}
WORD_CONSTRUCTS = frozenset((*_WORD, *_LISTS, "d"))

# MathML stores the parts in order.
_MATHML = {
    "mfrac": ("({})", "/({})"),
    "mroot": ("√({})", "root({})"),
    **dict.fromkeys(("msup", "mover"), ("{}", "^({})")),
    **dict.fromkeys(("msub", "munder"), ("{}", "_({})")),
    **dict.fromkeys(("msubsup", "munderover"), ("{}", "_({})", "^({})")),
}
_MATHML_LISTS = {
    "msqrt": ("√(", "", ")"),
    "mtable": ("[", "; ", "]"),
    "mtr": ("", ", ", ""),
    "mmultiscripts": ("scripts(", ", ", ")"),
}
MATHML_CONSTRUCTS = frozenset((*_MATHML, *_MATHML_LISTS, "mfenced", "menclose"))

_FRACTION = re.compile(r"\\f\s*\(([^(),;]*)[,;]([^(),;]*)\)", re.I)
_SWITCHES = {r"\\s\s*\\up\s*\d*\s*": "^", r"\\s\s*\\do\s*\d*\s*": "_", r"\\r\s*(?=\()": "√"}


def of_word(construct: Element) -> Pieces:
    name = name_of(construct)
    parts = [part for part in construct if not name_of(part).endswith("Pr")]
    if name == "d":
        signs = (("begChr", "("), ("sepChr", "|"), ("endChr", ")"))
        return _listed(parts, *(_setting(construct, *sign) for sign in signs))
    if name in _LISTS:
        return _listed(parts, *_LISTS[name])
    pieces: Pieces = [_setting(construct, "chr", _OPERATORS[name])] if name in _OPERATORS else []
    forms = _WORD[name]
    if name == "f" and _setting(construct, "type", "") == "noBar":
        forms = forms | {"den": "¦({})"}
    for part in parts:
        if next(part.iter("{*}r"), None) is not None:
            form = forms.get(name_of(part), "({})")
            is_compound = form == "{}" and name != "func" and _is_compound(part)
            pieces += _framed(part, "({})" if is_compound else form)
    return pieces


def of_mathml(construct: Element) -> Pieces:
    name, parts = str(construct.tag).rpartition(":")[2], list(construct)
    if name == "mfenced":
        return _listed(parts, construct.get("open", "("), construct.get("separators", ","), construct.get("close", ")"))
    if name == "menclose":
        return _listed(parts, construct.get("notation", "longdiv") + "(", "", ")")
    if name in _MATHML_LISTS:
        return _listed(parts, *_MATHML_LISTS[name])
    forms = [*_MATHML[name], *["({})"] * len(parts)]
    if parts and forms[0] == "{}" and _is_compound(parts[0]):
        forms[0] = "({})"
    return [piece for part, form in zip(parts, forms, strict=False) for piece in _framed(part, form)]


def of_field(code: str) -> str:
    """What follows EQ in a field's code. A switch with no common sign stays as it is written."""
    text = _FRACTION.sub(lambda found: f"({found[1].strip()})/({found[2].strip()})", code.strip()[2:])
    for switch, sign in _SWITCHES.items():
        text = re.sub(switch, sign, text, flags=re.I)
    return " ".join(text.replace("\\* MERGEFORMAT", "").split())


def _is_compound(base: Element) -> bool:
    """Whether a script's base is a sum or the like, with no brackets of its own."""
    text = "".join(map(str, base.itertext())).strip()
    return bool(re.search(r"[-+−*/×·]", text)) and not text.startswith("(") and base.find("{*}d") is None


def _setting(construct: Element, name: str, default: str) -> str:
    setting = construct.find(f"{{*}}{name_of(construct)}Pr/{{*}}{name}")
    return default if setting is None else "".join(map(str, setting.values()))


def _framed(part: Element, form: str) -> Pieces:
    opener, _, closer = form.partition("{}")
    return [opener, part, closer]


def _listed(parts: Sequence[Element], *signs: str) -> Pieces:
    opener, between, closer = signs
    pieces: Pieces = [opener]
    for n, part in enumerate(parts):
        pieces += (between if n else "", part)
    return [*pieces, closer]
