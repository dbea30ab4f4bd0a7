"""The formats of what an archive answers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from regdiff.render.formats import Format, Screen

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.render.history.changelog import Changelog
    from regdiff.render.screen import Pen
    from regdiff.render.sheets import Sheet


@dataclass(frozen=True, slots=True)
class Answer:
    """A result as the lines of its text and as its JSON fields."""

    lines: Callable[["Pen"], Iterable[str]]
    fields: dict[str, Any]
    warnings: Sequence["Notice"] = ()


def as_text(lines: Callable[["Pen"], Iterable[str]], screen: Screen) -> str:
    from regdiff.render.screen import Pen

    return "".join(f"{line}\n" for line in lines(Pen(screen.color, screen.width)))


def as_json(fields: dict[str, Any], warnings: Iterable["Notice"]) -> str:
    from regdiff.render.data import dumps
    from regdiff.render.history.data import result

    return dumps(result(fields, warnings))


ANSWER_FORMATS: dict[str, Format[Answer]] = {
    "text": Format(lambda answer, screen: as_text(answer.lines, screen), (".txt",)),
    "json": Format(lambda answer, _: as_json(answer.fields, answer.warnings), (".json",)),
}


@dataclass(frozen=True, slots=True)
class Records:
    """`blocks` are the Markdown, where the sheet's rows would not do."""

    answer: Answer
    sheet: "Sheet"
    blocks: Callable[[], Iterable[str]] | None = None


def _csv(records: Records, _: Screen) -> str:
    from regdiff.render.sheets import as_csv

    return as_csv(records.sheet)


def _xlsx(records: Records, _: Screen) -> bytes:
    from regdiff.render import data
    from regdiff.render.sheets import Sheet, as_xlsx

    warnings = Sheet("Warnings", ("code", "message"), data.warnings(records.answer.warnings))
    return as_xlsx([records.sheet, warnings] if warnings.records else [records.sheet])


def _markdown(records: Records, _: Screen) -> str:
    from regdiff.render.tables import markdown

    return markdown.page(
        records.blocks() if records.blocks else markdown.records(records.sheet), records.answer.warnings
    )


RECORD_FORMATS: dict[str, Format[Records]] = {
    "text": Format(lambda records, screen: as_text(records.answer.lines, screen), (".txt",)),
    "json": Format(lambda records, _: as_json(records.answer.fields, records.answer.warnings), (".json",)),
    "csv": Format(_csv, (".csv",)),
    "xlsx": Format(_xlsx, (".xlsx",)),
    "md": Format(_markdown, (".md", ".markdown")),
}


def _log_text(changelog: "Changelog", screen: Screen) -> str:
    from regdiff.render.history import terminal

    return as_text(lambda pen: terminal.log(pen, changelog), screen)


def _log_html(changelog: "Changelog", _: Screen) -> str:
    from regdiff.render import pages

    return pages.render("changelog.html", changelog=changelog)


def _log_json(changelog: "Changelog", _: Screen) -> str:
    from regdiff.render.history import data

    return as_json(
        {"entries": list(map(data.entry, changelog.steps)), "notes": list(map(data.noted, changelog.noted))},
        changelog.warnings,
    )


def _log_markdown(changelog: "Changelog", _: Screen) -> str:
    from regdiff.render.history import markdown

    return markdown.log(changelog)


LOG_FORMATS: dict[str, Format["Changelog"]] = {
    "text": Format(_log_text, (".txt",)),
    "html": Format(_log_html, (".html", ".htm")),
    "json": Format(_log_json, (".json",)),
    "md": Format(_log_markdown, (".md", ".markdown")),
}
