"""Labels as printed ("b.", "(iv)", "539.C.", "Section 3"), and the values that each could have."""

import functools
import re
from typing import NamedTuple

from regdiff.model.prose import is_title

DIVISIONS = ("chapter", "subchapter", "part", "subpart", "title", "subtitle", "division")
ANNEXES = ("appendix", "annex", "schedule", "exhibit", "attachment", "supplement")

_LETTERED = r"\d{1,4}[A-Z]\d{2,3}"  # a rule of a lettered chapter: "12A01"
_STEP = rf"(?:{_LETTERED}|\d{{1,5}}(?:-?[A-Z])?|[ivxl]{{1,7}}|[IVXL]{{1,7}}|[a-z]{{1,2}}|[A-Z]{{1,2}}|[lIO]\d|\d[lO])"
_PATH = rf"(?:{_LETTERED}|\d{{1,5}}[A-Za-z]?)(?:\.(?:\d{{1,4}}(?:[A-Z]{{2}}|[A-Za-z])?|[A-Za-z]|[ivx]{{2,4}})){{1,8}}"
_AFTER_STATUTE = r"\d{1,4}[a-z]?\.\d{1,4}(?:[A-Za-z]{1,4}\d{0,2})?(?:\(\w{1,2}\)){0,3}-\d{1,3}[A-Za-z]?"  # "240.10b-5"
_OF_THE_CODE = r"\d{1,5}[a-z]{1,4}(?:[-–]\d{1,3}[a-z]?)?"  # "78j–1"
_INSERTED = r"\d{1,3}(?:[A-Z]{2}|[a-z])|[ivx]{2,4}[a-h]|z[a-z]{2}"  # "(1ZA)", "(iia)"
_WORDS = "|".join(("section", r"sec\.", "rule", "article", "item", *DIVISIONS, *ANNEXES))
_SPELLED = (
    *("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen", "twenty"),
)
_IN_DIGITS = {word: str(n) for n, word in enumerate(_SPELLED, 1)}
_IN_DIGITS |= {f"twenty-{word}": str(n) for n, word in enumerate(_SPELLED[:9], 21)}
_LABEL = re.compile(
    rf"""(?:
        (?:NEW\ SECTION\.\ )?(?P<word>(?i:{_WORDS})\ |\[?§\s?)
            (?P<named>{_AFTER_STATUTE}|{_PATH}(?:-[A-Z])?|{_LETTERED}|{_OF_THE_CODE}|(?=[A-Z])(?i:{"|".join(_IN_DIGITS)})
              |\d{{1,5}}[A-Z]?(?:-[A-Z0-9]{{1,4}})?|[IVXL]{{1,7}}|[A-Z])
            (?:(?P<dash>(?:\ to\ (?i:part)\ \d{{1,4}})?—)(?=[A-Z\[])|(?P<stop>[.:]|\ [-–—](?=\ ))?(?=\s|$))
      | (?P<control>[A-Z]{{2}}-\d\d?)(?:\((?P<enhancement>\d\d?)\))?(?=\ [A-Z])
      | \.(?P<comment>\d\d)\.?(?=\ [A-Z(“"])
      | (?P<faq>[QA])(?P<count>\d{{1,3}})[.:](?=\s|$)
      | (?P<path>{_PATH}|[A-Z](?:\.\d\d?){{1,5}})(?P<dot>\.)?(?=\s|$)
      | [A-Z]{{3,6}}\ (?P<provision>\d{{1,2}}[A-Z]?\.\d{{1,2}}[A-Z]?\.\d{{1,3}}[A-Z]{{0,2}}?)
            (?=\ ?[RGDE](?:$|\ [A-Z(“"\[]))  # the status letter stays text: rule or guidance is no matter of numbering
      | \((?P<round>{_STEP}|{_INSERTED})\)\.?(?=\s|$|\(|[A-Z“"]|(?<=[ivx]{{2}}\))[a-z])
      | (?P<step>{_STEP}|\d{{1,3}}[a-z])(?P<mark>[.)])(?=\s|$|(?<=\d\.)[A-Z][a-z])
      | (?P<bare>\d{{1,2}})(?=\ [A-Z])
    )""",
    re.VERBOSE,
)
_FIRST_SUBSECTION = re.compile(r"\([1aA]\)(?:\(\w\))* [A-Z“\"]")
_RUN_IN_TITLE = re.compile(r"([A-Z][a-z][^.:]{1,100}|[A-Z]{3}[^.:]{0,100})\. +[A-Z(“\"]")
_ROMAN = re.compile(r"(xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_DIGITS = {"i": 1, "v": 5, "x": 10, "l": 50}


class Label(NamedTuple):
    """`form` is ".", ")", "()", "bare", "path", "question", "answer", "comment", or its first word, in lower case."""

    text: str
    steps: tuple[str, ...]
    form: str


class Reading(NamedTuple):
    """One way to count a step. `kind` is "1", "a", "A", "i" or "I"."""

    kind: str
    value: int


def label_of(text: str) -> Label | None:
    """The label that text starts with, judged by its look alone; the outline judges it by sequence."""
    match = _LABEL.match(text)
    if not match:
        return None
    rest = text[match.end() :].lstrip()
    if match["word"]:
        word = match["word"].strip().lstrip("[").lower()
        heads = (match["stop"] or match["dash"] or word == "§") and not rest[:1].islower() and not rest.startswith("(")
        if rest and not _has_title(rest) and not heads and not (match["stop"] and _FIRST_SUBSECTION.match(rest)):
            return None
        number = _IN_DIGITS.get(match["named"].lower(), match["named"]).replace("–", "-")
        return Label(match[0], tuple(number.split(".")), "section" if word in ("§", "sec.") else word)
    if match["control"]:
        steps = tuple(filter(None, match.group("control", "enhancement")))
        return Label(match[0], steps, "section") if _has_title(rest) else None
    if match["comment"]:
        return Label(match[0], (match["comment"],), "comment")
    if match["faq"]:
        return Label(match[0], (match["count"],), "question" if match["faq"] == "Q" else "answer")
    if match["provision"]:
        return Label(match[0], tuple(match["provision"].split(".")), "path")
    if match["path"]:
        return (
            None if rest[:1].islower() and not match["dot"] else Label(match[0], (*match["path"].split("."),), "path")
        )
    if match["round"]:
        return Label(match[0], (match["round"],), "()")
    if match["step"]:
        return Label(match[0], (match["step"],), match["mark"])
    return Label(match[0], (match["bare"],), "bare") if is_title(rest) else None


def _has_title(text: str) -> bool:
    """Whether text is a title, or has one run in before its first sentence."""
    return is_title(text) or bool((run_in := _RUN_IN_TITLE.match(text)) and is_title(run_in[1]))


@functools.lru_cache(maxsize=4096)
def readings(step: str) -> tuple[Reading, ...]:
    """Each value that a step could have: "i" is the ninth letter or the first numeral."""
    if digits := re.match(r"\d+", step):
        return (Reading("1", int(digits[0])),) if digits.end() >= len(step.replace("-", "")) - 1 else ()
    found = []
    lower = step.lower()
    if step.isalpha() and len(set(lower)) == 1 and len(step) <= 2:
        found.append(Reading("a" if step.islower() else "A", ord(lower[0]) - 96 + 26 * (len(step) - 1)))
    if _ROMAN.fullmatch(lower) and lower:
        values = [_ROMAN_DIGITS[digit] for digit in lower]
        total = sum(-v if v < after else v for v, after in zip(values, [*values[1:], 0], strict=True))
        found.append(Reading("i" if step.islower() else "I", total))
    return tuple(found)


@functools.lru_cache(maxsize=4096)
def inserted_after(step: str) -> tuple[Reading, ...]:
    """What a step may have been put in after, so as to renumber nothing: "1A" after 1, "ba" after b, "za" before a."""
    if numbered := re.fullmatch(r"(\d+)-?[A-Za-z]{1,2}", step):
        return readings(numbered[1])
    if len(step) < 2 or not step.islower() or not step.isalpha() or _ROMAN.fullmatch(step):
        return ()
    return (*readings(step[:-1]), *[Reading("a", 0)] * step.startswith("z"))


def spell(reading: Reading) -> str:
    """The step that has this reading."""
    kind, value = reading
    if kind == "1":
        return str(value)
    if kind in "aA":
        step = chr(97 + (value - 1) % 26) * ((value - 1) // 26 + 1)
    else:
        tens, units = divmod(value, 10)
        step = ("xl" if tens == 4 else "l" * (tens // 5) + "x" * (tens % 5)) + _UNITS[units]
    return step.upper() if kind.isupper() else step


_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


def follows(step: str, previous: str) -> bool:
    """Whether a step can come straight after another."""
    return any((kind, value - 1) in readings(previous) for kind, value in readings(step))


def is_first(step: str) -> bool:
    return any(value <= 1 for _, value in readings(step))
