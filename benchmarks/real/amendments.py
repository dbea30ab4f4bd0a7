"""A published amendment, applied. The answer is the published next version, word for word. No word diff can apply."""

import re
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

import regdiff
from benchmarks.figures import Figure, table
from benchmarks.real.texts import POLICY, Headed, content, document, plain, short, word_sections, words
from regdiff.model.address import under

WHAT = "a published amendment, applied"
_OPENING = 2  # words of a title


def is_cited(section: Headed, printed: str) -> bool:
    """By its number and the start of its title, which an amendment may cut short."""
    opening = [*words(section.number), *words(section.title)[:_OPENING]]
    return f" {' '.join(opening)} ".lower() in f" {' '.join(words(printed))} ".lower()


def _policy(shared: Path) -> Iterator[tuple[str, str, bool]]:
    """The sections that the proposal cites, and any other that applying it changed."""
    name = "public/fpki-change-2023-04.pdf"
    published = word_sections(content(shared, f"{POLICY}2.5.docx"))
    printed = plain(content(shared, name))
    result = regdiff.apply(document(shared, f"{POLICY}2.4.pdf"), document(shared, name))
    numbers = {f"body/{each.number}": each for each in published if each.number}
    numbers |= {f"body/Appendix-{m[1]}": s for s in published if (m := re.match(r"Appendix (\w)\b", s.title))}

    def owner(address: str) -> str:
        return max((each for each in numbers if under(address, each)), key=len, default=address)

    cited = [at for at, each in numbers.items() if is_cited(each, printed)]
    for address in dict.fromkeys([*cited, *(owner(change.address) for change in result.comparison.changes)]):
        own = [section for section in result.sections if owner(section.address) == address]
        # Word counts its lists, so their labels are not in its text.
        made = " ".join(block.text for each in own for block in (each.blocks if each is own[0] else each.content))
        yield name, address.removeprefix("body/"), address in numbers and same(made, numbers[address].text)


def _regulation(shared: Path) -> Iterator[tuple[str, str, bool]]:
    """The rule revises one comment, which the next edition prints."""
    name = "public/federal-register-2012-31311.xml"
    opening = "Adjustment of exemption threshold"
    edition = etree.fromstring(content(shared, "public/12cfr1003-2014.xml"))
    [published] = (text for each in edition.iter("P") if opening in (text := "".join(map(str, each.itertext()))))
    try:
        made = regdiff.apply(document(shared, "public/12cfr1003-2012.xml"), document(shared, name)).document.text()
    except regdiff.RegdiffError:
        yield name, "comment 2 on “Financial institution” (refused)", False
    else:
        yield name, "comment 2 on “Financial institution”", any(same(line, published) for line in made.split("\n"))


def same(made: str, published: str) -> bool:
    """In every letter and digit, and their case."""
    return "".join(words(made)) == "".join(words(published))


def measure(shared: Path) -> tuple[Figure, str]:
    results = [*_policy(shared), *_regulation(shared)]
    right = sum(is_same for _, _, is_same in results)
    rows = ((short(name), section, "yes" if is_same else "**no**") for name, section, is_same in results)
    figure = Figure(WHAT, f"{right} of {len(results)} amended sections the same", "all", right == len(results))
    return figure, table(("amendment", "section", "the same as published"), rows)
