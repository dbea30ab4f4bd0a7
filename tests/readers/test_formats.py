import io
import zipfile

import pytest

import regdiff
from regdiff.readers.formats import format_of
from tests.samples import filing, parsed


def zipped(*names):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in names:
            archive.writestr(name, "<a/>")
    return buffer.getvalue()


COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (COMPOUND, r"old Office format.*save it as \.docx"),
        (COMPOUND + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"{\\rtf1\\ansi Fees}", r"RTF.*save it as \.docx"),
        (zipped("mimetype", "content.xml"), "OpenDocument"),
        (zipped("a.txt"), "zip archive.*unpack"),
        (zipped("word/document.xml")[:50], "cut short"),
    ],
    ids=["doc", "password", "rtf", "odt", "zip", "truncated"],
)
def test_a_file_that_is_not_read_gets_its_name_the_cause_and_a_remedy(tmp_path, content, cause):
    (tmp_path / "some.txt").write_bytes(content)
    with pytest.raises(regdiff.RegdiffError, match=rf"some\.txt: .*{cause}"):
        regdiff.read(tmp_path / "some.txt")


def test_text_that_mentions_a_pdf_header_is_text():
    assert format_of(b"Files must start with %PDF-1.7\nor be refused.") == "text"


@pytest.mark.parametrize(
    ("marks", "before", "after"),
    [
        (None, "Pay [ten] five old days now.", "Pay [ten] five new days now."),
        ("bold,brackets", "Pay ten old new days now.", "Pay five new days now."),
        ("strike", "Pay [ten] five old new days now.", "Pay [ten] five new days now."),
        ("none", "Pay [ten] five old new days now.", "Pay [ten] five old new days now."),
    ],
)
def test_an_option_overrides_what_the_marks_mean(tmp_path, marks, before, after):
    (tmp_path / "a").write_text("Pay [ten] **five** ~~old~~ <u>new</u> days now.")
    document = regdiff.read(tmp_path / "a", marks=marks)
    assert (document.text("before"), document.text("after")) == (before, after)


def test_unknown_marks_are_refused(tmp_path):
    with pytest.raises(regdiff.RegdiffError, match="any of blue, bold, braces"):
        regdiff.read(tmp_path / "a", marks="wavy")


def test_a_legend_in_the_letter_speaks_for_its_blackline():
    text = filing("Pay in [ten] <u>five</u> days.", "Keep [all] books.", blackline="A")
    document = parsed(text.replace("Sincerely", "Additions are underlined and deletions are bracketed.\n\nSincerely"))
    assert [section.text for section in document.sections()[1:]] == ["Pay in five days.", "Keep [all] books."]


@pytest.mark.parametrize(
    ("text", "before", "after"),
    [
        ("Sell ((~~hemp~~)) <u>flax</u> here.", "Sell hemp here.", "Sell flax here."),
        ("Sell [~~hemp~~] here [today].", "Sell hemp here [today].", "Sell here [today]."),
        ("Sell ((~~hemp~~\n\n~~Sell jute~~)) flax.", "Sell hemp\n\nSell jute flax.", "Sell flax."),
        ("See [<del>Rule 4</del>] here.", "See [Rule 4] here.", "See [] here."),
        ("Pay <ins>ten</ins> ~~old~~ <u>now</u>.", "Pay old now.", "Pay ten now."),
    ],
)
def test_what_is_and_is_not_part_of_a_mark(text, before, after):
    assert (parsed(text).text("before"), parsed(text).text("after")) == (before, after)
