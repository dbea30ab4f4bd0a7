"""How a long piece of work may use the machine, and whom it tells of its progress."""

import os
from collections.abc import Callable
from dataclasses import dataclass

Progress = Callable[[str, int, int], None]  # what is being done, how much of it is done, and how much there is


def _silent(what: str, done: int, total: int) -> None:
    """The progress of a caller who asked for none."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, slots=True)
class Job:
    """`workers` is how many cores to use; None means all. Neither field changes any result."""

    progress: Progress = _silent
    workers: int | None = None


QUIET = Job()
