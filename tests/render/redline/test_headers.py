"""Headers are tracked in the section, and on the pages, that show them."""

import pytest
from lxml import etree

from tests.readers.word import p
from tests.render.redline.files import (
    LINKS,
    W,
    assert_sound,
    comments,
    package,
    part,
    settled,
    tracked,
    unzipped,
    zipped,
)

TEXTS = "A member pays the fee in ten days.", "Records are kept for five years."


def headed(*sections):
    """Two paragraphs in one or two sections, each with its headers by the pages that they are for."""
    files, links, settings = unzipped(package("", header=p("WORDS"))), "", []
    form = files.pop("word/header.xml").decode()
    for headers in sections:
        uses = ""
        for pages, words in headers.items():
            files[f"word/{(name := f'header{len(files)}')}.xml"] = form.replace("WORDS", words)
            links += f'<Relationship Id="{name}" Type="{LINKS}/header" Target="{name}.xml"/>'
            uses += f"<headerReference type='{pages}' r:id=\"{name}\"/>"
        settings.append(uses + "<titlePg/>" * ("first" in headers))
    ending = "".join(f"<p><pPr><sectPr>{each}</sectPr></pPr></p>" for each in settings[:-1])
    body = unzipped(package(f"{p(TEXTS[0])}{ending}{p(TEXTS[1])}<sectPr>{settings[-1]}</sectPr>"))
    files["word/document.xml"] = body["word/document.xml"].replace(b"<w:sectPr></w:sectPr></w:body>", b"</w:body>")
    listed = body[path := "word/_rels/document.xml.rels"].decode()
    files[path] = listed.replace("</Relationships>", links + "</Relationships>")
    return zipped(files)


def shown(data):
    links = etree.fromstring(unzipped(data)["word/_rels/document.xml.rels"])
    names = {link.get("Id"): link.get("Target") for link in links}
    sections = [
        {
            each.get(W + "type"): "".join(part(data, names[each.get(f"{{{LINKS}}}id")][:-4]).itertext())
            for each in section.iterchildren(W + "headerReference")
        }
        for section in part(data).iter(W + "sectPr")
    ]
    return [{pages: words for pages, words in each.items() if words} for each in sections]


CASES = {
    "swapped": ([{"default": "Public", "first": "Secret"}], [{"default": "Secret", "first": "Public"}]),
    "first page": ([{"default": "Agreement", "first": "Confidential"}], [{"default": "Agreement"}]),
    "section": ([{"default": "Agreement"}, {"default": "Schedule A"}], [{"default": "Agreement"}]),
    "last section": ([{"default": "Cover"}, {"default": "Agreement"}], [{"default": "Agreement"}]),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("order", [1, -1])
def test_each_side_gets_back_its_own_headers(name, order):
    old, new = CASES[name][::order]
    made = tracked(headed(*old), headed(*new))
    assert_sound(made)
    assert [shown(settled(made, accept=each)) for each in (False, True)] == [old, new]


def test_a_deleted_header_that_no_page_shows_is_told_in_a_comment():
    old, new = (headed(*each) for each in CASES["first page"])
    assert "“Confidential”" in comments(tracked(old, new))[0]
    assert not comments(tracked(new, old))
