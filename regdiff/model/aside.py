"""What a file holds beside its text. None of it is discarded: a comparison pairs it with the other file's."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from regdiff.model.blocks import Repair
from regdiff.model.text import NOWHERE, Place, Run, Runs, plain, tidy

AsideKind = Literal[
    "counter",  # a page or line number that is known to count
    "furniture",  # a header, footer, letterhead or stamp, whether or not it holds a page's number
    "watermark",
    "heading",  # of an exhibit or a rulebook
    "legend",
    "contents",  # one entry of a table of contents, without its page number
    "omission",  # a note that text is left out, or ends
    "comment",
    "hidden",  # text that is in the file and not on the page
    "diagram",  # the words and figures of a diagram, a chart or a picture's description
    "link",  # a link's target; the subject is its words
    "sheet",  # a sheet's name
    "value",  # a stored value that its format does not show; the subject names its cell
    "picture",
    "attachment",  # an attached file or an embedded object
]

# Grey levels by which a block of a picture may differ from its copy's. Saving as JPEG moves a block by two or three,
# and a changed digit in it by tens.
_RECOMPRESSED = 7


@dataclass(frozen=True, slots=True)
class Fingerprint:
    """Content that cannot be read. `digest` hashes what it decodes to, and `sketch` is a picture in small blocks."""

    digest: str
    sketch: bytes = b""

    def matches(self, other: "Fingerprint") -> bool:
        if self.digest == other.digest:
            return True
        if not self.sketch or len(self.sketch) != len(other.sketch):
            return False
        return all(abs(a - b) <= _RECOMPRESSED for a, b in zip(self.sketch, other.sketch, strict=True))


@dataclass(frozen=True, slots=True)
class Aside(Repair):
    """A repair that took something out of the text. `name` says what it is, and `old` holds its words.

    `runs` are those words with their marks. `subject` says what it belongs to, in words that a person could search for.
    """

    kind: AsideKind = "furniture"
    runs: Runs = ()
    subject: str = ""
    fingerprint: Fingerprint | None = None


def set_aside(
    kind: AsideKind,
    name: str,
    words: str | Sequence[Run],
    place: Place = NOWHERE,
    *,
    subject: str = "",
    fingerprint: Fingerprint | None = None,
) -> Aside:
    """Give runs wherever the words may carry marks. For content with a fingerprint, the words describe it."""
    runs = tidy((Run(words, place=place),) if isinstance(words, str) else tuple(words))
    place = runs[0].place if runs and place == NOWHERE else place
    return Aside(name, plain(runs), "", place, kind, runs, " ".join(subject.split()), fingerprint)


def asides_in(repairs: Iterable[Repair]) -> list[Aside]:
    return [repair for repair in repairs if isinstance(repair, Aside)]
