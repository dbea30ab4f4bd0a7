"""The blackline as one HTML file that needs nothing else."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from regdiff.model.address import exchange_of
from regdiff.model.blocks import Repair
from regdiff.model.change import Change, Comparison
from regdiff.model.text import Place
from regdiff.render import pages, summary, wording
from regdiff.render.blackline.layout import Layout
from regdiff.render.tally import Tally

if TYPE_CHECKING:
    from regdiff.render.evidence import Evidence

# Characters of text. Past this, the browser is told to lay out only what is in view, at some cost to its scroll bar.
_LONG = 300_000


def blackline(
    comparison: Comparison, template: str = "blackline.html", *, evidence: str = "uncertain", **values: object
) -> str:
    """`template` may be a page that extends the blackline, and `values` what it needs besides.

    `evidence` says which changes show their originals: "none", "uncertain" or "all".
    """
    tally, layout = Tally.of(comparison.changes), Layout(comparison, _evidence(comparison, evidence))
    return pages.render(
        template,
        **values,
        comparison=comparison,
        tally=tally,
        counts=tally.counts(),
        numbers=tally.numbers(),
        layout=layout,
        long=layout.size > _LONG,
        headline=summary.verdict(comparison),
        points=summary.summarise(comparison.changes),
        set_apart=summary.set_apart(comparison.changes),
        exchanges=list(dict.fromkeys(filter(None, (exchange_of(part.address) for part in layout.parts)))),
        noise=_by_reason(tally.noise),
        repairs=[(doc, _by_name(doc.repairs)) for _, doc in wording.compared(comparison) if doc.repairs],
    )


def _evidence(comparison: Comparison, which: str) -> "Evidence | None":
    classes = {"uncertain": ("uncertain",), "all": ("uncertain", "substantive", "editorial")}.get(which, ())
    changes = [change for change in comparison.changes if change.significance in classes]
    if not changes or not (comparison.old.original or comparison.new.original):
        return None
    from regdiff.render.evidence import Evidence

    return Evidence.of_changes(comparison, changes)


def _by_reason(changes: Iterable[Change]) -> dict[str, list[Change]]:
    groups: dict[str, list[Change]] = {}
    for change in changes:
        groups.setdefault(change.reason, []).append(change)
    return groups


def _by_name(repairs: Iterable[Repair]) -> dict[str, dict[tuple[str, str], list[Place]]]:
    """The places of each repair, so that a footer set aside on every page is listed once."""
    groups: dict[str, dict[tuple[str, str], list[Place]]] = {}
    for repair in repairs:
        groups.setdefault(repair.name, {}).setdefault((repair.old, repair.new), []).append(repair.place)
    return groups
