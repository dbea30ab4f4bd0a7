"""Changes sorted into the three lists that every output keeps apart."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from regdiff.model.change import SIGNIFICANCES, Change


@dataclass(frozen=True, slots=True)
class Tally:
    """Each change is in exactly one list. `submission` holds the details of a submission, noise excepted."""

    text: tuple[Change, ...]
    submission: tuple[Change, ...]
    noise: tuple[Change, ...]

    @classmethod
    def of(cls, changes: Iterable[Change]) -> "Tally":
        text: list[Change] = []
        submission: list[Change] = []
        noise: list[Change] = []
        for change in changes:
            if change.significance == "noise":
                noise.append(change)
            elif change.submission:
                submission.append(change)
            else:
                text.append(change)
        return cls(tuple(text), tuple(submission), tuple(noise))

    @property
    def ignored(self) -> int:
        """How much of the noise a pattern made so."""
        return sum(change.ignored for change in self.noise)

    def counts(self) -> dict[str, int]:
        """The number of each significance, and of submission details. They add up to all the changes."""
        found = Counter(change.significance for change in (*self.text, *self.noise))
        return {**{name: found[name] for name in SIGNIFICANCES}, "submission": len(self.submission)}

    def numbers(self) -> dict[int, str]:
        """What a reader calls each change, by id: 1, 2, 3 in the text, and S1, S2 among submission details.

        Ids would do it with gaps, for they count noise too.
        """
        return {
            change.id: f"{prefix}{number}"
            for prefix, changes in (("", self.text), ("S", self.submission))
            for number, change in enumerate(changes, 1)
        }
