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
            from regdiff.render.controls import safe

            filled = _WIDTH * done // max(total, 1)
            line = f"{safe(what)} [{'#' * filled:-<{_WIDTH}}] {done:,}/{total:,}" if done < total else ""
            sys.stderr.write(f"\r\x1b[K{line}")
            sys.stderr.flush()
        elif time.monotonic() - self._told >= _PATIENCE:
            self._told = time.monotonic()
            tell(f"{what}: {done:,} of {total:,}")
