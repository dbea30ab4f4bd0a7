"""The time and peak memory of whole processes.

A process's peak counts from that of its parent, so each is started by this file, run as a small process of its own.
"""

import os
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

REGDIFF = [sys.executable, "-m", "regdiff"]
LIMIT = 120  # seconds, after which a process is stopped
_ENOUGH = 30  # seconds, after which a command is not run again


@dataclass(frozen=True)
class Setup:
    """`folder` is for scratch files, and `shared` holds the real ones. `scale` shrinks what is generated."""

    folder: Path
    shared: Path
    runs: int
    scale: float

    def size(self, megabytes: float) -> int:
        return round(megabytes * self.scale * 1_000_000)


class Timing(NamedTuple):
    """With `stopped`, the command needs more than `seconds`."""

    seconds: float
    megabytes: float
    runs: int
    stopped: bool

    def __str__(self) -> str:
        if self.stopped:
            return f"stopped at {LIMIT} s"
        return f"{self.seconds:.2f} s" + (" (one run)" if self.runs == 1 else "")


def timed(*commands: list[object], runs: int) -> list[Timing]:
    """Each command's median time and highest peak. They take turns, so that a change of load falls on all alike."""
    samples: list[list[tuple[float, float]]] = [[] for _ in commands]
    for _ in range(runs):
        for command, taken in zip(commands, samples, strict=True):
            if sum(seconds for seconds, _ in taken) < _ENOUGH:
                done = subprocess.run([sys.executable, "-I", __file__, *map(str, command)], capture_output=True)
                if done.returncode:
                    raise RuntimeError(f"{' '.join(map(str, command))} failed: {done.stderr.decode(errors='replace')}")
                seconds, megabytes = map(float, done.stdout.split())
                taken.append((seconds, megabytes))
    timings = []
    for taken in samples:
        times, peaks = zip(*taken, strict=True)
        timings.append(Timing(statistics.median(times), max(peaks), len(times), max(times) >= LIMIT))
    return timings


def main() -> int:
    start = time.perf_counter()
    process = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
    alarm = threading.Timer(LIMIT, process.kill)
    alarm.start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    alarm.cancel()
    print(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)
    return int(status != 0 and seconds < LIMIT)


if __name__ == "__main__":
    sys.exit(main())
