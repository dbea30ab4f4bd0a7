"""WordprocessingML elements."""

from lxml import etree

from regdiff.render.controls import safe

Element = etree._Element

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
W = f"{{{MAIN}}}"
NO_DATE = "1980-01-01T00:00:00Z"  # where the schema demands one, and a true one would change the file on every run


def root(tag: str) -> Element:
    return etree.Element(W + tag, nsmap={"w": MAIN, "r": RELATIONSHIPS})


def add(parent: Element, tag: str, /, **attributes: object) -> Element:
    """Appends a child. Call in the schema's order, for Word refuses a file with any other."""
    return etree.SubElement(parent, W + tag, {W + name: str(value) for name, value in attributes.items()})


def add_text(run: Element, text: str, tag: str = "t", *, verbatim: bool = False) -> None:
    """`verbatim` is for text that a Word file already holds."""
    for n, piece in enumerate([text] if verbatim else safe(text).replace("\n", " ").split("\t")):
        if n:
            add(run, "tab")
        if piece:
            element = add(run, tag)
            element.text = piece
            element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")


def add_paragraph(parent: Element, style: str, text: str = "") -> Element:
    paragraph = add(parent, "p")
    add(add(paragraph, "pPr"), "pStyle", val=style)
    if text:
        add_text(add(paragraph, "r"), text)
    return paragraph


def serialised(element: Element) -> bytes:
    return etree.tostring(element, xml_declaration=True, encoding="UTF-8", standalone=True)
