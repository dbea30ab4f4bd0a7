"""Words found in the lines of a text file, whatever markup and wrapping stand among them."""

import re
from bisect import bisect_left, bisect_right

from rapidfuzz.distance import Postfix, Prefix

from regdiff.render.evidence.clipping import Line

_LETTERS = re.compile(r"</?[A-Za-z][^<>]{0,2000}>|&#?\w{1,30};|([A-Za-z0-9]+|[^\W_À-ſ])")
_CONTEXT = 40  # letters on either side, which tell one place from another
_SURE = 12  # letters, of the words and their context, that place a passage whose line is not known
_ABOVE, _BELOW = 3, 400  # lines searched around a place; an element's text can end far below its tag
_MOST_LINES = 12
_MARGIN = 240  # characters shown on either side of the words
_LONGEST = 1200  # characters of the words themselves


def key_of(text: str) -> str:
    """Plain letters and digits. Accented ones are left out, since a file may spell them as entities."""
    return "".join(_LETTERS.findall(text)).lower()


class SourceLines:
    def __init__(self, text: str) -> None:
        self._text = text.replace("\r\n", "\n").replace("\r", "\n")
        self._lines = [0, *(found.end() for found in re.finditer("\n", self._text))]
        runs = [found for found in _LETTERS.finditer(self._text) if found[1]]
        self._key = "".join(found[1].lower()[: len(found[1])] for found in runs)
        self._starts = [found.start() for found in runs]
        self._offsets = [0]
        for found in runs:
            self._offsets.append(self._offsets[-1] + len(found[1]))

    def find(self, words: str, lead: str, trail: str, line: int | None) -> tuple[int, int] | None:
        """The stretch of the file that holds the words; an empty one where they would stand."""
        key, before, after = key_of(words), key_of(lead)[-_CONTEXT:], key_of(trail)[:_CONTEXT]
        low, high = (self._letter(line - _ABOVE), self._letter(line + _BELOW)) if line else (0, len(self._key))
        head = key[:_CONTEXT]
        probes = [(head, 0)] if key else [(before[-4:], len(before[-4:])), (after[:4], 0)]
        starts = [
            found.start() + shift
            for probe, shift in probes
            if probe
            for found in re.compile(f"(?={re.escape(probe)})").finditer(self._key, low, high)
        ]

        def agreement(at: int) -> int:
            behind = Postfix.similarity(self._key[max(at - _CONTEXT, 0) : at], before)
            return behind + Prefix.similarity(self._key[at : at + len(key) + len(after)], key + after)

        def rank(at: int) -> tuple[int, int, int]:
            """A rule may be printed several times, so among good matches the stated line decides."""
            away = abs(self.line_of(self._source(min(at, len(self._key) - 1))) - line) if line else 0
            return min(agreement(at), _SURE + len(head)), -away, agreement(at)

        start = max(starts, key=rank, default=None)
        if start is None or ((not line or not key) and agreement(start) < min(_SURE, len(before + key + after))):
            return None
        if not key:
            return self._between(start, words.strip(), lead.strip()[-1:])
        tail = key[-_CONTEXT:]
        ending = self._key.find(tail, start + len(key) - len(tail), start + 2 * len(key))
        end = ending + len(tail) if ending >= 0 else start + Prefix.similarity(self._key[start:], key)
        first, last = self._source(start), self._source(end - 1) + 1
        opening, closing = (re.search(edge, words.strip()) for edge in (r"\A\W+", r"(?<!\W)\W+\Z"))
        first -= len(opening[0]) if opening and self._text.endswith(opening[0], 0, first) else 0
        return first, last + (len(closing[0]) if closing and self._text.startswith(closing[0], last) else 0)

    def around(self, start: int, end: int) -> tuple[Line, ...]:
        """The lines of a stretch, with the nearest on either side that has text."""
        end = min(end, start + _LONGEST)
        low, high = max(start - _MARGIN, 0), end + _MARGIN
        first, last = (bisect_right(self._lines, at) for at in (start, max(end - 1, start)))
        shown = []
        for number in range(bisect_right(self._lines, low), bisect_right(self._lines, high) + 1):
            left = self._lines[number - 1]
            right = self._lines[number] - 1 if number < len(self._lines) else len(self._text)
            a, b, c, d = (min(max(at, left), right) for at in (low, start, end, high))
            if self._text[a:d].strip():
                before, after = "…" * (a > left) + self._text[a:b], self._text[c:d] + "…" * (d < right)
                shown.append(Line(number, before, self._text[b:c], after, start == end and number == first))
        above, below = [each for each in shown if each.number < first], [each for each in shown if each.number > last]
        return (*above[-1:], *(each for each in shown if first <= each.number <= last), *below[:1])[:_MOST_LINES]

    def at(self, line: int) -> tuple[Line, ...]:
        start = self._lines[min(line, len(self._lines)) - 1]
        return tuple(each._replace(caret=False) for each in self.around(start, start))

    def line_of(self, at: int) -> int:
        return bisect_right(self._lines, at)

    def _between(self, letter: int, sign: str, last: str) -> tuple[int, int]:
        """The punctuation before a letter, or the point at which words are missing, after the `last` of their lead."""
        start = self._source(letter - 1) + 1 if letter else 0
        end = self._source(letter) if letter < len(self._key) else len(self._text)
        at = self._text.find(sign, start, end)
        if not sign and last:
            at = max(self._text.find(last, start, end) + 1, start)
        return (at, at + len(sign)) if at >= 0 else (start, end)

    def _source(self, letter: int) -> int:
        run = bisect_right(self._offsets, letter) - 1
        return self._starts[run] + letter - self._offsets[run]

    def _letter(self, line: int) -> int:
        start = self._lines[max(line, 1) - 1] if line <= len(self._lines) else len(self._text)
        return self._offsets[bisect_left(self._starts, start)]
