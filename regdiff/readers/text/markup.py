"""Inline Markdown and HTML, as extractors write them.

Markdown libraries renumber lists and miss `x~~(a)~~y`, so this is read here. Markup is first rewritten as single
switch characters, which keeps the lines where they were and lets a mark span lines, cells and paragraphs.
"""

import re

from regdiff.model.aside import Aside, set_aside
from regdiff.model.blocks import Repair
from regdiff.model.colour import COLOURS
from regdiff.model.text import Place, Run, Style
from regdiff.readers import asides
from regdiff.readers.decode import unescaped
from regdiff.readers.text.css import colour_named

TAG_STYLES = {
    **dict.fromkeys(("s", "strike"), Style.STRIKE),
    **dict.fromkeys(("b", "strong"), Style.BOLD),
    **dict.fromkeys(("i", "em"), Style.ITALIC),
    "del": Style.DELETED,
    "ins": Style.INSERTED,
    "u": Style.UNDERLINE,
    "a": Style.LINK,
    "sup": Style.RAISED,
}
_STYLES = (*dict.fromkeys(TAG_STYLES.values()), *COLOURS.values())
# Unicode keeps U+FDD0 to U+FDEF for a program's internal use.
_ON = {style: chr(0xFDD0 + 2 * n) for n, style in enumerate(_STYLES)}
_OFF = {style: chr(0xFDD1 + 2 * n) for n, style in enumerate(_STYLES)}
SWITCHES = "\ufdd0-\ufdef"
_SWITCH = re.compile(f"([{SWITCHES}])")
_INVISIBLE = re.compile(f"[{SWITCHES}\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")

_DELIMITERS = {
    "~~": Style.STRIKE,
    **dict.fromkeys(("*", "_"), Style.ITALIC),
    **dict.fromkeys(("**", "__"), Style.BOLD),
    "***": Style.BOLD | Style.ITALIC,
}
_QUIET_TAGS = "sub|span|font|code|mark|small|big|center|tt"
_SPACE_TAGS = "br|hr|p|div|ul|ol|li|h[1-6]|blockquote"
_ATTRIBUTES = r"""(?:\s+[\w:-]+(?:\s*=\s*(?:"[^"<]{0,999}"|'[^'<]{0,999}'|[^\s<>"']+))|\s+(?:checked|disabled))*\s*/?"""
_ADDRESS = r"(?:https?:|mailto:|www\.|\#|\.{0,2}/|[\w/-]+\.\w)"
_TOKEN = re.compile(
    rf"""(?=[\\<!\[*_~`\n])(?:
      (?P<escape>\\[^\w\s]|\\_)
    | (?P<blank>\n[^\S\n]*(?=\n))
    | <!--(?P<comment>(?s:(?!<!--).){{0,999}}?)-->
    | (?P<image>!\[(?P<alt>[^\[\]]{{0,999}})\]\((?P<source>[^()\s]*)(?:\s+"[^"\n]{{0,999}}")?\)|(?i:<img{_ATTRIBUTES}>))
    | <(?P<url>(?:https?://|mailto:|www\.)[^\s<>]+|[\w.+-]+@[\w.-]+)>
    | (?P<link>\[)(?=(?P<words>(?:[^\[\]\\]|\\.){{1,500}})\]\({_ADDRESS})
    | (?<![^\n])\[(?P<defined>[^\[\]\n^]{{1,99}})\]:[ ]*
      <?(?P<address>(?![\d\#]){_ADDRESS}[^\s<>]*)>?(?:[ ]+"[^"\n]*")?(?=[ ]*(?:\n|\Z))
    | (?P<box>(?i:<input{_ATTRIBUTES}>))
    | (?i:<(?P<slash>/?)(?P<tag>{"|".join(TAG_STYLES)}|{_QUIET_TAGS}|{_SPACE_TAGS}){_ATTRIBUTES}>)
    | (?P<delimiter>\*+|_+|~~|`+)
    )""",
    re.VERBOSE,
)
_LINK_END = re.compile(r"""(?<!\\)\]\(((?:[^()\s]|\([^()\s]*\))*(?:\s+"[^"\n]*")?)\)""")
_REFERENCE = re.compile(r"(!?)\[([^\[\]]{1,500})\]\[([^\[\]\n]{0,99})\]")
_LONGEST_TARGET = 2500  # characters: more than browsers accept in an address
_DECORATION = re.compile(r"text-decoration[\w-]*\s*:([^;\"']*)", re.I)
_COLOUR = re.compile(r"""(?<![\w-])color\s*[:=]\s*["']?(rgba?\([^()]{0,40}\)|#?\w+)""", re.I)
_ITALIC = re.compile(r"font-style\s*:\s*(?:italic|oblique)", re.I)
_LITERAL = re.compile(r"\\([^\w\s]|_)|&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z][a-zA-Z0-9]{1,30});")
_STRIKE_REACH = 20_000  # characters: a strike that does not close within several pages is a stray pair of tildes


def to_switches(text: str) -> tuple[str, list[Repair]]:
    """The text with its inline markup as switch characters, and a record of what was removed."""
    text = without_switches(text)
    if not any(sign in text for sign in "<[*_~`"):
        return text, []
    rewriter = _Rewriter(text)
    for token in _TOKEN.finditer(text):
        rewriter.take(token)
    return rewriter.finish()


def without_switches(text: str) -> str:
    return text if text.isascii() else _SWITCH.sub("", text)


def seen(line: str) -> str:
    """A line as it looks. Cleaning removes the invisible characters from the text itself, and records that."""
    return (line if line.isascii() else _INVISIBLE.sub("", line)).strip()


def decoration(css: str) -> Style:
    """The lines, italics and colour that a tag's attributes ask for."""
    colour = _COLOUR.search(css)
    tints = (colour_named(colour[1]) if colour else Style.NONE) | (Style.ITALIC if _ITALIC.search(css) else Style.NONE)
    values = " ".join(_DECORATION.findall(css)).lower()
    strike = Style.STRIKE if "line-through" in values else Style.NONE
    return tints | strike | (Style.UNDERLINE if "underline" in values else Style.NONE)


class Styler:
    """Turns switched text into runs. Styles carry over from one call to the next, so call it in reading order."""

    def __init__(self) -> None:
        self._depth = [0] * len(_STYLES)
        self._style = Style.NONE

    def runs(self, text: str, place: Place) -> list[Run]:
        runs = []
        for n, piece in enumerate([text] if text.isascii() else _SWITCH.split(text)):
            if n % 2:
                index, off = divmod(ord(piece) - 0xFDD0, 2)
                self._depth[index] += -1 if off else 1
                self._style = Style(sum(style for style, depth in zip(_STYLES, self._depth, strict=True) if depth > 0))
            elif piece:
                if "\\" in piece or "&" in piece:
                    piece = _LITERAL.sub(lambda m: m[1] or _entity(m[0]), piece)
                if "  " in piece:
                    piece = re.sub("  +", " ", piece)
                runs.append(Run(piece, self._style, place))
        return runs


def _may_precede(character: str) -> bool:
    """Whether emphasis can open after this character; after a word or a tick, an asterisk is a footnote mark."""
    return character.isspace() or character in "([{\"'“‘>~*_|—–"


def _attribute(tag: re.Match[str], name: str) -> str:
    found = re.search(rf"""\s{name}\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s<>]+))""", tag[0], re.I)
    return unescaped("".join(found.groups(""))) if found else ""


def _entity(source: str) -> str:
    character = unescaped(source)
    return source if len(character) > 2 else character  # longer means that only a prefix was an entity


class _Rewriter:
    """Pairs openers with closers. A delimiter with no partner stays text; a tag with none marks nothing."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.edits: dict[int, tuple[int, str]] = {}
        self.open: dict[str, list[tuple[re.Match[str], Style]]] = {}
        self.repairs: list[Repair] = []
        self.paragraph_start = 0
        self.link_end = (0, 0)
        self.counted = (0, 1)
        self.defined: dict[str, tuple[str, Place]] = {}

    def take(self, token: re.Match[str]) -> None:
        if token["escape"] or self.link_end[0] <= token.start() < self.link_end[1]:
            return
        if token["blank"]:
            self.paragraph_start = token.end()
        elif token["delimiter"]:
            self._delimiter(token)
        elif token["tag"]:
            self._tag(token)
        elif token["defined"]:
            self.defined[token["defined"].lower()] = (token["address"], self._place(token))
            self._put(token, "")
        elif token["url"]:
            self._put(token, _ON[Style.LINK] + token["url"] + _OFF[Style.LINK])
        elif token["link"]:
            if end := _LINK_END.match(self.text, token.end("words"), token.end("words") + _LONGEST_TARGET):
                words = re.sub(r"[\\*~]", "", token["words"])
                self.repairs += asides.link(end[1].partition(" ")[0].replace("\\", ""), words, self._place(token))
                if title := end[1].partition(" ")[2].strip(' "'):
                    self.repairs.append(set_aside("hidden", "link title", title, self._place(token), subject=words))
                self._put(token, _ON[Style.LINK])
                self._put(end, _OFF[Style.LINK])
                self.link_end = end.span()
        elif token["box"]:
            self._put(token, "☒" if re.search(r"\schecked", token[0], re.I) else "☐")
        else:
            self.repairs += self._removed(token)
            self._put(token, "")

    def _removed(self, token: re.Match[str]) -> list[Aside]:
        if not token["image"]:
            return asides.comment(token["comment"], self._place(token))
        source, description = token["source"] or _attribute(token, "src"), token["alt"] or _attribute(token, "alt")
        above = self.text[max(token.start() - _LONGEST_TARGET, 0) : token.start()].rstrip().rpartition("\n")[2]
        return asides.image(source, description, above, self._place(token))

    def _references(self) -> None:
        """Links whose targets are defined on lines of their own. Without a definition, brackets are text."""
        unused = dict(self.defined)
        for token in _REFERENCE.finditer(self.text):
            label = (token[3] or token[2]).lower()
            if label in self.defined:
                unused.pop(label, None)
                target, place = self.defined[label]
                if token[1]:
                    self.repairs += asides.image(target, token[2], "", place)
                    self._put(token, "")
                else:
                    self.repairs += asides.link(target, token[2], place)
                    self.edits[token.start()] = (token.start(2), _ON[Style.LINK])
                    self.edits[token.end(2)] = (token.end(), _OFF[Style.LINK])
        for label, (target, place) in unused.items():
            self.repairs += asides.link(target, label, place)

    def _place(self, token: re.Match[str]) -> Place:
        at, line = self.counted
        self.counted = (token.start(), line + self.text.count("\n", at, token.start()))
        return Place(line=self.counted[1])

    def _delimiter(self, token: re.Match[str]) -> None:
        mark, text = token[0], self.text
        before = text[token.start() - 1] if token.start() else " "
        after = text[token.end() : token.end() + 1] or " "
        if len(mark) > (2 if mark[0] == "_" else 3):
            return
        waiting = self.open.setdefault(mark, [])
        if waiting and waiting[-1][0].start() < self.paragraph_start:
            near = token.start() - waiting[-1][0].start() < _STRIKE_REACH
            if not (mark == "~~" and near and not before.isspace() and not after.isalnum()):
                waiting.clear()
        loose = mark in ("~~", "**")  # extractors leave a space inside these, and start them in mid-word
        if mark == "**" and before.isdigit() and after.isdigit() and not waiting:
            return  # a power
        if waiting and (loose or (not before.isspace() and not after.isalnum())):
            self._pair(*waiting.pop(), token)
        elif mark == "~~" or (not after.isspace() and (_may_precede(before) or (loose and after.isalnum()))):
            waiting[:] = [(token, _DELIMITERS.get(mark, Style.NONE))]

    def _tag(self, token: re.Match[str]) -> None:
        name = token["tag"].lower()
        self._put(token, " " if re.fullmatch(_SPACE_TAGS, name) else "")
        if name in TAG_STYLES or name in ("span", "font"):
            waiting = self.open.setdefault(name, [])
            if not token["slash"]:
                waiting.append((token, TAG_STYLES.get(name, Style.NONE) | decoration(token[0])))
            elif waiting:
                if name == "a":
                    opener = waiting[-1][0]
                    words = self.text[opener.end() : min(token.start(), opener.end() + _LONGEST_TARGET)]
                    self.repairs += asides.link(_attribute(opener, "href"), words, self._place(token))
                self._pair(*waiting.pop(), token)

    def _pair(self, opener: re.Match[str], style: Style, closer: re.Match[str]) -> None:
        self._put(opener, "".join(_ON[part] for part in _STYLES if part & style))
        self._put(closer, "".join(_OFF[part] for part in _STYLES if part & style))

    def _put(self, token: re.Match[str], text: str) -> None:
        self.edits[token.start()] = (token.end(), text + "\n" * token[0].count("\n"))

    def finish(self) -> tuple[str, list[Repair]]:
        if self.defined:
            self._references()
        pieces: list[str] = []
        at = 0
        for start, (end, text) in sorted(self.edits.items()):
            if start >= at:
                pieces += (self.text[at:start], text)
                at = end
        if self.edits:
            self.repairs.insert(0, Repair("markup", f"{len(self.edits)} Markdown and HTML marks", "styles"))
        return "".join([*pieces, self.text[at:]]), self.repairs
