"""Who files: the legal name, and the short one by which its rules are addressed."""

import re
from functools import lru_cache

_FORM = r"(?:Inc|Incorporated|LLC|L\.L\.C|L\.?P|Ltd|Limited|Corporation|Corp|plc|N\.A)\b\.?"
_WORD = r"(?:[A-Z][A-Za-z0-9&’'-]{0,40}|(?:[A-Z]\.){2,3})"
_NAME = rf"(?P<name>{_WORD}(?:(?: (?:of|the|and|&)){{0,2}} {_WORD}){{0,9}}?)"
_WITH_FORM = re.compile(rf"{_NAME},? (?P<form>{_FORM})")
_DEFINED = re.compile(rf"{_NAME} \((?:the )?[“\"](?:[^()]{{0,40}}[“\"])?(?:Exchange|Company|Clearing ?[Hh]ouse)[”\"]")
_LAST = re.compile(rf"{_NAME}(?:,? {_FORM})?,? ?$")
_LONGEST_NAME = 120  # characters
# Words that open a sentence or a subject line, and are no part of the name after them.
_LEAD = re.compile(
    r"^(?:.*\b(?:Re|RE|Subject|Certification|Notification|Amendments?|Organizations?|Dear \w+|Act)"
    r"(?: (?:of|the))* )?(?:The )?"
)


def legal_name(text: str) -> str | None:
    """The first company that a text names."""
    named = [found for pattern in (_WITH_FORM, _DEFINED) if (found := pattern.search(text))]
    first = min(named, key=lambda found: found.end("name"), default=None)
    if first is None:
        return None
    whole = first[0] if first.re is _WITH_FORM else first["name"]
    return _LEAD.sub("", whole) or None


def plain_name(legal: str) -> str:
    """A legal name as an address can hold it: without its form, and without the signs that part an address."""
    return " ".join(re.sub(r"[-/,]", " ", re.sub(rf",? {_FORM}$|\.", "", legal)).split())


def address_name(given: str) -> str:
    """A name that a person gave, as it stands in an address. "X/Y" names the joint rulebook of two exchanges."""
    given = given.strip()
    joint = re.fullmatch(r"[A-Z0-9]+(?:[-/][A-Z0-9]+)+", given)
    return given.replace("/", "-") if joint else plain_name(given.removeprefix("The "))


@lru_cache(1024)  # an archive asks for each of its few names once for every rule
def name_key(name: str) -> str:
    """What two spellings of a name share."""
    return " ".join(re.findall(r"[^\W_]+", plain_name(name).lower().replace("&", " and "))).removeprefix("the ")


def company_of(short: str, letter: str, filer: str | None) -> str | None:
    """The legal name for which a short one stands: as the letter defines it, or else `filer` if it shortens that.

    A name that has nothing of the company's in it is a market of its own, for one company may run several.
    """
    defining = rf"\((?:[^()]{{0,40}}?)(?:[“\"]|''|‘‘){re.escape(short)}(?: Exchange)?(?:[”\"]|''|’’)"
    for found in re.finditer(defining, letter, re.I):
        lead = letter[max(found.start() - _LONGEST_NAME, 0) : found.start()].rpartition(")")[2]
        named = _LAST.search(lead)
        legal = filer if filer and filer in lead else named and _LEAD.sub("", named[0].strip(" ,"))
        if legal and short[0].lower() in (word[0] for word in name_key(legal).split()):
            return legal
    letters = iter(re.sub(r"\W", "", (filer or "").lower()))
    own = re.sub(r"\W", "", short.lower()).removesuffix("x")  # which stands for "exchange"
    return filer if filer and name_key(filer)[:1] == own[:1] and all(each in letters for each in own) else None
