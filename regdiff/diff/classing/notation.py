"""Where punctuation and case carry meaning: figures, ranges, formulas, units, ratings, citations and notes' marks."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regdiff.clean.key import plain_key
from regdiff.model.prose import MONTHS, NUMBER_WORDS, WEEKDAYS

_REACH = 120  # characters on either side of a difference that can show what it is a part of
_DATES = "|".join(f"{name[:3]}(?:{name[3:]}|t?\\.?)" for name in (*MONTHS, *WEEKDAYS))
_END = rf"(?:\b(?:{_DATES}|[A-Z]|[IVX]{{2,4}}|Q[1-4])(?!\w)|[$€£]?\d+%?|\(\w{{1,4}}\))"
_AMOUNT = r"[-$€£]?\.?\d[\d.,]* ?%?"
_CLOCK = r"(?: ?(?i:[ap]\.?m\.?))?"
_TERM = r"(?:\b[A-Zb-z]\b|\d)"
_IN_WORDS = "plus|minus|times|multiplied by|divided by"
_OPERATOR = rf"(?:[+×÷=^]|(?<=[\w)] )[-x*/·](?= [\w($])|(?<=\))[-*/]|[-*/](?=\()|\b(?:{_IN_WORDS})\b)"
_COUNTS = "|".join(NUMBER_WORDS)
_SPELLED = "".join(f"(?<!{word} )" for word in NUMBER_WORDS)
_CITED = "rule section subsection paragraph subparagraph clause article part item annex appendix schedule exhibit"
_CITING = rf"(?i:\b(?:{'|'.join(_CITED.split())}|class|tier|series|grade|type)s?)"
_UNIT = r"(?i:[kmgtµμn](?:wh?|va?|hz|j|pa|b|bps|bit|t|l|g|m|s)|m{1,2}(?:btu|bbl|cf))"
# Each finds the characters that count in group 1, or in the whole match. Looking ahead lets two ranges share an end.
_NOTATIONS = {
    "the brackets of a figure": rf"[$€£] ?\({_AMOUNT}\)|(?=\(){_SPELLED}(?<![\w)])\((?:[A-Z]{{3}} )?{_AMOUNT}\)",
    "a range": rf"(?=({_END}{_CLOCK} ?(?:-+|/|\.\.+) ?{_END}))",
    "a sign": rf"(?=({_TERM}\)? ?[*/^:] ?\(?{_TERM}))|\d%?-(?![\w-]| \w)|\d ?/ ?[a-z]|\d!(?= ?[-+×*/=)])",
    "a rating": r"\b(?:[A-D]{1,3}|[AFP]-?[1-3])-(?![\w-])|\b(?:Aaa?|Baa|Ba|Caa|Ca|A{2,3}|B{2,3}|C{2,3}|[AP]-?[1-3])\b",
    "a citation": rf"\d(?:\.[A-Za-z]\b)+|\d[A-Za-z]?(?: ?\(\w{{1,4}}\))+|\d[A-Za-z]\b|{_CITING} ([A-Za-z]|[ivxIVX]+)\b",
    "a cited letter": r"(?<![a-z])\(([A-Za-z]{1,2}|[ivxlIVXL]+)\)|\b([A-Za-z]|[ivxIVX]+)\)",
    "a unit": rf"(?:\d ?|/|\bper |\bin |\()({_UNIT}|[KkMmBbGgTtSs])\b(?![.']\w)",
    "a code": r"(?i:\b(?:code|symbol|ticker)s?):? (?:is )?[(\"]?([A-Za-z]{1,5})\b",
    "a unit's symbol": r"(?i)\b[kmgt](?:wh?|va|hz|j|b|bps)\b",
    "a figure's sign": r"(?<![\w)-])-[$€£]\.?\d|\|\w{1,3}\|",
    "an interval": rf"[(\[]{_AMOUNT}, ?{_AMOUNT}[)\]]",
    "a range of numbers": rf"(?i)\b(?:{_COUNTS})-(?:{_COUNTS})\b(?<!ty-\w{{3}})(?<!ty-\w{{4}})(?<!ty-\w{{5}})",
    "a note's mark": r"(?<=[\w).,;:%\"])[*†‡]+(?![\w*])|[†‡]+|(?<=\w )\*+(?=$|\n|[.,;])",
    "a link": r"https?://[^/\s]+(/[^\s<>\")\]]*[^\s<>\")\].,;:])",
}
_PATTERNS = {name: re.compile(pattern) for name, pattern in _NOTATIONS.items()}
_PRIME = re.compile(r"(?:\d|\b[A-Za-z])(?:''|['\"])(?![A-Za-z])")
_OPEN_QUOTE = re.compile(r"(?<![\w.,])['\"]\w")
_FORMULA = re.compile(rf"(?!-){_OPERATOR} ?[(\[]|[)\]] ?(?!-){_OPERATOR}|{_TERM} ?- ?\(|\) ?- ?{_TERM}")
_EQUATION = re.compile(r"[\w)] ?= ?[-\w($]")
_ARITHMETIC = re.compile(r"[-*/^()\[\]{}]|\b[A-Za-z]\b")
_CLAUSE_END = re.compile(r"(?<!\.m)[.;] |\n")


class Stretch(NamedTuple):
    """The part `text[start:end]` of a text."""

    text: str
    start: int
    end: int

    def in_clause(self) -> "Stretch":
        """The same part of just its own clause, without typography."""
        before = _CLAUSE_END.split(self.text[max(self.start - _REACH, 0) : self.start])[-1]
        after = _CLAUSE_END.split(self.text[self.end : self.end + _REACH])[0]
        before, own, after = map(plain_key, (before, self.text[self.start : self.end], after))
        return Stretch(before + own + after, len(before), len(before) + len(own))


def changed_notation(old: Stretch, new: Stretch) -> str | None:
    """What a difference of punctuation or case alters, unless it is only a sentence's punctuation or a word's case."""
    sides = old.in_clause(), new.in_clause()
    for name, pattern in _PATTERNS.items():
        if list(_touched(pattern, sides[0])) != list(_touched(pattern, sides[1])):
            return name
    quoted = any(_OPEN_QUOTE.search(side.text[: side.start]) for side in sides)
    if not quoted and list(_touched(_PRIME, sides[0])) != list(_touched(_PRIME, sides[1])):
        return "a prime"
    was, now = (_ARITHMETIC.findall(side.text[side.start : side.end]) for side in sides)
    if was != now and any(_EQUATION.search(side.text) for side in sides):
        return "a formula"
    if set(was + now) & set("()[]{}") and any(_FORMULA.search(side.text) for side in sides):
        return "a formula"
    return None


def _touched(pattern: re.Pattern[str], side: Stretch) -> Iterator[str]:
    """Each match in or beside the stretch, without its spaces and the commas between its thousands."""
    for match in pattern.finditer(side.text):
        group = match.lastindex or 0
        if match.start(group) <= side.end and side.start <= match.end(group):
            text = re.sub(r"\s|,(?=\d{3})|(?<=-)-", "", match[group]).replace("''", '"')
            yield re.sub(r"(?i)([ap])\.?m\.?", lambda clock: clock[1].lower(), text)
