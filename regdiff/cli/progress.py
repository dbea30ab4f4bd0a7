"""Progress on standard error: a bar on a terminal, and a line now and then in a log."""

import sys
import time

from regdiff.cli.output import tell

_WIDTH = 24  # characters of bar, which leaves a narrow terminal room for its label
_PATIENCE = 5.0  # seconds between the lines of a log


class Bar:
    """Call it as a `regdiff.model.job.Progress`."""

    def __init__(self) -> None:
        self._told = time.monotonic()

    def __call__(self, what: str, done: int, total: int) -> None:
        if sys.stderr.isatty():
            import shutil

            from regdiff.render.controls import safe

            count = f"{done:,}/{total:,}"
            # A line that wraps cannot be written over.
            columns = shutil.get_terminal_size().columns - 1
            width = max(min(_WIDTH, columns - len(what) - len(count) - 4), 1)
            bar = ("#" * (width * done // max(total, 1))).ljust(width, "-")
            line = f"{safe(what)} [{bar}] {count}"[:columns] if done < total else ""
            sys.stderr.write(f"\r\x1b[K{line}")
            sys.stderr.flush()
        elif time.monotonic() - self._told >= _PATIENCE:
            self._told = time.monotonic()
            tell(f"{what}: {done:,} of {total:,}")
