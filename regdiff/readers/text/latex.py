"""The LaTeX in which extractors wrap figures and signs, as the text that it prints."""

import re

from regdiff.model.blocks import Repair
from regdiff.model.text import Place

_NAMED = (
    "S § P ¶ times × cdot · div ÷ pm ± le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ ne ≠ neq ≠ lt < gt > approx ≈ sim ~ "
    "checkmark ✓ square ☐ Box ☐ boxtimes ☒ bullet • dagger † ddagger ‡ ast * star * circ ° degree ° prime ′ infty ∞ "
    "pounds £ euro € yen ¥ cent ¢ textdollar $ textsection § circledR ® textregistered ® copyright © ldots … dots … "
    "to → rightarrow → sum ∑ alpha α beta β delta δ Delta Δ mu μ pi π sigma σ min min max max"
).split()
_SIGNS = dict(zip(_NAMED[::2], _NAMED[1::2], strict=True)) | {"quad": " ", "qquad": " ", "left": "", "right": ""}
_FACES = r"text(?:rm|it|bf|sf|tt|normal)?|math(?:rm|it|bf|sf|tt)|operatorname|mbox|boldsymbol|emph"
_TAGS = {"^": "sup", "\\textsuperscript": "sup", "_": "sub", "\\underline": "u", "\\sout": "s"}
# As in Pandoc, no digit follows the closing dollar: that one would open the next amount.
_MATH = re.compile(
    rf"""(?<![\\$])(?P<sign>\$\$?)(?P<math>(?:[^$\\\n]|\\.){{1,300}})(?P=sign)(?![\d$]|\.\d)
    | \\\((?P<round>(?:[^\\\n]|\\[^()\n]){{1,300}})\\\)
    | (?P<bare>(?:\^|\\(?:{_FACES}|textsuperscript))\{{[^{{}}\n]{{1,300}}\}})""",
    re.VERBOSE,
)
_PLAINLY_MATH = re.compile(r"\\[A-Za-z]|[\^_]\{|\{,\}")
_FIGURE = re.compile(r"[-+<>=(]? ?(?:\\\$ ?)?(?:\d[\d,.]*|[A-Za-z])(?:\^\w)?(?: ?\\%)?\)?|\^[\w*]|\\[%$#&]")
_GROUP = re.compile(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}|(\^|_|\\[A-Za-z]+ ?)?(?<!\})\{([^{}]*)\}")
_DEEPEST = 8  # groups within groups


def without_latex(text: str, repairs: list[Repair]) -> str:
    """Lines stay where they were. A formula with a command that is not known stays as it is written."""
    if "\\" not in text and "^" not in text:
        return text
    lines = text.split("\n")
    for n, line in enumerate(lines):
        at, pieces, done = 0, [], 0
        while ("\\" in line or "^" in line) and (found := _MATH.search(line, at)):
            printed = _printed(found)
            at = found.start() + 1 if printed is None else found.end()
            if printed is not None:
                # The record holds whole words, as the last count sees them.
                head = re.split(r"\W", line[max(found.start() - 40, done) : found.start()])[-1]
                words = re.sub("</?[a-z]+>", " ", printed)
                repairs.append(Repair("LaTeX", head + found[0], head + words or " ", Place(line=n + 1)))
                pieces += [line[done : found.start()], printed]
                done = at
        lines[n] = "".join([*pieces, line[done:]])
    return "\n".join(lines)


def _printed(found: re.Match[str]) -> str | None:
    math = found["math"] or found["round"] or found["bare"]
    # Markdown escapes brackets and signs too, so those alone show nothing; and prose between two amounts is no formula.
    escaped = found["math"] and (_FIGURE.fullmatch(math.strip()) or (re.search(r"\\[%$]", math) and " " not in math))
    if not (escaped or _PLAINLY_MATH.search(math)):
        return None
    if found["math"] and (re.search(r"[A-Za-z]{2} [a-z]{2}", re.sub(r"\{[^{}]*\}|\\[A-Za-z]+", "{}", math))):
        return None
    if found["math"] and math[0].isdigit() and math[-1] == " ":
        return None
    math = re.sub(r"\^\{?\\circ\b\}?", "°", math)
    math = re.sub(r"(?<!\\)([\^_])([\w*])", r"\1{\2}", math)
    math = re.sub(r"\\([A-Za-z]+)", lambda command: _SIGNS.get(command[1], command[0]), math.replace("~", " "))
    for _ in range(_DEEPEST):
        math = _GROUP.sub(_group, math) if "{" in math else math
    if re.search(r"\\[A-Za-z]|[{}]", math):
        return None
    math = re.sub(r"(?<=\d) (?=\\%)|(?<=\\\$) |\\!", "", re.sub(r"\\[,;: ]", " ", math))
    return " ".join(math.replace("\\", "").split())


def _group(found: re.Match[str]) -> str:
    if found[4] is None:
        above, below = (part if re.fullmatch(r"[\w.,]+", part) else f"({part})" for part in (found[1], found[2]))
        return " " * found.string[: found.start()][-1:].isdigit() + f"{above}/{below}"
    command = (found[3] or "").strip()
    if tag := _TAGS.get(command):
        return f"<{tag}>{found[4]}</{tag}>"
    return found[4] if not command or re.fullmatch(_FACES, command[1:]) else found[0]
