"""What a person may state of a file's dates and status."""

import getpass
from collections.abc import Iterator, Mapping
from datetime import date, datetime, timezone

from regdiff.history.editions.schedule import Schedule
from regdiff.model.address import resolve
from regdiff.model.blocks import Notice
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Stored
from regdiff.model.status import Term


def rows(
    stored: Stored, part: str | None, said: Mapping[str, object], note: str, author: str | None
) -> list[tuple[object, ...]]:
    """The statements to keep. `said` has a date, a file or True for each kind that is stated."""
    said = {kind: value for kind, value in said.items() if value}
    if not said:
        raise RegdiffError("nothing is stated; give a date, a status or the file that this one corrects")
    if "clear" in said and len(said) > 1:
        raise RegdiffError("statements are cleared alone; state the rest afterwards")
    for one, other in (("until", "permanent"), ("exact", "inexact"), ("withdrawn", "in-force")):
        if one in said and other in said:
            raise RegdiffError(f"--{one} and --{other} contradict each other; give one")
    if not stored.terms and (part or said.keys() - {"withdrawn", "in-force", "clear"}):
        raise RegdiffError(f"{stored.title} holds no text to date; name the filing that it acts on")
    corrected = said.get("corrects")
    if isinstance(corrected, Stored) and (part or corrected.id == stored.id):
        raise RegdiffError("a file corrects another file, and does so whole; name that one, and give no --part")
    addresses = [term.address for term in stored.terms]
    address = resolve(part, addresses) if part else ""
    if address and address not in addresses:
        raise RegdiffError(f"{part!r} is no single text of {stored.title}; choose one of {', '.join(addresses[:8])}")
    now = datetime.now(timezone.utc).isoformat(timespec="seconds")
    values = {
        k: v.id if isinstance(v, Stored) else v.isoformat() if isinstance(v, date) else "" for k, v in said.items()
    }
    return [(None, stored.id, address, kind, value, note, author or user(), now) for kind, value in values.items()]


def user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        return "someone"


def remedy(name: str) -> str:
    return f"read the letter, then give 'regdiff status {name}' a date, --withdrawn, or --in-force if nothing changes"


def doubt(stored: Stored, term: Term) -> Notice:
    name = (stored.filing and stored.filing.submission) or stored.id[:12]
    return Notice("status-unclear", f"{stored.title} is in doubt: {term.doubt}; {remedy(name)}")


def cautions(schedule: Schedule, stored: Stored, holds: bool) -> Iterator[Notice]:
    """What a person who adds a file should know: that it adds to no history, or names an absent submission."""
    lacking = schedule.lacking(stored)
    for act in lacking:
        yield Notice(
            "submission-missing",
            f"{stored.name}: it {act.kind} submission {act.submission}, which the archive does not hold from this "
            "filer; that will count once it is added",
        )
    for act in stored.acts:
        if act.kind == "names" or schedule.doubted(stored, act):
            yield Notice(
                "status-unclear",
                f"{stored.name}: what it does to submission {act.submission} was not fully understood; "
                f"{remedy(act.submission)}",
            )
    yield from dict.fromkeys(doubt(stored, term) for term in stored.terms if term.doubt and term.state == "in force")
    if holds and any(term.state == "in force" for term in stored.terms):
        return
    if holds:
        why = " ".join(stored.notes).rstrip(".")
    elif stored.acts:
        why = "it prints no text, and only " + " and ".join(f"{act.kind} {act.submission}" for act in stored.acts)
    else:
        why = "no rule, table, advisory or titled exhibit was found in it; if it has one, give --series NAME"
    yield Notice("no-history", f"{stored.name} is kept, but adds no text to any history: {why[:1].lower()}{why[1:]}")
