"""The routes that show the archive: the site's own pages, made on demand, and the questions that a site cannot take."""

import threading
from collections.abc import Callable
from datetime import date
from functools import cache
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

import regdiff
from regdiff.model.errors import RegdiffError
from regdiff.model.job import Progress
from regdiff.render.blackline import html
from regdiff.render.formats.blackline import BLACKLINE_FORMATS
from regdiff.render.site import Site, page_makers
from regdiff.render.site.links import LIVE_MENU, Links
from regdiff.web.desk import Running, desk
from regdiff.web.replies import download, frame, page, waiting

routes = Blueprint("archive", __name__, url_prefix="/archive")
_LINKS = Links(live=True)


class _Laid(NamedTuple):
    site: Site
    makers: dict[str, Callable[[], str]]


class Live:
    """The archive's site, laid out again whenever the archive has changed."""

    def __init__(self, path: Path) -> None:
        self.path, self.archive = path, regdiff.Archive(path)
        self._lock = threading.Lock()
        self._revision: object = None
        self._work: Running[_Laid] | None = None

    def laying(self) -> Running[_Laid]:
        """The laying out of the archive as it is now, which may have ended long ago."""
        with self._lock:
            work = self._work
            if work is None or work.error or (work.ended.is_set() and self._revision is not self.archive.revision()):
                work = self._work = Running()
                work.start(self._lay_out)
            return work

    def _lay_out(self, progress: Progress) -> _Laid:
        self.archive.refresh(progress=progress)
        self._revision = self.archive.revision()
        site = Site(self.archive, live=True, progress=progress)
        makers = dict(page_makers(site))
        return _Laid(site, makers | {"index.html": cache(makers["index.html"])})

    def menu(self) -> dict[str, str]:
        """As it last was. It never waits for the archive."""
        laid = self._work.result if self._work else None
        return laid.site.menu if laid and laid.site.files else {"index": "Timeline", **LIVE_MENU}


def live() -> Live:
    found: Live = current_app.extensions["live"]
    return found


def live_page(template: str, **values: object) -> str:
    return page(template, site={"menu": live().menu()}, links=_LINKS, **values)


def _archive() -> "regdiff.Archive":
    if not live().path.exists():
        abort(redirect(url_for("adding.form"), 303))
    return live().archive


@routes.get("/")
@routes.get("/<path:name>")
def shown(name: str = "index.html") -> Reply:
    _archive()
    work = live().laying()
    if reply := waiting(work, "Opening the archive", ""):
        return reply
    if work.result is None:
        raise RegdiffError(work.error)
    site, makers = work.result
    if not site.files:
        return redirect(url_for("adding.form"), 303)
    if name == "points.html" and name not in makers:
        name = "index.html"  # the last point was just settled
    with desk().drawing:
        return (makers.get(name) or abort(404, "The archive has no such page. It may have changed since."))()


@routes.get("/compare.html")
def leave() -> Reply:
    return redirect(url_for("comparing.home"), 303)


@routes.get("/search.html")
def search() -> Reply:
    words = request.args.get("words", "").strip()
    try:
        return live_page("search", words=words, hits=_archive().search(words) if words else [], error="")
    except RegdiffError as error:
        return live_page("search", words=words, hits=[], error=str(error))


@routes.get("/between.html")
def between() -> Reply:
    asked = {field: request.args.get(field, "").strip() for field in ("start", "end", "address")}
    if not asked["start"] or not asked["end"]:
        return live_page("between", asked=asked, error="")
    try:
        days = date.fromisoformat(asked["start"]), date.fromisoformat(asked["end"])
    except ValueError:
        return live_page("between", asked=asked, error="write each day as YYYY-MM-DD")
    try:
        comparison = _archive().between(*days, asked["address"] or None)
    except RegdiffError as error:
        return live_page("between", asked=asked, error=str(error))
    if "as" in request.args:
        return download(BLACKLINE_FORMATS, request.args["as"].partition(".")[2], comparison, "blackline")
    values = {**frame(), "site": {"menu": live().menu()}, "links": _LINKS}
    with desk().drawing:
        return html.blackline(comparison, "web/days.html", asked=asked, formats=BLACKLINE_FORMATS, **values)


@routes.post("/rule")
def rule() -> Reply:
    point, reading = request.form.get("point", ""), request.form.get("reading", type=int)
    if reading is None:
        _archive().undo(point)
    else:
        _archive().resolve(point, reading=reading)
    return redirect(url_for(".shown", name="points.html", _anchor=f"point-{point}"), 303)
