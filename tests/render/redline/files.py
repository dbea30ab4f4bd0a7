"""Whole Word packages for the redline's tests, and accepting and rejecting, written apart from the product's."""

import io
import re
import zipfile

from lxml import etree
from PIL import Image

import regdiff
from regdiff.api import read_bytes
from regdiff.render.blackline import redline
from tests.readers.word import MAIN, level

W = f"{{{MAIN}}}"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
_NAMESPACES = (
    f'xmlns:w="{MAIN}" xmlns:r="{LINKS}" xmlns:wp="{_DRAWING}/wordprocessingDrawing" xmlns:a="{_DRAWING}/main" '
    f'xmlns:pic="{_DRAWING}/picture" xmlns:v="urn:schemas-microsoft-com:vml" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
)
_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.{}+xml"
STYLES = (
    "<style type='paragraph' default='1' styleId='Normal'><name val='Normal'/></style>"
    "<style type='paragraph' styleId='H1'><name val='heading 1'/><rPr><b/></rPr></style>"
)
# The schema's order of children (ECMA-376, part 1), for each element that the redline adds to.
ORDER = {
    "p": "pPr *",
    "r": "rPr *",
    "tr": "tblPrEx trPr *",
    "tc": "tcPr *",
    "tbl": "tblPr tblGrid *",
    "body": "* sectPr",
    "pPr": "pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr * rPr sectPr pPrChange",
    "rPr": "ins del moveFrom moveTo * rPrChange",
    "trPr": "* ins del trPrChange",
    "tcPr": "* cellIns cellDel tcPrChange",
    "tblPr": "* tblPrChange",
    "numbering": "numPicBullet abstractNum num *",
}


def numbering(key=1, form="lowerLetter"):
    levels = level(0, "decimal", "%1.") + level(1, form, "(%2)")
    instance = f"<num numId='{key}'><abstractNumId val='{key}'/></num>"
    return f"<abstractNum abstractNumId='{key}'>{levels}</abstractNum>{instance}"


def link(address, words):
    return f'<hyperlink r:id="{address}"><r><t>{words}</t></r></hyperlink>'


def picture(colour):
    return (
        f'<r><drawing><wp:inline><wp:extent cx="360000" cy="360000"/><wp:docPr id="1" name="Seal"/><a:graphic>'
        f'<a:graphicData uri="{_DRAWING}/picture"><pic:pic><pic:blipFill><a:blip r:embed="{colour}"/></pic:blipFill>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></drawing></r>"
    )


def box(*blocks):
    return f"<r><pict><v:shape><v:textbox><txbxContent>{''.join(blocks)}</txbxContent></v:textbox></v:shape></pict></r>"


def call(number):
    return f"<r><footnoteReference id='{number}'/></r>"


def package(body, **parts):
    """A link's id is its host, and a picture's is its colour. `parts` are by name: numbering, footer."""
    parts = {"styles": STYLES, **{name: xml for name, xml in parts.items() if xml}}
    uses = "".join(
        f"<{kind}Reference type='default' r:id=\"{kind}\"/>" for kind in ("header", "footer") if kind in parts
    )
    parts["document"] = f"<body>{body}<sectPr>{uses}</sectPr></body>"
    files, types = {}, ""
    for name, xml in parts.items():
        links = [(kind, kind, f'Target="{kind}.xml"') for kind in parts if name == "document" != kind]
        for host in sorted(set(re.findall(r'<hyperlink r:id="(.*?)"', xml))):
            links.append((host, "hyperlink", f'Target="https://{host}.example/" TargetMode="External"'))
        for colour in sorted(set(re.findall(r'r:embed="(.*?)"', xml))):
            Image.new("RGB", (40, 40), colour).save(out := io.BytesIO(), "PNG")
            files[path := f"word/media/image{len(files)}.png"] = out.getvalue()
            links.append((colour, "image", f'Target="{path[5:]}"'))
        xml = re.sub(r" (\w+)='", r" w:\1='", re.sub(r"<(/?)(\w+[ />])", r"<\1w:\2", xml))
        tag = {"header": "hdr", "footer": "ftr"}.get(name, name)
        xml = xml.replace("<w:t>", '<w:t xml:space="preserve">')
        files[f"word/{name}.xml"] = f"<w:{tag} {_NAMESPACES}>{xml}</w:{tag}>"
        files[f"word/_rels/{name}.xml.rels"] = _links(links)
        kind = "document.main" if name == "document" else name
        types += f'<Override PartName="/word/{name}.xml" ContentType="{_TYPE.format(kind)}"/>'
    files["_rels/.rels"] = _links([("main", "officeDocument", 'Target="word/document.xml"')])
    files["[Content_Types].xml"] = (
        '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="png" ContentType="image/png"/>'
        f'<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f"{types}</Types>"
    )
    return zipped(files)


def _links(links):
    listed = "".join(f'<Relationship Id="{key}" Type="{LINKS}/{kind}" {target}/>' for key, kind, target in links)
    return (
        f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{listed}</Relationships>'
    )


def zipped(files):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return out.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def part(data, name="document"):
    return etree.fromstring(unzipped(data)[f"word/{name}.xml"])


def compared(old, new, **options):
    old = old.encode() if isinstance(old, str) else old
    return regdiff.compare(read_bytes(old, "old"), read_bytes(new, "new"), **options)


def tracked(old, new, **options):
    return redline.redline(compared(old, new, **options))


def marks(data, name="document"):
    """The tracked words, in order."""
    found = part(data, name).iter(*(W + tag for tag in ("ins", "del", "moveFrom", "moveTo")))
    return [(etree.QName(each).localname, "".join(each.itertext())) for each in found if len(each)]


def comments(data):
    return (
        [" ".join(each.itertext()) for each in part(data, "comments")] if "word/comments.xml" in unzipped(data) else []
    )


def settled(data, *, accept):
    files = unzipped(data)
    for name in [name for name in files if re.fullmatch(r"word/(document|footnotes|header|footer)[\d-]*\.xml", name)]:
        root = etree.fromstring(files[name])
        _settle(root, accept)
        files[name] = etree.tostring(root)
    return zipped(files)


def _settle(root, accept):
    come, gone = ("ins", "moveTo", "cellIns"), ("del", "moveFrom", "cellDel")
    kept, dropped = ([W + tag for tag in tags] for tags in ((come, gone) if accept else (gone, come)))
    for change in [each for each in root.iter() if each.tag.endswith("PrChange")]:
        properties = change.getparent()
        properties.remove(change)
        if not accept:
            uses = properties.iterchildren(W + "headerReference", W + "footerReference")
            properties[:] = [*uses, *change[0], *properties.iterchildren(*kept, *dropped, W + "rPr", W + "sectPr")]
    for mark in list(root.iter(*dropped)):
        owner = mark.getparent()
        if owner.tag in (W + "trPr", W + "tcPr"):
            owner.getparent().getparent().remove(owner.getparent())
        elif owner.tag != W + "rPr":
            owner.remove(mark)
    for table in [each for each in root.iter(W + "tbl") if each.find(W + "tr") is None]:
        table.getparent().remove(table)
    for paragraph in [mark.getparent().getparent().getparent() for mark in root.iter(*dropped)]:
        following = next(paragraph.itersiblings(W + "p", W + "tbl"), None)
        if following is not None and following.tag == W + "p":
            at = int(following.find(W + "pPr") is not None)
            following[at:at] = paragraph[1:]
        else:
            assert not "".join(paragraph.itertext())
        paragraph.getparent().remove(paragraph)
    for text in root.iter(W + "delText", W + "delInstrText"):
        text.tag = W + ("t" if text.tag == W + "delText" else "instrText")
    etree.strip_tags(root, *kept)


def content(data):
    """All that a reader sees of the body: each paragraph's layout, and each letter with its emphasis."""
    files = unzipped(data)
    notes = {note.get(W + "id"): note for note in part(data, "footnotes")} if "word/footnotes.xml" in files else {}
    targets = {each.get("Id"): each.get("Target") for each in etree.fromstring(files["word/_rels/document.xml.rels"])}

    def said(properties):
        tags = [] if properties is None else properties
        return sorted((each.tag, each.get(W + "val")) for each in tags if each.tag not in (W + "rPr", W + "numPr"))

    def seen(node):
        if node.tag == W + "t":
            address = [targets.get(each.get(f"{{{LINKS}}}id")) for each in node.iterancestors(W + "hyperlink")]
            look = said(node.getparent().find(W + "rPr"))
            if next(node.iterancestors(W + "p")).find(f"{W}pPr/{W}pStyle[@{W}val='H1']") is not None:
                look = [each for each in look if each[0] != W + "b"]  # the style is bold
            yield from ((letter, look, address) for letter in node.text or "")
        elif node.tag == W + "footnoteReference":
            yield list(seen(notes[node.get(W + "id")]))
        elif node.tag.endswith("}blip"):
            yield files["word/" + targets[node.get(f"{{{LINKS}}}embed")]]
        elif node.tag in (W + "p", W + "tr", W + "tc"):
            yield node.tag, said(node.find(W + "pPr")), [item for child in node for item in seen(child)]
        else:
            yield from (item for child in node for item in seen(child))

    return list(seen(part(data)))


def assert_sound(data):
    """Children keep the schema's order, ids are unique, links lead somewhere, and every change has an author."""
    files = unzipped(data)
    roots = {name: etree.fromstring(files[name]) for name in files if re.fullmatch(r"word/[\w-]+\.xml", name)}
    ids = []
    for name, root in roots.items():
        listed = files.get(f"word/_rels/{name[5:]}.rels")
        links = {each.get("Id"): each for each in etree.fromstring(listed)} if listed else {}
        assert all(
            each.get("TargetMode") or "word/" + each.get("Target") in files or "../" in each.get("Target")
            for each in links.values()
        )
        for element in root.iter(f"{W}*", "{*}blip"):
            tag = etree.QName(element).localname
            if order := ORDER.get(tag, "").split():
                names = [etree.QName(child).localname for child in element]
                places = [order.index(each if each in order else "*") for each in names]
                assert places == sorted(places), (tag, names)
            assert all(key in links for attribute, key in element.items() if attribute.startswith(f"{{{LINKS}"))
            if tag in ("ins", "del", "moveFrom", "moveTo", "cellIns", "cellDel") or tag.endswith("PrChange"):
                assert element.get(W + "author")
                ids.append(element.get(W + "id"))
            if tag in ("t", "delText"):
                assert (tag == "delText") == (element.getparent().getparent().tag == W + "del")
            if tag in ("tc", "txbxContent"):
                assert element.find(f".//{W}p") is not None
    assert len(ids) == len(set(ids))
