"""How a long piece of work may use the machine, and whom it tells of its progress."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from regdiff.model.errors import RegdiffError

TIMEOUT = 300.0  # seconds without progress: many times the slowest page of OCR, even on a loaded machine

Progress = Callable[[str, int, int], None]  # what is being done, how much of it is done, and how much there is


def _silent(what: str, done: int, total: int) -> None:
    """The progress of a caller who asked for none."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(slots=True)
class Recognised:
    """Pages that OCR has read, each by a hash of all that it depends on: those `known` before, and those `used` now."""

    known: dict[str, Any] = field(default_factory=dict)
    used: dict[str, Any] = field(default_factory=dict)
    wanted: bool = False  # OCR was called for, whether or not it is installed


@dataclass(frozen=True, slots=True)
class Job:
    """`workers` is how many cores to use; None means all. `scheduler` is the address of a Dask cluster to read on.

    A file whose reading makes no progress for `timeout` seconds fails. Otherwise, no field changes any result.
    """

    progress: Progress = _silent
    workers: int | None = None
    timeout: float = TIMEOUT
    scheduler: str | None = None
    recognised: Recognised | None = None
    sharers: int = 1  # tasks among which the workers are already shared out

    def __post_init__(self) -> None:
        if self.workers is not None and self.workers < 1:
            raise RegdiffError(f"{self.workers} jobs can read nothing; give 1 or more")
        if not self.timeout > 0:
            raise RegdiffError(f"a timeout of {self.timeout} leaves no time to read; give some seconds")


QUIET = Job()
