"""Which holdings are of one rule, where rules have changed their numbers."""

from collections.abc import Iterable
from itertools import groupby

from regdiff.history.store.holdings import Holding


def followed(holdings: Iterable[Holding]) -> dict[str, list[Holding]]:
    """Each rule's holdings, by its last address. One whose number another rule has had since gets "~2" after it."""
    rules: list[list[Holding]] = []
    standing: dict[str, list[Holding]] = {}
    left: dict[str, list[Holding]] = {}  # a filing that was drawn up earlier may still amend the old number
    last: dict[int, str] = {}
    for _, group in groupby(sorted(holdings, key=lambda h: (h.effective, h.id, h.root)), lambda h: h.effective):
        day = list(group)
        moves = []
        for holding in (h for h in day if h.formerly):
            rule = standing.get(holding.formerly) or left.get(holding.formerly)
            if rule is None:
                rule = standing[holding.formerly] = []
                rules.append(rule)
                last[id(rule)] = holding.formerly
            rule.append(holding)
            if holding.formerly != holding.address:
                moves.append((holding, rule))
        for holding, rule in moves:
            standing.pop(holding.formerly, None)
            left[holding.formerly] = rule
        for holding, rule in moves:
            standing[holding.address], last[id(rule)] = rule, holding.address
        for holding in (h for h in day if not h.formerly):
            if holding.address not in standing:
                rules.append(standing.setdefault(holding.address, []))
                last[id(rules[-1])] = holding.address
            standing[holding.address].append(holding)
    found: dict[str, list[Holding]] = dict(standing)
    for rule in rules:
        address, count = last[id(rule)], 2
        if standing.get(address) is not rule:
            while f"{address}~{count}" in found:
                count += 1
            found[f"{address}~{count}"] = rule
    return found
