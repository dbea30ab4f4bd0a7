"""What a difference means. `docs/classes.md` states these rules for readers of a blackline."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from regdiff.clean.key import is_word, loose_key, plain_key
from regdiff.clean.words import Vocabulary, is_english
from regdiff.model.change import Significance
from regdiff.model.prose import NUMBER_WORDS, is_letterhead


class Verdict(NamedTuple):
    significance: Significance
    reason: str


@dataclass(frozen=True, slots=True)
class Copy:
    """What is known of one side as a whole: whether it came through an extractor, and how it spells.

    A `plain` file cannot say whether a line's end ends a paragraph, or a blank cell is merged with its neighbour.
    """

    lossy: bool
    vocabulary: Vocabulary
    plain: bool = True


SKIPPED = Verdict("uncertain", "the missing words end where they began, as when an extractor skips")
MAY_BE_SIGN = Verdict("uncertain", "the mark before a number may be its sign")

_NEGATIONS = frozenset("no not never neither nor none cannot without unless except non".split())
_MODALS = frozenset("shall must may should will can might could would".split())
_NUMBERS = frozenset((*NUMBER_WORDS, "hundred", "thousand", "million", "billion"))
_NEGATING_PREFIXES = frozenset("a un in im il ir dis mis".split())
_PREFIXES = frozenset("e re co de un non pre anti semi multi".split())  # after which a hyphen is the writer's choice
_PAGE_NUMBER = re.compile(r"(?i)page \d+(?: of \d+)?")
_FIGURE = re.compile(r"[$€£]?(?:\d{1,3}(?:,\d{3})+|0|[1-9]\d*)%?")
_SIGNS = frozenset("-*/~^")  # punctuation that is also arithmetic
_LONGEST_CODE = 4  # characters of a product's symbol
_STRAY_MARKUP = frozenset("|\\_~•◦▪●·")

Tokens = Sequence[str]


class Judge:
    """Classes runs of changed tokens between two copies."""

    def __init__(self, old: Copy, new: Copy) -> None:
        self.old, self.new = old, new

    def spacing(self, old: str, new: str) -> Verdict:
        if "\n" not in old + new:
            return Verdict("noise", "spacing")
        if self.old.lossy or self.new.lossy:
            return Verdict("noise", "paragraph break")
        return Verdict("editorial", "paragraph split" if "\n" in new else "paragraphs merged")

    def respelling(self, old: Tokens, new: Tokens) -> Verdict | None:
        """The verdict if the two are the same letters but for typography, case, hyphens, spaces and misreadings."""
        a, b = [plain_key(token) for token in old], [plain_key(token) for token in new]
        if not a or not b or _letters(a) != _letters(b):
            return None
        if a == b or "".join(a).replace("''", '"') == "".join(b).replace("''", '"') == '"':
            return Verdict("noise", "style of quote, dash or symbol")
        if [token.lower() for token in a] == [token.lower() for token in b]:
            return Verdict("editorial", "letter case")
        bare = ["".join(side).replace("-", "").lower() for side in (a, b)]
        if re.search(r"\d", bare[0] + bare[1]) and _figures(a) != _figures(b):
            if bare[0] == bare[1]:
                split = "".join(a) == "".join(b)
                return Verdict("uncertain", "a number is split in one copy") if split else _wording(a, b)
            if all(re.search(r"\d", side) for side in bare) or not all(re.search("[a-z]", side) for side in bare):
                return Verdict("uncertain", "a digit in one copy is a look-alike letter in the other")
        if bare[0] != bare[1]:
            return self._misread(a, b)
        if "".join(a).count("-") != "".join(b).count("-"):
            return self._hyphen(a, b)
        return self._split(a, b)

    def _misread(self, a: Tokens, b: Tokens) -> Verdict:
        if self._garbled(a, b) and not self._are_codes("".join(a), "".join(b)):
            return Verdict("noise", "misread character")
        if self.old.lossy or self.new.lossy:
            return Verdict("uncertain", "the two differ only in characters that look alike")
        return _wording(a, b)

    def _are_codes(self, a: str, b: str) -> bool:
        """Whether the two are cited letters or symbols, of which a word list can say nothing."""
        if len(a) == len(b) == 1:
            return True
        known = any(self.old.vocabulary.count(word) and self.new.vocabulary.count(word) for word in (a, b))
        return a.isupper() and b.isupper() and max(len(a), len(b)) <= _LONGEST_CODE and not known

    def _hyphen(self, a: Tokens, b: Tokens) -> Verdict:
        lost_in_new = "".join(a).count("-") > "".join(b).count("-")
        spelled, bare, copy = (a, b, self.new) if lost_in_new else (b, a, self.old)
        compounds = [f"{x}-{y}" for x, y in re.findall(r"\b(\w+)-(?=(\w+))", "".join(_spaced(spelled)))]
        if compounds and all(map(copy.vocabulary.count, compounds)):
            return Verdict("noise", "lost hyphen")
        closed = [word for word in _words(bare) if word not in _words(spelled)]
        if copy.lossy and closed and all(copy.vocabulary.count(word) < 2 and not is_english(word) for word in closed):
            return Verdict("noise", "lost hyphen")
        broken = len(_words(bare)) == 1 and _words(spelled)[0] not in _PREFIXES
        if broken and (self.old if lost_in_new else self.new).lossy and self._garbled(a, b):
            return Verdict("noise", "hyphen from a line's end")
        return Verdict("editorial", "hyphenation")

    def _split(self, a: Tokens, b: Tokens) -> Verdict:
        if "".join(a) != "".join(b):
            return Verdict("editorial", "spelling")
        if _words(a) == _words(b):
            return Verdict("noise", "spacing")
        whole, parts = sorted((_words(a), _words(b)), key=len)
        guarded = (_NEGATIONS | _MODALS | _NEGATING_PREFIXES).intersection(whole + parts)
        # "ware house" is two words of English, but neither copy has another use for them.
        lone = any(self.old.vocabulary.count(word) + self.new.vocabulary.count(word) <= 1 for word in parts)
        usual = all(self.old.vocabulary.count(word) and self.new.vocabulary.count(word) for word in whole)
        if (lone and usual and not guarded) or self._garbled(a, b):
            return Verdict("noise", "split or glued word")
        return Verdict("uncertain", "a space makes different words of the same letters")

    def _garbled(self, a: Tokens, b: Tokens) -> bool:
        """Whether one side has a spelling that is no word, and the other has none."""
        old, new = _words(a), _words(b)
        sides = ([w for w in old if w not in new], [w for w in new if w not in old])
        # A word that both copies use needs no dictionary.
        sound = [all(self.old.vocabulary.count(w) and self.new.vocabulary.count(w) for w in side) for side in sides]
        if sound[0] != sound[1]:
            return not all(map(is_english, sides[sound[0]])) or not sides[not sound[0]]
        english = [all(map(is_english, side)) for side in sides]
        if any(english):
            return english[0] != english[1]
        return any(re.search(r"[a-z]\d|\d[a-z]{2}", word) for word in sides[0] + sides[1]) or len(old) != len(new)

    def edit(self, old: Tokens, new: Tokens, before: str = "", after: str = "") -> Verdict:
        """The verdict on tokens that differ in their letters. `before` and `after` are the tokens on either side."""
        a, b = [token for token in old if is_word(token)], [token for token in new if is_word(token)]
        if not a and not b:
            if before[-1:].isdigit() and after[:1].isdigit() and not {*old, *new} <= {",", ";", "(", ")"}:
                return Verdict("substantive", "the sign between two numbers changed")
            signs = [_SIGNS.intersection(map(plain_key, side)) for side in (old, new)]
            if signs[0] != signs[1] and all(len(side) == 1 for side in (old, new)) and all(signs):
                return Verdict("substantive", "a sign changed")
            if re.match(r"[$€£]?\d", after) and (signs[0] ^ signs[1]) & {"-", "~"}:
                return MAY_BE_SIGN
            if (self.old.lossy or self.new.lossy) and all(token[0] in _STRAY_MARKUP for token in (*old, *new)):
                return Verdict("noise", "markup")
            return Verdict("editorial", "punctuation")
        if list(map(plain_key, a)) == list(map(plain_key, b)) or _same_figure(a, b):
            return Verdict("editorial", "punctuation")
        if (respelled := self.respelling(a, b)) is not None:
            return Verdict("editorial", "punctuation") if respelled.significance == "noise" else respelled
        if (self.old.lossy or self.new.lossy) and (near := self._near_miss(a, b)):
            return near
        text = " ".join(old or new)
        if not (old and new) and (self.old if old else self.new).lossy and _is_furniture(text):
            return Verdict("uncertain", "may be a page's header or footer")
        return _wording(a or old, b or new)

    def _near_miss(self, a: Tokens, b: Tokens) -> Verdict | None:
        if len(a) == len(b) == 1 and a[0].count("-") == b[0].count(
            "-"
        ):  # a compound is judged by the part that differs
            parts = [pair for pair in zip(a[0].split("-"), b[0].split("-"), strict=True) if pair[0] != pair[1]]
            a, b = [old for old, _ in parts], [new for _, new in parts]
        if len(a) != 1 or len(b) != 1 or not (a[0] + b[0]).isalpha() or a[0].isupper() or b[0].isupper():
            return None
        old, new = a[0].lower(), b[0].lower()
        spellings = (old, new), (old.replace("cl", "d"), new.replace("cl", "d"))
        if min(len(old), len(new)) < 3 or all(Levenshtein.distance(*pair) > 1 for pair in spellings):
            return None
        if all(copy.vocabulary.count(word) for copy in (self.old, self.new) for word in (old, new)):
            return None
        if is_english(old) and is_english(new):
            return None
        if a[0][0].isupper() and b[0][0].isupper():
            return Verdict("uncertain", "a name differs by one letter")
        return None if old + "s" == new or new + "s" == old else Verdict("uncertain", "a misreading or a typing error")

    def skipped(self, run: Tokens, before: str, after: str, *, in_old: bool) -> Verdict | None:
        """The verdict if a run that only one copy has could be an extractor's jump from a word to its twin."""
        words = [token for token in run if is_word(token)]
        if (
            words
            and (self.new if in_old else self.old).lossy
            and (_twins(words[-1], before) or _twins(words[0], after))
        ):
            return SKIPPED
        return None


def _twins(a: str, b: str) -> bool:
    if not a or not b:
        return False
    x, y = plain_key(a).lower(), plain_key(b).lower()
    return x == y or ((x + y).isalpha() and min(len(x), len(y)) >= 3 and Levenshtein.distance(x, y) <= 1)


def _wording(old: Tokens, new: Tokens) -> Verdict:
    if not old or not new:
        words = len(old) + len(new)
        if words > 3:
            return Verdict("substantive", "words deleted" if old else "words added")
    changed = set(_words([token for token in old if token != "May"])) ^ set(
        _words([token for token in new if token != "May"])
    )
    if len(old) + len(new) <= 8:
        for name, terms in (("a negation", _NEGATIONS), ("a modal verb", _MODALS), ("a number", _NUMBERS)):
            if changed & terms:
                return Verdict("substantive", f"{name} changed")
        if any(character.isdigit() for token in (*old, *new) for character in token):
            return Verdict("substantive", "a number or date changed")
    return Verdict("substantive", "wording changed" if old and new else "words deleted" if old else "words added")


def _letters(tokens: Tokens) -> str:
    return loose_key("".join(tokens).replace("-", "").replace("''", '"') or "-")


def _spaced(tokens: Tokens) -> list[str]:
    return [
        token if "-" in (token, following) else token + " "
        for token, following in zip(tokens, [*tokens[1:], ""], strict=True)
    ]


def _words(tokens: Tokens) -> list[str]:
    return re.findall(r"[^\W_]+", " ".join(tokens).lower())


def _figures(tokens: Tokens) -> list[str]:
    return re.findall(r"(?:(?<!\w)-(?=\d))?\d+", " ".join(tokens))


def _same_figure(old: Tokens, new: Tokens) -> bool:
    """Whether the two are one whole number, with and without commas between its thousands."""
    figures = len(old) == len(new) == 1 and _FIGURE.fullmatch(old[0]) and _FIGURE.fullmatch(new[0])
    return bool(figures) and old[0].replace(",", "") == new[0].replace(",", "")


def _is_furniture(text: str) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(text)) or is_letterhead(re.sub(r" ([.,]) ?(?=com|org|gov|net)", r"\1", text))
