"""Addresses such as `rule/LILEX/539.C.3.b`: testing, citing and finding them."""

import re
from collections.abc import Iterable

from regdiff.model.errors import RegdiffError
from regdiff.model.label import ANNEXES, DIVISIONS

_SHOWN_CANDIDATES = 8  # as many as fit an error of one line
_KINDS = ("rule", "body", "table", "advisory", "exhibit")
_LONGEST_NAME = 12  # words of a heading that its address keeps
_DIVISION = re.compile(rf"({'|'.join(map(str.capitalize, DIVISIONS + ANNEXES))})-(\d[\w-]{{0,7}}|[A-Z]|[IVXL]+)")
_NUMBER = re.compile(r"\(?Q?\d[A-Za-z\d()-]{0,11}|[a-z]{1,3}|[ivxl]+[a-h]?|[IVXL]+|[A-Z]{2}-\d\d?|([A-Z])\1?")
CLOSING_WORDS = "closing_words"  # the step of a provision's own text after its list


def step_from(words: str) -> str:
    """The step in an address for a heading or a defined term: "Late fees (U.S.)" gives `Late_fees_US`."""
    kept = re.findall(r"[^\W_]+(?:[-'&][^\W_]+)*", re.sub(r"\.(?!\d)", "", words).replace("’", "'"))
    return "_".join(kept[:_LONGEST_NAME])


def under(address: str | None, prefix: str) -> bool:
    """Whether an address is `prefix` or lies below it."""
    return address is not None and (address == prefix or address.startswith((prefix + "/", prefix + ".")))


def is_submission_detail(address: str | None) -> bool:
    """Whether an address is in the cover or the letter, which differ from filing to filing."""
    return under(address, "cover") or under(address, "letter")


def split_aside(address: str) -> tuple[str, str]:
    """`body/2.1/aside/link` as the section in which something set aside stands, and what it is. Either may be empty."""
    section, found, what = f"/{address}".partition("/aside/")
    return (section[1:], what) if found else (address, "")


def is_aside(address: str | None) -> bool:
    return bool(split_aside(address or "")[1])


def exchange_of(address: str | None) -> str | None:
    parts = split_aside(address or "")[0].split("/")
    return parts[1] if parts[0] == "rule" and len(parts) > 2 else None


def cite(address: str) -> str:
    """An address as a lawyer would write it: "LILEX Rule 539.C.3.b", "Advisory § 3.C"."""
    section, what = split_aside(address)
    if what:
        what = what.replace("-", " ")
        return what.capitalize() if section in ("", "body") else f"{cite(section)}, {what}"
    part, _, path = address.rpartition("/")
    if part == "body" or (part.startswith("exhibit/") and part.count("/") == 1):
        return _in_words(path) if part == "body" else _in_exhibit(cite(part), _in_words(path))
    kind, _, rest = address.partition("/")
    name, _, number = rest.partition("/")
    if kind == "rule":
        return f"{name.replace('-', '/')} Rule {number}" if number else f"Rule {name}".strip()
    if kind == "table":
        return f"Table {rest}".strip()
    if kind == "exhibit" and number.partition("/")[0] in _KINDS:  # a second copy
        return f"{cite(f'exhibit/{name}')}, {cite(number)}"
    if kind == "exhibit":
        return f"Exhibit {name} § {number}" if number else f"Exhibit {name}".strip()
    if kind == "body":
        return f"§ {rest}" if rest else "Text"
    title = {"cover": "Cover sheet", "aside": "Beside the text"}.get(kind, kind.capitalize())
    if not rest:
        return title
    return f"{title} {rest}" if rest == "contacts" else f"{title} § {rest}"


def is_numbered(path: str) -> bool:
    """Whether an address's last part is all numbers, and so reads well as it is: `5.2.a`, but not `1.6.Late_fee`."""
    return all(_NUMBER.fullmatch(step.partition("~")[0]) for step in path.split("."))


def _in_exhibit(exhibit: str, section: str) -> str:
    return f"{exhibit} {section}" if section.startswith("§") else f"{exhibit}, {section}"


def _in_words(path: str) -> str:
    """`5.2.a` is "§ 5.2.a", `Annex-B.1` is "Annex B § 1", and `1.6.Late_fee.ii` is "§ 1.6, “Late fee” (ii)"."""
    cited, last = "", ""
    for step in path.split("."):
        own, tilde, count = step.partition("~")
        if division := _DIVISION.fullmatch(own):
            cited, last = f"{cited}, {division[1]} {division[2]}{tilde}{count}", "division"
        elif own == CLOSING_WORDS:
            cited, last = f"{cited}, closing words{tilde}{count}", "name"
        elif not _NUMBER.fullmatch(own):
            cited, last = f"{cited}, “{own.replace('_', ' ')}”{tilde}{count}", "name"
        elif last in ("name", "item"):
            cited, last = f"{cited}{' ' * (last == 'name')}({own.strip('()')}){tilde}{count}", "item"
        else:
            cited, last = f"{cited}.{step}" if last == "number" else f"{cited} § {step}", "number"
    return cited.lstrip(", ")


def resolve(typed: str, addresses: Iterable[str]) -> str:
    """The one address, or prefix of addresses, that typed text means: `lilex 539.c.3.b.`, `LAPEX 539.C`, `5.2(a)`.

    Raises RegdiffError with the candidates where it fits none or several.
    """
    known = list(dict.fromkeys(prefix for address in addresses for prefix in _with_prefixes(address)))
    if typed in known:
        return typed
    wanted = steps_of(typed)
    fits = [address for address in known if _fits(wanted, address)]
    fits = fits or [address for address in known if _ends_in_name(wanted, address)]
    if len(fits) == 1:
        return fits[0]
    if fits:
        raise RegdiffError(f"the address {typed!r} fits several sections; choose one of {_listed(fits)}")
    from rapidfuzz import fuzz

    near = sorted(known, key=lambda address: -fuzz.ratio(" ".join(wanted), " ".join(steps_of(address))))
    raise RegdiffError(f"no section has the address {typed!r}; the nearest are {_listed(near[:5])}")


def _with_prefixes(address: str) -> list[str]:
    return [*(address[: m.start()] for m in re.finditer("/", address)), address]


def steps_of(text: str) -> list[str]:
    return [step for step in re.findall(r"[^\W_]+", text.lower()) if step not in ("section", "and")]


def _fits(wanted: list[str], address: str) -> bool:
    steps = steps_of(address)
    exchange = steps_of(exchange_of(address) or "")
    if wanted == steps or (steps[0] in _KINDS and len(steps) > 1 and wanted == steps[1:] and steps[0] != "table"):
        return True
    if not exchange:
        return False
    number = steps[1 + len(exchange) :]
    named = [step for step in wanted if step != "rule"]
    return named[-len(number) :] == number and set(named[: -len(number)]) <= set(exchange)


def _ends_in_name(wanted: list[str], address: str) -> bool:
    """A heading or term may be typed without the sections above it."""
    path = address.rpartition("/")[2].split(".")
    return any(wanted == steps_of(" ".join(path[n:])) for n in range(1, len(path)) if not _NUMBER.fullmatch(path[n]))


def _listed(addresses: list[str]) -> str:
    more = len(addresses) - _SHOWN_CANDIDATES
    return ", ".join(addresses[:_SHOWN_CANDIDATES]) + (f" and {more} more" if more > 0 else "")
