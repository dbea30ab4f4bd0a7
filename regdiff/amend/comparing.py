"""A filing compared with the rulebook of which it prints a part."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from regdiff.amend.documents import as_one, concerning, paired
from regdiff.amend.excerpts import as_printed, own_matter
from regdiff.amend.lines import lines_of
from regdiff.amend.locating import locate
from regdiff.amend.patching import patch
from regdiff.amend.steps import steps_of
from regdiff.diff.parts import compare_parts
from regdiff.model.address import cite, is_submission_detail
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison, NotCompared
from regdiff.model.document import Document, Section

Which = Literal["old", "new"]


def against_rulebook(rulebook: Document, filing: Document, side: Which) -> Comparison | None:
    """The rulebook against itself as the filing would have it; None if the filing prints no part of it.

    `side` is the filing's. As the new side it is a patch, so its marks show even where its before is out of date.
    """
    base = as_one(rulebook.after)
    wanted = concerning(base, (*filing.before, *filing.after))
    before, after = (as_one([r for r in roots if r.address in wanted]) for roots in (filing.before, filing.after))
    lines = lines_of(base)
    spans = locate(lines, steps_of(before, after if before != after else before)).spans
    printed = {id(lines[n].head.section) for span in spans.values() for n in span if n}
    if not printed and not any(root.address.startswith("rule/") for root in after.children):
        return None
    notices: list[Notice] = []
    if side == "new" and before != after:
        text, conflicts, _ = patch(as_printed(base, before), before, after)
        notices += (Notice("conflict", f"{filing.name}, at {cite(c.address)}: {c.message}") for c in conflicts)
    else:
        text = as_printed(base, after)
    other: Which = "old" if side == "new" else "new"
    if side == "new":
        result = compare_parts(rulebook, filing, paired(base, text))
    else:
        result = compare_parts(filing, rulebook, paired(text, base))
    changed = {change.old_address if side == "new" else change.new_address for change in result.changes}
    gaps = [
        NotCompared(
            root.address, side, f"the {other} document does not carry it", not is_submission_detail(root.address)
        )
        for root in filing.after
        if root.address not in wanted
    ]
    reason = "the proposal's own preface or closing matter is no part of the text that it amends"
    gaps += (NotCompared(address, side, reason) for address in own_matter(base, before))
    reason = "the filing prints only what it amends"
    gaps += (NotCompared(a, other, reason) for root in base.children for a in _unprinted(root, printed, changed))
    return replace(result, not_compared=(*result.not_compared, *gaps), warnings=(*result.warnings, *notices))


def _unprinted(section: Section, printed: set[int], changed: set[str | None]) -> Iterator[str]:
    """The highest sections of which nothing is printed."""
    if not any(id(each) in printed or each.address in changed for each in section.walk()):
        yield section.address
    else:
        for child in section.children:
            yield from _unprinted(child, printed, changed)
