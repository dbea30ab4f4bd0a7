"""The stages wired together."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from regdiff.clean import clean
from regdiff.clean.legend import Legend, named_legend
from regdiff.diff.documents import compare_documents, compare_sides
from regdiff.diff.ignoring import compiled, with_ignored
from regdiff.diff.select import narrowed, with_unmarked
from regdiff.filing.document import parse_document
from regdiff.filing.extent import prints_part_of
from regdiff.filing.letters import are_drafts, with_letters_classed
from regdiff.model import aside, blocks, box, limits, text
from regdiff.model import document as model
from regdiff.model.blocks import Notice
from regdiff.model.change import Comparison
from regdiff.model.document import Document
from regdiff.model.errors import RegdiffError
from regdiff.model.job import QUIET, Job, Progress
from regdiff.part40.forms import PART_40
from regdiff.part40.twins import lost_strikes, with_marks_of
from regdiff.processes.cores import shared_out
from regdiff.processes.plain import Codec, values_in
from regdiff.readers import read_source

if TYPE_CHECKING:
    from regdiff.model.amendment import Conformed
    from regdiff.model.finding import Audit

File = str | os.PathLike[str]
_Result = TypeVar("_Result")
_WORTH_SHARING = 20_000  # bytes; a smaller file is read in less time than it takes to hand it over
_CODEC = Codec(values_in(aside, blocks, box, model, text))


def read(path: File, *, marks: str | None = None, progress: Progress | None = None) -> Document:
    """Reads a file in the format that its content shows. Raises RegdiffError, naming the file, if it cannot.

    `marks` overrides the document's legend: "none", or those of "underline", "bold", "brackets" and "parentheses" that
    mark changes in it, parted by commas. `progress(what, done, total)` is called during slow work, such as OCR.
    """
    return documents([path], marks, progress)[0]


def documents(given: Sequence[File | Document], marks: str | None, progress: Progress | None) -> list[Document]:
    """Reads those that are files, on a core each where they are large enough to gain by it."""
    legend, job = None if marks is None else named_legend(marks), Job(progress) if progress else QUIET
    files = [(each, _named(each, partial(load, each))) for each in given if not isinstance(each, Document)]

    def read_one(path: File, data: bytes, job: Job) -> Document:
        return replace(_named(path, partial(read_bytes, data, Path(path).name, legend, job)), original=b"")

    tasks = [partial(read_one, *file) for file in files]
    if all(len(data) >= _WORTH_SHARING for _, data in files):
        found = shared_out(tasks, job, _CODEC)
    else:
        found = [task(job) for task in tasks]
    whole = (replace(document, original=data) for document, (_, data) in zip(found, files, strict=True))
    return [each if isinstance(each, Document) else next(whole) for each in given]


def _named(path: File, work: Callable[[], _Result]) -> _Result:
    try:
        return work()
    except RegdiffError as error:
        raise RegdiffError(f"{os.fspath(path)}: {error}") from None


def load(path: File) -> bytes:
    """A pipe or a device states no size, so it is read only until it passes the limit."""
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            limits.FILE.check(size, "the file")
            pieces: list[bytes] = []
            budget = limits.Budget(limits.FILE)
            while piece := file.read(limits.MB if pieces else size or limits.MB):
                budget.spend(len(piece))
                pieces.append(piece)
            return b"".join(pieces)
    except FileNotFoundError:
        raise RegdiffError("there is no such file; check its name and folder") from None
    except IsADirectoryError:
        raise RegdiffError("this is a folder; name a file in it") from None
    except OSError as error:
        raise RegdiffError(f"the file cannot be read ({error.strerror}); check its permissions") from None


def read_bytes(data: bytes, name: str, legend: Legend | None = None, job: Job = QUIET) -> Document:
    """`name` only labels the result."""
    source = clean(read_source(data, job))
    warnings = tuple(Notice(notice.code, f"{name}: {notice.message}") for notice in source.warnings)
    document = parse_document(replace(source, warnings=warnings), name, PART_40, legend)
    return replace(document, original=data, scanned=source.scanned, reviewers=source.reviewers)


def given_document(given: File | Document, marks: str | None, progress: Progress | None) -> Document:
    return given if isinstance(given, Document) else read(given, marks=marks, progress=progress)


def compare(
    old: File | Document,
    new: File | Document | None = None,
    *,
    only: str | None = None,
    formatting: bool = False,
    ignore: str | Iterable[str] = (),
    marks: str | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Compares the texts that two documents leave standing; given one, its text before and after its own marks.

    `only` narrows the result to an address, typed freely: "lilex 539.c". `marks` and `progress` are as in `read`.
    `formatting` adds changes of emphasis, size and indentation between two Word or two HTML files.
    `ignore` holds regular expressions: a change that lies wholly within their matches is noise.
    """
    patterns = compiled(ignore)
    if new is None:
        was = given_document(old, marks, progress)
        result = compare_sides(was)
        if not any(exhibit.marked or exhibit.announced for exhibit in was.exhibits) and not result.changes:
            message = f"{was.name} has no marks of its own; to compare it with another file, name both"
            result = replace(result, warnings=(*result.warnings, Notice("no-marks", message)))
    else:
        result = _compare_two(*documents([old, new], marks, progress))
    if formatting:
        result = _with_formatting(result)
    if patterns:
        result = with_ignored(result, patterns)
    return narrowed(result, only) if only else result


def check(
    file: File | Document,
    against: File | Document | None = None,
    *,
    marks: str | None = None,
    progress: Progress | None = None,
) -> "Audit":
    """Findings on one filing. With `against`, the filing before it, also the changes that it does not mark."""
    from regdiff.part40.audit import audit, prior_from

    if against is None:
        return audit(given_document(file, marks, progress))
    document, earlier = documents([file, against], marks, progress)
    prior = prior_from(earlier, document)
    return replace(audit(document, prior), priors=((prior.name, earlier),))


def apply(
    base: File | Document, *filings: File | Document, marks: str | None = None, progress: Progress | None = None
) -> "Conformed":
    """Makes in `base` the changes that the filings mark, in the order given. `marks` is the filings' legend.

    A mark that does not fit is one of the result's `conflicts`, and its place is left as it was.
    """
    from regdiff.amend.documents import conformed

    if not filings:
        raise RegdiffError("there is nothing to apply; name a filing after the rulebook")
    return conformed(given_document(base, None, progress), [given_document(each, marks, progress) for each in filings])


def _with_formatting(result: Comparison) -> Comparison:
    from regdiff.diff.formatting import with_formatting
    from regdiff.readers.docx import formatting as docx
    from regdiff.readers.html import formatting as html

    old, new = result.old, result.new
    reader = {"docx": docx.read_formatting, "html": html.read_formatting}.get(old.format)
    if result.own_marks or reader is None or old.format != new.format:
        why = "that needs two Word files or two HTML files"
    elif not (old.original and new.original):
        why = "the files themselves are not at hand"
    else:
        return with_formatting(result, reader(old.original), reader(new.original))
    notice = Notice("formatting-not-compared", f"formatting was not compared: {why}")
    return replace(result, warnings=(*result.warnings, notice))


def _compare_two(old: Document, new: Document) -> Comparison:
    if prints_part_of(new, old) or prints_part_of(old, new):
        from regdiff.amend.comparing import against_rulebook

        result = against_rulebook(old, new, "new") if prints_part_of(new, old) else against_rulebook(new, old, "old")
        if result:
            return result
    was, now = with_marks_of(old, new), with_marks_of(new, old)
    result = with_letters_classed(compare_documents(was, now, drafts=are_drafts(old, new)))
    lost = lost_strikes(old, was, is_old=True) + lost_strikes(new, now, is_old=False)
    return with_unmarked(result, lost) if lost else result
