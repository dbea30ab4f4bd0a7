"""A text as tokens, with the spaces, paragraphs and sentences between them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from regdiff.clean.key import TOKEN, is_word, loose_key

_SHORTEST_SENTENCE = 3  # words; fewer between two stops are a label or an abbreviation

Spans = Sequence[tuple[int, int]]


class Tokenized:
    def __init__(self, text: str) -> None:
        self.text = text
        found = list(TOKEN.finditer(text))
        self.tokens = [match[0] for match in found]
        # ends[n] is where the token before n ends, and starts[n] where token n starts; both reach one past the last.
        self.ends = [0, *[match.end() for match in found]]
        self.starts = [*[match.start() for match in found], len(text)]

    def keys(self, marked: Spans, side: str) -> list[str]:
        """What each token is matched by. One that lies wholly in a marked span matches nothing."""
        keys = list(map(loose_key, self.tokens))
        for start, end in marked:
            for n in range(bisect_left(self.starts, start), bisect_right(self.ends, end) - 1):
                keys[n] = f"{side} {n}"
        return keys

    def space(self, at: int) -> str:
        return self.text[self.ends[at] : self.starts[at]]

    def words(self, start: int, end: int) -> int:
        return sum(map(is_word, self.tokens[start:end]))

    def word_near(self, at: int, step: int) -> str:
        """The first word from a token on, in one direction, within the paragraph."""
        for n in range(at, at + 4 * step, step):
            if not 0 <= n < len(self.tokens) or "\n" in self.space(n + (step < 0)):
                break
            if is_word(self.tokens[n]):
                return self.tokens[n]
        return ""

    def opens_paragraph(self, at: int) -> bool:
        return at in (0, len(self.tokens)) or "\n" in self.space(at)

    def holds_sentence(self, start: int, end: int) -> bool:
        """Whether a whole sentence lies among these tokens."""
        edges = [
            at
            for at in range(start, min(end + 1, len(self.tokens)) + 1)
            if self.opens_paragraph(at) or (self.tokens[at - 1] in (".", "!", "?") and self.tokens[at][0].isupper())
        ]
        edges = [at for at in edges if at <= end or not is_word(self.tokens[end])]
        return any(self.words(a, b) >= _SHORTEST_SENTENCE for a, b in pairwise(edges))
