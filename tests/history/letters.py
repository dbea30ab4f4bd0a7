"""Letters that amend a small rulebook, and act on one another."""

from datetime import date

import regdiff

LILEX = "Lilliput Futures Exchange Inc. (“LILEX”)"
LEGEND = "(additions underscored; deletions ~~struck through~~)"


def spelled(day):
    return f"{day:%B} {day.day}, {day.year}"


def dues(days="ten", place="office"):
    return (
        f"712. DUES\n\nA member pays within {days} days of the bill.\n\nThe receipt is kept in the {place} for review."
    )


def books(years="two"):
    return f"713. BOOKS\n\nA member keeps its books for {years} years."


def marked(old, new):
    return f"~~{old}~~ <u>{new}</u>"


def letter(number, filed, says, *exhibits, filer=LILEX):
    """`filed` is an ISO date. An exhibit is its text, or a line for its head and then its text."""
    text = (
        f"{spelled(date.fromisoformat(filed))}\n\nRe: Regulation 40.6(a) Certification. Submission No. {number}\n\n"
        f"Dear Secretary:\n\n{filer} {says}\n\nSincerely,\n\n/s/ Counsel\n"
    )
    for name, exhibit in zip("ABCD", exhibits, strict=False):
        head, body = ("", exhibit) if isinstance(exhibit, str) else exhibit
        text += f"\nExhibit {name}\n\n{head}\n\n{LEGEND * ('<u>' in body)}\n\n{body}\n"
    return text


BASE = letter("30-001", "2030-01-02", "adopts these rules, effective February 1, 2030.", f"{dues()}\n\n{books()}")


def docket(folder, *texts, path=":memory:"):
    paths = [folder / f"file{n}.txt" for n in range(len(texts))]
    for each, text in zip(paths, texts, strict=True):
        each.write_text(text, encoding="utf-8")
    archive = regdiff.Archive(path)
    assert not [added.error for added in archive.add(paths, jobs=1) if added.error]
    return archive


def text_on(archive, day, rule="lilex 712"):
    return "\n".join(section.text for section in archive.show(rule, date.fromisoformat(day)).sections)


def steps(archive, rule="lilex 712"):
    """Each day on which a rule's number of days or years changed, with the word from then on."""
    editions = archive.editions(archive.show(rule).editions[0].part)
    words = {str(e.effective): e.text.text.split(" days")[0].split(" years")[0].split()[-1] for e in editions}
    pairs = list(words.items())
    return [f"{day} {word}" for (day, word), (_, last) in zip(pairs[1:], pairs, strict=False) if word != last]
