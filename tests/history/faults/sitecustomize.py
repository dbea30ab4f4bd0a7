"""With this folder on PYTHONPATH, a file whose last line names a fault has that fault in its reader.

Each reading leaves a mark in the folder that READINGS names: the fault, its process and parent, and its cores.
"""

import itertools
import os
import signal
import time
from pathlib import Path

from regdiff import api
from regdiff.history.store import derived

read_source = api.read_source


def segfault(job):
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.write(2, b"last words\n")
    os.kill(os.getpid(), signal.SIGSEGV)


def slow(job):
    for page in range(30):
        job.progress("Reading scanned pages", page, 30)
        time.sleep(0.1)


def gate(job):
    while not Path(os.environ["READINGS"]).with_name("open").exists():
        time.sleep(0.02)


def no_memory(job):
    raise MemoryError


FAULTS = {
    b"segfault": segfault,
    b"exit": lambda job: os._exit(3),
    b"memory": no_memory,
    b"bug": lambda job: 1 / 0,
    b"hang": lambda job: sum(itertools.repeat(0)),  # in C, where no signal handler and no other thread runs
    b"slow": slow,
    b"gate": gate,
}


def faulty(data, job):
    fault = data.rpartition(b"\n")[2]
    mark = f"{fault.decode() if fault in FAULTS else 'sound'} {os.getpid()} {os.getppid()} {job.workers}"
    Path(os.environ["READINGS"], f"{mark} {time.time_ns()}").touch()
    if fault in FAULTS:
        FAULTS[fault](job)
    return read_source(data, job)


api.read_source = faulty
if "OTHER_CODE" in os.environ:
    derived._DERIVING = ("model",)
