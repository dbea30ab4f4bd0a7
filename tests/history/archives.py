"""Small archives for the history's tests."""

import regdiff
from tests.samples import filing


def rule_text(days, number=712):
    return (
        f"LILEX\n\n{number}. DUTIES\n\n{number}.A. Fees\n\nA member pays within {days} days of the bill.\n\n"
        f"{number}.B. Records\n\nA member keeps its books in the office."
    )


def edition(subject, rule, number, days, effective, supersedes=None):
    """A filing with an advisory and the rule that it explains."""
    opening = f"It supersedes RA300{supersedes}-7." if supersedes else "It is new."
    header = f"Subject: {subject}\n\nRule References: Rule {rule}\n\nAdvisory Number: RA300{number}-7"
    advisory = f"ADVISORY NOTICE\n\n{header}\n\n{opening}\n\n1. Timing\n\nThe wait is {days} days."
    return filing(f"{advisory}\n\n{rule_text(days, rule)}", number=f"30-00{number}", effective=effective)


def held(folder, *texts, path=":memory:"):
    archive = regdiff.Archive(path)
    for n, text in enumerate(texts):
        (folder / f"file{n}").write_text(text, encoding="utf-8")
        (added,) = archive.add(folder / f"file{n}")
        assert not added.error
    return archive


def story(archive, address=None):
    return [(str(e.effective), e.exact, [(c.old, c.new) for c in e.changes if c.to_read]) for e in archive.log(address)]
