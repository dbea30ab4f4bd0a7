"""A typeset blackline as a PDF, by WeasyPrint.

Each page's ArtBox holds just the two texts, so that regdiff's reader can set the summary and the margins aside.
"""

import contextlib
import io
from typing import Any

from regdiff.model.errors import RegdiffError
from regdiff.render.blackline import printable
from regdiff.render.blackline.typeset import Paper

_POINTS = 0.75  # in a CSS pixel
_SLACK = 3  # points around the text, for a table's outer border


def blackline(paper: Paper) -> bytes:
    weasyprint = _weasyprint()
    page = weasyprint.HTML(string=printable.html(paper), url_fetcher=weasyprint.URLFetcher(allowed_protocols=()))
    document = page.render()
    top, right, bottom, left = (margin - _SLACK for margin in printable.margins(paper))
    first = next((n for n, each in enumerate(document.pages) if "text" in each.anchors), len(document.pages))

    def add_art_boxes(_: object, pdf: Any) -> None:
        import pydyf

        for n, (each, number) in enumerate(zip(document.pages, pdf.pages["Kids"][::3], strict=True)):
            box = [left, bottom, each.width * _POINTS - right, each.height * _POINTS - top]
            pdf.objects[number]["ArtBox"] = pydyf.Array(box if n >= first else [0, 0, 1, 1])

    return bytes(document.write_pdf(finisher=add_art_boxes))


def _weasyprint() -> Any:
    from PIL import ImageFile

    lenient = ImageFile.LOAD_TRUNCATED_IMAGES
    try:
        # Without its libraries, WeasyPrint prints a page of advice as it is imported.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except ImportError as error:
        raise RegdiffError("writing a PDF needs WeasyPrint; install it with: pip install 'regdiff[pdf]'") from error
    except OSError as error:
        raise RegdiffError(
            "writing a PDF needs Pango, which WeasyPrint cannot load; install it with: apt install libpango-1.0-0 "
            "libpangoft2-1.0-0 libharfbuzz-subset0 (macOS: brew install pango; Windows: from MSYS2)"
        ) from error
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient  # WeasyPrint turns it on, and a scan cut short would pass for whole
    return weasyprint
