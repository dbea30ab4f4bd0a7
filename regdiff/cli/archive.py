"""The commands that keep an archive: `add`, `list`, `remove`, `export` and `verify`."""

from datetime import date
from pathlib import Path

import click

from regdiff.cli import answers
from regdiff.cli.answers import PATH, archive_option, fail_for, give, opened
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Output, options
from regdiff.cli.progress import Bar
from regdiff.render.formats.answers import ANSWER_FORMATS


@click.command(short_help="Store files and folders in the archive.")
@click.argument("paths", metavar="PATH...", type=PATH, nargs=-1, required=True)
@answers.effective_option
@answers.joins_option
@click.option("--exchange", metavar="NAME", help="The exchange whose rulebook this is.")
@marks_option
@answers.jobs_option
@answers.timeout_option
@answers.scheduler_option
@archive_option
@options(ANSWER_FORMATS)
def add(
    paths: tuple[Path, ...],
    effective: date | None,
    series: str | None,
    exchange: str | None,
    marks: str | None,
    jobs: int | None,
    timeout: float,
    scheduler: str | None,
    store: Path,
    form: str | None,
    path: Path | None,
) -> None:
    """Store files, and the files in folders, in the archive, which is made on first use.

    Neither the order nor a repeat changes the history. A file that cannot be stored is reported and the rest go on;
    the exit status is then 2. A run that is cut short resumes when it is repeated.

    \b
    Examples:
      regdiff add filings/
      regdiff add policy-v2.docx --series "Travel policy" --effective 2024-01-01
      regdiff add rulebook.pdf --exchange LILEX --effective 2022-01-03
      regdiff add docket/ --scheduler tcp://127.0.0.1:8786
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store, *paths])
    with opened(store) as archive:
        results = archive.add(
            paths,
            effective=effective,
            series=series,
            marks=marks,
            exchange=exchange,
            progress=Bar(),
            jobs=jobs,
            timeout=timeout,
            scheduler=scheduler,
        )
        warnings = [*answers.notices_of(results), *archive.warnings]
    give(output, lambda pen: terminal.added(pen, results), {"added": [data.added(r) for r in results]}, warnings)
    fail_for(each.error for each in results)


@click.command("list", short_help="List the files in the archive.")
@archive_option
@options(ANSWER_FORMATS)
def list_files(store: Path, form: str | None, path: Path | None) -> None:
    """List the files in the archive, each with the id by which `remove` and `export` know it.

    \b
    Examples:
      regdiff list --archive rules.db
    """
    from regdiff.render.history import data, terminal

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        files = archive.files()
        give(output, lambda pen: terminal.files(pen, files), {"files": list(map(data.stored, files))}, archive.warnings)


@click.command(short_help="Take files out of the archive.")
@click.argument("names", metavar="FILE...", nargs=-1, required=True)
@archive_option
@options(ANSWER_FORMATS)
def remove(names: tuple[str, ...], store: Path, form: str | None, path: Path | None) -> None:
    """Take files out of the archive. A FILE is the start of an id, a submission number or a name.

    \b
    Examples:
      regdiff remove 23-119
      regdiff remove policy-v2.docx
    """
    from regdiff.render.history import data

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        files = list({file.id: file for file in map(archive.find, names)}.values())
        archive.remove(*files)
        give(
            output,
            lambda pen: (pen.paint(f"Removed {file.name}.") for file in files),
            {"files": list(map(data.stored, files))},
            archive.warnings,
        )


@click.command(short_help="Write the original files back out.")
@click.argument("names", metavar="[FILE]...", nargs=-1)
@click.option("-o", "--output", "folder", type=PATH, metavar="DIR", required=True, help="The folder to write to.")
@archive_option
@answers.format_option
def export(names: tuple[str, ...], folder: Path, store: Path, form: str | None) -> None:
    """Write originals to a folder, byte for byte: all of them, or each FILE (an id, a submission number or a name).

    A different file of the same name is never overwritten; it is reported, and the exit status is 2.

    \b
    Examples:
      regdiff export -o originals
      regdiff export 25-036 -o .
    """
    from regdiff.cli.originals import write_originals

    output = Output(ANSWER_FORMATS, form, None, inputs=[])
    with opened(store) as archive:
        files = list({file.id: file for file in map(archive.find, names)}.values()) or archive.files()
        copies = write_originals(files, archive.original, folder)
        give(
            output,
            lambda pen: (pen.paint(f"{copy.outcome:<8} {copy.path}") for copy in copies if not copy.error),
            {"exported": [copy._asdict() for copy in copies]},
            archive.warnings,
        )
    fail_for(copy.error or "" for copy in copies)


@click.command(short_help="Prove the archive whole.")
@archive_option
@options(ANSWER_FORMATS)
def verify(store: Path, form: str | None, path: Path | None) -> None:
    """Check the archive's structure and every original, derive everything again, and repair what differs.

    Exit 2 if an original or the file is damaged, or a repair cannot be written.

    \b
    Examples:
      regdiff verify --archive rules.db
    """
    from regdiff.render.history import data
    from regdiff.render.wording import counted

    output = Output(ANSWER_FORMATS, form, path, inputs=[store])
    with opened(store) as archive:
        found = archive.verify()
        told = f"{store} is whole: {counted(found.files, 'file')} and {counted(found.rulings, 'ruling')}."
        lines = [*(f"Repaired from the originals: {each}." for each in found.repaired), told]
        fields = {"files": found.files, "rulings": found.rulings, "repaired": list(found.repaired)}
        fields["lapsed"] = list(map(data.lapsed, found.lapsed))
        give(output, lambda pen: map(pen.paint, lines), fields, [*found.warnings, *archive.warnings])


COMMANDS = (add, list_files, remove, export, verify)
