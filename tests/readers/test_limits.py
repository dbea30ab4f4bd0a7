"""Each limit at its real value, met by the command in a process whose memory and time are capped."""

import io
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest
from PIL import Image

from regdiff.model import limits
from regdiff.model.blocks import Table
from regdiff.model.errors import RegdiffError
from regdiff.readers import read_source
from tests import pdfs
from tests.readers.word import docx, level, lists, numbered, opening, p, tbl, tc, tr
from tests.readers.workbook import row, xlsx
from tests.samples import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")

MB = limits.MB
MEMORY = 1024 * MB  # of address space: the longest pipe is half of this
SECONDS = 20  # of CPU: the slowest refusal takes about three
CAPPED = f"""
import resource
resource.setrlimit(resource.RLIMIT_AS, ({MEMORY}, {MEMORY}))
resource.setrlimit(resource.RLIMIT_CPU, ({SECONDS}, {SECONDS}))
from regdiff.cli import main
main()
"""


def assert_refused(path, limit, **options):
    env = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}  # numpy would reserve address space for each core
    command = [sys.executable, "-c", CAPPED, "parse", str(path)]
    done = subprocess.run(command, capture_output=True, text=True, env=env, cwd=ROOT, **options)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1), done.stderr
    assert done.stderr.startswith(f"regdiff: {path}: ")
    assert f"over the limit of {limit}; " in done.stderr


def padded(package, part, unit, megabytes, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(package)) as old, zipfile.ZipFile(buffer, "w", method, compresslevel=1) as new:
        for name in old.namelist():
            with new.open(name, "w") as stream:
                stream.write(old.read(name))
                for _ in range(megabytes * (name == part)):
                    stream.write(unit * (MB // len(unit)))
    return buffer.getvalue()


def with_objects(file, *objects):
    """Numbered from 100, and in no cross-reference table, so a reader has to rebuild that."""
    added = b"".join(b"%d 0 obj\n%s\nendobj\n" % each for each in enumerate(objects, 100))
    return file[: file.index(b"xref\n")] + added + b"trailer\n<< /Root 1 0 R >>\n%%EOF\n"


def stream(content, entries=""):
    return f"<< {entries} /Length {len(content)} >>\nstream\n".encode() + content + b"\nendstream"


def packed(megabytes, times=1, end=None):
    content = bytes(megabytes * MB)
    for _ in range(times):
        content = zlib.compress(content, 1)
    return stream(content[:-4] + end if end else content, f"/Filter [{'/FlateDecode' * times}]")


def drawing(*objects):
    page = "/Resources << /XObject << /X 100 0 R >> >>"
    return with_objects(pdfs.pdf("612 0 0 792 0 0 cm /X Do", page=page), *objects)


def forms(depth, times=1):
    entries = "/Subtype /Form /BBox [0 0 1 1] /Resources << /XObject << /X {} 0 R >> >>"
    return drawing(*(stream(b"/X Do " * times, entries.format(101 + n)) for n in range(depth)))


def picture(side):
    entries = f"/Subtype /Image /Width {side} /Height {side} /BitsPerComponent 8 /ColorSpace /DeviceGray"
    return drawing(stream(zlib.compress(bytes(99)), entries + " /Filter /FlateDecode"))


def tiff(*sides):
    data = b"II*\0" + struct.pack("<I", 8)
    for n, side in enumerate(sides, 1):
        tags = {256: side, 257: side, 262: 1, 273: 0, 279: 1}
        data += struct.pack("<H", len(tags)) + b"".join(struct.pack("<HHII", t, 4, 1, v) for t, v in tags.items())
        data += struct.pack("<I", len(data) + 4 if n < len(sides) else 0)
    return data


def png(side):
    buffer = io.BytesIO()
    Image.new("1", (8, 8)).save(buffer, "PNG")
    data = buffer.getvalue()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def notes(count, citations):
    def citing(n):
        return p("Note.", f"<r><footnoteReference id='{n}'/></r>" * citations)

    return docx(citing(0), footnotes="".join(f"<footnote id='{n}'>{citing(n + 1)}</footnote>" for n in range(count)))


SPANS = "<table><tr>" + "<td colspan=1000 rowspan=1000>a" * 3 + "<tr><td>b" * 1000 + "</table>"
STYLES = "".join(f"<style styleId='{n}'><basedOn val='{n + 1}'/></style>" for n in range(101))
DIAGONAL = "".join(f"<row>{'<c/>' * n}{'<c><v>1</v></c>' * 400}</row>" for n in range(0, 1200, 100))
PAST = {
    "docx unpacked": (limits.XML, lambda: padded(docx(p("a")), "word/document.xml", b" ", 201)),
    "xlsx unpacked": (limits.XML, lambda: padded(xlsx(row("a")), "xl/sheet.xml", b" ", 201)),
    "docx elements": (limits.ELEMENTS, lambda: padded(docx(p("a")), "word/document.xml", b"<p/>", 24)),
    "xlsx elements": (limits.ELEMENTS, lambda: padded(xlsx(row("a")), "xl/sheet.xml", b"<c/>", 24)),
    "html elements": (limits.ELEMENTS, lambda: "<html>" + "<p>" * 6_000_000),
    "xlsx shared text": (
        limits.TEXT,
        lambda: xlsx("<row><c t='s'><v>0</v></c></row>" * 9999, strings=f"<si><t>{'a' * MB}</t></si>"),
    ),
    "docx labels": (
        limits.TEXT,
        lambda: docx(p("a", props=numbered()) * 9999, numbering=lists(level(0, "decimal", "%1" + "a" * MB))),
    ),
    "pdf stream": (limits.STREAM, lambda: drawing(packed(101))),
    "pdf stream packed twice": (limits.STREAM, lambda: drawing(packed(101, times=2))),
    "pdf streams": (limits.STREAMS, lambda: drawing(*[packed(20)] * 51)),
    "pdf damaged streams": (limits.STREAMS, lambda: drawing(*[packed(20, end=b"oops")] * 55)),
    "pdf pages": (limits.PAGES, lambda: pdfs.pdf(*[""] * 20_001)),
    "pdf scans": (limits.SCANS, lambda: pdfs.pdf(*[pdfs.PICTURE] * 5_001)),
    "pdf page size": (limits.PAGE_SIDE, lambda: pdfs.pdf(pdfs.PICTURE, page="/MediaBox [0 0 9999999 9999999]")),
    "pdf image": (limits.PIXELS, lambda: picture(60_000)),
    "pdf forms": (limits.FORM_DEPTH, lambda: forms(500)),
    "pdf form that draws itself": (limits.FORM_DEPTH, lambda: pdfs.pdf("/Form Do", form="/Form Do /Form Do")),
    "pdf forms that multiply": (limits.FORMS, lambda: forms(12, times=10)),
    "png": (limits.PIXELS, lambda: png(60_000)),
    "tiff frame": (limits.PIXELS, lambda: tiff(8, 9_500)),
    "tiff frames": (limits.SCANS, lambda: tiff(*[8] * 5_001)),
    "docx depth": (limits.XML_DEPTH, lambda: docx("<sdt>" * 300 + "</sdt>" * 300)),
    "xlsx depth": (limits.XML_DEPTH, lambda: xlsx("<a>" * 300 + "</a>" * 300)),
    "html depth": (limits.HTML_DEPTH, lambda: "<html>" + "<div>a" * 2_100),
    "html tables": (limits.TABLE_DEPTH, lambda: "<html>" + "<table><tr><td>a" * 65),
    "docx tables": (limits.TABLE_DEPTH, lambda: docx("<tbl><tr><tc>" * 65 + "</tc></tr></tbl>" * 65)),
    "docx notes": (limits.TABLE_DEPTH, lambda: notes(500, 1)),
    "docx fields": (limits.FIELD_DEPTH, lambda: docx(p(opening("IF") * 201))),
    "docx styles": (limits.STYLE_DEPTH, lambda: docx(p("a", props="<pStyle val='0'/>"), styles=STYLES)),
    "html spans": (limits.CELLS, lambda: "<html>" + SPANS),
    "html ragged": (limits.CELLS, lambda: "<html><table><tr>" + "<td>a" * 1_500 + "<tr><td>b" * 1_500),
    "markdown spans": (limits.CELLS, lambda: "Fees\n\n" + SPANS),
    "markdown ragged": (limits.CELLS, lambda: "| a " * 1_500 + "|\n" + "|---|\n" + "| b |\n" * 1_500),
    "docx spans": (limits.CELLS, lambda: docx(tbl(tr(*[tc("a", "<gridSpan val='63'/>")] * 99), tr("b") * 400))),
    "csv": (limits.CELLS, lambda: ("a," * 999 + "a\n") * 2_100),
    "xlsx sparse": (limits.CELLS, lambda: xlsx(DIAGONAL + row("a", "b", "c") * 700, sheets=2)),
}


@pytest.mark.parametrize("case", PAST)
def test_a_file_past_a_limit_is_refused(case, tmp_path):
    limit, make = PAST[case]
    data = make()
    (tmp_path / "filing").write_bytes(data.encode() if isinstance(data, str) else data)
    assert_refused(tmp_path / "filing", limit)


@pytest.mark.parametrize(("limit", "size"), [(limits.FILE, 8 * MEMORY), (limits.TEXT, limits.TEXT.count + 1)])
def test_a_large_file_is_refused(limit, size, tmp_path):
    with (tmp_path / "filing").open("wb") as file:
        file.truncate(size)  # a hole, which takes no disk
    assert_refused(tmp_path / "filing", limit)


def test_a_pipe_that_never_ends_is_refused():
    with subprocess.Popen(["yes"], stdout=subprocess.PIPE) as source:
        assert_refused("/dev/stdin", limits.FILE, stdin=source.stdout)


def test_a_part_packed_in_a_way_that_cannot_be_bounded_is_not_unpacked():
    with pytest.raises(RegdiffError, match="damaged"):
        read_source(padded(docx(p("a")), "", b" ", 0, zipfile.ZIP_BZIP2))


def test_notes_that_cite_notes_do_not_multiply():
    assert len(read_source(notes(40, 2)).blocks) < 40 * 10


@pytest.mark.parametrize(
    "make",
    [
        lambda rows: "Class,Venue,Fee\n" + "Ores,LAPEX,5\n" * (rows - 1),
        lambda rows: "| Ores | LAPEX | 5 |\n" * rows,
        lambda rows: "<html><table>" + "<tr><td>Ores<td>5" * rows,
        lambda rows: docx(tbl(tr("Ores", "5") * rows)),
        lambda rows: xlsx(row("Ores", "LAPEX", "5") * rows),
    ],
    ids=["csv", "markdown", "html", "docx", "xlsx"],
)
def test_a_long_table_is_within_the_limits(make):
    data = make(20_000)
    (table,) = read_source(data.encode() if isinstance(data, str) else data).blocks
    assert isinstance(table, Table)
    assert len(table.rows) == 20_000


def test_a_long_pdf_is_within_the_limits():
    source = read_source(pdfs.pdf(*(pdfs.text("The order is of the member.", y=400) for _ in range(1_000))))
    assert source.blocks[-1].runs[-1].place.page == 1_000


def test_every_limit_is_tested_and_documented():
    stated = {limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)}
    assert stated == {limits.FILE, *(limit for limit, _ in PAST.values())}
    page = (ROOT / "docs/limits.md").read_text(encoding="utf-8")
    assert [str(limit) for limit in stated if f"| {limit} |" not in page] == []
