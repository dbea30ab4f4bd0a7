"""The scoring on real documents can fail: a planted miss is counted in each row."""

import shutil
from dataclasses import replace
from random import Random

import pytest

import regdiff
from benchmarks import real
from benchmarks.real import amendments, copies, headings, planted, texts, versions
from benchmarks.scoring import Reported
from tests.samples import parsed, shared, unavailable


def test_missing_files_are_skipped(tmp_path):
    assert real.report(tmp_path).count("| skipped: ") == len(real.ROWS)


def test_a_missed_and_a_false_change_are_counted():
    old, new = (texts.word_sections(shared(f"{texts.POLICY}2.{n}.docx").read_bytes()) for n in (5, 6))
    right = [Reported(answer.old, answer.new) for answer in versions.answers(old, new)]
    stray = Reported(*((start - 900, start - 890) for start, _ in (right[0].old, right[0].new)))
    assert versions.scored(old, new, right) == (0, 0)
    assert versions.scored(old, new, [stray, *right[1:]]) == (1, 1)


def test_a_change_between_copies_is_counted():
    pair = tuple(f"public/17cfr40.2-{when}-2024-amendment.md" for when in ("before", "after"))
    assert copies.counted(shared(pair[0]).parent.parent, pair)[1]["regdiff"]


def test_an_amended_section_must_have_every_word():
    assert amendments.same("Dues are\npaid.", "Dues are paid.")
    assert not amendments.same("Dues are paid.", "Dues are not paid.")


def test_a_section_cited_by_a_shorter_title_counts_whatever_apply_does():
    section = texts.Headed("4.2", "Annual Dues (for Members)", "")
    assert amendments.is_cited(section, "4.2. Annual Dues\nDues are paid.")
    assert not amendments.is_cited(section, "14.2. Annual Dues\nDues are paid.")


@pytest.mark.parametrize("name", ["github-terms-old.md", "RP015-MoveFrom-MoveTo.docx", "fpki-change-2024-03.pdf"])
def test_a_hidden_edit_is_counted(name, monkeypatch):
    if not shutil.which("pdftotext"):
        unavailable("pdftotext is absent")
    path = shared(f"public/{name}")
    edit = planted.edit_of(name, path.read_bytes(), Random(1))
    assert edit.old != edit.new and edit.texts[0] != edit.texts[1]
    arguments = path.parent.parent, 0.05, 1, f"public/{name}"
    assert not planted.counted(*arguments)[0]["hidden"]
    compare = regdiff.compare
    monkeypatch.setattr(regdiff, "compare", lambda old, new: replace(compare(old, new), changes=()))
    counts, hidden = planted.counted(*arguments)
    assert counts["hidden"] == counts["edits"] == len(hidden) == 2


def test_a_heading_without_its_address_is_counted():
    document = parsed("# 1 Dues\n\n## 1.1 Ships\n\nShips pay.\n\n## 1.2 Barges\n\nBarges pay.\n")
    right, wrong = (
        [headings.Heading("1.1", "Ships")],
        [headings.Heading("1.2", "Ships"), headings.Heading("2", "Barges")],
    )
    assert headings.unaddressed([*wrong, *right], document) == wrong
