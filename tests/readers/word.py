"""Small Word files, written as XML without its prefix."""

import io
import re
import zipfile

MAIN = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_OTHERS = 'xmlns:mc="urn:mc" xmlns:w14="urn:w14" xmlns:m="urn:m"'


def docx(body, *, namespace=MAIN, files=None, **parts):
    """`parts` are the contents of other parts by name: styles, numbering, footnotes, header."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        contents = {f"word/{name}.xml": _part(name, xml, namespace) for name, xml in parts.items()}
        contents["word/document.xml"] = _part("document", f"<body>{body}</body>", namespace)
        for path, content in (contents | (files or {})).items():
            archive.writestr(path, content)
    return buffer.getvalue()


def _part(name, xml, namespace):
    xml = re.sub(r" (\w+)='", r" w:\1='", re.sub(r"<(/?)(\w+[ />])", r"<\1w:\2", xml))
    return f'<w:{name} xmlns:w="{namespace}" {_OTHERS}>{xml}</w:{name}>'


def r(text, look=""):
    return f"<r><rPr>{look}</rPr><t>{text}</t></r>"


def ins(text):
    return f"<ins>{r(text)}</ins>"


def cut(text):
    return f"<del><r><delText>{text}</delText></r></del>"


def p(*content, props="", mark=""):
    inner = "".join(piece if piece.startswith("<") else r(piece) for piece in content)
    return f"<p><pPr>{props}<rPr>{mark}</rPr></pPr>{inner}</p>"


def numbered(level=0, of=1, extra=""):
    return f"<numPr><ilvl val='{level}'/><numId val='{of}'/>{extra}</numPr>"


def level(n, form, text, extra="", start=1):
    return f"<lvl ilvl='{n}'><start val='{start}'/><numFmt val='{form}'/>{extra}<lvlText val='{text}'/></lvl>"


def lists(*levels):
    abstract = f"<abstractNum abstractNumId='0'>{''.join(levels)}</abstractNum>"
    return abstract + "<num numId='1'><abstractNumId val='0'/></num>"


def sign(kind, inner=""):
    return f"<r><fldChar fldCharType='{kind}'>{inner}</fldChar></r>"


def opening(code):
    return f"{sign('begin')}<r><instrText>{code}</instrText></r>{sign('separate')}"


def tc(content="", props=""):
    return f"<tc><tcPr>{props}</tcPr>{content if content.startswith('<') else p(content)}</tc>"


def tr(*cells, props=""):
    return f"<tr><trPr>{props}</trPr>{''.join(c if c.startswith('<tc>') else tc(c) for c in cells)}</tr>"


def tbl(*rows):
    return f"<tbl>{''.join(rows)}</tbl>"
