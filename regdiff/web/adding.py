"""The routes that put files into the archive, and ask for what a file does not say."""

import re
import secrets
import tempfile
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import NamedTuple

from flask import Blueprint, abort, current_app, redirect, request, url_for
from flask.typing import ResponseReturnValue as Reply

import regdiff
from regdiff.history.reading.apart import Named
from regdiff.history.reading.intake import expand
from regdiff.model.errors import RegdiffError
from regdiff.model.history import Added
from regdiff.model.job import Progress
from regdiff.web.archive import live_page
from regdiff.web.comparing import sample_folder
from regdiff.web.desk import Running, desk
from regdiff.web.replies import folder_uploads, uploads, waiting

routes = Blueprint("adding", __name__, url_prefix="/archive")
_KEPT = 4  # batches whose outcome can still be shown
_LONGEST_NAME = 200  # bytes; file systems allow 255


class Details(NamedTuple):
    effective: date | None = None
    series: str | None = None
    exchange: str | None = None


class Outcome(NamedTuple):
    """A file that `lacks` details keeps its bytes, and the details `given` so far, for the next try."""

    file: Named
    added: Added
    error: str
    lacks: tuple[str, ...]
    given: Details


def batches() -> dict[str, Running[list[Outcome]]]:
    found: dict[str, Running[list[Outcome]]] = current_app.extensions.setdefault("batches", {})
    return found


def _add(archive: Path, files: Sequence[Named], details: Details, progress: Progress) -> list[Outcome]:
    with tempfile.TemporaryDirectory(prefix="regdiff-") as folder, regdiff.Archive(archive) as opened:
        paths = [Path(folder, str(n), _on_disk(file.name)) for n, file in enumerate(files)]
        try:
            for path, file in zip(paths, files, strict=True):
                path.parent.mkdir()
                path.write_bytes(file.data)
        except OSError as error:
            raise RegdiffError(f"the files cannot be put in the temporary folder ({error.strerror})") from error
        results = opened.add(paths, progress=progress, **details._asdict())
    return [_outcome(file, added, details) for file, added in zip(files, results, strict=True)]


def _on_disk(name: str) -> str:
    """The name, without what a file system refuses in one."""
    kept = re.sub(r'[\0-\x1f/\\:*?"<>|]', "_", name).encode(errors="replace")[-_LONGEST_NAME:]
    return kept.decode(errors="ignore").rstrip(". ") or "file"


def _outcome(file: Named, added: Added, given: Details) -> Outcome:
    error = added.error.removeprefix(f"{added.path}: ")
    lacks = tuple(field for field in Details._fields if f"--{field}" in error)
    if lacks:
        return Outcome(file, added, error.partition(";")[0], lacks, given)
    return Outcome(Named(file.name, b""), added, error, (), given)


def _start(groups: Mapping[Details, Sequence[Named]], others: Sequence[Outcome] = ()) -> Reply:
    id_, path = secrets.token_hex(8), desk().path

    def add_all(progress: Progress) -> list[Outcome]:
        return [*(each for details, files in groups.items() for each in _add(path, files, details, progress)), *others]

    work = batches()[id_] = Running()
    work.start(add_all)
    for old in [each for each in batches() if batches()[each].ended.is_set()][:-_KEPT]:
        del batches()[old]
    return redirect(url_for(".outcome", id_=id_), 303)


def _batch(id_: str) -> Running[list[Outcome]]:
    return batches().get(id_) or abort(404, "That list of added files is gone. The page of filings shows what is kept.")


@routes.get("/add.html")
def form() -> Reply:
    """It leads back to the files of the last batch that still wait."""
    ended = {id_: work.result for id_, work in list(batches().items()) if work.result}
    last = next(reversed(ended), "")
    unanswered = sum(bool(each.lacks) for each in ended.get(last, ()))
    filled = any(each.added.stored for outcomes in ended.values() for each in outcomes)
    return live_page("add", batch=last, outcomes=[], unanswered=unanswered, offer_samples=not filled)


@routes.post("/add")
def add() -> Reply:
    if "samples" in request.form:
        files = [Named(path.name, path.read_bytes()) for path in expand([sample_folder()])]
    else:
        files = [*uploads("files"), *folder_uploads("folder")]
    if not files:
        raise RegdiffError("choose some files, or a folder that holds some")
    return _start({Details(): files})


@routes.get("/added-<id_>.html")
def outcome(id_: str) -> Reply:
    work = _batch(id_)
    if reply := waiting(work, "Adding to the archive", url_for(".cancel", id_=id_)):
        return reply
    if work.result is None and work.cancelled:
        return live_page("add", batch=None, outcomes=[], cancelled=True)
    if work.result is None:
        raise RegdiffError(work.error)
    return live_page("add", batch=id_, outcomes=work.result)


@routes.post("/added-<id_>/details")
def answer(id_: str) -> Reply:
    """A file whose fields were left empty goes on waiting."""
    answered: dict[Details, list[Named]] = {}
    others = []
    for number, each in enumerate(_batch(id_).result or []):
        if each.lacks and any(details := _details(number)):
            answered.setdefault(details, []).append(each.file)
        else:
            others.append(each)
    return _start(answered, others)


def _details(number: int) -> Details:
    day, series, exchange = (request.form.get(f"{field}-{number}", "").strip() or None for field in Details._fields)
    try:
        return Details(date.fromisoformat(day) if day else None, series, exchange)
    except ValueError:
        raise RegdiffError("that is no date; write it as YYYY-MM-DD") from None


@routes.post("/added-<id_>/cancel")
def cancel(id_: str) -> Reply:
    """The files that were finished stay in the archive."""
    work = _batch(id_)
    work.cancelled, work.state = True, ("Stopping", 0, 0)
    return redirect(url_for(".outcome", id_=id_), 303)
