"""The command by which a person settles what the evidence leaves open: `resolve`."""

from pathlib import Path

import click

from regdiff.cli.answers import archive_option, give, opened
from regdiff.cli.output import Output, options
from regdiff.render.formats.answers import ANSWER_FORMATS


@click.command(short_help="List the points in doubt, or rule on one.")
@click.argument("point", metavar="[ID]", required=False)
@click.option("--all", "everything", is_flag=True, help="List settled and ruled points too, and every change.")
@click.option("--reading", type=click.IntRange(min=1), metavar="N", help="Rule that reading N is the true one.")
@click.option("--text", metavar="WORDS", help="Rule that these are the true words; '' for none.")
@click.option("--damage", is_flag=True, help="Rule that a change is none, because the earlier copy is damaged.")
@click.option("--note", metavar="WHY", help="Keep a reason with the ruling.")
@click.option("--author", metavar="NAME", help="Who rules. Default: your login name.")
@click.option("--undo", is_flag=True, help="Withdraw the ruling.")
@archive_option
@options(ANSWER_FORMATS)
def resolve(
    point: str | None,
    everything: bool,
    reading: int | None,
    text: str | None,
    damage: bool,
    note: str | None,
    author: str | None,
    undo: bool,
    store: Path,
    form: str | None,
    path: Path | None,
) -> None:
    """List the open points, where the true words are in doubt; or record a ruling on the point ID.

    A ruling stays in the archive with its author and time, and every later answer follows it.
    One that no longer applies is listed as lapsed.

    \b
    Examples:
      regdiff resolve                                            the open points
      regdiff resolve 3fa91c07 --reading 2 --note "checked PDF"  choose a reading
      regdiff resolve 3fa91c07 --text "five (5) seconds"         give the words
      regdiff resolve 3fa91c07 --damage                          the earlier copy is wrong
      regdiff resolve 3fa91c07 --undo
    """
    from regdiff.render.history import data, terminal

    actions = (reading is not None) + (text is not None) + damage + undo
    if point is None and (actions or note is not None or author is not None):
        raise click.UsageError("A ruling needs the ID of a point; 'regdiff resolve' lists them.")
    if point is not None and (actions != 1 or everything or (undo and note is not None)):
        raise click.UsageError("With an ID, give one of --reading, --text, --damage and --undo, which takes no --note.")
    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        if point is None:
            found = archive.points(everything=everything)
            lapsed = archive.lapsed()
            fields = {"points": list(map(data.point, found)), "lapsed": list(map(data.lapsed, lapsed)), "undone": None}
            give(output, lambda pen: terminal.points(pen, found, everything, lapsed), fields, archive.warnings)
        elif undo:
            archive.undo(point, author=author)
            told = f"Withdrew the ruling on {point}."
            give(output, lambda pen: [pen.paint(told)], {"points": [], "lapsed": [], "undone": point}, archive.warnings)
        else:
            ruled = archive.resolve(point, reading=reading, text=text, note=note or "", damage=damage, author=author)
            give(
                output,
                lambda pen: terminal.point(pen, ruled),
                {"points": [data.point(ruled)], "lapsed": [], "undone": None},
                archive.warnings,
            )


COMMANDS = (resolve,)
