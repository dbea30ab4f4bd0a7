"""The questions put to an archive: `log`, `show`, `blame`, `search`, `between` and `across`."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from regdiff.cli.answers import archive_option, as_of_option, give, iso_day, opened, series_option
from regdiff.cli.output import Output, options, warn
from regdiff.render.formats.answers import ANSWER_FORMATS, LOG_FORMATS
from regdiff.render.formats.blackline import BLACKLINE_FORMATS

if TYPE_CHECKING:
    from regdiff.model.blocks import Notice
    from regdiff.model.change import Comparison


@click.command(short_help="Show the changelog.")
@click.argument("address", required=False)
@click.option("--full", is_flag=True, help="List every change under each summary.")
@series_option
@archive_option
@options(LOG_FORMATS)
def log(address: str | None, full: bool, series: str | None, store: Path, form: str | None, path: Path | None) -> None:
    """Show each edition, oldest first: its dates, its filings, their stated purpose, and what changed.

    With an ADDRESS, keep to that section and all below it.

    \b
    Examples:
      regdiff log
      regdiff log "lilex 539.c" --full
      regdiff log -o changelog.html
    """
    from regdiff.render.history.changelog import Changelog, scope, step
    from regdiff.render.history.whole import WHOLE_LOG_FORMATS, WholeLog

    if address is None:
        whole = Output(WHOLE_LOG_FORMATS, form, path, inputs=[store])
        with opened(store) as archive:
            survey, noted = archive.survey(series=series), archive.noted(series=series)
            warn(archive.warnings)
            whole.write(WholeLog(survey, Changelog([], archive.warnings, series or "", full, noted)))
        return
    output = Output(LOG_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        entries = archive.log(address, series=series)
        steps, noted = list(map(step, entries)), archive.noted(address, series=series)
        warn(archive.warnings)
        output.write(Changelog(steps, archive.warnings, scope(entries, address, series), full, noted))


@click.command(short_help="Show the text on a day.")
@click.argument("address")
@as_of_option
@series_option
@archive_option
@options(ANSWER_FORMATS)
def show(
    address: str, as_of: date | None, series: str | None, store: Path, form: str | None, path: Path | None
) -> None:
    """Show the text at ADDRESS as it stood on a day, and say so if an edition is missing then.

    \b
    Examples:
      regdiff show "lilex 539.c" --as-of 2023-01-15
      regdiff show body --series "Travel policy"
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        shown = archive.show(address, as_of, series=series)
        give(output, lambda pen: terminal.shown(pen, shown), data.shown(shown), [*shown.warnings, *archive.warnings])


@click.command(short_help="Show which edition brought each phrase.")
@click.argument("address")
@as_of_option
@series_option
@archive_option
@options(ANSWER_FORMATS)
def blame(
    address: str, as_of: date | None, series: str | None, store: Path, form: str | None, path: Path | None
) -> None:
    """Show the text at ADDRESS with the date and filing of each phrase, followed through renumbering.

    \b
    Examples:
      regdiff blame "lilex 539.c.3"
      regdiff blame "advisory 3" --as-of 2024-01-01
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        shown, spans = archive.show(address, as_of, series=series), archive.blame(address, as_of, series=series)
        fields = {"address": shown.address, "as_of": data.iso(as_of), "exact": shown.exact}
        give(
            output,
            lambda pen: terminal.blame(pen, shown, spans),
            {**fields, "spans": list(map(data.span, spans))},
            [*shown.warnings, *archive.warnings],
        )


@click.command(short_help="Find words in any edition.")
@click.argument("words", nargs=-1, required=True)
@series_option
@archive_option
@options(ANSWER_FORMATS)
def search(words: tuple[str, ...], series: str | None, store: Path, form: str | None, path: Path | None) -> None:
    """Find the sections that hold WORDS, or once did, with the dates over which the words stood.

    \b
    Examples:
      regdiff search broker cross
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        hits = archive.search(" ".join(words), series=series)
        give(output, lambda pen: terminal.hits(pen, hits), {"hits": list(map(data.hit, hits))}, archive.warnings)


@click.command(short_help="Show what changed between two days.")
@click.argument("start", type=iso_day)
@click.argument("end", type=iso_day)
@click.argument("address", required=False)
@series_option
@archive_option
@options(BLACKLINE_FORMATS)
def between(
    start: date, end: date, address: str | None, series: str | None, store: Path, form: str | None, path: Path | None
) -> None:
    """Show a blackline from the text on START to the text on END, of everything or of one ADDRESS.

    \b
    Examples:
      regdiff between 2022-06-01 2025-06-01 -o blackline.html
      regdiff between 2022-06-01 2025-06-01 "brobot 539.c"
    """
    output = Output(BLACKLINE_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        _write_blackline(output, archive.between(start, end, address, series=series), archive.warnings)


@click.command(short_help="Compare one rule across exchanges.")
@click.argument("rule")
@as_of_option
@click.option("--base", metavar="EXCHANGE", help="The exchange to compare the others with. Default: the first.")
@archive_option
@options(BLACKLINE_FORMATS)
def across(rule: str, as_of: date | None, base: str | None, store: Path, form: str | None, path: Path | None) -> None:
    """Show how RULE at each other exchange differs from the same rule at one.

    \b
    Examples:
      regdiff across 539.C --base LILEX
      regdiff across 539 --as-of 2024-01-01 -o exchanges.html
    """
    output = Output(BLACKLINE_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        _write_blackline(output, archive.across(rule, as_of, base=base), archive.warnings)


def _write_blackline(output: Output["Comparison"], comparison: "Comparison", gathered: Iterable["Notice"]) -> None:
    from regdiff.render.summary import verdict

    warnings = tuple(dict.fromkeys((*comparison.warnings, *gathered)))
    warn(warnings)
    output.write(replace(comparison, warnings=warnings), note=verdict(comparison))


COMMANDS = (log, show, blame, search, between, across)
