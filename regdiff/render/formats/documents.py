"""The formats of a parsed text, a conformed one, and a filing's findings."""

from typing import TYPE_CHECKING, NamedTuple

from regdiff.render.formats import Format, Screen
from regdiff.render.formats.answers import as_text
from regdiff.render.formats.blackline import BLACKLINE_FORMATS

if TYPE_CHECKING:
    from regdiff.model.amendment import Conformed
    from regdiff.model.document import Document
    from regdiff.model.finding import Audit
    from regdiff.model.text import Side


class Parsed(NamedTuple):
    document: "Document"
    side: "Side"


def _parsed_outline(parsed: Parsed, screen: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.outline(parsed.document, parsed.side, color=screen.color)


def _parsed_text(parsed: Parsed, _: Screen) -> str:
    from regdiff.render.blackline import terminal

    return terminal.safe(parsed.document.text(parsed.side)) + "\n"


def _parsed_json(parsed: Parsed, _: Screen) -> str:
    from regdiff.render import data

    return data.dumps(data.document(parsed.document, parsed.side))


PARSE_FORMATS: dict[str, Format[Parsed]] = {
    "outline": Format(_parsed_outline),
    "text": Format(_parsed_text, (".txt",)),
    "json": Format(_parsed_json, (".json",)),
}


def _as_parsed(name: str) -> Format["Conformed"]:
    form = PARSE_FORMATS[name]
    return Format(lambda result, screen: form.render(Parsed(result.document, "after"), screen), form.suffixes)


def _as_blackline(name: str) -> Format["Conformed"]:
    form = BLACKLINE_FORMATS[name]
    return Format(lambda result, screen: form.render(result.comparison, screen), form.suffixes)


def _conformed_json(result: "Conformed", _: Screen) -> str:
    from regdiff.render import conformed, data

    return data.dumps(conformed.as_json(result))


def _conformed_markdown(result: "Conformed", _: Screen) -> str:
    from regdiff.render import conformed

    return conformed.as_markdown(result)


APPLY_FORMATS: dict[str, Format["Conformed"]] = {
    "text": _as_parsed("text"),
    "outline": _as_parsed("outline"),
    "json": Format(_conformed_json, (".json",)),
    "md": Format(_conformed_markdown, (".md", ".markdown")),
    **{name: _as_blackline(name) for name in ("html", "docx", "pdf")},
}


def _audit_text(result: "Audit", screen: Screen) -> str:
    from regdiff.render import audit

    return as_text(lambda pen: audit.lines(pen, result), screen)


def _audit_json(result: "Audit", _: Screen) -> str:
    from regdiff.render import audit, data

    return data.dumps(audit.fields(result))


def _audit_html(result: "Audit", screen: Screen) -> str:
    from regdiff.render import audit

    return audit.page(result, evidence=screen.choices.evidence != "none")


AUDIT_FORMATS: dict[str, Format["Audit"]] = {
    "text": Format(_audit_text, (".txt",)),
    "json": Format(_audit_json, (".json",)),
    "html": Format(_audit_html, (".html", ".htm")),
}
