"""How much regdiff will read, and how it refuses more. `docs/limits.md` states each limit."""

from dataclasses import dataclass

from regdiff.model.errors import RegdiffError

MB = 2**20
_SPLIT = "split it into parts"
_RESAVE = "open it in the program that made it, and save a simpler copy"


@dataclass(frozen=True, slots=True)
class Limit:
    """Allows `most` of a `unit`, each of which is `scale` of what is counted."""

    most: int
    unit: str
    remedy: str = _SPLIT
    scale: int = 1

    @property
    def count(self) -> int:
        return self.most * self.scale

    def __str__(self) -> str:
        return f"{self.most:,} {self.unit}"

    def check(self, count: float, subject: str) -> None:
        if count > self.count:
            raise self.refusal(subject)

    def refusal(self, subject: str) -> RegdiffError:
        return RegdiffError(f"{subject} is over the limit of {self}; {self.remedy}")


@dataclass(slots=True)
class Budget:
    """A limit on a sum, for a file may hold many things that are each within it."""

    limit: Limit
    subject: str = "the file"
    spent: int = 0

    def spend(self, count: int) -> None:
        self.spent += count
        self.limit.check(self.spent, self.subject)


# A thousand pages scanned in grey take about 300 MB, and a file is held in memory whole.
FILE = Limit(500, "MB a file", scale=MB)
# Ten times a whole rulebook, which leaves room for the markup of one saved as a web page.
TEXT = Limit(100, "MB of text", scale=MB)
# A thousand pages of Word take about 30 MB, and as many cells as are allowed about 100.
XML = Limit(200, "MB of unpacked XML", scale=MB)
# Twice a Word table of 20,000 rows by 10. A parsed element takes over 100 bytes, however short its tag.
ELEMENTS = Limit(6_000_000, "elements")
# The largest honest stream that is no picture is a whole Chinese font, of some 30 MB.
STREAM = Limit(100, "MB unpacked from one stream", _RESAVE, MB)
# A page of text takes some 50 KB, so this allows as many pages as PAGES does.
STREAMS = Limit(1_000, "MB unpacked from all streams", scale=MB)

# Several times the longest rulebook.
PAGES = Limit(20_000, "pages")
# Hours of OCR; no filing comes as one such scan.
SCANS = Limit(5_000, "scanned pages")
# An A3 page at 600 dpi has 70 million.
PIXELS = Limit(80, "million pixels an image", "scan it at 300 dpi", 10**6)
# Five times the largest page that Acrobat makes. Counted in points.
PAGE_SIDE = Limit(1_000, "inches a side", "print it to PDF on ordinary paper", 72)

# These two are where libxml2 stops. Word nests about 20 deep; a web page that leaves tags open, some hundreds.
XML_DEPTH = Limit(256, "levels of XML", _RESAVE)
HTML_DEPTH = Limit(2_048, "levels of HTML", "print the page to PDF")
# Pages that are laid out with tables nest about ten. Word's are read by recursion, some five calls a level.
TABLE_DEPTH = Limit(64, "levels of tables, boxes and notes", _RESAVE)
# Real fields nest a few deep, and each run is judged by all that are open.
FIELD_DEPTH = Limit(200, "levels of fields", _RESAVE)
# Real styles are based on a handful, and each paragraph is judged by the whole chain.
STYLE_DEPTH = Limit(100, "levels of styles", _RESAVE)
# Stamping or imposing a page adds a level or two. From about 40, pdfium drops the content without a word.
FORM_DEPTH = Limit(24, "levels of PDF forms", _RESAVE)
# A chart may draw a form for each point. pdfium keeps a copy each time, and forms that draw forms multiply.
FORMS = Limit(200_000, "forms drawn on a page", _RESAVE)

# A cell takes some 400 bytes, so two such files still compare on a small machine.
CELLS = Limit(2_000_000, "table cells")

# How often one footnote is read; more is no refusal. Few are cited twice, and notes that cite notes would multiply.
CITATIONS = 8
# Levels of lists; a deeper label stays text, and is no refusal. The deepest real codes have about ten.
OUTLINE_DEPTH = 24
