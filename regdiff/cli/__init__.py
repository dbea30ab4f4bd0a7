"""The command line: arguments in, library call, result out.

Each module lists its commands in COMMANDS, and imports the engine and the renderers only when one of them runs.
"""

import gc
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from regdiff.cli import amend, archive, audit, documents, history, report, rulings, serve, status, table
from regdiff.cli.output import FAILED, tell
from regdiff.model.errors import RegdiffError
from regdiff.version import __version__

_INTERRUPTED = 130  # what a shell reports for Ctrl-C
_YOUNG_OBJECTS = 1_000_000  # made between collections, where Python's own default is under a few thousand
_MODULES = (documents, amend, audit, archive, history, table, rulings, status, report, serve)


@click.group(
    commands=[each for module in _MODULES for each in module.COMMANDS],
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="regdiff %(version)s")
@click.pass_context
def program(context: click.Context) -> None:
    """Compare regulatory filings, show the changes that are real, and keep their history.

    \b
    Examples:
      regdiff serve
      regdiff compare old.txt new.txt -o blackline.html
      regdiff check new.txt --against old.txt
      regdiff report filings/ -o site
      regdiff add filings/ && regdiff log
      regdiff compare --help
    """
    if context.invoked_subcommand is None:
        click.echo(context.get_help())


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Runs a command and exits. A job that cannot be done ends with status 2 and one line."""
    # A long document is millions of small objects that live to the end, and each collection would walk them all.
    gc.set_threshold(_YOUNG_OBJECTS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        status = program.main(arguments, prog_name="regdiff", standalone_mode=False)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "regdiff"
        _fail(f"{error.format_message()} See '{command} --help'.")
    except (RegdiffError, click.ClickException) as error:
        _fail(str(error))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except click.Abort:
        sys.exit(_INTERRUPTED)
    except Exception:
        import traceback

        # Left alone, Python would exit 1, which a script takes for "there are changes to read".
        traceback.print_exc()
        _fail("this is a fault in regdiff; please report it with the lines above")
    gc.freeze()  # or Python would walk them once more as it exits
    sys.exit(status or 0)


def _fail(message: str) -> NoReturn:
    tell(f"regdiff: {message}")
    sys.exit(FAILED)
