"""A filing's exhibit: the changed sections under their headings, a legend, and a mark wherever text is left out."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from regdiff.model.address import cite, exchange_of, is_aside, is_submission_detail
from regdiff.model.blocks import Kind
from regdiff.model.change import Change, Comparison, Grid, Passage, SectionDiff, Segment
from regdiff.model.document import Section
from regdiff.render.blackline.typeset import Paper, Setter
from regdiff.render.wording import exchange_name

LEGEND = "(additions underscored; deletions struck through)"

_Path = tuple[Section, ...]  # a section after its ancestors, from the top down


def _passage(kind: Kind, text: str) -> Passage:
    return Passage(kind, (Segment(text, text),))


_OMITTED = _passage("omission", "* * *")


def exhibit(comparison: Comparison) -> Paper:
    """A changed section is printed whole, without its unchanged subsections. Noise stands in its new form."""
    printed = [_own(_passage("omission", LEGEND))]
    for section in _Excerpt(comparison).sections():
        if section.blocks != (_OMITTED,) or printed[-1].blocks[-1] != _OMITTED:
            printed.append(section)
    # Marked, these would read as an amendment of the last section printed.
    beside = [c for c in comparison.changes if is_aside(c.address) and c.significance != "noise" and not c.submission]
    printed += (_own(_passage("text", _note(change))) for change in beside)
    if len(printed) == 1:
        printed.append(_own(_passage("omission", "[No changes.]")))
    return Paper(comparison, Setter(comparison, mark_noise=False).blocks(printed), exhibit=True)


def _note(change: Change) -> str:
    old, new = (f"“{' '.join(text.split())}”" if text else "nothing" for text in (change.old, change.new))
    return f"Outside the text: {cite(change.address)} had {old}, and has {new}."


class _Excerpt:
    """Headings come from the documents' outlines, since a comparison kept to one address lacks those above it."""

    def __init__(self, comparison: Comparison) -> None:
        real = {c.id for c in comparison.changes if (c.significance != "noise" or c.ignored) and c.unit != "formatting"}
        own = (s for s in comparison.sections if not is_submission_detail(s.address) and not is_aside(s.address))
        self._sections = [section for section in own if section.blocks]
        self._changed = {(s.old_address, s.new_address) for s in self._sections if real.intersection(s.change_ids())}
        self._new = dict(_paths(comparison.new.after))
        self._old = dict(_paths(comparison.old.roots("before" if comparison.own_marks else "after")))
        self._renamed = {s.old_address: s.new_address for s in self._sections if s.new_address}
        self._only = comparison.only

    def sections(self) -> Iterator[SectionDiff]:
        for _, run in groupby(self._sections, lambda section: self._path(section)[0].address):
            part = list(run)
            if any((section.old_address, section.new_address) in self._changed for section in part):
                yield from self._part(part)

    def _path(self, section: SectionDiff) -> _Path:
        if section.new_address:
            return self._new.get(section.new_address) or (Section(section.new_address),)
        *above, own = self._old.get(section.address) or (Section(section.address),)
        for at in reversed(range(len(above))):
            if path := self._new.get(self._renamed.get(above[at].address, above[at].address * (not at)) or ""):
                return (*path, *above[at + 1 :], own)
        return (*above, own)

    def _part(self, part: Sequence[SectionDiff]) -> Iterator[SectionDiff]:
        """One advisory, rule or table."""
        paths = [self._path(section) for section in part]
        changed = [(section.old_address, section.new_address) in self._changed for section in part]
        above = {id(each) for path, is_changed in zip(paths, changed, strict=True) if is_changed for each in path[:-1]}
        root = paths[0][0]
        exchange = exchange_name(exchange_of(root.address) or "")
        if exchange and exchange.split("/")[0] not in root.label:
            yield _own(_passage("heading", f"{exchange} Rulebook"))
        opened: set[int] = set()
        for section, path, is_changed in zip(part, paths, changed, strict=True):
            own = path[-1]
            for depth, parent in enumerate(path[:-1] if self._only else ()):
                if id(parent) not in opened and id(parent) in above:
                    opened.add(id(parent))
                    yield from _heading(parent, depth)
                    if parent.children[:1] != (path[depth + 1],):
                        yield _own(_OMITTED)
            if is_changed:
                yield section
            elif id(own) in above and id(own) not in opened:
                yield from _heading(own, section.depth)
            else:
                yield _own(_OMITTED)
            opened.add(id(own))
        if self._only and paths[-1][-1] is not list(root.walk())[-1]:
            yield _own(_OMITTED)


def _heading(section: Section, depth: int) -> Iterator[SectionDiff]:
    """What says where the changes below stand: a label with its title, or else with its first paragraph."""
    lines = list(section.lines())
    shown = lines[:1] if section.title or section.label else []
    if not shown and section.address == "advisory":  # with no title, it is known by its header
        shown = lines
    kind: Kind = "heading" if section.title or shown == [section.label] else "text"
    if shown:
        yield SectionDiff(section.address, section.address, depth, None, tuple(_passage(kind, x) for x in shown))
    if len(shown) < len(lines) or (section.blocks and not section.text):
        yield _own(_OMITTED)


def _own(block: Passage | Grid) -> SectionDiff:
    """A line of the exhibit's that is in neither text."""
    return SectionDiff(None, None, 0, None, (block,))


def _paths(sections: Sequence[Section], above: _Path = ()) -> Iterator[tuple[str, _Path]]:
    for section in sections:
        yield section.address, (*above, section)
        yield from _paths(section.children, (*above, section))
