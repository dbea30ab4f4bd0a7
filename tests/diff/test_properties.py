"""Guarantees that hold for any text, tried on generated documents."""

import re

from hypothesis import assume, given, settings
from hypothesis import strategies as st

import regdiff
from tests.samples import FILINGS, compared, parsed, resolved, shown

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)

WORDS = (
    "the a member must may not order orders report within 5 10 days pre-trade “Form” of and or fee Board , (30)".split()
)
LABELS = ["", "", "1. ", "2. ", "3. ", "(a) ", "(b) ", "(i) ", "(ii) ", "1.1 ", "2.1 "]
sentences = st.lists(st.sampled_from(WORDS), min_size=1, max_size=12).map(lambda words: f"Each {' '.join(words)}.")
paragraphs = st.tuples(st.sampled_from(LABELS), st.lists(sentences, min_size=1, max_size=2).map(" ".join)).map("".join)
documents = st.lists(paragraphs, min_size=1, max_size=8)


@st.composite
def revisions(draw):
    old = draw(documents)
    new = list(old)
    for _ in range(draw(st.integers(1, 4))):
        at, to = draw(st.integers(0, len(new) - 1)), draw(st.integers(0, len(new) - 1))
        words = new[at].split()
        cut = draw(st.integers(0, len(words)))
        match draw(st.sampled_from(["insert", "delete", "move", "edit", "merge", "split"])):
            case "insert":
                new.insert(at, draw(paragraphs))
            case "delete" if len(new) > 1:
                del new[at]
            case "move":
                new.insert(to, new.pop(at))
            case "merge":
                new[at : at + 2] = [" ".join(new[at : at + 2])]
            case "split":
                new[at : at + 1] = [" ".join(words[:cut]) + ".", "Each " + " ".join(words[cut:])]
            case _:
                new[at] = " ".join(
                    [*words[:cut], draw(st.sampled_from(WORDS)), *words[cut + draw(st.integers(0, 2)) :]]
                )
    return "\n\n".join(old), "\n\n".join(new)


@settings(seeded, max_examples=600)
@given(revisions())
def test_accepting_gives_the_new_text_and_rejecting_the_old(texts):
    old, new = map(parsed, texts)
    result = regdiff.compare(old, new)
    assert resolved(result, "new") == new.text().split()
    assert resolved(result, "old") == old.text().split()
    assert {n for section in result.sections for n in section.change_ids()} == {c.id for c in result.changes}


@seeded
@given(documents)
def test_a_document_equals_itself(lines):
    assert not compared("\n\n".join(lines), "\n\n".join(lines)).changes


PIECES = [
    *WORDS,
    *LABELS,
    "\n",
    "\n\n",
    "\t",
    "|",
    "~~",
    "<u>",
    "</u>",
    "***",
    "Dear Sir:",
    "Re: 40.6(a)",
    "Sincerely,",
]
PIECES += [
    "Exhibit A",
    "LILEX",
    "539. FEES",
    "539.A. Fees",
    "LILEX Rule 539",
    "ADVISORY NOTICE",
    "[End of Rule.]",
    "cb.",
]
anything = st.one_of(
    st.text(st.characters(exclude_categories=["Cs", "Cc"])), st.lists(st.sampled_from(PIECES)).map(" ".join)
)


@settings(seeded, max_examples=500)
@given(anything, anything)
def test_the_parser_refuses_no_text(first, second):
    old, new = parsed(f"x {first}"), parsed(f"{second} y")
    assert regdiff.compare(old, new).sections or not old.after or not new.after
    for side in ("before", "after"):
        addresses = [section.address for section in new.sections(side)]
        assert len(set(addresses)) == len(addresses)


CLEAN = (FILINGS / "lilex-22-041.txt").read_text(encoding="utf-8")
START = CLEAN.index("What Counts")
END = CLEAN.rindex("Exhibit B")
# Each is damage that an extractor does: a pattern, and what it makes of a match.
NOISE = [
    (r"[“”]", lambda m: '"'),
    (r"’", lambda m: "â€™"),
    (r"fi(?=[a-z])", lambda m: "ﬁ"),
    (r"(?<=[a-z]{2})l(?=[a-z])", lambda m: "1"),
    (r"(?<=[a-z]{2})l(?=[a-z])", lambda m: "I"),
    (r"(?<=[a-z])o(?=[a-z]{2})", lambda m: "0"),
    (r"(?<=[a-z]{2})m(?=[a-z])", lambda m: "rn"),
    (r"(?<=[a-z]{3})-(?=[a-z]{3})", lambda m: ""),
    (r"(?<= [a-z]{4})(?=[a-z]{4})", lambda m: " "),
    (r"(?<=[a-z]{4}) (?=[a-z]{4})", lambda m: ""),
    (r"(?<=[a-z]) (?=[a-z]{3})", lambda m: "\n\n"),
    (r"(?<=[a-z]) (?=[a-z]{3})", lambda m: "\n\nPage 3 of 9\n\n"),
    (r"(?<=[a-z]\.)\n\n(?=[A-Z][a-z ]{5})", lambda m: " "),
    (r"(?<= )[a-z]{5,}(?= )", lambda m: f"**{m[0]}**"),
]
EDITS = [
    (r"(?<=\()\d+(?=\))", "77"),
    (r"\bmust\b", "may"),
    (r"\bnot ", ""),
    (r"\bshall\b", "should"),
    (r"\bno (?=later)", ""),
]
EDITS += [(r"(?<=\bmay )", "not "), (r"(?<=Rule 56)\d", "9"), (r"\bfour\b", "five")]
choices = st.tuples(st.integers(0, 10**6), st.integers(0, 10**6))


def apply(text, pattern, replacement, choice):
    found = list(re.compile(pattern).finditer(text, START, END - 400))
    assume(found)
    hit = found[choice % len(found)]
    return text[: hit.start()] + (replacement(hit) if callable(replacement) else replacement) + text[hit.end() :]


def damaged(text, picks):
    for kind, choice in picks:
        text = apply(text, *NOISE[kind % len(NOISE)], choice)
    return text


@seeded
@given(st.lists(choices, min_size=1, max_size=25))
def test_noise_gives_no_substantive_change(picks):
    assert not [change for change in shown(compared(CLEAN, damaged(CLEAN, picks))) if change[0] == "substantive"]


@seeded
@given(choices, st.lists(choices, max_size=25))
def test_an_edit_to_a_number_negation_or_modal_is_never_hidden(edit, picks):
    edited = apply(CLEAN, *EDITS[edit[0] % len(EDITS)], edit[1])
    clear = [c for c in compared(CLEAN, edited).changes if c.to_read]
    assert len(clear) == 1
    assert clear[0].address in [c.address for c in compared(CLEAN, damaged(edited, picks)).changes if c.to_read]
