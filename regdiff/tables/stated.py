"""What a letter says of changes to a table that it does not attach."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import product
from typing import Literal

from regdiff.model.document import Document
from regdiff.model.prose import sentences
from regdiff.model.protocols import Event, ProtocolTable, Row
from regdiff.tables.protocols import exchanges_of

_Op = Literal["insert", "delete", "replace"]
_VERBS: dict[_Op, str] = {
    "delete": r"(?:remov|delet|eliminat|decommission|withdr[ae]w|disabl)\w*|no longer(?: be)? \w+",
    "insert": r"add(?:s|ed|ing)?|addition of|(?:enabl|introduc)\w+|permit(?:s|ted|ting)?|allow\w*",
    "replace": r"(?:increas|decreas|reduc|rais|lower)\w*",
}
_VERB = re.compile("|".join(rf"\b(?P<{op}>{pattern})\b" for op, pattern in _VERBS.items()))
_VAGUE = re.compile(r"\b(?:amend|updat|revis|modif|chang)\w+", re.I)
_DENIED = re.compile(r"\b(?:no(?! longer)|not|unchanged)\b", re.I)
_NUMBER = r"(\d+(?:\.\w{1,3})*)"
_TABLE = re.compile(
    rf"Rule {_NUMBER}\.? [^.;]{{0,60}}?\bTable\b|\b[Pp]rotocols? [Tt]able (?:of|in|to|under) Rule {_NUMBER}"
)
_GOES_ON = re.compile(r"(?:Specifically|In particular|It|Th(?:e|is|ese) (?:update|amendment|change|revision)s?)\b")


def stated_events(letter: Document, effective: date, number: str | None, known: Sequence[ProtocolTable]) -> list[Event]:
    """`number` is that of the table's rule, or None for any. The names of rows and protocols come from `known`."""
    texts = [sentence for root in letter.after if root.address == "letter" for sentence in sentences(root.text)]
    if not any(number in (None, found) for text in texts for found in _numbers(text)):
        return []
    about: list[str] = []
    for last, text in zip(["", *texts], texts, strict=False):
        named = re.search(r"\bTable\b", text) or _numbers(text) or (about[-1:] == [last] and _GOES_ON.match(text))
        telling = text.endswith(".") and not _DENIED.search(text) and not re.match(r"Re:|Attachments?\b", text)
        if named and telling and all(number in (None, found) for found in _numbers(text)):
            about.append(text)
    told = [(op, clause, text) for text in about for op, clause in _clauses(text)]
    told = told or [("replace", text, text) for text in about if _VAGUE.search(text)][:1]
    submissions = (letter.filing.submission,) if letter.filing and letter.filing.submission else ()
    return [
        Event(effective, op, row, protocol, instrument, None, None, "stated", submissions, quote=text)
        for op, clause, text in told
        for row, protocol, instrument in _named(_TABLE.sub("", clause), known)
    ]


def _numbers(text: str) -> list[str]:
    """The rules whose tables a sentence names."""
    return [(found[1] or found[2]).upper() for found in _TABLE.finditer(text)]


def _clauses(sentence: str) -> Iterator[tuple[_Op, str]]:
    """Each verb with the words up to the next one. A lone verb may be passive, and takes the whole sentence."""
    verbs = list(_VERB.finditer(sentence))
    for verb, end in zip(verbs, [*(each.start() for each in verbs[1:]), len(sentence)], strict=False):
        op = next(op for op in _VERBS if verb[op])
        passive = len(verbs) == 1 and (
            verb[0].startswith("no longer") or re.search(r"\b(?:was|were|be|been|is|are) $", sentence[: verb.start()])
        )
        yield op, sentence[0 if passive else verb.start() : end]


def _named(clause: str, known: Sequence[ProtocolTable]) -> Iterator[tuple[Row, str | None, str | None]]:
    rows = [row for table in known for row in table.rows]
    subgroups = _found(
        (row.subgroup for row in rows if row.subgroup and not row.subgroup.upper().startswith("ALL")), clause
    )
    rest = clause
    for name in subgroups:  # "FX Link" does not also name the class "FX"
        rest = re.sub(re.escape(name), " ", rest, flags=re.I)
    classes = _found((row.product_class for row in rows if row.product_class), rest)
    products: list[tuple[str | None, str | None]] = [(None, name) for name in subgroups]
    if len(classes) == 1 and subgroups and any(r.product_class == classes[0] and r.subgroup in subgroups for r in rows):
        products = [(classes[0], name) for name in subgroups]
    else:
        products += [(name, None) for name in classes]
    # An exchange's name also starts those of its group and its platform.
    plain = re.sub("|".join(map(re.escape, [*classes, *subgroups, "\n"])), "products", clause, flags=re.I)
    exchanges = [
        n
        for n in dict.fromkeys(n for row in rows for n in exchanges_of(row))
        if re.search(rf"\b{re.escape(n)}\b(?! [A-Z][a-z])", plain)
    ]
    headings = {re.sub(r" ?\([^()]*\)", "", heading): name for table in known for name, heading in table.names}
    protocols = {
        *re.findall(r"\b[A-Z]{1,2}-Cross\b", clause),
        *(headings[heading] for heading in _found(headings, clause)),
    }
    instruments = [name for name in ("futures", "options") if re.search(rf"\b{name}\b", rest)]
    for (class_, subgroup), exchange, protocol, instrument in product(
        products or [(None, None)], _or_unknown(exchanges), _or_unknown(sorted(protocols)), _or_unknown(instruments)
    ):
        yield Row(class_, exchange, subgroup), protocol, instrument


def _or_unknown(names: Sequence[str]) -> Sequence[str | None]:
    return names or [None]


def _found(names: Iterable[str], text: str) -> list[str]:
    """The names that a text uses, in the singular, the plural or as an adjective."""

    def pattern(name: str) -> str:
        return re.escape(re.sub(r"(?<=\w{4})(?:ies|y|e|s)$", "", name)) + r"(?:ies|y|e|s|es|al)?"

    return [name for name in dict.fromkeys(names) if re.search(rf"\b{pattern(name)}\b", text, re.I)]
