"""The edits between two texts, in whole words, grouped as a person would mark them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from regdiff.clean.key import loose_key
from regdiff.diff.classing.classes import MAY_BE_SIGN, Judge, Verdict
from regdiff.diff.text.sequence import Differ, Hunk, equal_stretches
from regdiff.diff.text.tokens import Spans, Tokenized

_WIDEST_RESPELLING = 4  # tokens on a side: "day fill and kill"
_CONTEXT = 6  # words shown on either side of a change
_CONTEXT_REACH = 200  # characters that hold them
_BRIDGE = 3  # unchanged words that two larger changes can swallow
_SENTENCE_ENDS = frozenset(".;!?")
_PAIRS = {"(": ")", "[": "]", "“": "”"}


class Edit(NamedTuple):
    """`old[o1:o2]` became `new[n1:n2]`, spaces included. Outside the edits the two texts are the same."""

    o1: int
    o2: int
    n1: int
    n2: int
    verdict: Verdict
    lead: str
    trail: str


def edits(old: str, new: str, judge: Judge, differ: Differ, marks: tuple[Spans, Spans] | None = None) -> list[Edit]:
    """`marks` are the spans that a filer struck in the old text and inserted in the new. The edits then follow them."""
    if old == new:
        return []
    return list(_with_notation(old, new, list(_Marker(Tokenized(old), Tokenized(new), judge).edits(differ, marks))))


def _with_notation(old: str, new: str, found: list[Edit]) -> Iterator[Edit]:
    """The edits, of which those stay editorial that are only a sentence's punctuation or an ordinary word's case."""
    for n, edit in enumerate(found):
        was, now = old[edit.o1 : edit.o2], new[edit.n1 : edit.n2]
        if (edit.verdict.significance == "editorial" or edit.verdict == MAY_BE_SIGN) and (was + now).strip():
            from regdiff.diff.classing.notation import Stretch, changed_notation  # its patterns are slow to compile

            name = changed_notation(Stretch(old, edit.o1, edit.o2), Stretch(new, edit.n1, edit.n2))
            # A bracket that goes here and comes close by takes in other words.
            if not name and any(
                (was.strip(), now.strip()) == (new[e.n1 : e.n2].strip(), old[e.o1 : e.o2].strip())
                and (was + now).strip() in ("(", ")")
                and not re.search(r"\. |\n", new[min(e.n1, edit.n1) : max(e.n1, edit.n1)])
                for e in found[max(n - 2, 0) : n + 3]
            ):
                name = "the place of a bracket"
            yield edit._replace(verdict=Verdict("substantive", f"{name} changed")) if name else edit
        else:
            yield edit


class _Marker:
    def __init__(self, old: Tokenized, new: Tokenized, judge: Judge) -> None:
        self.old, self.new, self.judge = old, new, judge

    def edits(self, differ: Differ, marks: tuple[Spans, Spans] | None) -> Iterator[Edit]:
        old, new = self.old, self.new
        hunks = differ.hunks(old.keys(marks[0] if marks else (), "old"), new.keys(marks[1] if marks else (), "new"))
        judged: dict[Hunk, Verdict] = {}
        if marks and any(marks):
            real = [h for h in hunks if old.tokens[h.i1 : h.i2] != new.tokens[h.j1 : h.j2]]
        else:
            real = [part for hunk in self._rejoined(hunks) for part in self._peel(hunk, judged)]
            real = self._whole_sentences(self._bridged(self._slid(real, judged)))
        real = self._balanced(real, judged)
        found = _outermost(sorted([*real, *judged]))
        o = n = 0
        for hunk in self._with_slight_differences(found):
            o1, o2 = max(old.ends[hunk.i1], o), old.starts[hunk.i2]
            n1, n2 = max(new.ends[hunk.j1], n), new.starts[hunk.j2]
            o, n = o2, n2
            if o1 < o2 and n1 < n2 and old.text[o1] == new.text[n1] and old.text[o1].isspace():
                o1, n1 = o1 + 1, n1 + 1
            if o1 < o2 and n1 < n2 and old.text[o2 - 1] == new.text[n2 - 1] and old.text[o2 - 1].isspace():
                o2, n2 = o2 - 1, n2 - 1
            lead = new.text[max(n1 - _CONTEXT_REACH, 0) : n1].rpartition("\n")[2].split()[-_CONTEXT:]
            trail = new.text[n2 : n2 + _CONTEXT_REACH].partition("\n")[0].split()[:_CONTEXT]
            yield Edit(o1, o2, n1, n2, judged.get(hunk) or self._verdict(hunk), " ".join(lead), " ".join(trail))

    def _respelling(self, h: Hunk) -> Verdict | None:
        if max(h.i2 - h.i1, h.j2 - h.j1) > 3 * _WIDEST_RESPELLING:
            return None
        return self.judge.respelling(self.old.tokens[h.i1 : h.i2], self.new.tokens[h.j1 : h.j2])

    def _rejoined(self, hunks: list[Hunk]) -> list[Hunk]:
        """Undoes a match on a fragment of a split word: the "a" of "a nd" with a real "a" nearby."""
        joined: list[Hunk] = []
        for hunk in hunks:
            near = joined and hunk.i1 - joined[-1].i2 <= 2 and not self._respelling(hunk)
            if near and self._respelling(_span(joined[-1], hunk)):
                hunk = _span(joined.pop(), hunk)
            joined.append(hunk)
        return joined

    def _peel(self, hunk: Hunk, judged: dict[Hunk, Verdict]) -> list[Hunk]:
        """Takes split, glued and hyphenated words off both ends, so that damage beside an edit is no part of it."""
        for from_start in (True, False):
            while part := self._respelled_end(hunk, from_start):
                judged[part[0]] = part[1]
                i1, i2, j1, j2 = part[0]
                hunk = Hunk(i2, hunk.i2, j2, hunk.j2) if from_start else Hunk(hunk.i1, i1, hunk.j1, j1)
        return [hunk] if hunk.i1 < hunk.i2 or hunk.j1 < hunk.j2 else []

    def _respelled_end(self, h: Hunk, from_start: bool) -> tuple[Hunk, Verdict] | None:
        if h.i1 == h.i2 or h.j1 == h.j2:
            return None
        a, b = (self.old.tokens[h.i1], self.new.tokens[h.j1]) if from_start else self._last_tokens(h)
        edge = 0 if from_start else -1
        if loose_key(a)[edge] != loose_key(b)[edge] and "m" not in (a[edge], b[edge]) and a != "'" != b:
            return None
        widest = 2 * _WIDEST_RESPELLING
        for i in range(1, min(h.i2 - h.i1, widest) + 1):
            for j in range(1, min(h.j2 - h.j1, widest) + 1):
                part = Hunk(h.i1, h.i1 + i, h.j1, h.j1 + j) if from_start else Hunk(h.i2 - i, h.i2, h.j2 - j, h.j2)
                same = self.old.tokens[part.i1 : part.i2] == self.new.tokens[part.j1 : part.j2]
                if not same and (verdict := self._respelling(part)):
                    return part, verdict
        return None

    def _last_tokens(self, h: Hunk) -> tuple[str, str]:
        return self.old.tokens[h.i2 - 1], self.new.tokens[h.j2 - 1]

    def _slid(self, hunks: list[Hunk], judged: dict[Hunk, Verdict]) -> list[Hunk]:
        """Moves each pure insertion or deletion along its repeated words to where a sentence or clause starts."""
        every = sorted([*hunks, *judged])
        stretches = list(equal_stretches(every, len(self.old.tokens), len(self.new.tokens)))
        slid: list[Hunk] = []
        floor = 0
        for n, hunk in enumerate(every):
            if hunk not in judged:
                if hunk.i1 == hunk.i2 or hunk.j1 == hunk.j2:
                    hunk = self._slide(hunk, hunk.i1 - floor, stretches[n + 1].i2 - hunk.i2)
                slid.append(hunk)
            floor = hunk.i2
        return slid

    def _slide(self, h: Hunk, room_before: int, room_after: int) -> Hunk:
        side, start, end = (self.old, h.i1, h.i2) if h.j1 == h.j2 else (self.new, h.j1, h.j2)
        tokens = side.tokens
        left = right = 0
        while left < min(room_before, 50) and tokens[start - left - 1] == tokens[end - left - 1]:
            left += 1
        while right < min(room_after, 50) and tokens[start + right] == tokens[end + right]:
            right += 1

        def edge(at: int) -> int:
            if side.opens_paragraph(at):
                return 4
            return 3 if tokens[at - 1] in _SENTENCE_ENDS else 1 if tokens[at - 1] == "," or tokens[at] == "," else 0

        by = max(range(-left, right + 1), key=lambda by: (edge(start + by) + edge(end + by), -abs(by)))
        return Hunk(h.i1 + by, h.i2 + by, h.j1 + by, h.j2 + by)

    def _size(self, h: Hunk) -> int:
        return max(self.old.words(h.i1, h.i2), self.new.words(h.j1, h.j2))

    def _bridged(self, hunks: list[Hunk]) -> list[Hunk]:
        """Joins changes that only punctuation parts, or fewer words than either of them has."""
        joined: list[tuple[Hunk, int]] = []
        for hunk in hunks:
            size = self._size(hunk)
            while joined and hunk.i1 - joined[-1][0].i2 <= 2 * _BRIDGE:
                last, last_size = joined[-1]
                between = self.old.words(last.i2, hunk.i1)
                breaks = "\n" in self.new.text[self.new.ends[last.j2] : self.new.starts[hunk.j1]]
                touching = hunk.i1 == last.i2 or (not between and min(size, last_size) and not breaks)
                if not touching and (breaks or between > _BRIDGE or between >= min(size, last_size)):
                    break
                joined.pop()
                hunk, size = _span(last, hunk), size + between + last_size
            joined.append((hunk, size))
        return [hunk for hunk, _ in joined]

    def _whole_sentences(self, hunks: list[Hunk]) -> list[Hunk]:
        """Makes one change of those in a sentence, where they leave much less of it than they change."""
        sentences: list[list[Hunk]] = []
        for hunk in hunks:
            gap = self.old.tokens[sentences[-1][-1].i2 : hunk.i1] if sentences else ["."]
            if len(gap) <= 2 * _CONTEXT and _SENTENCE_ENDS.isdisjoint(gap):
                sentences[-1].append(hunk)
            else:
                sentences.append([hunk])
        merged = []
        for group in sentences:
            whole = _span(group[0], group[-1])
            changed = sum(self.old.words(h.i1, h.i2) for h in group), sum(self.new.words(h.j1, h.j2) for h in group)
            kept = self.old.words(whole.i1, whole.i2) - changed[0]
            rewritten = min(changed) > kept * (1 if len(group) > 2 else 2)
            merged += [whole] if rewritten else group
        return merged

    def _balanced(self, hunks: list[Hunk], judged: dict[Hunk, Verdict]) -> list[Hunk]:
        """Takes in the bracket that closes one which a replacement opens: "thirty (30)", not "thirty (30"."""
        taken = {hunk.i1 for hunk in (*hunks, *judged)}
        balanced = []
        for h in hunks:
            while h.i1 < h.i2 < len(self.old.tokens) and h.j1 < h.j2 and h.i2 not in taken:
                inside, following = self.old.tokens[h.i1 : h.i2], self.old.tokens[h.i2]
                if not any(following == c and inside.count(o) > inside.count(c) for o, c in _PAIRS.items()):
                    break
                h = Hunk(h.i1, h.i2 + 1, h.j1, h.j2 + 1)
            balanced.append(h)
        return balanced

    def _with_slight_differences(self, hunks: list[Hunk]) -> Iterator[Hunk]:
        """The hunks, and between them each token and space that differs though it aligns."""
        old, new = self.old, self.new
        stretches = equal_stretches(hunks, len(old.tokens), len(new.tokens))
        for count, (same, hunk) in enumerate(zip(stretches, [*hunks, None], strict=True)):
            if old.text[old.ends[same.i1] : old.starts[same.i2]] != new.text[new.ends[same.j1] : new.starts[same.j2]]:
                absorbed = count > 0  # an edit takes in the spaces on both sides of it
                for i, j in zip(range(same.i1, same.i2), range(same.j1, same.j2), strict=True):
                    differs = old.tokens[i] != new.tokens[j]
                    if differs or (not absorbed and old.space(i) != new.space(j)):
                        yield Hunk(i, i + differs, j, j + differs)
                    absorbed = differs
                if not hunk and not absorbed and old.space(same.i2) != new.space(same.j2):
                    yield Hunk(same.i2, same.i2, same.j2, same.j2)
            if hunk:
                yield hunk

    def _verdict(self, h: Hunk) -> Verdict:
        old, new = self.old, self.new
        a, b = old.tokens[h.i1 : h.i2], new.tokens[h.j1 : h.j2]
        if not a and not b:
            return self.judge.spacing(old.space(h.i1), new.space(h.j1))
        if verdict := self._respelling(h):
            return verdict
        sizes = old.words(h.i1, h.i2), new.words(h.j1, h.j2)
        if any(sizes) and not all(sizes):
            side, start, end = (old, h.i1, h.i2) if sizes[0] else (new, h.j1, h.j2)
            before, after = side.word_near(start - 1, -1), side.word_near(end, 1)
            verdict = self.judge.skipped(side.tokens[start:end], before, after, in_old=bool(sizes[0]))
            if verdict and not side.holds_sentence(start, end):
                return verdict
        return self.judge.edit(a, b, "".join(old.tokens[max(h.i1 - 1, 0) : h.i1]), "".join(old.tokens[h.i2 : h.i2 + 1]))


def _span(first: Hunk, last: Hunk) -> Hunk:
    return Hunk(first.i1, last.i2, first.j1, last.j2)


def _outermost(hunks: list[Hunk]) -> list[Hunk]:
    """The hunks without those that another has swallowed."""
    kept: list[Hunk] = []
    for hunk in sorted(hunks, key=lambda h: (h.i1 + h.j1, -h.i2 - h.j2)):
        if not kept or (hunk.i1 >= kept[-1].i2 and hunk.j1 >= kept[-1].j2):
            kept.append(hunk)
    return kept
