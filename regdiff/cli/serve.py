"""The command that offers the whole job in a browser: `serve`."""

from pathlib import Path

import click

from regdiff.cli.answers import archive_option


@click.command(short_help="Do it all in a browser, on this machine.")
@archive_option
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="The port. Default: 0, which picks a free one.",
)
@click.option("--no-browser", is_flag=True, help="Print the address, and do not open it.")
def serve(store: Path, port: int, no_browser: bool) -> None:
    """Open a page to compare files, review their changes and keep the archive. Nothing leaves this machine.

    The address holds a secret, which is new at each start. Ctrl-C stops it.

    \b
    Examples:
      regdiff serve
      regdiff serve --archive rules.db --port 8040
    """
    from regdiff.web import server

    def tell(address: str) -> None:
        click.echo(f"regdiff is at {address}\nPress Ctrl-C to stop it.")

    server.serve(store, port, browser=not no_browser, tell=tell)


COMMANDS = (serve,)
