"""The dates over which some words stood."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from regdiff.diff.text.lineage import own_text
from regdiff.history.questions.changelog import renamings
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Edition, Hit

_OPEN, _CLOSE = "\ufdd0", "\ufdd1"  # characters that Unicode keeps for a program's own use
_EXCERPT = 24  # words


def queries(words: str) -> tuple[str, str]:
    """The words as a phrase, and in any order. Nothing typed is taken for the syntax of FTS5."""
    terms = [term.replace('"', '""') for term in words.split() if re.search(r"[^\W_]", term)]
    if not terms:
        raise RegdiffError(f"there is no word in {words!r}; give a word or a number to search for")
    return f'"{" ".join(terms)}"', " ".join(f'"{term}"' for term in terms)


def search(timelines: Sequence[Sequence[Edition]], words: str) -> list[Hit]:
    """Sections that hold the words as a phrase; if none does, those that hold them all."""
    texts = list(dict.fromkeys(own_text(s) for t in timelines for e in t if e.text for s in e.text.walk()))
    with closing(sqlite3.connect(":memory:")) as index:
        index.execute("CREATE VIRTUAL TABLE sections USING fts5 (text)")
        index.executemany("INSERT INTO sections (rowid, text) VALUES (?, ?)", enumerate(texts))
        for query in queries(words):
            ask = "SELECT rowid, snippet(sections, 0, ?, ?, '…', ?) FROM sections(?)"
            if found := {texts[n]: excerpt for n, excerpt in index.execute(ask, (_OPEN, _CLOSE, _EXCERPT, query))}:
                break
    return [hit for timeline in timelines for hit in sorted(_hits(timeline, found), key=lambda hit: hit.since)]


def _hits(timeline: Sequence[Edition], found: dict[str, str]) -> Iterator[Hit]:
    standing: dict[str, Hit] = {}
    for edition in timeline:
        former = {new: old for old, new in renamings(edition)}
        still = {}
        for section in edition.text.walk() if edition.text else ():
            if excerpt := found.get(own_text(section)):
                lead, _, rest = " ".join(excerpt.split()).partition(_OPEN)
                words, _, trail = rest.partition(_CLOSE)
                hit = Hit(
                    edition.part, (), edition.effective, None, lead, words, re.sub(f"[{_OPEN}{_CLOSE}]", "", trail)
                )
                if earlier := standing.pop(former.get(section.address, ""), None):
                    hit = replace(
                        hit, addresses=earlier.addresses, since=earlier.since, since_exact=earlier.since_exact
                    )
                else:
                    hit = replace(hit, since_exact=edition.exact and edition.fixed and edition.comparison is not None)
                still[section.address] = replace(hit, addresses=tuple(dict.fromkeys((*hit.addresses, section.address))))
        yield from (
            replace(hit, until=edition.effective, until_exact=edition.exact and edition.fixed)
            for hit in standing.values()
        )
        standing = still
    yield from standing.values()
