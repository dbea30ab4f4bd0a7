import pytest

import regdiff
from tests.history.archives import held, rule_text, story
from tests.samples import FILINGS, filing

JULY, AUGUST = "July 1, 2030", "August 5, 2030"
WHOLE, SKIPPED = "the day and hour of the next", "the next"


def copy(days, number, effective=JULY, **more):
    """Its page number shows that it was extracted."""
    return filing(rule_text(days), number=f"30-00{number}", effective=effective, **more) + "\n\nPage 2 of 2"


def fees(archive):
    return archive.show("712.A").sections[0].text


@pytest.mark.parametrize("readings", [(WHOLE, SKIPPED, SKIPPED), (SKIPPED, SKIPPED, WHOLE)])
def test_a_whole_phrase_beats_a_majority_that_skips_it(tmp_path, readings):
    archive = held(tmp_path, *(copy(words, n) for n, words in enumerate(readings)))
    assert WHOLE in fees(archive)
    assert [point.state for point in archive.points(everything=True)] == ["settled"]


def test_a_majority_alone_settles_nothing(tmp_path):
    (point,) = held(tmp_path, copy("five", 1), copy("five", 2), copy("nine", 3)).points()
    assert [(r.text, len(r.sources)) for r in point.readings] == [("five", 2), ("nine", 1)]


def test_the_editions_before_and_after_settle_a_misread_word(tmp_path):
    archive = held(tmp_path, copy("30", 0, "June 3, 2030"), copy("80", 1), copy("30", 2), copy("30", 3, AUGUST))
    assert [changes for _, _, changes in story(archive)] == [[], [], []]
    assert not archive.points()


def test_they_do_not_settle_a_letter_that_one_extractor_always_misreads(tmp_path):
    texts = copy("Mildendo", 0, "June 3, 2030"), copy("Mildendo", 1), copy("Mildende", 2), copy("Mildendo", 3, AUGUST)
    assert [point.state for point in held(tmp_path, *texts).points()] == ["open"]


def test_a_skip_in_the_only_copy_is_mended_from_the_editions_around_it(tmp_path):
    archive = held(tmp_path, copy(WHOLE, 0, "June 3, 2030"), copy(SKIPPED, 1), copy(WHOLE, 2, AUGUST))
    assert [changes for _, _, changes in story(archive)] == [[], [], []]


def test_the_better_spelling_is_kept(tmp_path):
    assert "eleven" in fees(held(tmp_path, copy("e1even", 1), copy("eleven", 2)))


def test_a_copy_with_marks_restores_those_of_its_twin():
    with regdiff.Archive(":memory:") as archive:
        archive.add([FILINGS / "brobot-23-119.txt", FILINGS / "lilex-23-118.txt"])
        assert story(archive, "brobot 539.C.2") == [
            ("2022-02-28", True, []),
            ("2023-09-25", True, [("should", "must")]),
        ]


def test_a_ruling_lasts_and_can_be_undone(tmp_path):
    with held(tmp_path, copy("five", 1), copy("nine", 2), path=tmp_path / "a.db") as archive:
        (point,) = archive.points()
        assert archive.resolve(point.id, reading=2, note="checked").basis == "checked"
    with held(tmp_path, copy("nine", 3, AUGUST), path=tmp_path / "a.db") as archive:
        assert [changes for _, _, changes in story(archive)] == [[], []]
        assert not archive.points()
        archive.resolve(point.id, text="seven")
        assert story(archive)[1][2] == [("seven", "nine")]
        archive.undo(point.id)
        assert [each.id for each in archive.points()] == [point.id]


@pytest.mark.parametrize(
    ("ruling", "classes", "words"),
    [
        ({"reading": 1}, [], WHOLE),
        ({"reading": 2}, ["substantive"], f"within {SKIPPED}"),
        ({"damage": True}, ["noise"], f"within {SKIPPED}"),
    ],
)
def test_a_ruling_on_a_change_between_editions(tmp_path, ruling, classes, words):
    archive = held(tmp_path, copy(WHOLE, 1), copy(SKIPPED, 2, AUGUST))
    archive.resolve(archive.points()[0].id, **ruling)
    assert [change.significance for change in archive.log()[-1].changes] == classes
    assert words in fees(archive)


def test_a_ruling_corrects_a_strike_that_overran(tmp_path):
    archive = held(tmp_path, copy("five ~~calendar or trading~~", 1, blackline="A"))
    (point,) = archive.points(everything=True)
    archive.resolve(point.id, text="trading")
    assert "five trading days" in fees(archive)
    assert story(archive)[1][2] == [("calendar or", "")]


TABLE = "Rule 712.A. Fees Table\n\n| Product | Day | Night |\n|---|---|---|\n| Silk | ✓ {} | ✓ |\n| Ore | | {} |"


@pytest.mark.parametrize(
    ("own", "other"),
    [
        (TABLE.format("40%", ""), TABLE.format("60%", "")),
        (TABLE.format("40%", ""), TABLE.format("40%", "✓")),
        (TABLE.format("40%", ""), TABLE.format("40%", "") + "\n| Tea | ✓ | |"),
        (rule_text("five"), rule_text("five") + "\n\nCopies go to the auditor each year."),
        (rule_text("five") + "\n\nCopies go to the auditor each year.", rule_text("five")),
        (rule_text("five"), rule_text("five") + "\n\n712.C. Audits\n\nAn auditor visits."),
        (rule_text("five") + "\n\n712.C. Audits\n\nAn auditor visits.", rule_text("five")),
    ],
)
def test_either_copys_reading_can_be_ruled_in(tmp_path, own, other):
    archive = held(tmp_path, filing(own, number="30-001"), filing(other, number="30-002"))
    archive.resolve(archive.points()[0].id, reading=2)
    (edition,) = archive.log()[0].editions
    assert [s.text for s in edition.text.walk()] == [s.text for s in regdiff.read(tmp_path / "file1").sections()[1:]]


@pytest.mark.parametrize("ruling", [{}, {"reading": 3}, {"reading": 1, "text": "ten"}, {"damage": True}])
def test_a_ruling_that_makes_no_sense_is_refused(tmp_path, ruling):
    archive = held(tmp_path, copy("five", 1), copy("nine", 2))
    with pytest.raises(regdiff.RegdiffError, match="reading"):
        archive.resolve(archive.points()[0].id, **ruling)
    assert archive.verify().rulings == 0
