import json
from pathlib import Path

import lxml.html
import pytest
from jsonschema import Draft202012Validator

from tests.cli.test_history import SCHEMAS
from tests.samples import filing

RULE = "LILEX Rulebook\n\n539. FEES\n\n539.A. Payment\n\nA member pays {} fee within {} days of the trade.\n"


@pytest.fixture(autouse=True)
def amendments(folder):
    """prior.txt, and two blacklines of it: sound.txt marks all that it changes, and quiet.txt does not."""
    texts = {"prior": filing(RULE.format("the", "ten"), number="29-001", filed="May 1, 2029", effective="June 4, 2029")}
    for name, days in {"sound": "ten", "quiet": "five"}.items():
        texts[name] = filing(RULE.format("~~the~~ <u>each</u>", days), blackline="A")
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")


def result(run, *arguments):
    return json.loads(run("check", *arguments, "--format", "json").out)


def test_json_quotes_both_sides_and_fits_its_schema(run):
    printed = result(run, "quiet.txt", "--against", "prior.txt")
    Draft202012Validator(SCHEMAS.contents("check.json"), registry=SCHEMAS).validate(printed)
    (finding,) = printed["findings"]
    assert (finding["code"], finding["address"]) == ("unmarked-change", "rule/LILEX/539.A")
    (sides,) = finding["quotes"]
    assert {side["words"] for side in sides} == {"ten", "five"}
    assert all(side["line"] for side in sides)


def test_only_exit_code_makes_a_finding_fail(run):
    assert ">>five<<" in run("check", "quiet.txt", "--against", "prior.txt").out
    assert "1 finding to review." in run("check", "quiet.txt", "--against", "prior.txt", "--exit-code", status=1).out
    assert "Nothing to review." in run("check", "sound.txt", "--against", "prior.txt", "--exit-code").out


def test_without_a_prior_text_it_says_so_and_makes_no_archive(run):
    assert "Unmarked changes were not looked for" in run("check", "quiet.txt").out
    assert not Path("regdiff.db").exists()


@pytest.mark.parametrize("way", ["default", "option", "environment"])
def test_the_archive_gives_the_prior_text_and_gains_no_file(run, monkeypatch, way):
    store = Path("regdiff.db" if way == "default" else "rules.db")
    run("add", "prior.txt", "--archive", store)
    if way == "environment":
        monkeypatch.setenv("REGDIFF_ARCHIVE", str(store))
    held = run("list", "--archive", store).out
    printed = result(run, "quiet.txt", *(["--archive", store] if way == "option" else []))
    assert [finding["code"] for finding in printed["findings"]] == ["unmarked-change"]
    assert run("list", "--archive", store).out == held


def test_against_beats_the_archive(run):
    assert result(run, "quiet.txt", "--against", "prior.txt", "--archive", "absent.db")["findings"]


def test_an_archive_that_is_named_must_exist(run):
    (line,) = run("check", "quiet.txt", "--archive", "absent.db", status=2).err.splitlines()
    assert "absent.db" in line and not Path("absent.db").exists()


def test_the_prior_text_is_never_overwritten(run):
    assert "is an input" in run("check", "quiet.txt", "--against", "prior.txt", "-o", "prior.txt", status=2).err


def test_the_suffix_picks_the_page(run):
    assert "1 finding" in run("check", "quiet.txt", "--against", "prior.txt", "-o", "findings.html").err
    assert set(lxml.html.parse("findings.html").xpath("//blockquote/mark/text()")) == {"ten", "five"}


def test_the_site_counts_findings_and_shows_them_on_the_filings_page(run):
    run("report", "prior.txt", "quiet.txt", "-o", "site")
    (link,) = lxml.html.parse("site/filings.html").xpath("//a[contains(@href, '#findings')]")
    assert link.text_content() == "1 to review"
    page = lxml.html.parse(f"site/{link.get('href').partition('#')[0]}")
    assert set(page.xpath("//*[@id='findings']//blockquote/mark/text()")) == {"ten", "five"}
