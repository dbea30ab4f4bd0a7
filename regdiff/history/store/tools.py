"""What a file was read with, beside regdiff's own code, and whether reading it again could go better."""

import sys
from typing import NamedTuple

from regdiff.readers.installed import ocr_stamp, versions

_ALWAYS = ("diff_match_patch", "ftfy", "holidays", "pyspellchecker", "rapidfuzz")
# A file of any other format than text may carry a file of another inside it.
_FORMATS = ("lxml", "numpy", "openpyxl", "pdfminer_six", "pdfplumber", "pillow", "pypdfium2")


class Tools(NamedTuple):
    """`ocr` is None for a file that called for none, and empty if none was installed."""

    format: str
    libraries: str
    ocr: str | None

    @property
    def outdated(self) -> bool:
        """The loss of OCR is no reason to read a scan again."""
        return self.libraries != _libraries(self.format) or (self.ocr is not None and ocr_stamp() not in ("", self.ocr))


def tools_for(format_: str, *, scanned: bool) -> Tools:
    return Tools(format_, _libraries(format_), ocr_stamp() if scanned else None)


def _libraries(format_: str) -> str:
    names = _ALWAYS if format_ == "text" else _ALWAYS + _FORMATS
    return " ".join(["{}.{}".format(*sys.version_info), *(versions().get(name, "-") for name in names)])
