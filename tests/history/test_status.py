import json
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

import regdiff
from regdiff.cli import main
from regdiff.history.store.database import Store
from tests.history.letters import BASE, books, docket, dues, letter, marked, steps, text_on

FIVE, SIX = dues(marked("ten", "five")), dues(marked("ten", "six"))
BOTH = f"{FIVE}\n\n{books(marked('two', 'nine'))}"
FORMAT_1 = Path(__file__).with_name("format-1.db")


def amendment(says="amends its rules, effective April 1, 2031.", *exhibits):
    return letter("31-010", "2031-03-03", says, *(exhibits or [FIVE]))


def later(says, *exhibits, number="31-020", filed="2031-03-17", **others):
    return letter(number, filed, says, *exhibits, **others)


@pytest.mark.parametrize(
    "says",
    [
        "amends Rule 712, which became effective on February 1, 2030. The change is effective April 1, 2031.",
        "set these dues effective February 1, 2030, and lowers them effective April 1, 2031.",
        "amends Rule 712 effective Sunday, March 30, 2031 for trade date April 1, 2031.",
        "amends it effective April 1, 2031, pending all regulatory review periods.",
        "amends it effective April 1, 2031, for contracts that expire on June 20, 2031.",
        "amends it effective April 1, 2031 and until further notice. Comments are taken until May 1, 2031.",
        "withdraws a privilege, effective April 1, 2031. It was granted in Submission No. 30-001.",
        "amends it effective April 1, 2031. This does not replace Submission No. 30-001.",
    ],
)
def test_one_plain_date(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(says))
    assert steps(archive) == ["2031-04-01 five"]
    assert archive.show("712").exact
    assert not archive.noted()


@pytest.mark.parametrize(
    ("says", "exhibits"),
    [
        ("amends Rule 712 effective April 1, 2031, and Rule 713 effective July 1, 2031.", [BOTH]),
        ("will amend, effective July 1, 2031, Rule 713 and, effective April 1, 2031, Rule 712.", [BOTH]),
        ("amends its rules effective April 1, 2031, except Rule 713, which takes effect on July 1, 2031.", [BOTH]),
        ("amends Rules 712 and 713 effective April 1, 2031, except that Rule 713 is effective July 1, 2031.", [BOTH]),
        ("amends its rules. Rule 713 is effective July 1, 2031. The rest is effective April 1, 2031.", [BOTH]),
        (
            "amends its rules. Exhibit A is effective April 1, 2031; Exhibit B is effective July 1, 2031.",
            [FIVE, books(marked("two", "nine"))],
        ),
        (
            "amends its rules effective April 1, 2031.",
            [FIVE, ("(Effective July 1, 2031)", books(marked("two", "nine")))],
        ),
    ],
)
def test_each_rule_has_its_own_date(tmp_path, says, exhibits):
    archive = docket(tmp_path, BASE, amendment(says, *exhibits))
    assert (steps(archive), steps(archive, "713")) == (["2031-04-01 five"], ["2031-07-01 nine"])
    assert archive.show("713").exact


def test_one_rule_in_two_phases(tmp_path):
    says = "amends Rule 712 effective April 1, 2031. It amends Rule 712 again effective July 1, 2031."
    archive = docket(tmp_path, BASE, amendment(says, FIVE, dues(marked("five", "three"))))
    assert steps(archive) == ["2031-04-01 five", "2031-07-01 three"]


@pytest.mark.parametrize(
    "says",
    [
        "amends it effective April 1, 2031 through June 30, 2031.",
        "temporarily amends it from April 1, 2031 to June 30, 2031.",
        "amends it effective April 1, 2031 until July 1, 2031.",
        "amends it effective April 1, 2031. The amendments will expire on June 30, 2031.",
        "amends it temporarily, effective April 1, 2031. The old rule will be restored effective July 1, 2031.",
        "amends it effective April 1, 2031. The rule will revert to its present text on July 1, 2031.",
        "amends it as a pilot for three months, effective April 1, 2031.",
    ],
)
def test_a_temporary_change_ends(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(says))
    assert steps(archive) == ["2031-04-01 five", "2031-07-01 ten"]
    assert archive.log()[-1].editions[0].lapsed


@pytest.mark.parametrize(
    "says",
    [
        "amends it, effective no earlier than April 1, 2031.",
        "amends it, effective April 1, 2031 or such later date as it may choose.",
        "amends it, effective April 1, 2031, subject to Commission approval.",
        "amends it, effective on a date to be announced.",
    ],
)
def test_a_date_that_is_not_fixed(tmp_path, says):
    archive = docket(tmp_path, BASE, amendment(says))
    shown = archive.show("712", date(2031, 5, 1))
    assert (shown.exact, [notice.code for notice in shown.warnings]) == (False, ["date-not-fixed"])
    assert archive.show("712", date(2031, 1, 1)).exact
    archive.state(archive.find("31-010"), effective=date(2031, 6, 2))
    assert (steps(archive), archive.show("712").exact) == (["2031-06-02 five"], True)


POSTPONED = later("postpones Submission No. 31-010 until May 1, 2031.")
CORRECTED = later("corrects and replaces Submission No. 31-010.", SIX)
LAST = {"number": "31-030", "filed": "2031-03-24"}


@pytest.mark.parametrize(
    ("letters", "expected"),
    [
        ([later("hereby withdraws LILEX Submission No. 31-010, dated March 3, 2031.")], []),
        ([later("filed Submission No. 31-010 on March 3, 2031. It now withdraws that submission.")], []),
        ([later("gives notice that Submission No. 31-010 is hereby withdrawn.")], []),
        ([later("withdraws Submission No. 31-010.", filed="2031-05-01")], ["2031-04-01 five", "2031-05-01 ten"]),
        ([later("withdraws Submission No. 31-010.", filer="Other Lilliput Market LLC (“LILEX”)")], ["2031-04-01 five"]),
        ([later("withdraws Submission No. 31-010.", filer="Lilliput Futures Exchange, Inc. (“LFE”)")], []),
        ([later("withdraws the amendments to Rule 713 in Submission No. 31-010.")], ["2031-04-01 five"]),
        ([POSTPONED], ["2031-05-01 five"]),
        (
            [later("delays the effective date of Submission 31-010 from April 1, 2031 to May 1, 2031.")],
            ["2031-05-01 five"],
        ),
        ([later("postpones Submission No. 31-010 until further notice.")], []),
        ([later("postpones Submission No. 31-010 to May 1, 2031.", FIVE)], ["2031-05-01 five"]),
        ([CORRECTED], ["2031-04-01 six"]),
        ([later("corrects an error in its earlier filing.", SIX, number="31-010R")], ["2031-04-01 six"]),
        ([later("replaces Submission No. 31-010.", SIX, number="31-010")], ["2031-04-01 six"]),
        ([POSTPONED, later("postpones Submission No. 31-020 to June 2, 2031.", **LAST)], ["2031-06-02 five"]),
        ([POSTPONED, later("withdraws Submission No. 31-020.", **LAST)], ["2031-04-01 five"]),
        ([POSTPONED, later("corrects Submission No. 31-010.", SIX, **LAST)], ["2031-05-01 six"]),
        ([CORRECTED, later("postpones Submission No. 31-010 to June 2, 2031.", **LAST)], ["2031-06-02 six"]),
        ([CORRECTED, later("withdraws Submission No. 31-010.", **LAST)], []),
        (
            [CORRECTED, later("replaces Submission No. 31-020.", dues(marked("ten", "four")), **LAST)],
            ["2031-04-01 four"],
        ),
        (
            [later("withdraws Submission No. 31-010."), later("withdraws Submission No. 31-020.", **LAST)],
            ["2031-04-01 five"],
        ),
    ],
)
def test_letters_do_what_they_say(tmp_path, letters, expected):
    assert steps(docket(tmp_path, *letters[::-1], amendment(), BASE)) == expected


@pytest.mark.parametrize(
    ("says", "end"),
    [
        ("extends the pilot in Submission No. 31-010 through August 31, 2031.", ["2031-09-01 ten"]),
        ("makes the pilot in Submission No. 31-010 permanent.", []),
    ],
)
def test_the_end_of_a_temporary_change_moves(tmp_path, says, end):
    pilot = amendment("amends it effective April 1, 2031 through June 30, 2031.")
    assert steps(docket(tmp_path, BASE, pilot, later(says, filed="2031-06-02"))) == ["2031-04-01 five", *end]


@pytest.mark.parametrize("own", ["", ". Submission No. 31-020"])
def test_a_subject_line_names_what_it_withdraws(tmp_path, own):
    text = later("has thought better of it.").replace(
        "Submission No. 31-020", f"Withdrawal of Submission No. 31-010{own}"
    )
    assert steps(docket(tmp_path, BASE, amendment(), text)) == []


@pytest.mark.parametrize(
    ("filed", "says", "exhibit", "expected"),
    [
        ("2031-03-17", "April 1, 2031", dues(marked("five", "six")), ["2031-04-01 six"]),
        ("2031-04-15", "May 1, 2031", dues(marked("five", "six")), ["2031-04-01 five", "2031-05-01 six"]),
        ("2031-04-15", "May 1, 2031", SIX, ["2031-04-01 five", "2031-05-01 six"]),
        ("2031-04-15", "April 1, 2031", SIX, ["2031-04-01 six"]),
    ],
)
def test_a_correction_marks_either_text(tmp_path, filed, says, exhibit, expected):
    correction = later(f"corrects Submission No. 31-010, effective {says}.", exhibit, filed=filed)
    assert steps(docket(tmp_path, BASE, amendment(), correction)) == expected


def test_a_temporary_rule_goes_and_a_withdrawn_one_never_comes(tmp_path):
    new = "<u>714. BADGES</u>\n\n<u>A member wears a badge.</u>"
    archive = docket(tmp_path, BASE, amendment("adopts it effective April 1, 2031 through June 30, 2031.", new))
    assert "badge" in text_on(archive, "2031-06-30", "714")
    with pytest.raises(regdiff.RegdiffError, match="not in the text"):
        archive.show("714")
    archive.state(archive.find("31-010"), withdrawn=True)
    assert (len(archive.log()), archive.search("badge")) == (1, [])
    with pytest.raises(regdiff.RegdiffError):
        archive.show("714")


def test_a_letter_waits_for_the_submission_that_it_names(tmp_path):
    archive = docket(tmp_path, BASE, POSTPONED)
    assert [n.code for n in archive.add(tmp_path / "file1.txt")[0].warnings] == ["submission-missing", "no-history"]
    assert steps(archive) == []
    (tmp_path / "late.txt").write_text(amendment(), encoding="utf-8")
    assert archive.add(tmp_path / "late.txt")[0].warnings == ()
    assert steps(archive) == ["2031-05-01 five"]
    archive.remove(archive.find("31-020"))
    assert steps(archive) == ["2031-04-01 five"]


def test_a_person_outranks_the_letters(tmp_path):
    other = later("amends it, effective April 1, 2031.", SIX)
    archive = docket(tmp_path, BASE, amendment("amends them, effective April 1, 2031.", BOTH), other)
    first, second = archive.find("31-010"), archive.find("31-020")
    archive.state(second, withdrawn=True)
    (said,) = archive.state(first, part="713", until=date(2032, 1, 1), author="Ada").statements
    assert (said.author, said.address, said.stated_at[:2]) == ("Ada", "rule/LILEX/713", "20")
    assert (steps(archive), steps(archive, "713")) == (["2031-04-01 five"], ["2031-04-01 nine", "2032-01-01 two"])
    with pytest.raises(regdiff.RegdiffError, match="no later than its start"):
        archive.state(first, until=date(2031, 1, 1))
    assert archive.state(second, clear=True).statements == ()
    archive.state(second, corrects=first)
    assert (steps(archive), steps(archive, "713")) == (["2031-04-01 six"], [])


def test_every_log_tells_of_a_withdrawal(tmp_path, capsys):
    path = str(tmp_path / "a.db")
    docket(tmp_path, BASE, amendment(), later("withdraws Submission No. 31-010."), path=path).close()

    def run(*arguments):
        with pytest.raises(SystemExit) as exit_:
            main([*arguments, "--archive", path])
        assert exit_.value.code == 0
        return capsys.readouterr().out

    for form in ("text", "md", "html", "json"):
        assert "Withdrawn by 31-020" in run("log", "--format", form)
    run("report", "-o", str(tmp_path / "site"))
    assert "Withdrawn by 31-020" in (tmp_path / "site" / "index.html").read_text(encoding="utf-8")
    assert "withdrawn" in run("status", "31-010")
    assert json.loads(run("status", "31-010", "--in-force", "--format", "json"))["terms"][0]["state"] == "in force"
    assert "five days" in run("show", "712")


def test_a_rulebook_keeps_its_exchange(tmp_path):
    (tmp_path / "book.txt").write_text(f"Chapter 7 Members\n\n{dues()}\n\n{books()}", encoding="utf-8")
    archive = docket(tmp_path, amendment())
    archive.add(tmp_path / "book.txt", exchange="LILEX", effective=date(2030, 2, 1))
    assert archive.add(tmp_path / "book.txt")[0].stored.exchange == "LILEX"
    assert "two years" in text_on(archive, "2030-03-01", "lilex 713")


def format_of(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_format_1_is_upgraded(tmp_path):
    path = shutil.copy(FORMAT_1, tmp_path)
    with regdiff.Archive(path) as archive:
        archive.state(archive.find("25-036"), exact=False)
    with regdiff.Archive(path) as archive:
        assert [said.kind for said in archive.status(archive.find("25-036")).statements] == ["inexact"]
        assert archive.verify().rulings == 1
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("SELECT author, ruled_at, anchor > '' FROM rulings").fetchall() == [(None, None, 1)]
    assert format_of(path) == 2


def test_a_read_only_archive_of_format_1_answers_and_takes_nothing(tmp_path, monkeypatch):
    path = Path(shutil.copy(FORMAT_1, tmp_path))
    monkeypatch.setattr(Store, "is_writable", lambda _: False)
    with regdiff.Archive(path) as archive:
        assert archive.show("lilex 539.C").sections
        with pytest.raises(regdiff.RegdiffError, match="cannot be opened for writing"):
            archive.state(archive.find("25-036"), withdrawn=True)
    assert path.read_bytes() == FORMAT_1.read_bytes()
