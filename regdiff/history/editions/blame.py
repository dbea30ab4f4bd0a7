"""Which edition brought each phrase."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from regdiff.diff.parts import judge_of
from regdiff.diff.text.lineage import Origins, carried, fresh, own_text
from regdiff.model.address import under
from regdiff.model.history import Edition, Span


def lineage(timeline: Sequence[Edition], start: int = 0, before: Origins | None = None) -> Iterator[Origins]:
    """For each edition from `start`, the position of the edition that brought each character.

    `before` is the same for the edition before `start`.
    """
    origins = before or {}
    for n, edition in enumerate(timeline[start:], start):
        earlier, comparison = timeline[n - 1].text if n else None, edition.comparison
        if edition.text is None:
            origins = {}
        elif earlier is None or comparison is None:
            origins = fresh(edition.text, n)
        else:
            judge = judge_of(comparison.old, comparison.new, [earlier], [edition.text])
            origins = carried(earlier, edition.text, origins, n, judge)
        yield origins


def spans(timeline: Sequence[Edition], at: int, origins: Origins, address: str) -> list[Span]:
    text = timeline[at].text
    found = []
    for section in text.walk() if text else ():
        if under(section.address, address):
            words, start = own_text(section), 0
            for number, run in groupby(_with_spaces_joined(words, origins[section.address])):
                end, source = start + len(list(run)), timeline[number]
                found.append(
                    Span(
                        section.address,
                        words[start:end],
                        source.effective,
                        source.submissions if source.exact else (),
                        source.exact,
                        number == 0,
                    )
                )
                start = end
    return found


def _with_spaces_joined(text: str, origins: list[int]) -> Iterator[int]:
    """A space goes with the word before it, so that no span is blank."""
    last = origins[0] if origins else 0
    for character, origin in zip(text, origins, strict=True):
        last = last if character.isspace() else origin
        yield last


def of_each(timeline: Sequence[Edition]) -> list[list[Span]]:
    return [spans(timeline, n, origins, timeline[n].part.address) for n, origins in enumerate(lineage(timeline))]
