"""How many forms each page draws, counted without drawing them. It is slow, so only a file in doubt is asked."""

import re
from collections import Counter
from typing import Any

from pdfminer.pdftypes import PDFStream, dict_value, resolve1, stream_value

from regdiff.model import limits
from regdiff.model.errors import RegdiffError
from regdiff.readers.pdf.fallback import opened

_DRAWN = re.compile(rb"/([^\s/]+)\s+Do\b")


def check_forms(data: bytes) -> None:
    counts: dict[int | None, int] = {}

    def drawn(contents: list[Any], resources: Any, depth: int) -> int:
        named = {name: resolve1(each) for name, each in dict_value(dict_value(resources).get("XObject", {})).items()}
        forms = {name: each for name, each in named.items() if _is_form(each)}
        if not forms:
            return 0
        total = 0
        uses = Counter(name for each in contents for name in _DRAWN.findall(stream_value(each).get_data()))
        for name, times in uses.items():
            if (form := forms.get(name.decode("latin-1"))) is not None:
                limits.FORM_DEPTH.check(depth, "the PDF")
                if form.objid not in counts:  # one that draws itself runs on to the limit of depth
                    counts[form.objid] = drawn([form], form.get("Resources", resources), depth + 1)
                total += times * (1 + counts[form.objid])
        return total

    try:
        with opened(data) as document:
            for number, page in enumerate(document.pages, 1):
                limits.FORMS.check(drawn(page.page_obj.contents, page.page_obj.resources, 1), f"page {number}")
    except RegdiffError:
        raise
    except Exception:  # pdfminer raises errors of every type on damaged files, which pdfium may still read
        return


def _is_form(xobject: Any) -> bool:
    return isinstance(xobject, PDFStream) and getattr(resolve1(xobject.get("Subtype")), "name", "") == "Form"
