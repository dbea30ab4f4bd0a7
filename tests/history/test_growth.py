"""A timeline that grows a file at a time is the one that would be built at once, and costs only the new work."""

import random

import pytest

import regdiff
from regdiff.history.editions import blame
from regdiff.history.store.files import Files
from tests.history.archives import edition, held
from tests.samples import FILINGS

TEXTS = [edition("Fees", 712, n, 10 + n, f"June {n}, 2030", n - 1) for n in range(1, 10)]


def answers(archive):
    rules = [part.address for part in archive.parts() if part.address.startswith("rule/")]
    return [archive.editions(part) for part in archive.parts()], [archive.blame(rule) for rule in rules]


@pytest.mark.parametrize("seed", range(3))
def test_questions_between_adds_change_no_answer(tmp_path, seed):
    files = sorted(FILINGS.glob("*.txt"))
    for n, text in enumerate(TEXTS[:4]):
        files.append(tmp_path / f"{n}.txt")
        files[-1].write_text(text, encoding="utf-8")
    with regdiff.Archive(":memory:") as whole, regdiff.Archive(":memory:") as grown:
        whole.add(files)
        for file in random.Random(seed).sample(files, len(files)):
            grown.add(file)
            last = answers(grown)
        assert last == answers(whole)


def test_one_more_filing_rebuilds_only_the_last_editions(tmp_path, monkeypatch):
    with held(tmp_path, *TEXTS[:-1]) as archive:
        archive.blame("lilex 712")
        (tmp_path / "last").write_text(TEXTS[-1], encoding="utf-8")
        read, traced, document, carried = [], [], Files.document, blame.carried
        monkeypatch.setattr(Files, "document", lambda files, id_: read.append(id_) or document(files, id_))
        monkeypatch.setattr(blame, "carried", lambda *given: traced.append(given) or carried(*given))
        archive.add(tmp_path / "last")
        spans = archive.blame("lilex 712")
        assert (len(read), len(traced)) == (2, 2)
        assert spans == archive.blames(archive.show("lilex 712").editions[0].part)[-1]
