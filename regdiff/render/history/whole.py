"""A whole changelog, put together from a passage for each entry. The archive keeps the passages."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from regdiff.model.history import Entry
from regdiff.render import pages
from regdiff.render.data import dumps
from regdiff.render.formats import Format, Screen
from regdiff.render.formats.answers import LOG_FORMATS, as_text
from regdiff.render.history import data, markdown, terminal
from regdiff.render.history.changelog import Changelog, Step, step
from regdiff.render.history.stamp import writer_stamp

if TYPE_CHECKING:
    from regdiff.history.survey import Survey


class WholeLog(NamedTuple):
    """`frame` is the changelog without its steps."""

    survey: "Survey"
    frame: Changelog


def _text(each: Step, full: bool, screen: Screen) -> str:
    return as_text(lambda pen: terminal.entry(pen, each, full), screen)


def _html(each: Step, full: bool, _: Screen) -> str:
    return pages.render("site/entry.html", step=each, links=None, full=full)


def _json(each: Step, _full: bool, _: Screen) -> str:
    return dumps(data.entry(each)).rstrip().replace("\n", "\n    ")


def _markdown(each: Step, full: bool, _: Screen) -> str:
    return "\n\n".join(filter(None, markdown.entry(each, full)))


# For each format, an entry's passage and what stands between two.
_PASSAGES: dict[str, tuple[Callable[[Step, bool, Screen], str], str]] = {
    "text": (_text, "\n"),
    "html": (_html, ""),
    "json": (_json, ",\n    "),
    "md": (_markdown, "\n\n"),
}


def _render(form: str, log: WholeLog, screen: Screen) -> str | bytes:
    """The format writes the frame around a blank step, whose passage then gives way to the true ones."""
    (passage, between), (survey, frame) = _PASSAGES[form], log
    if not survey.lines:
        return LOG_FORMATS[form].render(frame, screen)
    how = f"{writer_stamp()} {screen}"
    told = survey.told(f"{form} {frame.full}", how, survey.lines, lambda e: passage(step(e), frame.full, screen))
    blank = replace(step(Entry(date.min, (), True, None, (), (), "", None)), title=writer_stamp())
    framed = str(LOG_FORMATS[form].render(replace(frame, steps=[blank]), screen))
    before, after = framed.split(passage(blank, frame.full, screen))
    told[0] = before + told[0]
    told[-1] += after
    return between.join(told)


WHOLE_LOG_FORMATS: dict[str, Format[WholeLog]] = {
    form: Format(partial(_render, form), each.suffixes) for form, each in LOG_FORMATS.items()
}
