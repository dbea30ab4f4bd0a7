"""The routes that show the archive: the site's own pages, made on demand, and the questions that a site cannot take."""

import threading
from collections.abc import Callable
from datetime import date
from pathlib import Path

from flask import Blueprint, abort, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

import regdiff
from regdiff.model.errors import RegdiffError
from regdiff.render.blackline import html
from regdiff.render.formats.blackline import BLACKLINE_FORMATS
from regdiff.render.site import Site, page_makers
from regdiff.render.site.links import LIVE_MENU, Links
from regdiff.web.desk import desk
from regdiff.web.replies import download, frame, page

routes = Blueprint("archive", __name__, url_prefix="/archive")
_LINKS = Links(live=True)


class Live:
    """The archive's site, laid out again whenever the archive has changed."""

    def __init__(self, path: Path) -> None:
        self.path, self.archive = path, regdiff.Archive(path)
        self._lock = threading.Lock()
        self._made: tuple[object, Site, dict[str, Callable[[], str]]] | None = None

    def site(self) -> tuple[Site, dict[str, Callable[[], str]]] | None:
        """None while there is no archive, or no file in it."""
        with self._lock:
            if not self.path.exists():
                return None
            revision = self.archive.revision()
            if self._made is None or self._made[0] is not revision:
                site = Site(self.archive, live=True)
                self._made = revision, site, dict(page_makers(site))
            return self._made[1:] if self._made[1].files else None

    def menu(self) -> dict[str, str]:
        """As it last was. It never waits for the archive."""
        return self._made[1].menu if self._made else {"index": "Timeline", **LIVE_MENU}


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
    found = live().site()
    if found is None:
        return redirect(url_for("adding.form"), 303)
    if name == "points.html" and name not in found[1]:
        name = "index.html"  # the last point was just settled
    with desk().drawing:
        return (found[1].get(name) or abort(404, "The archive has no such page. It may have changed since."))()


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
