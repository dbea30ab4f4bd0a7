"""The routes that compare, check and apply files."""

from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import Any

from flask import Blueprint, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

import regdiff
from regdiff.history.reading.apart import Named
from regdiff.model.amendment import Conformed
from regdiff.model.change import Comparison
from regdiff.model.errors import RegdiffError
from regdiff.model.finding import Audit
from regdiff.render.audit import evidence_of
from regdiff.render.blackline import html
from regdiff.render.controls import UNSAFE
from regdiff.render.formats import Format
from regdiff.render.formats.blackline import BLACKLINE_FORMATS, EXHIBIT_FORMATS
from regdiff.render.formats.documents import APPLY_FORMATS, AUDIT_FORMATS
from regdiff.render.formats.original import ORIGINAL_FORMATS
from regdiff.reviews import with_marks
from regdiff.web.desk import Compared, desk
from regdiff.web.replies import download, frame, page, uploads, waiting

routes = Blueprint("comparing", __name__)
SAMPLES = {
    "two": ("Two filings, a year and a half apart", ("lilex-23-118.pdf", "lapex-25-036.txt")),
    "one": ("One filing's own marks", ("lilex-23-118.pdf",)),
    "amend": ("A chapter, and a filing that amends it", ("fees/brobot-21-004.txt", "fees/brobot-22-090.txt")),
}


def sample_folder() -> Path:
    """Inside the package in an installed wheel; beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "samples" if (package / "samples").is_dir() else package.parent / "filings"


@routes.get("/")
def home() -> Reply:
    reviews = desk().reviews.all()
    unsaved = [work for work in desk().in_hand() if all(work.id != saved.id for saved in reviews)]
    return page("home", samples=SAMPLES, reviews=reviews, unsaved=unsaved)


@routes.post("/compare")
def start() -> Reply:
    if "sample" in request.form:
        names = (SAMPLES.get(request.form["sample"]) or abort(404))[1]
        files = [Named(Path(name).name, (sample_folder() / name).read_bytes()) for name in names]
    else:
        files = uploads("old", "new")
    if not 1 <= len(files) <= 2:
        raise RegdiffError("choose two files to compare, or one to see its own marks")
    return redirect(url_for(".blackline", id_=desk().open(files).id), 303)


def finished(id_: str) -> tuple[Compared, Comparison]:
    """The files and their comparison, with a review's marks. Until it is ready, the request ends in progress."""
    work = desk().find(id_)
    title = "Comparing " + " and ".join(file.name for file in work.files)
    if reply := waiting(work, title, url_for("comparing.close", id_=id_)):
        abort(reply)
    if work.result is None:
        raise RegdiffError(work.error)
    saved = desk().reviews.get(id_)
    return work, with_marks(work.result, saved.marks) if saved else work.result


def around(work: Compared, here: str) -> dict[str, Any]:
    """What the bar above each view of these files needs."""
    marked = [any(each.marked or each.announced for each in document.exhibits) for document in work.documents]
    views = {"blackline": "Blackline", "review": "Review"}
    if marked[-1] or work.documents[-1].filing:
        views["check"] = "Findings"
    if marked[1:] == [True]:
        views["apply"] = "Conformed text"
    own = {"check": ["check"], "apply": ["apply"]}.get(here)
    paged = ["pages"] * (work.documents[-1].format in ("pdf", "image") and len(work.documents) == 2)
    downloads = {kind: _DOWNLOADS[kind] for kind in own or ["blackline", "excerpt", *paged]}
    base = url_for("comparing.blackline", id_=work.id)
    return {"work": work, "views": views, "here": here, "downloads": downloads, "base": base}


_DOWNLOADS: dict[str, tuple[str, Mapping[str, Format[Any]]]] = {
    "blackline": ("The blackline", BLACKLINE_FORMATS),
    "excerpt": ("Only the changed sections", EXHIBIT_FORMATS),
    "pages": ("The original pages, marked", ORIGINAL_FORMATS),
    "check": ("The findings", AUDIT_FORMATS),
    "apply": ("The conformed text", APPLY_FORMATS),
}


def _findings(work: Compared) -> Audit:
    return regdiff.check(work.documents[-1], work.documents[0] if work.documents[1:] else None)


def _conformed(work: Compared) -> Conformed:
    return regdiff.apply(*work.documents)


@routes.get("/files/<id_>/")
def blackline(id_: str) -> Reply:
    work, comparison = finished(id_)
    with desk().drawing:
        return html.blackline(comparison, "web/blackline.html", **frame(), **around(work, "blackline"))


@routes.get("/files/<id_>/check")
def check(id_: str) -> Reply:
    work, _ = finished(id_)
    with desk().drawing:
        audit = _findings(work)
        return page("findings", audit=audit, evidence=evidence_of(audit), **around(work, "check"))


@routes.get("/files/<id_>/apply")
def apply(id_: str) -> Reply:
    work, _ = finished(id_)
    comparison = _conformed(work).comparison
    with desk().drawing:
        return html.blackline(comparison, "web/blackline.html", **frame(), **around(work, "apply"))


@routes.get("/files/<id_>/download")
def save(id_: str) -> Reply:
    work, comparison = finished(id_)
    kind, _, name = request.args.get("as", "").partition(".")
    formats = (_DOWNLOADS.get(kind) or abort(404, "There is no such format."))[1]
    value = _findings(work) if kind == "check" else _conformed(work) if kind == "apply" else comparison
    stem = PurePath(UNSAFE.sub("_", work.files[-1].name)).stem
    said = {"check": "findings", "apply": "conformed"}.get(kind, kind)
    return download(formats, name, value, f"{stem} {said}")


@routes.post("/files/<id_>/swap")
def swap(id_: str) -> Reply:
    work = desk().find(id_)
    return redirect(url_for(".blackline", id_=desk().open(work.files[::-1], work.documents[::-1]).id), 303)


@routes.post("/files/<id_>/close")
def close(id_: str) -> Reply:
    desk().drop(id_)
    return redirect(url_for(".home"), 303)
