"""Runs of text to paragraphs, each with its label in its text."""

import re
from dataclasses import dataclass, field, replace

from regdiff.model.blocks import Block, Kind, Paragraph
from regdiff.model.label import label_of
from regdiff.model.text import Run, Style, plain, tidy
from regdiff.readers.xml.tables import Row

_CLOSING = re.compile(r"[”’\"']*(?:[.,;]|[,;] (?:and|or))?")  # what is left of a sentence after the block it quotes
_WORD = re.compile(r"(?<![(\w])[^\W\d]{2}")
_LONGEST_CATCHLINE = 12  # words; a longer line in italics is a sentence


@dataclass
class Flow:
    """The text of the document, of a cell or of a note, as far as it is read."""

    blocks: list[Block] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    notes: list[Block] = field(default_factory=list)
    kind: Kind = "text"
    level: int | None = None
    quoted: bool = False
    reached: int = 0  # the level at which the last paragraph began
    subhead: int = 0  # the level of the last heading, if it stands within a provision
    waiting: bool = False  # the runs are a label, which stays with the words that come next
    rows: list[Row] | None = None  # the cells read, where this is a table
    _label: int = 0  # how many of the runs are the label

    def hold_label(self) -> None:
        if not self.runs[-1].text.endswith("—"):
            self.runs.append(replace(self.runs[-1], text=" "))
        self.waiting, self._label = True, len(self.runs)

    def end(self) -> None:
        """Ends the paragraph that is being read, and sets its notes after it."""
        label, rest = tidy(tuple(self.runs[: self._label])), tidy(tuple(self.runs[self._label :]))
        runs = tidy(tuple(self.runs)) if label else rest
        if self.level and label_of(plain(label)) and not label_of(plain(runs)):
            # The words after it would make the label pass for a reference.
            self.blocks += (Paragraph(label, level=self.level), Paragraph(rest))
        elif runs:
            self._add(Paragraph(runs, self.kind, level=self.level))
        self.blocks += self.notes
        self.runs, self.notes, self.kind, self.level, self.waiting, self._label = [], [], "text", None, False, 0

    def _add(self, paragraph: Paragraph) -> None:
        above, runs = self.blocks[-1] if self.blocks else None, paragraph.runs
        if isinstance(above, Paragraph) and above.kind == "text" and _CLOSING.fullmatch(paragraph.text):
            self.blocks[-1] = replace(above, runs=above.runs + runs)
        elif self.quoted and label_of(paragraph.text.replace("—", " ")):
            # As in print, a quotation mark tells a quoted label from the document's own.
            self.blocks.append(replace(paragraph, runs=(replace(runs[0], text="“" + runs[0].text), *runs[1:])))
        elif self.subhead and not self.quoted and not paragraph.level and _is_catchline(paragraph):
            self.blocks.append(replace(paragraph, kind="heading", level=self.subhead + 1))
        else:
            self.blocks.append(paragraph)


def _is_catchline(paragraph: Paragraph) -> bool:
    """The CFR sets its lowest headings as paragraphs in italics, as an official commentary does for each provision."""
    worded = [run for run in paragraph.runs if _WORD.search(run.text)]
    if not worded or not all(run.style & Style.ITALIC for run in worded):
        return False
    return paragraph.text.count(" ") < _LONGEST_CATCHLINE and not label_of(paragraph.text)
