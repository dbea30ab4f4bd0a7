import builtins

import pypdfium2
import pytest

from regdiff.model.errors import RegdiffError
from regdiff.render.blackline import pdf, typeset
from tests.render.papers import PAIRS, pair, read_back, texts, words
from tests.samples import need_pdf_writer, parsed


def written(comparison):
    need_pdf_writer()
    return pdf.blackline(typeset.whole(comparison))


@pytest.mark.parametrize("name", [name for name in PAIRS if name != "odd label"])  # a drawn one is read as two fused
def test_it_reads_back_to_the_same_words(name):
    assert words(read_back(written(pair(name)))) == words(texts(pair(name)))


def test_two_filings_read_back_without_the_summary_or_the_margins(editions):
    data = written(editions)
    assert words(read_back(data)) == words(texts(editions))
    assert "Deletions are struck" in parsed(data).repairs[0].old


def test_it_has_a_legend_citations_and_page_numbers_and_never_varies(fees):
    data = written(fees)
    first, second = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(data))
    assert "Deletions are struck" in first
    assert all(phrase in second for phrase in ("§ 2", "1 Substantive", "Page 2 of 2"))
    assert data == written(fees)


@pytest.mark.parametrize(("error", "remedy"), [(ImportError, r"pip install 'regdiff\[pdf\]'"), (OSError, "libpango")])
def test_without_weasyprint_or_its_libraries_the_remedy_is_named(fees, monkeypatch, capsys, error, remedy):
    real = builtins.__import__

    def failing(name, *rest, **named):
        if name == "weasyprint":
            print("a page of advice")
            raise error
        return real(name, *rest, **named)

    monkeypatch.setattr(builtins, "__import__", failing)
    with pytest.raises(RegdiffError, match=remedy):
        written(fees)
    assert not capsys.readouterr().out
