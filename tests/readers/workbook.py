"""Small workbooks written as XML, for what no spreadsheet program would save."""

import io
import zipfile


def xlsx(sheet, styles="", strings="", sheets=1):
    """The one worksheet is listed `sheets` times."""
    listed = "".join(f"<sheet name='S{n}' r:id='worksheet'/>" for n in range(sheets))
    parts = {
        "_rels/.rels": _links(officeDocument="xl/book.xml"),
        "xl/_rels/book.xml.rels": _links(worksheet="sheet.xml", styles="styles.xml", sharedStrings="strings.xml"),
        "xl/book.xml": f"<workbook xmlns:r='urn:r'>{listed}</workbook>",
        "xl/sheet.xml": f"<worksheet>{sheet}</worksheet>",
        "xl/styles.xml": f"<styleSheet>{styles}</styleSheet>",
        "xl/strings.xml": f"<sst>{strings}</sst>",
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    return buffer.getvalue()


def row(*texts):
    return f"<row>{''.join(f'<c><is><t>{text}</t></is></c>' for text in texts)}</row>"


def _links(**targets):
    links = (f"<Relationship Id='{kind}' Type='/{kind}' Target='{path}'/>" for kind, path in targets.items())
    return f"<Relationships>{''.join(links)}</Relationships>"
