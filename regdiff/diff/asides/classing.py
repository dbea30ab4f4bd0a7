"""What it means that two files' asides differ. Where this gives no verdict, the words are judged as any are."""

import re
from collections import Counter
from collections.abc import Iterator

from regdiff.diff.asides.pairing import Difference, pair_objects, pair_words
from regdiff.diff.asides.sides import COUNTER, Beside
from regdiff.diff.classing.classes import Verdict
from regdiff.model.aside import Aside

_OF_A_FORMAT = Verdict("noise", "only one format or extractor has it")
_LONE = Verdict("uncertain", "only one copy has this line, which was taken for a header or footer")
_OTHER_CONTENT = Verdict("uncertain", "its content differs, and cannot be read as text")
_OTHER_PLACE = Verdict("uncertain", "it changed places with another")
_FOLLOWS = Verdict("editorial", "the contents follow a heading")
_NUMBER = re.compile(r"\d+(?:\.\d+)*")
_KNOWS_ITS_FURNITURE = ("docx", "xlsx")  # in other formats, a header is a guess
_SEEN = ("furniture", "heading", "watermark", "diagram")  # and so perhaps read as text in another copy
_HOLDS_OBJECTS = ("pdf", "docx", "html", "xlsx")


def differences(old: Beside, new: Beside) -> list[Difference]:
    """In the order of the new file's asides, kind by kind."""
    alike = old.format == new.format and not (old.lossy or new.lossy)  # so each would show what the other has
    found: list[Difference] = []
    for kind in dict.fromkeys(aside.kind for aside in (*new.asides, *old.asides)):
        was, now = ([aside for aside in side.asides if aside.kind == kind] for side in (old, new))
        objects = [[aside for aside in side if aside.fingerprint] for side in (was, now)]
        found += _objects(objects[0], objects[1], old, new, alike)
        was, now = ([aside for aside in side if not aside.fingerprint] for side in (was, now))
        if was or now:
            copies = Counter(aside.old for aside in (*was, *now))
            in_place = kind == "watermark" or (alike and kind not in ("link", "contents", "value"))
            for each in pair_words(was, now, in_place=in_place):
                found.append(each._replace(verdict=_verdict(each, old, new, alike, copies)))
    return found


def _objects(was: list[Aside], now: list[Aside], old: Beside, new: Beside, alike: bool) -> Iterator[Difference]:
    differing, moved = pair_objects(was, now)
    comparable = alike or all(side.format in _HOLDS_OBJECTS and not side.lossy for side in (old, new))
    for each in differing:
        # Each format holds a drawing or an object in a way of its own, but pixels are pixels.
        portable = all(aside.fingerprint and aside.fingerprint.sketch for aside in (each.old, each.new) if aside)
        shared_form = old.format == new.format and (comparable or (each.old and each.new))
        if not (shared_form or (comparable and portable)):
            yield each._replace(verdict=_OF_A_FORMAT)
        elif each.old and each.new:
            yield each._replace(verdict=_OTHER_CONTENT)
        else:
            yield each._replace(verdict=Verdict("uncertain", "only one file has it, and it cannot be read as text"))
    yield from (each._replace(verdict=_OTHER_PLACE) for each in moved if alike)


def _verdict(each: Difference, old: Beside, new: Beside, alike: bool, copies: Counter[str]) -> Verdict | None:
    aside = each.new or each.old
    assert aside
    own, other = (new, old) if each.new else (old, new)
    paired = each.old and each.new
    if aside.kind == "contents":
        if not paired and not (alike and any(a.kind == "contents" for a in other.asides)):
            return Verdict("editorial", "only one file has contents") if alike else _OF_A_FORMAT
        if not alike and each.old and each.new and _is_label_astray(each.old, each.new, old, new):
            return Verdict("noise", "an extractor set the entry's label elsewhere")
        if all(side.prints(entry.old) for side, entry in ((old, each.old), (new, each.new)) if entry):
            return _FOLLOWS
    if aside.kind == "comment" and (paired or alike):
        return Verdict("editorial", f"{aside.name} {_verb(each)}")
    plain = Verdict("substantive", f"{aside.name} {_verb(each)}")
    if paired:
        return plain if aside.kind in ("link", "value") else None
    return _excuse(aside, own, other, alike, copies[aside.old]) or plain


def _excuse(aside: Aside, own: Beside, other: Beside, alike: bool, copies: int) -> Verdict | None:
    """Why it may mean less than it seems that the other file lacks these words."""
    words = aside.old.replace(COUNTER, "")
    if aside.kind in _SEEN and other.prints(words) and not (alike and own.prints(words)):
        return Verdict("noise", "the other copy has these words in its text")
    match aside.kind:
        case "legend" | "omission":
            return Verdict("noise", "only one file is a blackline or an excerpt here")
        case "heading":
            return None
        case "furniture" if not words.lower().replace("page", "").strip(" -–—|"):
            return Verdict("noise", "page number")
        case "furniture" if own.format not in _KNOWS_ITS_FURNITURE and copies == 1 and words == aside.old:
            return _LONE
        case "watermark" if not alike and other.format in _HOLDS_OBJECTS and not other.lossy:
            return Verdict("uncertain", "only one file has this watermark")
        case "link" if other.prints(aside.old.partition(":")[2]):
            return Verdict("noise", "the other copy prints this address")
        case "link" if alike and aside.subject and not other.prints(aside.subject):
            return Verdict("editorial", "the link goes with its words")
    return None if alike else _OF_A_FORMAT


def _is_label_astray(was: Aside, now: Aside, old: Beside, new: Beside) -> bool:
    """Whether two entries differ only in numbers that one has lost, or that stand by another entry in its file."""
    if _title(was) != _title(now):
        return False
    own, other = (set(_NUMBER.findall(entry.old)) for entry in (was, now))
    if own <= other or other <= own:
        return True
    listed = (" ".join(aside.old for aside in side.asides if aside.kind == "contents") for side in (old, new))
    before, after = (Counter(_NUMBER.findall(text)) for text in listed)
    return all(before[number] == after[number] for number in own ^ other)


def _title(entry: Aside) -> str:
    return "".join(filter(str.isalpha, entry.old))


def _verb(each: Difference) -> str:
    return "changed" if each.old and each.new else "added" if each.new else "deleted"
