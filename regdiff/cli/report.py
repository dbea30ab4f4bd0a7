"""The command that turns files, or an archive, into a site: `report`."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

import click
from click.core import ParameterSource

import regdiff
from regdiff.cli import answers
from regdiff.cli.answers import PATH
from regdiff.cli.documents import marks_option
from regdiff.cli.output import Output, make_folder
from regdiff.cli.progress import Bar
from regdiff.model.errors import RegdiffError
from regdiff.render.formats.answers import ANSWER_FORMATS


@click.command(short_help="Write a site: timeline, changelog, blacklines, and the text on any day.")
@click.argument("paths", metavar="[PATH]...", type=PATH, nargs=-1)
@click.option("-o", "--output", "folder", type=PATH, metavar="DIR", required=True, help="The folder to write to.")
@answers.effective_option
@answers.joins_option
@marks_option
@answers.jobs_option
@answers.timeout_option
@answers.scheduler_option
@answers.archive_option
@answers.format_option
@click.pass_context
def report(
    context: click.Context,
    paths: tuple[Path, ...],
    folder: Path,
    effective: date | None,
    series: str | None,
    marks: str | None,
    jobs: int | None,
    timeout: float,
    scheduler: str | None,
    store: Path,
    form: str | None,
) -> None:
    """Write the history of files and folders, or with no PATH of the archive, as a site that opens from disk.

    PATHs are stored only if --archive is given. A file that cannot be read is reported and left out; the site is
    still written, and the exit status is 2. Only pages that regdiff wrote are replaced or removed. A run that
    is cut short resumes when it is repeated.

    \b
    Examples:
      regdiff report filings/ -o site                     keep nothing but the site
      regdiff report -o site                              from the archive
      regdiff report new.pdf --archive rules.db -o site   add, and then report
    """
    from tempfile import TemporaryFile

    from regdiff.cli.manifest import Standing, pages_in, write_site
    from regdiff.cli.scratch import Spool, Unfinished
    from regdiff.history.reading.intake import expand
    from regdiff.render.history import data
    from regdiff.render.site import Site, each_page
    from regdiff.render.wording import counted

    if not paths and (effective or series or marks):
        raise click.UsageError("--effective, --series and --marks describe the files being added, so name a PATH.")
    output = Output(ANSWER_FORMATS, form, None, inputs=[])
    own = pages_in(folder)  # the site may lie in a folder that it reports on
    files = [file for file in expand(paths) if file.resolve() not in own]
    kept = not paths or context.get_parameter_source("store") is ParameterSource.COMMANDLINE
    with ExitStack() as stack:
        unfinished = None if kept else stack.enter_context(Unfinished(folder))
        archive = stack.enter_context(regdiff.Archive(unfinished.path if unfinished else store))
        added = []
        if files:
            added = archive.add(
                files, effective=effective, series=series, marks=marks,
                progress=Bar(), jobs=jobs, timeout=timeout, scheduler=scheduler, only=not kept,
            )  # fmt: skip
        elif not paths:
            archive.refresh(progress=Bar(), jobs=jobs, timeout=timeout, scheduler=scheduler)
        errors = [each.error for each in added if each.error]
        site = Site(archive, errors, progress=Bar()) if not paths or any(each.stored for each in added) else None
        if not (site and site.files):
            stack.close()
            answers.fail_for(errors)
            raise RegdiffError("there are no files to report on; name some, or store them with 'regdiff add'")
        make_folder(folder)
        pages = Spool(stack.enter_context(TemporaryFile(dir=folder, prefix=".regdiff-")))
        standing = Standing(folder)
        pages.update(each_page(site, Bar(), standing.found))
        write_site(folder, pages, standing)
        index, names = folder / "index.html", sorted([*pages, *standing])
        told = (
            f"Wrote {counted(len(names), 'page')} from {counted(len(site.files), 'file')}. Open {index} in a browser."
        )
        fields = {"index": str(index), "pages": names, "added": list(map(data.added, added))}
        answers.give(output, lambda pen: [pen.paint(told)], fields, [*answers.notices_of(added), *archive.warnings])
    answers.fail_for(errors)


COMMANDS = (report,)
