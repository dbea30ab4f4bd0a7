"""The routes that step through a comparison's changes, beside the original pages."""

import io
from dataclasses import replace
from typing import Literal, NamedTuple

from flask import Blueprint, Response, abort, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

from regdiff.model.box import Box
from regdiff.model.change import Change, Comparison, Review
from regdiff.model.finding import Quote
from regdiff.places import Locator, locate_changes
from regdiff.render.evidence import Clipping
from regdiff.render.evidence.originals import Original
from regdiff.render.tally import Tally
from regdiff.reviews import Mark, edited, keys_of, paragraphs_of
from regdiff.web.comparing import around, finished
from regdiff.web.desk import desk
from regdiff.web.replies import page

routes = Blueprint("reviewing", __name__)
_SCALE = 1.6  # pixels a point, at which small print is legible in half a window
_STATES: dict[str, Review] = {"seen": "seen", "flagged": "flagged", "open": ""}


class View(NamedTuple):
    """One file at a change: a page with `boxes` in percent (left, top, width, height), or a text file's lines."""

    role: str
    name: str
    page: int | None = None
    shape: tuple[float, float] = (1, 1)
    boxes: tuple[tuple[float, ...], ...] = ()
    clippings: tuple[Clipping, ...] = ()


def _to_review(comparison: Comparison) -> tuple[Change, ...]:
    return Tally.of(comparison.changes).text


@routes.get("/files/<id_>/review")
@routes.get("/files/<id_>/review/<int:number>")
def review(id_: str, number: int | None = None) -> Reply:
    work, comparison = finished(id_)
    changes = _to_review(comparison)
    left = [n for n, change in enumerate(changes, 1) if not change.review]
    number = number or (left or [1])[0]
    if changes and number > len(changes):
        abort(404, "This comparison has no such change.")
    change = changes[number - 1] if changes else None
    with desk().drawing:
        originals = [_original(comparison, change, side) for side in ("old", "new")] if change else []
    saved = desk().reviews.get(id_)
    lost = len(saved.marks.keys() - keys_of(comparison).values()) if saved else 0
    values = {"changes": changes, "change": change, "number": number, "left": len(left), "originals": originals}
    paragraphs = paragraphs_of(comparison, change) if change else []
    bar = around(work, "review")
    return page("review", comparison=comparison, saved=saved, lost=lost, paragraphs=paragraphs, **values, **bar)


def _original(comparison: Comparison, change: Change, side: Literal["old", "new"]) -> View:
    document, place = (comparison.old, change.old_place) if side == "old" else (comparison.new, change.new_place)
    locator = Locator(document)
    found = locate_changes(replace(comparison, changes=(change,)), side, locator)[change.id]
    boxes = found.boxes or tuple(filter(None, [found.caret]))
    number = boxes[0].page if boxes else found.page
    if number and number <= locator.pages:
        whole = locator.bounds(number)
        shares = tuple(_share(box, whole) for box in boxes if box.page == number)
        return View(side, document.name, number, (whole.x1 - whole.x0, whole.bottom - whole.top), shares)
    quote = Quote(side, change.old if side == "old" else change.new, place, change.lead, change.trail)
    return View(side, document.name, clippings=tuple(Original(document).clippings(quote)))


def _share(box: Box, whole: Box) -> tuple[float, ...]:
    width, height = whole.x1 - whole.x0, whole.bottom - whole.top
    shares = (box.x0 - whole.x0, box.top - whole.top, box.x1 - box.x0, box.bottom - box.top)
    return tuple(round(100 * part / size, 2) for part, size in zip(shares, (width, height) * 2, strict=True))


@routes.get("/files/<id_>/pages/<any(old, new):side>/<int:number>.png")
def picture(id_: str, side: str, number: int) -> Reply:
    _, comparison = finished(id_)
    saved = io.BytesIO()
    with desk().drawing:
        image = Locator(comparison.old if side == "old" else comparison.new).picture(number, None, _SCALE)
        image.save(saved, "PNG", compress_level=1)
    return Response(saved.getvalue(), mimetype="image/png")


@routes.post("/files/<id_>/review/<int:number>")
def mark(id_: str, number: int) -> Reply:
    """Keeps the note whichever button was pressed, and then goes where that one leads."""
    work = desk().find(id_)
    work.ended.wait()
    _, comparison = finished(id_)
    changes, pressed = _to_review(comparison), request.form.get("do", "")
    if not 1 <= number <= len(changes):
        abort(404, "This comparison has no such change.")
    change = changes[number - 1]
    typed, shown = (request.form.get(field, "").replace("\r\n", "\n").strip() for field in ("note", "shown"))
    made = Mark(_STATES.get(pressed, change.review), edited(change.note, shown, typed))
    if made != (change.review, change.note):
        with desk().marking:
            saved = desk().reviews.get(id_)
            marks = {**(saved.marks if saved else {}), keys_of(comparison)[change.id]: made}
            desk().reviews.put(work.files, {key: each for key, each in marks.items() if any(each)}, len(changes))
    if pressed in ("seen", "flagged"):
        onward = [*range(number + 1, len(changes) + 1), *range(1, number)]
        number = next((n for n in onward if not changes[n - 1].review), number)
    number = min(max(number + {"next": 1, "previous": -1}.get(pressed, 0), 1), len(changes))
    return redirect(url_for(".review", id_=id_, number=number), 303)


@routes.post("/files/<id_>/delete")
def delete(id_: str) -> Reply:
    desk().reviews.delete(id_)
    desk().drop(id_)
    return redirect(url_for("comparing.home"), 303)
