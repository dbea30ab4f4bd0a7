"""Reviews of comparisons, kept in a folder beside the archive: the files compared, and a mark for each change."""

import hashlib
import json
import re
import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from regdiff.history.reading.apart import Named
from regdiff.model.change import Change, Comparison, Passage, Review, Segment
from regdiff.model.errors import RegdiffError
from regdiff.render.saving import cause_of, save

FORMAT = 1
_ID = re.compile("[0-9a-f]{16}")
_RECORD = "review.json"
_BAR = Segment(" | ", " | ")  # between the cells of a row


class Mark(NamedTuple):
    state: Review = ""
    note: str = ""


class Saved(NamedTuple):
    """`marks` go by `keys_of`, and `total` counts the changes that there were to review."""

    id: str
    names: list[str]
    marks: dict[str, Mark]
    total: int


def id_of(files: Sequence[Named]) -> str:
    """The same files in the same order come back to their review."""
    return hashlib.sha256(b"".join(hashlib.sha256(file.data).digest() for file in files)).hexdigest()[:16]


def keys_of(comparison: Comparison) -> dict[int, str]:
    """A name for each change, by its id. It is made of words, so an upgrade passes no mark to another change."""
    seen: Counter[tuple[str, ...]] = Counter()
    keys = {}
    for change in comparison.changes:
        said = (change.op, change.old, change.new, change.lead, change.trail, change.subject)
        seen[said] += 1
        keys[change.id] = hashlib.sha256(ascii((said, seen[said])).encode()).hexdigest()[:16]
    return keys


def with_marks(comparison: Comparison, marks: Mapping[str, Mark]) -> Comparison:
    keys = keys_of(comparison)
    found = ((change, marks.get(keys[change.id])) for change in comparison.changes)
    return replace(comparison, changes=tuple(replace(c, review=m.state, note=m.note) if m else c for c, m in found))


def paragraphs_of(comparison: Comparison, change: Change) -> list[tuple[Segment, ...]]:
    """The paragraphs and table rows of the blackline in which a change stands."""
    found = []
    for block in (block for section in comparison.sections for block in section.blocks):
        if isinstance(block, Passage):
            lines = [block.segments]
        else:
            lines = [tuple(s for cell in row for s in (_BAR, *cell.segments))[1:] for row in block.rows]
        found += [line for line in lines if block.arrived == change.id or any(s.change == change.id for s in line)]
    return found


def edited(note: str, shown: str, typed: str) -> str:
    """The note, after one who was `shown` it left it as `typed`. What was saved meanwhile is never lost."""
    if typed in (shown, note):
        return note
    return typed if note == shown else f"{note}\n{typed}".strip()


class Reviews:
    """The folder exists only while it holds a review, and only its owner can read it."""

    def __init__(self, archive: Path) -> None:
        self.folder = archive.with_name(f"{archive.name}.reviews")

    def all(self) -> list[Saved]:
        """The latest first."""
        records = sorted(self.folder.glob(f"*/{_RECORD}"), key=lambda path: -path.stat().st_mtime)
        return [saved for path in records if (saved := self._listed(path.parent.name))]

    def _listed(self, id_: str) -> Saved | None:
        try:
            return self.get(id_)
        except RegdiffError:  # it is listed all the same, so that it can be deleted
            return Saved(id_, ["a damaged review"], {}, 0)

    def get(self, id_: str) -> Saved | None:
        path = self.folder / id_ / _RECORD
        if not _ID.fullmatch(id_) or not path.is_file():
            return None
        try:
            record = json.loads(path.read_bytes())
            if record["format"] > FORMAT:
                raise RegdiffError(f"{path}: a newer regdiff saved this review; upgrade regdiff")
            marks = {key: Mark(*mark) for key, mark in record["marks"].items()}
            return Saved(id_, list(map(str, record["names"])), marks, int(record["total"]))
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            raise RegdiffError(f"{path}: this review is damaged; restore it from a backup, or delete it") from error

    def files(self, saved: Saved) -> list[Named]:
        try:
            return [Named(name, (self.folder / saved.id / str(n)).read_bytes()) for n, name in enumerate(saved.names)]
        except OSError as error:
            raise RegdiffError(f"{self.folder / saved.id}: a file cannot be read ({cause_of(error)})") from error

    def put(self, files: Sequence[Named], marks: Mapping[str, Mark], total: int) -> None:
        folder = self.folder / id_of(files)
        try:
            for each in (self.folder, folder):
                each.mkdir(0o700, exist_ok=True)
        except OSError as error:
            raise RegdiffError(f"{self.folder}: the review cannot be saved ({cause_of(error)})") from error
        for n, file in enumerate(files):
            if not (folder / str(n)).exists():
                save(folder / str(n), file.data)
        record = {"format": FORMAT, "names": [file.name for file in files], "total": total, "marks": marks}
        save(folder / _RECORD, json.dumps(record, indent=1).encode())

    def delete(self, id_: str) -> None:
        try:
            if _ID.fullmatch(id_) and (self.folder / id_).exists():
                shutil.rmtree(self.folder / id_)
            if self.folder.is_dir() and not any(self.folder.iterdir()):
                self.folder.rmdir()
        except OSError as error:
            raise RegdiffError(f"{self.folder / id_}: it cannot be deleted ({cause_of(error)})") from error
