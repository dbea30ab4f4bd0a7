"""XML to blocks: legislation and regulations by their own vocabulary, and any other XML by its text."""

from regdiff.model.blocks import Notice, Source
from regdiff.model.errors import RegdiffError
from regdiff.readers.xml.flow import Reader
from regdiff.readers.xml.inventory import inventory
from regdiff.readers.xml.printing import as_printed
from regdiff.readers.xml.tree import parse
from regdiff.readers.xml.vocabulary import OTHER, vocabulary_of

_BY_TEXT = Notice(
    "xml-text",
    "this kind of XML is read by its text and its attributes' values; the names of its elements are not compared",
)


def read_xml(data: bytes) -> Source:
    """No entity is expanded, and no schema, style sheet or other file is loaded."""
    root, repairs, warnings = parse(data)
    vocabulary = vocabulary_of(root)
    as_printed(root, vocabulary)
    reader = Reader(vocabulary)
    blocks = reader.read(root)
    if not blocks and not reader.repairs:
        raise RegdiffError("the XML has no text; check that it is the document, and that it was saved whole")
    return Source(
        "xml",
        tuple(blocks),
        repairs=(*reader.repairs, *repairs),
        warnings=(*warnings, *[_BY_TEXT] * (vocabulary is OTHER)),
        inventory=inventory(root, reader.inline),
    )
