"""The editions of one part, from the amendments that the archive holds of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from regdiff.diff.asides import Beside
from regdiff.diff.overlay import is_excerpt
from regdiff.diff.parts import Pair, compare_parts, with_part_asides
from regdiff.history.editions.anchors import PartRulings
from regdiff.history.editions.copies import Copy
from regdiff.history.editions.patches import amended, differences
from regdiff.history.editions.weighing import Mend, weigh
from regdiff.history.editions.witnesses import Neighbours, collate
from regdiff.model.address import cite
from regdiff.model.blocks import Notice
from regdiff.model.change import Change, Comparison
from regdiff.model.document import Advisory, Document, Section
from regdiff.model.history import Edition, Part, Point
from regdiff.model.protocols import Timing
from regdiff.model.text import Side
from regdiff.part40.advisory import named_notices, read_advisory
from regdiff.tables.timings import timing_changes, timings_of


@dataclass(frozen=True, slots=True)
class _Amendment:
    copies: Sequence[Copy]
    neighbours: Neighbours

    @property
    def effective(self) -> date:
        return self.copies[0].stored.effective

    def notice(self, side: Side) -> Section | None:
        return next(filter(None, (copy.notices[side == "after"] for copy in self.copies)), None)

    def advisory(self, side: Side) -> Advisory:
        notice = self.notice(side)
        return read_advisory(notice) if notice else Advisory()


def as_document(day: date, texts: Sequence[Section | None], *, lossy: bool) -> Document:
    """The texts of a day, in the form that a comparison names its sides by."""
    roots = tuple(filter(None, texts))
    return Document(f"the text of {day.isoformat()}", "archive", roots, roots, lossy=lossy)


def beside(edition: Edition) -> Beside:
    return Beside(edition.asides, [edition.text] if edition.text else [], edition.sources[0].format, edition.lossy)


class Builder:
    """Goes on from the `editions` built so far. `knows` says whether the archive shows an advisory, by its number."""

    def __init__(
        self,
        part: Part,
        rulings: PartRulings,
        knows: Callable[[str], bool],
        editions: Sequence[Edition],
    ) -> None:
        self.part, self.rulings, self.knows = part, rulings, knows
        self.editions = list(editions)
        self.text = editions[-1].text if editions else None

    def add(self, copies: Sequence[Copy], following: Section | None) -> None:
        """Appends an amendment's editions, and changes no earlier one. `following` is the next amendment's before."""
        amendment = _Amendment(copies, (self.text, following))
        blacklines = [copy for copy in amendment.copies if copy.blackline]
        blank = self._blank(amendment, "after", amendment.effective)
        before, doubts = (
            collate(blank, blacklines, "before", amendment.neighbours, self.rulings) if blacklines else (None, [])
        )
        after, later = collate(blank, amendment.copies, "after", amendment.neighbours, self.rulings)
        if copies[0].rulebook:
            self._check(amendment, after, later)
            return
        copy = blacklines[0] if blacklines else copies[0]
        copy = replace(copy, whole=any(each.whole for each in copies), marked=any(each.marked for each in copies))
        stood, after, warnings = amended(self.editions, copy, before, after, following)
        mends: list[Mend] = []
        dated = self._date_of_before(amendment, blacklines[0], stood) if stood else None
        shared = {point.id for point in later}  # a doubt that both sides share is listed once, with the filing
        own = [point for point in doubts if point.id not in shared]
        if dated:
            mends = self._append(amendment, dated, stood, [replace(p, effective=dated.effective) for p in own])
        else:  # the before only repeats the last edition, but it may be a ruling that makes it do so
            day = self.editions[-1].effective if self.editions else amendment.effective
            later += [replace(point, effective=day) for point in own if point.state == "ruled"]
        for mend in mends:  # both sides of a blackline share its damage
            after = after and mend(after)
        edition = replace(blank, warnings=warnings)
        missing = () if dated else self._missing(amendment.notice("after"))
        filings = tuple(sorted(edition.sources, key=lambda stored: stored.title))
        self._append(amendment, self._after_gap(replace(edition, filings=filings), missing), after, later)
        if len(self.editions) == 1 and copy.marked and after and not before:  # its marks insert all of it
            self.editions[0] = replace(self.editions[0], comparison=_inserted(self.editions[0]))

    def _check(self, amendment: _Amendment, text: Section | None, points: list[Point]) -> None:
        """A rulebook amends nothing. It is the first known text, or else a check on the filings before it."""
        edition = self._blank(amendment, "after", amendment.effective)
        if not self.editions:
            self._append(amendment, replace(edition, filings=edition.sources), text, points)
            return
        last = self.editions[-1]
        text = amended(self.editions, amendment.copies[0], None, text, None).text
        if any(change.to_read for change in differences(self.text, text, lossy=last.lossy or edition.lossy)):
            message = (
                f"{edition.sources[0].title} differs at {cite((text or self.text or self.part).address)} from the text "
                f"of {last.effective}, and no filing in the archive explains that"
            )
            edition = self._after_gap(replace(edition, warnings=(Notice("unexplained", message),)), (), always=True)
            self._append(amendment, edition, text, points)
        elif self.text and text and is_excerpt(self.text) and not is_excerpt(text):
            self._append(amendment, edition, text, points)

    def _blank(self, amendment: _Amendment, side: Side, effective: date) -> Edition:
        sources = tuple(copy.stored for copy in amendment.copies)
        base = amendment.copies[0]
        asides = tuple(Beside.of_part(base.document, base.root, side).asides)
        edition = Edition(self.part, effective, None, sources, lossy=base.document.lossy, asides=asides)
        return replace(edition, advisory=amendment.advisory(side).number)

    def _after_gap(self, edition: Edition, missing: tuple[str, ...], *, always: bool = False) -> Edition:
        if not missing and not always:
            return edition
        return replace(
            edition, exact=False, missing=missing, not_before=self.editions[-1].effective if self.editions else None
        )

    def _missing(self, notice: Section | None) -> tuple[str, ...]:
        """The absent advisories that a notice names, if the one that it supersedes is among them."""
        advisory = read_advisory(notice) if notice else Advisory()
        seen = {edition.advisory for edition in self.editions}
        if not notice or not self.editions or not advisory.supersedes or advisory.number in seen:
            return ()
        if advisory.supersedes in seen or self.knows(advisory.supersedes):
            return ()
        return tuple(number for number in named_notices(notice) if number not in seen and number != advisory.number)

    def _date_of_before(self, amendment: _Amendment, copy: Copy, before: Section) -> Edition | None:
        """The edition that a blackline's before makes, or None where it only repeats the last one."""
        last = self.editions[-1] if self.editions else None
        was, now = amendment.advisory("before"), amendment.advisory("after")
        eve = amendment.effective - timedelta(days=1)
        if was.effective and was.effective <= eve and (last is None or was.effective > last.effective):
            return self._after_gap(
                self._blank(amendment, "before", was.effective), self._missing(amendment.notice("before"))
            )
        if last and last.effective >= eve:
            return None
        # The before is undated, so all that is known is that it held on the eve of the amendment.
        reissued = was == now and was.effective == amendment.effective  # the filing's advisory is new, and clean
        undated = replace(self._blank(amendment, "before", eve), advisory=now.supersedes if reissued else was.number)
        if last is None:
            return self._after_gap(undated, (), always=True) if copy.marked else None
        missing = self._missing(amendment.notice("after"))
        follows = now.supersedes is not None and now.supersedes == last.advisory
        if copy.marked and (missing or (not follows and self._differs(before, copy))):
            return self._after_gap(undated, missing, always=True)
        return None

    def _differs(self, before: Section, copy: Copy) -> bool:
        """Whether a blackline amends other words than the last known ones, so that a filing between them is absent."""
        if self.text is None:
            return False
        document = as_document(date.min, (), lossy=self.editions[-1].lossy or copy.document.lossy)
        changes = compare_parts(document, document, [Pair(self.text, before)]).changes
        return any(c.significance == "substantive" and (c.op != "insert" or copy.inserts) for c in changes)

    def _append(self, amendment: _Amendment, edition: Edition, text: Section | None, points: list[Point]) -> list[Mend]:
        """Adds an edition with this text, and returns the mends that evidence and rulings made to it."""
        mends: list[Mend] = []
        comparison = None
        if self.editions:
            comparison = self._compare(amendment, edition, text)
            printed = replace(edition, text=text)
            weighed = weigh(self.editions[-1], printed, comparison, amendment.neighbours[1], self.rulings)
            points, mends = points + weighed.points, weighed.mends
            for mend in mends:
                text = text and mend(text)
            if mends:
                edition = replace(edition, unmended=comparison.changes)
                comparison = self._compare(amendment, edition, text)
            changes = weighed.classed(comparison.changes)
            late = () if edition.filings and amendment.copies[0].marked else _struck_earlier(self.editions[-1], changes)
            comparison = replace(comparison, changes=changes, warnings=(*comparison.warnings, *late))
        warnings = (*_warnings(amendment.copies), *edition.warnings)
        if self.editions:
            edition = replace(edition, timing_changes=timing_changes(*_comparable(self.text, text)))
        self.editions.append(
            replace(edition, text=text, comparison=comparison, points=tuple(points), warnings=warnings)
        )
        self.text = text
        return mends

    def _compare(self, amendment: _Amendment, edition: Edition, text: Section | None) -> Comparison:
        base, last = amendment.copies[0].document, self.editions[-1]
        old = as_document(last.effective, [self.text], lossy=last.lossy)
        new = as_document(edition.effective, [text], lossy=edition.lossy)
        pair = Pair.of(self.text, text)
        pair = pair.without_heading_style() if pair.old.address == pair.new.address else pair
        result = replace(compare_parts(old, replace(new, exhibits=base.exhibits), [pair]), new=new)
        return with_part_asides(result, pair, beside(last), beside(replace(edition, text=text)))


def _inserted(edition: Edition) -> Comparison:
    old = as_document(edition.effective - timedelta(days=1), [], lossy=False)
    new = as_document(edition.effective, [edition.text], lossy=edition.lossy)
    return compare_parts(old, new, [Pair.of(None, edition.text)])


def _comparable(old: Section | None, new: Section | None) -> tuple[list[Timing], list[Timing]]:
    """The windows of two texts. One that an excerpt left out is not new when a fuller text shows it."""
    was, now = timings_of(old), timings_of(new)
    if old and is_excerpt(old):
        now = [timing for timing in now if timing.protocol in {each.protocol for each in was}]
    return was, now


def _struck_earlier(last: Edition, changes: Sequence[Change]) -> tuple[Notice, ...]:
    """Words whose strikes were lost read as live, and so seem to leave with the next edition."""
    lost = last.filings and any(notice.code == "marks-missing" for notice in last.warnings)
    if not lost or not any(change.to_read and change.old for change in changes):
        return ()
    name = last.filings[0].title
    return (Notice("marks-missing", f"{name} lost its marks, so words that go here may have gone on {last.effective}"),)


def _warnings(copies: Sequence[Copy]) -> tuple[Notice, ...]:
    """Those of the copy whose text is used. That its marks are lost matters only where this part is the blackline."""
    base = copies[0]
    lost = base.blackline and not base.marked
    unmarked = {
        e.title for e in base.document.exhibits if any(root.address == base.root.partition("~")[0] for root in e.after)
    }
    return tuple(
        notice
        for notice in base.document.warnings
        if notice.code != "marks-missing" or (lost and any(f": {title} is" in notice.message for title in unmarked))
    )
