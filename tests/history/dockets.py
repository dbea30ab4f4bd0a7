"""A small docket whose files can have faults, and the processes that read it."""

import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil

import regdiff
from tests.history.archives import edition

PATIENCE = 90  # seconds; only a test that fails waits so long


class Docket:
    def __init__(self, folder):
        self.folder, self.files, self.started = folder, folder / "files", []
        self.files.mkdir()
        (folder / "readings").mkdir()
        path = os.pathsep.join(map(str, (Path(__file__).with_name("faults"), Path(regdiff.__file__).parents[1])))
        self.environment = {"PYTHONPATH": path, "READINGS": str(folder / "readings")}

    def write(self, *faults):
        """A file for each, named by its position and its fault; "sound" is none."""
        for n, fault in enumerate(faults, 1):
            text = edition("Fees", 712, n, 10 + n, f"June {n}, 2030", n - 1)
            (self.files / f"{n}-{fault}.txt").write_text(text + f"\n\n{fault}" * (fault != "sound"), encoding="utf-8")

    def start(self, *arguments, **environment):
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], cwd=self.folder, env=os.environ | self.environment | environment,
            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True,
        )  # fmt: skip
        self.started.append(process)
        return process

    def run(self, *arguments):
        return ended(self.start("-m", "regdiff", *arguments))

    def readings(self, fault):
        """The process, its parent and its cores, for each reading so far of a file with this fault."""
        return [tuple(map(int, mark.name.split()[1:4])) for mark in (self.folder / "readings").glob(f"{fault} *")]

    def stored(self, name="regdiff.db"):
        with closing(sqlite3.connect(self.folder / name)) as connection:
            return sorted(name for (name,) in connection.execute("SELECT name FROM files"))

    def equals_serial(self, paths):
        with regdiff.Archive(self.folder / "serial.db") as serial:
            serial.add(paths, jobs=1)
        return contents(self.folder / "regdiff.db") == contents(self.folder / "serial.db")

    def stop(self):
        for process in self.started:
            process.kill()
            process.communicate()


def ended(process):
    """Its status, and its lines on standard error but those of progress."""
    lines = process.communicate(timeout=PATIENCE)[1].splitlines()
    return process.returncode, [
        line for line in lines if line and not line.startswith(("Adding", "Reading", "Writing"))
    ]


def contents(path):
    with regdiff.Archive(path) as archive, closing(sqlite3.connect(path)) as connection:
        rows = [sorted(connection.execute(f"SELECT * FROM {table}")) for table in ("originals", "files", "holdings")]
        return rows, [(stored, archive.document(stored)) for stored in archive.files()], archive.log()


def eventually(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
