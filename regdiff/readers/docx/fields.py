"""A field's code, and what it says."""

import re
from dataclasses import dataclass, field

from regdiff.model.text import CHANGED, Run, Style
from regdiff.readers.docx.package import Element

# Word works these out anew whenever it lays out, prints or saves, so what a header stores of them is no edit.
VOLATILE = frozenset("PAGE NUMPAGES SECTIONPAGES SECTION PAGEREF DATE TIME PRINTDATE SAVEDATE FILENAME".split())
_ARGUMENT = re.compile(r'(\\[lot*]\s*)?(?:"([^"]*)"|([^\s"\\]\S*))|\\\w', re.I)


@dataclass
class Field:
    """`pieces` are its code, with their tracked changes; `result` is what a link or an equation shows."""

    start: Element
    pieces: list[Run] = field(default_factory=list)
    has_result: bool = False
    result: list[Run] = field(default_factory=list)
    code: str = ""
    kind: str = ""

    def add_code(self, text: str, style: Style) -> None:
        self.pieces.append(Run(text, style & CHANGED))
        self.code += text
        self.kind = "".join(self.code[:200].split(None, 1)[:1]).upper()

    def codes(self) -> list[tuple[str, Style]]:
        """The code; or, where it has tracked changes, the old one deleted and the new one inserted."""
        before, after = (
            "".join(piece.text for piece in self.pieces if not piece.style & absent)
            for absent in (Style.INSERTED, Style.DELETED)
        )
        sides = [(before, Style.NONE)] if before == after else [(before, Style.DELETED), (after, Style.INSERTED)]
        return [(code, style) for code, style in sides if code.strip()]


def target_in(code: str) -> str:
    """The address in the code of a HYPERLINK field."""
    address = anchor = ""
    for switch, quoted, bare in _ARGUMENT.findall(code)[1:]:
        if switch.lower().startswith("\\l"):
            anchor = "#" + quoted + bare
        elif not switch:
            address = address or quoted + bare
    return address.replace("\\\\", "\\") + anchor
