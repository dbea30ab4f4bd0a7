"""The list of changes as a sheet: a row a change, those of the text first, then the cover and letter's, then noise."""

from regdiff.model.change import Change, Comparison
from regdiff.render import sheets, wording
from regdiff.render.sheets import Sheet
from regdiff.render.tally import Tally

_COLUMNS = ("No.", "Citation", "Significance", "Change", "Reason", "Old text", "New text")
_COLUMNS_OF_PLACE = ("Old place", "New place", "Words before", "Words after")


def as_csv(comparison: Comparison) -> str:
    return sheets.as_csv(_changes(comparison))


def as_xlsx(comparison: Comparison) -> bytes:
    """A second sheet says what was compared and what was not, with any warnings."""
    old, new = wording.side_names(comparison)
    about = [
        ("Old", old),
        ("New", new),
        *(("Warning", wording.sentence(notice.message)) for notice in comparison.warnings),
        *(("Not compared", line) for line in wording.not_compared(comparison.not_compared)),
    ]
    records = [{"Item": item, "Detail": detail} for item, detail in about]
    return sheets.as_xlsx([_changes(comparison), Sheet("About", ("Item", "Detail"), records)])


def _changes(comparison: Comparison) -> Sheet:
    tally = Tally.of(comparison.changes)
    numbers, columns = tally.numbers(), (*_COLUMNS, *_COLUMNS_OF_PLACE)
    reviewed = any(change.review or change.note for change in comparison.changes)
    records = [
        dict(zip(columns, _row(change, numbers.get(change.id, "")), strict=True))
        | ({"Review": change.review, "Note": change.note} if reviewed else {})
        for change in (*tally.text, *tally.submission, *tally.noise)
    ]
    return Sheet("Changes", (*columns, "Review", "Note") if reviewed else columns, records)


def _row(change: Change, number: str) -> tuple[object, ...]:
    return (
        int(number) if number.isdigit() else number,
        wording.citation(change),
        change.significance,
        wording.action(change),
        wording.explanation(change),
        change.old,
        change.new,
        str(change.old_place),
        str(change.new_place),
        change.lead.strip(),
        change.trail.strip(),
    )
