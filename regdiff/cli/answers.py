"""What the commands on an archive share: their options, and an answer that prints as text or JSON."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from regdiff.cli.output import FAILED, Output, tell, warn
from regdiff.cli.progress import Bar
from regdiff.model.job import TIMEOUT
from regdiff.render.formats.answers import ANSWER_FORMATS, Answer

if TYPE_CHECKING:
    from regdiff.history import Archive
    from regdiff.model.blocks import Notice
    from regdiff.model.history import Added
    from regdiff.render.screen import Pen

# Whether a path can be read is for the library to say, with the cause and the remedy.
PATH = click.Path(path_type=Path, readable=False)


def opened(store: Path) -> "Archive":
    """The archive of a command, which shows its progress if it must be read again."""
    from regdiff.history import Archive

    return Archive(store, progress=Bar())


def iso_day(typed: str) -> date:
    """The type of a date argument."""
    # Python 3.11 reads weeks and compact dates too, and 3.10 does not.
    if not re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", typed):
        raise click.BadParameter(f"{typed!r} is not a date; write it as YYYY-MM-DD, such as 2024-04-22.")
    try:
        return date.fromisoformat(typed)
    except ValueError:
        raise click.BadParameter(f"the calendar has no day {typed}; the order is YYYY-MM-DD.") from None


archive_option = click.option(
    "--archive",
    "store",
    type=PATH,
    metavar="FILE",
    envvar="REGDIFF_ARCHIVE",
    default="regdiff.db",
    help="The archive. Default: REGDIFF_ARCHIVE, or else regdiff.db.",
)
series_option = click.option("--series", metavar="NAME", help="Which advisory or other document, if there are several.")
as_of_option = click.option(
    "--as-of", type=iso_day, metavar="DATE", help="The day, as YYYY-MM-DD. Default: the latest known text."
)
effective_option = click.option(
    "--effective",
    type=iso_day,
    metavar="DATE",
    help="The day from which the text holds, as YYYY-MM-DD, for a file that does not say.",
)
joins_option = click.option("--series", metavar="NAME", help="The history that documents other than filings join.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="How many cores to read on. Default: all."
)
timeout_option = click.option(
    "--timeout",
    type=click.FloatRange(min=0, min_open=True),
    default=TIMEOUT,
    metavar="SECONDS",
    help=f"Give up on a file after so long without progress; a large one gets longer. Default: {TIMEOUT:.0f}.",
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Read on this Dask cluster. Needs the extra 'cluster'."
)


# For a command whose -o names a folder.
format_option = click.option(
    "--format", "form", type=click.Choice(list(ANSWER_FORMATS), case_sensitive=False), help="Default: text."
)


def give(
    output: Output[Answer],
    lines: Callable[["Pen"], Iterable[str]],
    fields: dict[str, Any],
    warnings: Iterable["Notice"],
) -> None:
    """Tells each warning once, and writes the answer."""
    notices = tuple(dict.fromkeys(warnings))
    warn(notices)
    output.write(Answer(lines, fields, notices))


def notices_of(results: Iterable["Added"]) -> list["Notice"]:
    return [notice for each in results if each.stored for notice in (*each.stored.warnings, *each.warnings)]


def fail_for(errors: Iterable[str]) -> None:
    """Ends a command that went on past failures: a line for each, and then the status of a job not done."""
    lines = list(filter(None, errors))
    for line in lines:
        tell(f"regdiff: {line}")
    if lines:
        raise click.exceptions.Exit(FAILED)
