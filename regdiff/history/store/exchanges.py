"""Which names in an archive are one exchange's. The answer does not depend on the order in which files came."""

import re
from collections import defaultdict
from collections.abc import Iterable

from regdiff.filing.filers import name_key
from regdiff.history.store.holdings import Owner


class Exchanges:
    """An exchange is known by its legal name, and addressed by the first short name that its filings give it.

    Of two that use one short name, the later is addressed by its legal name.
    """

    def __init__(self, owners: Iterable[Owner]) -> None:
        """`owners` come in order of effect."""
        self._addressed: dict[str, str] = {}  # by the key of the legal name
        self._by_name: dict[str, str] = {}  # by the key of any name
        self._shared: dict[str, set[str]] = defaultdict(set)
        every = list(dict.fromkeys(owners))
        # A company that is called by its short name alone ("X Inc.") says nothing of who X is, so it comes last.
        for name, legal in sorted(every, key=_is_bare):
            if _is_bare(Owner(name, legal)) and name_key(name) in self._by_name:
                self._addressed.setdefault(name_key(legal), self._by_name[name_key(name)])
            elif legal:
                taken = name_key(name) in self._by_name
                misread = (own for key, own in self._addressed.items() if own == name and _is_misread(key, legal))
                own = self._addressed.setdefault(name_key(legal), next(misread, legal) if taken else name)
                self._by_name.setdefault(name_key(name), own)
                self._shared[name_key(name)].add(own)
        self._by_name = self._addressed | self._by_name
        for name, _ in every:
            key = name_key(name)
            longer = {own for legal, own in self._addressed.items() if legal.startswith(f"{key} ")}
            self._by_name.setdefault(key, longer.pop() if len(longer) == 1 else name)

    def name(self, owner: Owner) -> str:
        return self._addressed[name_key(owner.legal)] if owner.legal else self._by_name[name_key(owner.name)]

    def known(self, owner: Owner) -> str | None:
        """The same, for a file that need not be in the archive."""
        if owner.legal and (name_key(owner.legal) in self._addressed or name_key(owner.name) in self._shared):
            return self._addressed.get(name_key(owner.legal))
        return self._by_name.get(name_key(owner.name))

    def spelled(self, typed: str) -> str:
        """A typed address, with the name that addresses its exchange in place of any other."""
        for key in sorted(filter(None, self._by_name), key=len, reverse=True):
            name = r"\W{0,2}".join(map(re.escape, key.replace(" ", "")))
            form = r"\.?(?:,? (?:inc|llc|ltd|l\.?p|corp)\b\.?)?"
            if found := re.search(rf"(?<![\w-]){name}(?![\w-]){form}(?=[/ ](?:rule )?(?:\d|chapter)|$)", typed, re.I):
                joint = typed[: found.start()].lower() not in ("", "rule/", "rule ")
                return typed if joint else typed[: found.start()] + self._by_name[key] + typed[found.end() :]
        return typed


def _is_bare(owner: Owner) -> bool:
    return " " not in owner.name and name_key(owner.name) == name_key(owner.legal)


def _is_misread(key: str, legal: str) -> bool:
    """Whether two legal names differ only by spacing and one letter, as a scan's may."""
    from rapidfuzz.distance import Levenshtein

    return Levenshtein.distance(key.replace(" ", ""), name_key(legal).replace(" ", "")) <= 1
