import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest
from click.testing import CliRunner

import regdiff
from regdiff.cli.rulings import resolve
from regdiff.history.editions import building
from regdiff.history.editions.places import digest
from regdiff.render.site import Site, each_page
from tests.history.archives import held
from tests.history.letters import BASE, docket, dues, letter, marked, text_on
from tests.history.test_store import FORMAT_1
from tests.history.test_witnesses import copy

MAY, JUNE, JULY = (date(2030, month, 1) for month in (5, 6, 7))
AMENDS = "amends Rule 712, effective June 3, 2030."


def policy(days, more=""):
    return f"1. Scope. This binds every member.{more}\n\n2. Claims. A claim is made within {days} of the loss.\n"


class Policies:
    def __init__(self, folder):
        self.folder, self.archive = folder, regdiff.Archive(folder / "a.db")

    def add(self, name, text, day, series="P"):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.archive.add(self.folder / name, effective=day, series=series, jobs=1)[0].stored

    def ruled(self, old="nine days", new="four days", **ruling):
        self.add("old", policy(old), MAY)
        self.add("new", policy(new), JUNE)
        return self.archive.resolve(self.archive.points(everything=True)[0].id, **(ruling or {"reading": 1}))

    def text(self, series="P"):
        return " ".join(section.text for section in self.archive.show("body", series=series).sections)

    def execute(self, statement, *values):
        with closing(sqlite3.connect(self.folder / "a.db")) as connection, connection:
            connection.execute(statement, values)


@pytest.fixture
def own(tmp_path):
    made = Policies(tmp_path)
    yield made
    made.archive.close()


def test_it_follows_its_files_through_dates_and_names_and_reaches_no_others(own):
    point = own.ruled(reading=1, author="Ann")
    own.add("q1", policy("nine days", " Always."), MAY, "Q")
    own.add("q2", policy("four days", " Always."), JUNE, "Q")
    own.add("old", policy("nine days"), MAY, "R")
    own.archive.state(own.add("new", policy("four days"), JULY, "R"), effective=date(2031, 1, 1))
    assert ("nine days" in own.text("R"), "four days" in own.text("Q")) == (True, True)
    (ruled,) = (each for each in own.archive.points(everything=True) if each.state == "ruled")
    assert (ruled.id, ruled.author, ruled.ruled_at) == (point.id, "Ann", point.ruled_at)


def test_it_lapses_when_its_file_joins_another_series_and_can_be_undone(own):
    point = own.ruled()
    own.add("q1", policy("nine days", " Always."), MAY, "Q")
    own.add("new", policy("four days"), JUNE, "Q")
    verified = own.archive.verify()
    assert "four days" in own.text("Q")
    assert ([each.id for each in verified.lapsed], verified.warnings[0].code) == ([point.id], "ruling-lapsed")
    own.archive.undo(point.id)
    assert not own.archive.lapsed()


def test_a_ruling_in_another_series_does_not_replace_it(own):
    first = own.ruled(reading=1, author="Ann")
    own.add("q1", policy("nine days") + "\n", MAY, "Q")
    own.add("new", policy("four days"), JUNE, "Q")
    (point,) = own.archive.points(everything=True)
    assert own.archive.resolve(point.id, text="ten").id == point.id != first.id
    assert "ten days" in own.text("Q")
    assert [(each.id, each.author) for each in own.archive.lapsed()] == [(first.id, "Ann")]
    own.add("new", policy("four days"), JUNE, "P")
    assert "nine days" in own.text("P")
    assert [each.id for each in own.archive.lapsed()] == [point.id]


def test_search_finds_ruled_words_that_another_series_prints(own):
    own.ruled(text="eleven")
    own.add("q", policy("eleven days"), MAY, "Q")
    assert [hit.part.series for hit in own.archive.search("eleven days")] == ["P", "Q"]


def test_it_stays_with_its_exchange_in_a_joint_filing(tmp_path):
    rule = dues(marked("ten", "six"))
    archive = docket(tmp_path, letter("30-002", "2030-05-01", AMENDS, f"LILEX\n\n{rule}\n\nBROBOT\n\n{rule}"))
    first, second = archive.points(everything=True)
    archive.resolve(first.id, reading=1)
    assert ["ten days" in text_on(archive, "2030-07-01", p.address) for p in (first, second)] == [True, False]


def test_it_outlives_a_renumbering(tmp_path):
    archive = docket(tmp_path, BASE, letter("30-002", "2030-05-01", AMENDS, dues(marked("ten", "six"))))
    point = archive.resolve(archive.points(everything=True)[0].id, reading=1)
    moved = dues().replace("712", marked("712", "812"))
    (tmp_path / "later").write_text(letter("30-003", "2030-08-01", "amends it, effective September 2, 2030.", moved))
    archive.add(tmp_path / "later")
    (ruled,) = (each for each in archive.points(everything=True) if each.state == "ruled")
    assert (ruled.id, ruled.part.address) == (point.id, "rule/LILEX/812")
    assert "ten days" in text_on(archive, "2030-07-01")


@pytest.mark.parametrize("between", ["\n\n3. Claims. ", "\n\n"])
@pytest.mark.parametrize("chosen", [0, 1])
def test_like_places_are_told_apart(own, between, chosen):
    claim = (
        "Unless the board says otherwise in writing a claim is made within {0} days of the loss to which it relates."
    )
    for name, days, day in (("old", "nine", MAY), ("new", "four", JUNE)):
        own.add(name, f"1. Scope. All.\n\n2. Claims. Thus.\n\n{claim}{between}Thus.\n\n{claim}".format(days), day)
    points = own.archive.points(everything=True)
    own.archive.resolve(points[chosen].id, reading=1)
    assert [part.split()[0] == "nine" for part in own.text().split("within ")[1:]] == [chosen == 0, chosen == 1]
    assert {each.id for each in own.archive.points(everything=True)} == {each.id for each in points}
    own.archive.resolve(points[1 - chosen].id, damage=True)
    assert [change.significance for change in own.archive.log()[-1].changes] == ["noise"]


def widened(changes):
    """As a parser would cut them that makes one change of all, with the next word."""
    first, last = changes[0], changes[-1]
    old, new = (" working ".join(getattr(each, side) for each in changes) for side in ("old", "new"))
    word, _, trail = last.trail.partition(" ")
    return (replace(first, old=f"{old} {word}", new=f"{new} {word}", trail=trail),)


@pytest.mark.parametrize(
    ("new", "wide_first", "ruling", "expected"),
    [
        ("four working days", False, {"text": "six"}, "six working days"),
        ("four working days", True, {"text": "six working"}, "six working days"),
        ("four working weeks", False, {"reading": 1}, "nine working weeks"),
        ("four working weeks", True, {"reading": 1}, "nine working days"),
    ],
)
def test_it_outlives_another_cut(own, monkeypatch, new, wide_first, ruling, expected):
    compare, wide = building.compare_parts, [wide_first]

    def cut(*arguments):
        result = compare(*arguments)
        changes = result.changes
        assert all(len(change.old.split()) == 1 for change in changes)
        return replace(result, changes=widened(changes)) if wide[0] and changes else result

    monkeypatch.setattr(building, "compare_parts", cut)
    own.ruled("nine working days", new, **ruling)
    wide[0] = not wide_first
    own.execute("DELETE FROM timelines")
    assert f"within {expected} of the loss" in own.text()
    assert not own.archive.lapsed()


@pytest.mark.parametrize(
    ("ruling", "returns"),
    [({"reading": 2}, "Quillon"), ({"reading": 1}, "nine"), ({"text": "six"}, "six"), ({"text": "two Quillon"}, None)],
)
def test_a_removed_file_takes_its_words_out_of_the_rulings(own, ruling, returns):
    point = own.ruled(new="Quillon days", note="it says Quillon", **ruling)
    own.archive.remove(own.archive.find("new"))
    assert b"quillon" not in (own.folder / "a.db").read_bytes().lower()
    assert [(each.id, each.note) for each in own.archive.lapsed()] == [(point.id, "it says …")]
    own.add("new", policy("Quillon days"), JULY)
    assert f"within {returns or 'Quillon'} days" in own.text()
    assert bool(own.archive.lapsed()) == (returns is None)


def test_a_removed_file_takes_the_words_that_a_ruling_carried_forward(own):
    own.ruled(old="Quillon days")
    own.add("third", policy("two days"), JULY)
    own.archive.resolve(own.archive.points(everything=True)[-1].id, reading=1)
    own.archive.remove(own.archive.find("old"))
    assert b"quillon" not in (own.folder / "a.db").read_bytes().lower()
    own.add("old", policy("Quillon days"), MAY)
    assert "within Quillon days" in own.text() and not own.archive.lapsed()


@pytest.mark.parametrize("order", [("new", "other"), ("other", "new")])
def test_words_that_two_files_share_leave_with_the_second(own, order):
    own.ruled(new="Quillon days", text="two Quillon", note="see Quillon")
    own.add("other", policy("Quillon weeks"), MAY, "Q")
    own.archive.remove(*map(own.archive.find, order))
    assert b"quillon" not in (own.folder / "a.db").read_bytes().lower()


def test_a_note_on_other_files_loses_its_quotations_and_keeps_its_own_words(own):
    note = "checked, as Quillon buys tin"
    own.ruled(text="six", note=note)
    own.archive.state(own.archive.find("old"), exact=True, note=note)
    own.archive.remove(own.add("memo", policy("two days", " Quillon buys tin. It is checked."), MAY, "Q"))
    assert b"quillon" not in (own.folder / "a.db").read_bytes().lower()
    (point,), (said,) = own.archive.points(everything=True), own.archive.status(own.archive.find("old")).statements
    assert (point.shown, point.basis, said.note) == ("six", "checked, as …", "checked, as …")


def test_a_doubt_in_a_before_has_the_date_of_the_before(tmp_path):
    texts = (copy(f"~~{days}~~ <u>six</u>", n, blackline="A") for n, days in enumerate(("five", "nine")))
    (point,) = held(tmp_path, *texts).points()
    assert point.effective == date(2030, 6, 30)


def test_a_ruling_of_format_1_is_anchored_before_its_date_changes(tmp_path):
    with regdiff.Archive(shutil.copy(FORMAT_1, tmp_path)) as archive:
        (point,) = (each for each in archive.points(everything=True) if each.state == "ruled")
        for stored in archive.files():
            archive.state(stored, effective=stored.effective.replace(year=stored.effective.year + 1))
        assert [each.id for each in archive.points(everything=True) if each.state == "ruled"] == [point.id]
        archive.undo(point.id)
        assert archive.verify().rulings == 0


def test_a_ruling_of_format_1_is_found_under_a_former_address(tmp_path):
    text = letter("30-002", "2030-05-01", AMENDS, dues(marked("ten", "six")), filer="Lilliput Futures Exchange Inc.")
    docket(tmp_path, text, path=tmp_path / "a.db").close()
    root = "rule/Exchange/712"
    former = digest(root, "2030-06-03", "memberpayswlthln", "daysofthe", "", root, "ten", "six")
    own = Policies(tmp_path)
    own.execute("INSERT INTO rulings (point, text, damage, note) VALUES (?, 'ten', 0, '')", former)
    with own.archive as archive:
        assert not archive.verify().lapsed
        assert "ten days" in text_on(archive, "2030-07-01", "712")


@pytest.mark.parametrize("address", ["rule/LILEX/712.A", "rule/LILEX/712.B", "rule/BROBOT/712.A"])
def test_a_ruling_of_format_1_reaches_no_like_place(tmp_path, address):
    claim = f"A member pays within {marked('ten', 'six')} days of the bill."
    rule = f"712. DUES\n\n712.A. Fees\n\n{claim}\n\n712.B. Fines\n\n{claim}"
    text = letter("30-002", "2030-05-01", AMENDS, f"LILEX\n\n{rule}\n\nBROBOT\n\n{rule}")
    docket(tmp_path, text, path=tmp_path / "a.db").close()
    former = digest(address[:-2], "2030-06-03", "memberpayswlthln", "daysofthe", "", address, "ten", "six")
    own = Policies(tmp_path)
    own.execute("INSERT INTO rulings (point, text, damage, note) VALUES (?, 'ten', 0, '')", former)
    with own.archive as archive:
        assert not archive.verify().lapsed
        texts = [s for part in archive.parts() for s in archive.editions(part)[-1].text.walk()]
        assert [section.address for section in texts if "ten days" in section.text] == [address]


def test_the_site_shows_who_ruled_and_what_lapsed(own):
    own.ruled(reading=1, author="Ann")
    assert "Ruled by Ann on 20" in dict(each_page(Site(own.archive)))["points.html"]
    own.archive.remove(own.archive.find("new"))
    assert "Lapsed rulings" in dict(each_page(Site(own.archive)))["points.html"]


def test_the_command_tells_who_ruled_and_what_lapsed(own):
    def run(*words):
        return CliRunner().invoke(resolve, [*words, "--archive", str(own.folder / "a.db")]).output

    point = own.ruled()
    assert "Ruled by Ann on 20" in run(point.id, "--reading", "1", "--author", "Ann")
    own.archive.remove(own.archive.find("new"))
    assert "1 lapsed ruling" in run()
    assert [(r["id"], r["author"]) for r in json.loads(run("--format", "json"))["lapsed"]] == [(point.id, "Ann")]
