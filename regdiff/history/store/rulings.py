"""The table of rulings, and the anchors that tie each to the originals."""

import json
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from regdiff.history.store.database import Store
from regdiff.model.history import Ruling

_PHRASE = 3  # words in a row that make a quotation, however common each is


class Mark(NamedTuple):
    """One run of differing words: hashes of its readings, of the words on either side, and of its address.

    It is the `nth` of `alike` in its text that have these readings, and the `twin` of `twins` with the same words
    around them too. `readings` has a hash of each reading's words there; in a ruling, of the chosen one alone.
    """

    words: str
    lead: str
    trail: str
    address: str
    readings: Sequence[str]
    nth: int = 0
    alike: int = 1
    twin: int = 0
    twins: int = 1


class Anchor(NamedTuple):
    """Where a point is, in terms that no date and no address decide. Only `place`, which is for people, has words.

    `files` are those whose words are in question, each with two hashes that say which of its texts is meant: of that
    text's address, and of its number. `earlier` are the files of the edition before a change. `part` is a hash of the
    history's name. `margins` count the words that all readings start with, and end with.
    """

    kind: str
    side: str
    part: str
    files: dict[str, Sequence[str]]
    earlier: Sequence[str]
    marks: Sequence[Mark]
    margins: Sequence[int]
    place: str


class Row(NamedTuple):
    """A ruling as it is kept. One of format 1 has no `anchors` until its point is found."""

    number: int
    ruling: Ruling
    anchors: Sequence[Anchor] | None


def written(anchors: Iterable[Anchor]) -> str:
    return json.dumps([{**each._asdict(), "marks": [mark._asdict() for mark in each.marks]} for each in anchors])


def parsed(text: str) -> list[Anchor]:
    return [Anchor(**{**each, "marks": [Mark(**mark) for mark in each["marks"]]}) for each in json.loads(text)]


def standing(store: Store) -> list[Row]:
    """The last ruling on each point, unless it was undone; oldest first."""
    return _rows(store, "number IN (SELECT max(number) FROM rulings GROUP BY point)")


def _rows(store: Store, condition: str = "1") -> list[Row]:
    columns = "number, point, text, note, damage, author, ruled_at, anchor"
    query = f"SELECT {columns} FROM rulings WHERE text IS NOT NULL AND {condition} ORDER BY number"
    rows = []
    for number, point, text, note, damage, author, ruled_at, anchor in store.rows(query):
        try:
            anchors = None if anchor is None else parsed(anchor)
        except (ValueError, TypeError, LookupError):
            anchors = []  # it then applies nowhere, and is listed as lapsed
        rows.append(Row(number, Ruling(point, text, note, bool(damage), author, ruled_at), anchors))
    return rows


def record(store: Store, ruling: Ruling, anchors: Sequence[Anchor]) -> None:
    said = (ruling.point, ruling.text, ruling.damage, ruling.note, ruling.author, ruling.ruled_at)
    store.insert("rulings", [(None, *said, written(anchors))])


def withdraw(store: Store, point: str, author: str, now: str) -> None:
    store.insert("rulings", [(None, point, None, False, "", author, now, None)])


def anchor(store: Store, number: int, anchors: Sequence[Anchor]) -> None:
    store.rows("UPDATE rulings SET anchor = ? WHERE number = ? AND anchor IS NULL", written(anchors), number)


def forget_words(store: Store, file_id: str) -> None:
    """Takes a file's words out of rulings and notes. Call it while writing, and while the file is still indexed.

    A chosen reading is known by its hash, so that ruling applies again if the file comes back. So does one with typed
    words, unless they quote the file. A note loses what it quotes; one on other files only whole phrases, for a single
    word may be its author's own.
    """
    staying = set(store.column("SELECT id FROM files WHERE id != ?", file_id))
    store.rows("UPDATE statements SET note = '' WHERE id = ?", file_id)
    for number, note in store.rows("SELECT number, note FROM statements WHERE note != ''"):
        store.rows("UPDATE statements SET note = ? WHERE number = ?", _unquoted(store, note, file_id, _PHRASE), number)
    for number, ruling, anchors in _rows(store):
        text = ruling.text
        chosen = bool(anchors) and all(mark.readings for each in anchors or () for mark in each.marks)
        # A ruling on a file that went before may quote what the two files shared. And a reading may be the words of
        # a file that is not compared here, if another ruling carried them forward.
        apart = anchors and all(staying.issuperset((*each.files, *each.earlier)) for each in anchors)
        if apart and not (chosen and _unquoted(store, text, file_id) != text):
            note = _unquoted(store, ruling.note, file_id, _PHRASE)
            store.rows("UPDATE rulings SET note = ? WHERE number = ?", note, number)
            continue
        kept = anchors and [each._replace(place="") for each in anchors]
        if chosen:
            text = ""
        elif _unquoted(store, text, file_id) != text:
            text, kept = "", [each._replace(marks=()) for each in kept or ()]
        values = (text, _unquoted(store, ruling.note, file_id), None if kept is None else written(kept), number)
        store.rows("UPDATE rulings SET text = ?, note = ?, anchor = ? WHERE number = ?", *values)


def _unquoted(store: Store, text: str, file_id: str, shortest: int = 1) -> str:
    """The text without each word and phrase, of at least `shortest` words, that this file has and no other."""
    query = "SELECT id FROM words(?) JOIN readings ON number = words.rowid LIMIT 2"
    words = list(re.finditer(r"[^\W_]+", text))
    quoted: set[int] = set()
    for length in {shortest, _PHRASE}:
        for start in range(len(words) - length + 1):
            phrase = " ".join(word[0] for word in words[start : start + length])
            if store.column(query, f'"{phrase}"') == [file_id]:
                quoted.update(range(start, start + length))
    for n in sorted(quoted, reverse=True):
        text = f"{text[: words[n].start()]}…{text[words[n].end() :]}"
    return re.sub("…( …)+", "…", text) if quoted else text
