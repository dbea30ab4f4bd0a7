"""The edition with which a temporary amendment ends."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from regdiff.diff.parts import Pair, compare_parts
from regdiff.history.editions.building import as_document
from regdiff.history.editions.copies import Copy
from regdiff.model.blocks import Notice
from regdiff.model.history import Edition, Stored
from regdiff.tables.timings import timing_changes, timings_of


def with_lapse(
    editions: Sequence[Edition], at: int, copy: Copy, amended: Callable[[Copy], Sequence[Edition]]
) -> list[Edition]:
    """The editions, and then one that takes back what the edition `at` a position changed.

    `copy` is the filing's, dated with the day on which it ends. `amended` gives the editions after one more amendment.
    """
    made, last, stored = editions[at], editions[-1], copy.stored
    ending = Edition(made.part, stored.effective, last.text, (stored,), (stored,), lossy=last.lossy, lapsed=True)
    earlier = editions[at - 1] if at else None
    if earlier is None and (copy.before or not copy.marked):
        ending = replace(ending, fixed=False, warnings=(_unknown(stored),), asides=last.asides, advisory=last.advisory)
    elif earlier is None or earlier.text is None:
        ending = replace(ending, text=None)
    elif last.text == made.text:
        ending = replace(ending, text=earlier.text, asides=earlier.asides, advisory=earlier.advisory)
    else:  # what other filings changed meanwhile stays
        undone = amended(replace(copy, before=made.text, after=earlier.text, blackline=True, marked=True))[-1]
        ending = replace(undone, sources=(stored,), filings=(stored,), lapsed=True)
    old, new = (as_document(each.effective, [each.text], lossy=each.lossy) for each in (last, ending))
    pairs = [Pair.of(last.text, ending.text).without_heading_style()] if last.text or ending.text else []
    windows = timing_changes(timings_of(last.text), timings_of(ending.text))
    return [*editions, replace(ending, comparison=compare_parts(old, new, pairs), timing_changes=windows)]


def _unknown(stored: Stored) -> Notice:
    message = f"{stored.title} ended on {stored.effective}, but the text that returned then is not in the archive"
    return Notice("edition-missing", f"{message}; its own text is used")
