"""A second `report` or `log` gives what a first would, and makes only what has changed."""

import shutil
import sqlite3
from contextlib import closing
from datetime import date

import lxml.html
import pytest

import regdiff
from regdiff.history.editions import timelines
from regdiff.history.store.database import Store
from regdiff.render import pages, site
from regdiff.render.formats import Screen
from regdiff.render.formats.answers import LOG_FORMATS
from regdiff.render.history import whole
from regdiff.render.history.changelog import Changelog, step
from regdiff.render.site import steps
from tests.history.archives import edition, held
from tests.history.test_patches import FEES, filed, mark
from tests.history.test_rulebooks import RULES
from tests.samples import FILINGS

TEXTS = [
    edition(subject, rule, first + n, 10 + n, f"{month} 3, 2030", n and first + n - 1)
    for subject, rule, first in (("Fees", 712, 1), ("Books", 713, 5))
    for n, month in enumerate(("March", "May", "July"))
]
NEXT = edition("Fees", 712, 4, 30, "August 5, 2030", 3)
BETWEEN = edition("Fees", 712, 9, 40, "April 8, 2030", 1)


@pytest.fixture
def archive(folder):
    with held(folder, *TEXTS, path=folder / "regdiff.db") as archive:
        yield archive


@pytest.fixture
def made(monkeypatch):
    """The templates that are rendered."""
    names, render = [], pages.render
    monkeypatch.setattr(pages, "render", lambda name, **values: names.append(name) or render(name, **values))
    return names


@pytest.fixture
def read(monkeypatch):
    """The timelines that are read."""
    names, current = set(), timelines.Timelines._current
    monkeypatch.setattr(
        timelines.Timelines,
        "_current",
        lambda self, part: names.add(part.series or part.address) or current(self, part),
    )
    return names


def contents(path):
    return {each.relative_to(path): each.read_bytes() for each in path.rglob("*") if each.is_file()}


def add(archive, folder, text, **given):
    (folder / "more.txt").write_text(text, encoding="utf-8")
    assert not archive.add(folder / "more.txt", **given)[0].error


def alter(folder, script):
    with closing(sqlite3.connect(folder / "regdiff.db")) as connection:
        connection.executescript(script)


def assert_as_afresh(run, folder):
    """Nothing that is derived is believed in a copy."""
    shutil.rmtree(folder / "fresh", ignore_errors=True)
    copy = shutil.copy(folder / "regdiff.db", folder / f"copy{len(list(folder.glob('copy*')))}.db")
    told = run("report", "-o", "site").out
    assert told.replace("site", "fresh") == run("report", "-o", "fresh", "--archive", copy).out
    assert contents(folder / "site") == contents(folder / "fresh")
    assert run("log", "--format", "json").out == run("log", "--format", "json", "--archive", copy).out


def rule(archive):
    point = next(point for point in archive.points(everything=True) if point.part.address.endswith("712"))
    archive.resolve(point.id, reading=1)
    return point


CHANGES = {
    "add": lambda archive, folder: add(archive, folder, NEXT),
    "add an earlier one": lambda archive, folder: add(archive, folder, BETWEEN),
    "add a copy that differs": lambda archive, folder: add(archive, folder, TEXTS[1].replace("office", "cellar")),
    "remove": lambda archive, _: archive.remove(archive.find("file1")),
    "rule": lambda archive, _: rule(archive),
    "state a date": lambda archive, _: archive.state(archive.find("file1"), effective=date(2031, 1, 2)),
    "withdraw": lambda archive, _: archive.state(archive.find("file1"), withdrawn=True),
    "add with a date": lambda archive, folder: archive.add(folder / "file1", effective=date(2029, 1, 2)),
    "add to a series": lambda archive, folder: archive.add(folder / "file1", series="Other"),
    "delete a page": lambda _, folder: next((folder / "site/filings").iterdir()).unlink(),
    "delete the manifest": lambda _, folder: (folder / "site/.regdiff-site.json").unlink(),
}


@pytest.mark.parametrize("long", [200, 3])
@pytest.mark.parametrize("change", CHANGES)
def test_after_a_change_it_is_as_if_made_afresh(run, archive, folder, monkeypatch, change, long):
    monkeypatch.setattr(steps, "LONG", long)
    run("report", "-o", "site")
    run("log", "--format", "json")
    CHANGES[change](archive, folder)
    assert_as_afresh(run, folder)


def test_the_samples_added_one_by_one_with_no_timeline_at_hand(run, folder, monkeypatch):
    monkeypatch.setattr(timelines, "_AT_HAND", 0)
    for file in sorted(FILINGS.glob("*.txt")):
        run("add", file)
        assert_as_afresh(run, folder)


def test_a_table_with_a_changed_cell_is_reported_again(run, folder):
    run("add", FILINGS / "fees")
    run("report", "-o", "site")
    assert_as_afresh(run, folder)


def test_a_ruling_and_its_undoing(run, archive, folder):
    point = rule(archive)
    run("report", "-o", "site")
    archive.undo(point.id)
    assert_as_afresh(run, folder)


def test_one_more_filing_reads_and_makes_only_what_it_touches(run, archive, folder, made, read):
    run("report", "-o", "site")
    run("log")
    add(archive, folder, NEXT)
    read.clear()
    made.clear()
    run("log")
    assert read == {"Fees", "rule/LILEX/712"}
    run("report", "-o", "site")
    assert made.count("site/text.html") == 2
    assert made.count("site/filing.html") == 1 and made.count("site/step.html") <= 3


def test_a_filing_on_one_rule_leaves_the_rest_of_a_rulebook_unread(run, folder, read):
    with held(folder, filed(FEES.format(mark("$10", "$11"), "$20"), 2), path=folder / "regdiff.db") as archive:
        add(archive, folder, "\n\n".join(RULES), exchange="YGX", effective=date(2030, 1, 1))
        run("report", "-o", "site")
        add(archive, folder, filed(FEES.format(mark("$11", "$12"), "$20"), 4))
        read.clear()
        run("report", "-o", "site")
        assert len(archive.parts()) == 3 and read == {"rule/YGX/710"}
    assert_as_afresh(run, folder)


def test_an_edited_page_still_stops_the_run(run, archive, folder):
    run("report", "-o", "site")
    page = next((folder / "site/texts").iterdir())
    page.write_text("mine")
    assert "was changed after" in run("report", "-o", "site", status=2).err
    page.unlink()
    assert_as_afresh(run, folder)


def test_another_release_makes_everything_again(run, archive, made, monkeypatch):
    run("report", "-o", "site")
    run("log", "--format", "html")
    first = sorted(made)
    made.clear()
    for module in (site, steps, whole):
        monkeypatch.setattr(module, "writer_stamp", lambda: "another")
    run("report", "-o", "site")
    run("log", "--format", "html")
    assert sorted(made) == first


@pytest.mark.parametrize("form", LOG_FORMATS)
def test_a_log_of_passages_is_the_log_of_its_entries_under_any_options(run, archive, form):
    archive.add(sorted(FILINGS.glob("*.txt")))
    for series, full in [(None, False), (None, True), ("Fees", False), (None, False)]:
        told = list(map(step, archive.log(series=series)))
        expected = LOG_FORMATS[form].render(
            Changelog(told, [], series or "", full, archive.noted(series=series)), Screen()
        )
        assert run("log", "--format", form, *["--full"] * full, *["--series", series] * bool(series)).out == expected


def test_a_passage_is_laid_out_for_each_screen(archive):
    log = whole.WholeLog(archive.survey(), Changelog([]))
    for screen in (Screen(), Screen(color=True, width=40)):
        expected = LOG_FORMATS["text"].render(Changelog(list(map(step, archive.log()))), screen)
        assert whole.WHOLE_LOG_FORMATS["text"].render(log, screen) == expected


@pytest.mark.parametrize("value", ["(SELECT max(value) FROM memos)", "x'00'", "CAST(x'ff' AS TEXT)", "7"])
def test_an_altered_memo_is_not_believed_and_verify_names_it(run, archive, folder, value):
    expected = run("log").out
    alter(folder, f"UPDATE memos SET value = {value}")
    assert run("log").out == expected
    alter(folder, f"UPDATE memos SET value = {value}")
    assert archive.verify().repaired == ("what was kept for 'log' and 'report'",)
    assert archive.verify().repaired == ()


def test_what_was_made_from_an_altered_history_goes_with_verify(run, archive, folder):
    archive.log()
    alter(folder, "UPDATE timelines SET days = (SELECT max(days) FROM timelines); UPDATE holdings SET subject = 'Lies'")
    run("report", "-o", "site")
    assert archive.verify().repaired
    assert_as_afresh(run, folder)


def test_a_survey_keeps_nothing_once_a_file_is_removed(archive, folder):
    survey = archive.survey()
    entry = survey.entry(survey.lines[0])
    with regdiff.Archive(folder / "regdiff.db") as other:
        other.remove(entry.editions[0].sources[0])
    survey.told("test", "", survey.lines[:1], lambda entry: entry.submissions)
    with closing(sqlite3.connect(folder / "regdiff.db")) as connection:
        assert connection.execute("SELECT count(*) FROM memos").fetchall() == [(0,)]


def test_a_long_changelog_has_a_page_for_each_month(run, archive, folder, monkeypatch):
    monkeypatch.setattr(steps, "LONG", 3)
    run("report", "-o", "site")
    site = {path.resolve(): lxml.html.parse(path) for path in (folder / "site").rglob("*.html")}
    months = {path.name: len(page.xpath("//article")) for path, page in site.items() if "changelog" in path.name}
    assert months == {f"changelog-2030-0{month}.html": 2 for month in (3, 5, 7)}
    for path, page in site.items():
        for name, _, fragment in (link.partition("#") for link in page.xpath("//a/@href")):
            assert fragment in {"", *site[(path.parent / name).resolve() if name else path].xpath("//@id")}


@pytest.mark.parametrize("name", ["regdiff.db", "copy.db"])
def test_a_read_only_archive_answers_and_is_not_written(run, archive, folder, monkeypatch, name):
    shutil.copy(folder / "regdiff.db", folder / "copy.db")
    before = (folder / name).read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(Store, "is_writable", lambda _: False)
        told = run("log", "--archive", name).out
        run("report", "-o", "site", "--archive", name)
    assert (folder / name).read_bytes() == before
    run("report", "-o", "fresh")
    assert told == run("log").out and contents(folder / "site") == contents(folder / "fresh")
