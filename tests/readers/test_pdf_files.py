"""Whole PDF files: damaged, locked, scanned and real."""

import hashlib

import pytest
from pdfminer.arcfour import Arcfour
from pdfminer.pdfdocument import PDFStandardSecurityHandler

import regdiff
from regdiff.model.blocks import Table
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET, Job
from regdiff.model.text import Place, Run
from regdiff.readers import ocr, read_source
from regdiff.readers import pdf as reader
from regdiff.readers.paged.page import Page, Span
from regdiff.readers.pdf import read_pdf
from regdiff.readers.pdf.document import Unreadable
from tests.pdfs import PICTURE, bar, marked, pdf, read, source, text
from tests.samples import FILINGS, parsed, shared, shown

LINE = text("The order is of the member.")


def warned(found):
    return [(notice.code, " ".join(notice.message.split()[:2])) for notice in found.warnings]


def encrypted(password):
    """A PDF under 40-bit RC4 that forbids copying."""
    padding = PDFStandardSecurityHandler.PASSWORD_PADDING
    owner, rights = bytes(32), (-64).to_bytes(4, "little", signed=True)
    key = hashlib.md5((password + padding)[:32] + owner + rights + b"id").digest()[:5]
    user = Arcfour(key).encrypt(padding)
    lock = f"/ID [(id) (id)] /Encrypt << /Filter /Standard /V 1 /R 2 /P -64 /O <{owner.hex()}> /U <{user.hex()}> >>"
    stream_key = hashlib.md5(key + bytes([5, 0, 0, 0, 0])).digest()[:10]  # the page's content is object 5
    return pdf(LINE, trailer=lock).replace(LINE.encode(), Arcfour(stream_key).encrypt(LINE.encode()))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (pdf(LINE)[:-200], "truncated"),
        (b"%PDF-1.7\nnothing\n%%EOF\n", "damaged"),
        (encrypted(b"secret"), "password"),
        (pdf(""), "no text"),
    ],
    ids=["truncated", "damaged", "locked", "blank"],
)
def test_a_file_that_cannot_be_read_gets_cause_and_remedy(data, cause):
    with pytest.raises(RegdiffError, match=f"{cause}.*; "):
        read_pdf(data, QUIET)


def test_a_file_that_only_restricts_copying_opens():
    assert read_pdf(encrypted(b""), QUIET).blocks[0].text == "The order is of the member."


def test_a_broken_page_is_a_warning():
    found = source(LINE, None)
    assert (len(found.blocks), warned(found)) == (1, [("unreadable-page", "page 2")])


def test_unmapped_glyphs_are_a_warning():
    found = source(text("Fine."), LINE + text(b"\0\3\0\4", 250, font="Unmapped"))
    assert warned(found) == [("unreadable-page", "page 2")]
    assert found.blocks[1].text.startswith("The order is of the member.")


def test_pdfplumber_reads_what_pdfium_refuses(monkeypatch):
    def refuse(*_):
        raise Unreadable

    monkeypatch.setattr(reader, "Document", refuse)
    found = source(LINE + bar(96, 97, 30))
    assert ([marked(block.runs) for block in found.blocks], found.warnings) == (["The [-order-] is of the member."], ())


def test_only_the_scanned_pages_go_to_ocr(monkeypatch):
    def read_pages(images, job):
        ((number, render, dpi),) = images
        assert (render().mode, render().width) == ("L", 8.5 * dpi)
        return [Page(number, 612, 792, (Span((Run("Scanned.", place=Place(number)),), 72, 120, 100, 10),))]

    monkeypatch.setattr(ocr, "read_pages", read_pages)
    found = source(LINE, PICTURE, "")
    assert (found.blocks[1].text, found.lossy, warned(found)) == ("Scanned.", True, [("ocr", "page 2")])


def test_without_ocr_a_scanned_page_is_a_warning_and_a_whole_scan_an_error(monkeypatch):
    def absent(images, job):
        raise RegdiffError("OCR is absent; install it")

    monkeypatch.setattr(ocr, "read_pages", absent)
    found = source(LINE, PICTURE)
    assert (found.lossy, warned(found)) == (False, [("unreadable-page", "page 2")])
    with pytest.raises(RegdiffError, match="install it"):
        read(PICTURE)


def test_a_scan_with_hidden_text_is_lossy():
    found = source(PICTURE + text("Hidden words.", mode=3))
    assert (found.blocks[0].text, found.lossy, warned(found)) == ("Hidden words.", True, [("ocr", "page 1")])


def test_progress_counts_the_pages():
    calls = []
    read_pdf(pdf(LINE, LINE), Job(lambda what, done, total: calls.append((done, total))))
    assert calls == [(1, 2), (2, 2)]


def test_the_sample_pdf_has_the_words_and_marks_of_its_text():
    typed, printed = FILINGS / "lilex-23-118.txt", FILINGS / "lilex-23-118.pdf"
    assert [change for change in regdiff.compare(typed, printed).changes if change.significance != "noise"] == []
    assert shown(regdiff.compare(printed)) == shown(regdiff.compare(typed)) != []


def test_a_typeset_table_has_the_grid_of_its_text_copy():
    def cells(name):
        blocks = read_source(shared(f"filings/{name}").read_bytes()).blocks
        table = [block for block in blocks if isinstance(block, Table)][-1]
        return [[cell.text.split() for cell in row] for row in table.rows]

    assert cells("nymex-24-173.typeset.pdf") == cells("nymex-24-173.txt")


def test_editions_of_a_long_policy_differ_only_where_they_were_edited():
    editions = [parsed(shared(f"public/fpki-common-policy-v2.{n}.pdf").read_bytes()) for n in (4, 5, 6)]
    addresses = [[section.address for section in edition.sections()] for edition in editions]
    front = {address for each in addresses for address in each[: each.index("body/1")]}
    places = [
        {
            "body" if address in front else address.removeprefix("body/")
            for _, _, address, _, _ in shown(regdiff.compare(old, new))
        }
        for old, new in (editions[:2], editions[1:])
    ]
    assert places[0] == {"body", "5.2.1", "5.4.1", "5.5.1", "6.1.7", "Appendix-B"}
    assert places[1] == set("body 4.8.1 4.8.3 4.9.6 4.9.13 4.9.14 4.9.15 5.4.1 5.5.1 Appendix-B".split())
